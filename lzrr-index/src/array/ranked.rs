//! Ranks on request, for a parser that runs on any back end.

use std::marker::PhantomData;

use lzrr_core::internal::sorted_suffixes;
use lzrr_core::{Control, Error, Position, Result, SuffixIndex, Symbol, Text, support};

use super::ArrayIndex;
use super::lcp::Lcp;
use crate::sort::SuffixTable;

/// The suffix array, its inverse and LCP of any index, as a
/// [`RankedIndex`](lzrr_core::RankedIndex). It takes one walk and three words a symbol.
///
/// ```
/// use lzrr_core::{Control, RankedIndex, SuffixIndex};
///
/// let runs = <lzrr_index::RunLengthIndex>::new("banana")?;
/// let ranked = lzrr_index::ranked(&runs, &Control::new())?;
/// assert_eq!((ranked.suffix_at(0), ranked.rank_of(0), ranked.lcp_at(2)), (5, 3, 3));
/// # Ok::<(), lzrr_core::Error>(())
/// ```
///
/// # Errors
///
/// Lack of memory, or cancellation.
pub fn ranked<I: SuffixIndex>(
    index: &I,
    control: &Control,
) -> Result<ArrayIndex<I::Symbol, I::Position, SuffixTable>> {
    ranked_as(index, index.text().clone(), control)
}

/// As [`ranked`], for a `text` whose symbols compare as those of `index` do.
#[doc(hidden)]
pub fn ranked_as<I: SuffixIndex, S: Symbol, P: Position>(
    index: &I,
    text: Text<S>,
    control: &Control,
) -> Result<ArrayIndex<S, P, SuffixTable>> {
    const WHAT: &str = "the suffix array, its inverse and LCP";
    let len = text.len();
    P::check_len(len)?;
    let mut suffixes = support::with_capacity(len, WHAT)?;
    let mut lcps = support::with_capacity(len, WHAT)?;
    let mut ranks: Vec<P> = support::zeroed(len, WHAT)?;
    let mut sorted = sorted_suffixes(index);
    for rank in 0..len {
        control.check()?;
        let (position, lcp) =
            sorted.next().ok_or_else(|| Error::other("the index skips some suffixes"))?;
        suffixes.push(P::new(position));
        lcps.push(P::new(lcp));
        ranks[position] = P::new(rank);
    }
    let (lcp, tally) = (Lcp::Words(lcps).into(), index.internals().tally.cloned());
    Ok(ArrayIndex { text, suffixes, ranks, lcp, compute_lcp: None, tally, sorter: PhantomData })
}
