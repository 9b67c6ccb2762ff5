//! The measures that take one pass over an index, as plain functions.

use lzrr_core::{Control, Result, SuffixIndex};

use super::complexity::{Complexity, Delta};
use crate::interruptible::interruptible;

/// σ, the number of distinct symbols.
pub fn sigma<I: SuffixIndex>(index: &I) -> usize {
    index.text().iter().collect::<rustc_hash::FxHashSet<_>>().len()
}

/// r, the number of runs in the BWT of T$. It is 1 for the empty text.
#[doc(alias = "r")]
pub fn bwt_runs<I: SuffixIndex>(index: &I) -> usize {
    index.phi_runs().count() + 1
}

/// δ, the greatest ratio of the number of distinct substrings of a length k to k.
pub fn delta<I: SuffixIndex>(index: &I) -> Delta {
    Complexity::of(index).delta()
}

/// The size of the greedy parse that ignores cycles, with phrases of length max(1, LPF, LNF).
/// No valid parse is smaller.
pub fn cycle_blind<I: SuffixIndex>(index: &I, control: &Control) -> Result<usize> {
    let inside = |start: usize| (start < index.len()).then_some(start);
    let starts = std::iter::successors(inside(0), |&start| {
        inside(start + index.candidates(start).next().map_or(1, |found| found.len.max(1)))
    });
    let phrases = interruptible(starts, control).count();
    control.check().map(|()| phrases)
}

/// A proven lower bound on b*, at least ⌈δ⌉ and [`cycle_blind`].
///
/// It also uses this. Each of the d distinct substrings of a length k ≥ 2 has an occurrence that
/// crosses the end of a phrase. At most k − 1 such occurrences start in a copy, one in a literal,
/// and none in the last phrase; and there are at least σ literals. So
/// b* ≥ σ + (d − σ + 1) / (k − 1).
pub fn lower_bound<I: SuffixIndex>(index: &I, control: &Control) -> Result<usize> {
    Ok(Complexity::with(index, control)?.lower_bound().max(cycle_blind(index, control)?))
}
