//! Suffix sorting algorithms.

#[cfg(feature = "libsais")]
mod libsais;
mod suffix_table;

use lzrr_core::{Position, Result, Symbol, support};
use rustc_hash::FxHashMap;

#[cfg(feature = "libsais")]
pub use self::libsais::Libsais;
pub use suffix_table::SuffixTable;

#[cfg(feature = "libsais")]
pub(crate) type Fastest = Libsais;
#[cfg(not(feature = "libsais"))]
pub(crate) type Fastest = SuffixTable;

/// An algorithm that builds a suffix array, from which [`ArrayIndex`](crate::ArrayIndex) makes a
/// whole back end. That checks the order, in linear time, and a wrong one is an error.
pub trait SuffixSorter<S: Symbol> {
    /// Whether the check can be left out.
    #[doc(hidden)]
    const IS_BUILT_IN: bool = false;

    /// The start of each suffix, in sorted order. A suffix that is a prefix of another sorts
    /// first. The text may be empty, and its length fits `P`.
    ///
    /// # Errors
    ///
    /// A limit of the algorithm, or lack of memory.
    fn sort<P: Position>(text: &[S]) -> Result<Vec<P>>;
}

/// Sorts the suffixes as slices: the definition, and O(n² log n) time on repetitive texts.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Naive;

impl<S: Symbol> SuffixSorter<S> for Naive {
    const IS_BUILT_IN: bool = true;

    fn sort<P: Position>(text: &[S]) -> Result<Vec<P>> {
        let mut suffixes = collect_positions::<P>(text.len(), 0..text.len())?;
        suffixes.sort_unstable_by_key(|start| &text[start.get()..]);
        Ok(suffixes)
    }
}

fn collect_positions<P: Position>(
    len: usize,
    starts: impl Iterator<Item = usize>,
) -> Result<Vec<P>> {
    let mut suffixes = support::with_capacity(len, "the suffix array")?;
    suffixes.extend(starts.map(P::new));
    Ok(suffixes)
}

/// Each distinct symbol's rank, so that a sorter's memory does not depend on the largest symbol.
fn symbol_ranks<S: Symbol>(text: &[S]) -> Result<FxHashMap<S, usize>> {
    const WHAT: &str = "the text's alphabet";
    let mut ranks = FxHashMap::default();
    for &symbol in text {
        support::make_room(&mut ranks, WHAT)?;
        ranks.entry(symbol).or_insert(0);
    }
    let mut symbols = support::with_capacity(ranks.len(), WHAT)?;
    symbols.extend(ranks.iter_mut());
    symbols.sort_unstable();
    for (rank, (_, slot)) in symbols.into_iter().enumerate() {
        *slot = rank;
    }
    Ok(ranks)
}
