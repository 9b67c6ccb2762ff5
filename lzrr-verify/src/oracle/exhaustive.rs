//! The NP-complete measures, by trying ever larger sizes.

use std::collections::BTreeMap;
use std::ops::Range;

use lzrr_core::{Phrase, Symbol};

use super::measures::{cycle_blind_suffixes, is_attractor};
use super::validity::References;

/// A smallest valid parse, whose size is b*. Exponential.
pub fn optimal<S: Symbol>(text: &[S]) -> Vec<Phrase<S>> {
    let mut search = ParseSearch {
        text,
        needed_from: cycle_blind_suffixes(text),
        references: References(Vec::new()),
        phrases: Vec::new(),
    };
    let mut size = 0;
    while !search.completes_within(size) {
        size += 1;
    }
    search.phrases
}

struct ParseSearch<'a, S> {
    text: &'a [S],
    /// How many phrases the rest of the text would take even if cycles were allowed.
    needed_from: Vec<usize>,
    references: References,
    phrases: Vec<Phrase<S>>,
}

impl<S: Symbol> ParseSearch<'_, S> {
    fn completes_within(&mut self, more: usize) -> bool {
        let start = self.references.0.len();
        if start == self.text.len() {
            return true;
        }
        if more < self.needed_from[start] {
            return false;
        }
        self.references.0.push(None);
        if self.completes_after(Phrase::Literal(self.text[start]), more) {
            return true;
        }
        for source in 0..self.text.len() {
            self.references.0.truncate(start);
            let mut len = 0;
            while self.references.try_copy(self.text, source + len) {
                len += 1;
                // A literal serves wherever a copy of one symbol does.
                if len > 1 && self.completes_after(Phrase::Copy { source, len }, more) {
                    return true;
                }
            }
        }
        self.references.0.truncate(start);
        false
    }

    fn completes_after(&mut self, phrase: Phrase<S>, more: usize) -> bool {
        self.phrases.push(phrase);
        let completes = self.completes_within(more - 1);
        if !completes {
            self.phrases.pop();
        }
        completes
    }
}

/// A smallest string attractor in increasing order, whose size is γ. Exponential.
pub fn smallest_attractor<S: Symbol>(text: &[S]) -> Vec<usize> {
    let mut covers = BTreeMap::<&[S], Vec<usize>>::new();
    for len in 1..=text.len() {
        for (start, substring) in text.windows(len).enumerate() {
            let cover = covers.entry(substring).or_default();
            let first_new = cover.last().map_or(start, |last| start.max(last + 1));
            cover.extend(first_new..start + len);
        }
    }
    let mut covers: Vec<_> = covers.into_values().collect();
    covers.sort_by_key(Vec::len);
    let (mut positions, mut size) = (Vec::new(), 0);
    while !meets_all(&covers, &mut positions, size) {
        size += 1;
    }
    positions.sort_unstable();
    positions
}

/// Adds up to `more` positions so that each cover holds one, if that can be done.
fn meets_all(covers: &[Vec<usize>], positions: &mut Vec<usize>, more: usize) -> bool {
    let is_missed = |cover: &Vec<usize>| !positions.iter().any(|position| cover.contains(position));
    let Some(missed) = covers.iter().position(is_missed) else { return true };
    more > 0
        && covers[missed].iter().any(|&position| {
            positions.push(position);
            let meets = meets_all(&covers[missed + 1..], positions, more - 1);
            if !meets {
                positions.pop();
            }
            meets
        })
}

/// Every smallest string attractor, in lexicographic order. Exponential.
pub fn smallest_attractors<S: Symbol>(text: &[S]) -> Vec<Vec<usize>> {
    smallest_subsets(0..text.len(), |positions| is_attractor(text, positions))
}

/// Every set of cuts that a smallest valid parse can have, in lexicographic order. A cut is the
/// start of any phrase but the first. Exponential.
pub fn smallest_cuts<S: Symbol>(text: &[S]) -> Vec<Vec<usize>> {
    smallest_subsets(1..text.len(), |cuts| {
        let ends = [cuts, &[text.len()]].concat();
        has_sources(text, &ends, &mut References(Vec::new()))
    })
}

/// Whether the phrases up to each of `ends` can validly follow those of `references`.
fn has_sources<S: Symbol>(text: &[S], ends: &[usize], references: &mut References) -> bool {
    let [end, later @ ..] = ends else { return true };
    let start = references.0.len();
    if end - start <= 1 {
        references.0.push(None);
        return has_sources(text, later, references);
    }
    (0..text.len()).any(|source| {
        references.0.truncate(start);
        (source..source + end - start).all(|from| references.try_copy(text, from))
            && has_sources(text, later, references)
    })
}

/// The subsets of `range` of the least size at which any passes `test`, as the whole range must.
fn smallest_subsets(range: Range<usize>, test: impl Fn(&[usize]) -> bool) -> Vec<Vec<usize>> {
    let mut subsets = vec![Vec::new()];
    while !subsets.iter().any(|subset| test(subset)) {
        let larger = |subset: Vec<usize>| {
            let first = subset.last().map_or(range.start, |last| last + 1);
            (first..range.end).map(move |next| [&subset[..], &[next]].concat())
        };
        subsets = subsets.into_iter().flat_map(larger).collect();
    }
    subsets.retain(|subset| test(subset));
    subsets
}
