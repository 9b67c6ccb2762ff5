//! Measures of repetitiveness, and a lower bound on b*, the size of a smallest parse.
//!
//! For every non-empty text, σ ≤ δ ≤ γ ≤ b*, and [`lower_bound`] ≤ b*.

mod cdawg;
mod chi;
mod complexity;
#[cfg(feature = "sat")]
mod gamma;
mod grammar;
mod rows;
mod z76;
mod z78;
mod z_end;
mod z_no;

use lzrr_core::SuffixIndex;

#[allow(deprecated)]
pub use crate::compat::Measures;
pub use cdawg::CdawgEdges;
pub use chi::Chi;
// Shared with the catalogue, and not part of the API.
#[doc(hidden)]
pub use complexity::Complexity;
pub use complexity::Delta;
#[cfg(feature = "sat")]
pub use gamma::{Gamma, SmallestAttractor, smallest_attractor};
pub use grammar::SmallestGrammar;
pub use z_end::ZEnd;
pub use z_no::ZNoOverlap;
pub use z76::Z76;
pub use z78::Z78;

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
pub fn cycle_blind<I: SuffixIndex>(index: &I) -> usize {
    let (mut position, mut phrases) = (0, 0);
    while position < index.len() {
        position += index.candidates(position).next().map_or(1, |found| found.len.max(1));
        phrases += 1;
    }
    phrases
}

/// A proven lower bound on b*, at least ⌈δ⌉ and [`cycle_blind`].
///
/// It also uses this. Each of the d distinct substrings of a length k ≥ 2 has an occurrence that
/// crosses the end of a phrase. At most k − 1 such occurrences start in a copy, one in a literal,
/// and none in the last phrase; and there are at least σ literals. So
/// b* ≥ σ + (d − σ + 1) / (k − 1).
pub fn lower_bound<I: SuffixIndex>(index: &I) -> usize {
    Complexity::of(index).lower_bound().max(cycle_blind(index))
}
