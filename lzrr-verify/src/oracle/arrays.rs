//! The arrays of the paper's section 2.1, from 0.

use std::cmp::Reverse;

use lzrr_core::{Match, PhiRun, Symbol};

/// The length of the longest common prefix of the suffixes at `i` and `j`; 0 past the end.
pub fn lce<S: Symbol>(text: &[S], i: usize, j: usize) -> usize {
    text.iter().skip(i).zip(text.iter().skip(j)).take_while(|(a, b)| a == b).count()
}

/// The start of each suffix, in sorted order.
pub fn suffix_array<S: Symbol>(text: &[S]) -> Vec<usize> {
    let mut suffixes: Vec<_> = (0..text.len()).collect();
    suffixes.sort_by(|&i, &j| text[i..].cmp(&text[j..]));
    suffixes
}

/// For each position, the suffix just before it in sorted order and the lcp with that.
pub fn phi<S: Symbol>(text: &[S]) -> Vec<Option<Match>> {
    let mut phi = vec![None; text.len()];
    for pair in suffix_array(text).windows(2) {
        phi[pair[1]] = Some(Match { source: pair[0], len: lce(text, pair[0], pair[1]) });
    }
    phi
}

/// The text cut before each position whose suffix starts a run of the BWT of T$.
pub fn phi_runs<S: Symbol>(text: &[S]) -> Vec<PhiRun> {
    runs_of_phi(text, &phi(text))
}

/// [`phi_runs`], given the text's [`phi`].
pub(crate) fn runs_of_phi<S: Symbol>(text: &[S], phi: &[Option<Match>]) -> Vec<PhiRun> {
    let mut runs: Vec<PhiRun> = Vec::new();
    for (start, before) in phi.iter().enumerate() {
        let Match { source, len: lcp } = before.unwrap_or(Match { source: text.len(), len: 0 });
        match runs.last_mut() {
            Some(run) if text[..start].last() == text[..source].last() => run.len += 1,
            _ => runs.push(PhiRun { start, len: 1, source, lcp }),
        }
    }
    runs
}

/// The other suffixes in the order of LZRR's tie-break: SA_k without k itself.
///
/// They go by decreasing lcp with the suffix at `position`, then by distance from it in sorted
/// order as a walk that keeps its two sides level would reach them, then the smaller first.
///
/// # Panics
///
/// If `position` is not in the text.
pub fn candidates<S: Symbol>(text: &[S], position: usize) -> Vec<Match> {
    candidates_in(text, &suffix_array(text), position)
}

pub(super) fn candidates_in<S: Symbol>(text: &[S], sorted: &[usize], start: usize) -> Vec<Match> {
    let rank = sorted.iter().position(|&suffix| suffix == start).expect("a position in the text");
    let mut others: Vec<_> = (0..sorted.len())
        .filter(|&other| other != rank)
        .map(|other| (Reverse(lce(text, start, sorted[other])), other.abs_diff(rank), other))
        .collect();
    others.sort_unstable();
    others
        .into_iter()
        .map(|(Reverse(len), _, other)| Match { source: sorted[other], len })
        .collect()
}

/// LPF: for each position, the length of the longest substring from there that also starts earlier.
pub fn lpf<S: Symbol>(text: &[S]) -> Vec<usize> {
    let mut longest = vec![0; text.len()];
    for_each_pair(text, |_, later, lce| longest[later] = lce.max(longest[later]));
    longest
}

/// LNF: for each position, the length of the longest substring from there that also starts later.
pub fn lnf<S: Symbol>(text: &[S]) -> Vec<usize> {
    let mut longest = vec![0; text.len()];
    for_each_pair(text, |earlier, _, lce| longest[earlier] = lce.max(longest[earlier]));
    longest
}

/// LPF': for each position, the length of the longest substring that ends there and also earlier.
pub fn lpf_prime<S: Symbol>(text: &[S]) -> Vec<usize> {
    let mut longest = vec![0; text.len()];
    for distance in 1..text.len() {
        let mut agreed = 0;
        for end in distance..text.len() {
            agreed = if text[end] == text[end - distance] { agreed + 1 } else { 0 };
            longest[end] = longest[end].max(agreed);
        }
    }
    longest
}

/// Visits every two positions with their lce.
fn for_each_pair<S: Symbol>(text: &[S], mut visit: impl FnMut(usize, usize, usize)) {
    for distance in 1..text.len() {
        let mut lce = 0;
        for later in (distance..text.len()).rev() {
            lce = if text[later] == text[later - distance] { lce + 1 } else { 0 };
            visit(later - distance, later, lce);
        }
    }
}
