//! The two BWTs that sort rotations, and the parse from the bijective one.

use lzrr_core::{Phrase, Symbol};

use super::parsings::left_to_right;

fn rotation<S: Symbol>(word: &[S], start: usize) -> Vec<S> {
    [&word[start..], &word[..start]].concat()
}

fn runs<S: Symbol>(symbols: impl Iterator<Item = S>) -> usize {
    symbols.collect::<Vec<_>>().chunk_by(S::eq).count()
}

/// r_cyclic, the number of runs in the last column of the sorted rotations.
pub fn cyclic_runs<S: Symbol>(text: &[S]) -> usize {
    let mut rotations: Vec<_> = (0..text.len()).map(|start| rotation(text, start)).collect();
    rotations.sort();
    runs(rotations.iter().map(|rotation| rotation[text.len() - 1]))
}

/// The bijective BWT, as the positions of its symbols. Equal rotations are in text order.
fn bijective_bwt<S: Symbol>(text: &[S]) -> Vec<usize> {
    let (mut rotations, mut end) = (Vec::new(), text.len());
    // The last Lyndon factor of a text is its least suffix.
    while let Some(start) = (0..end).min_by_key(|&start| &text[start..end]) {
        let rotated = |last| (rotation(&text[start..end], last + 1 - start), last);
        rotations.extend((start..end).map(rotated));
        end = start;
    }
    // Two infinite repetitions that agree for as long as both words together are equal.
    rotations.sort_by(|(one, one_last), (other, other_last)| {
        let len = one.len() + other.len();
        let order = one.iter().cycle().take(len).cmp(other.iter().cycle().take(len));
        order.then(one_last.cmp(other_last))
    });
    rotations.into_iter().map(|(_, last)| last).collect()
}

/// r_b, the number of runs in the bijective BWT.
pub fn bijective_runs<S: Symbol>(text: &[S]) -> usize {
    runs(bijective_bwt(text).into_iter().map(|at| text[at]))
}

/// The parse from the runs of the bijective BWT.
pub fn bbwt<S: Symbol>(text: &[S]) -> Vec<Phrase<S>> {
    let mut sources = vec![None; text.len()];
    for pair in bijective_bwt(text).windows(2).filter(|pair| text[pair[0]] == text[pair[1]]) {
        sources[pair[1]] = Some(pair[0]);
    }
    left_to_right(text, |start, _| match sources[start] {
        None => Phrase::Literal(text[start]),
        Some(source) => {
            let follows = |&at: &usize| sources[at] == Some(source + at - start);
            Phrase::Copy { source, len: (start..text.len()).take_while(follows).count() }
        }
    })
}
