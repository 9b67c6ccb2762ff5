//! The classic back end: SA, ISA and LCP.

mod lcp;
mod order;
pub(crate) mod ranked;
mod short;

use std::marker::PhantomData;

use lzrr_core::{
    Control, Position, RankedIndex, Result, SuffixIndex, Symbol, Tally, Text, support,
};

use crate::{SuffixSorter, in_parallel};
use lcp::Lcp;

/// The suffix array from sorter `A`, its inverse and the LCP array. Cursors are ranks.
///
/// It takes three words a symbol, or two and a byte when few repeats are long.
#[derive(Clone, Debug)]
pub struct ArrayIndex<S, P, A> {
    text: Text<S>,
    suffixes: Vec<P>,
    ranks: Vec<P>,
    lcp: Lcp<P>,
    /// That of the index which this one was copied from.
    tally: Option<Tally>,
    sorter: PhantomData<fn() -> A>,
}

impl<S: Symbol, P: Position, A> ArrayIndex<S, P, A> {
    /// Builds with any sorter, so that one type can hold the work of several.
    pub(crate) fn sorted_by<B: SuffixSorter<S>>(text: Text<S>, control: &Control) -> Result<Self> {
        P::check_len(text.len())?;
        let least = (2 * size_of::<P>() as u64 + 1) * text.len() as u64;
        support::ensure_memory(least, "the suffix array, its inverse and LCP")?;
        control.stage("sorting suffixes")?;
        // A sorter may crash if a mapped file changes under it.
        let text = text.in_memory()?;
        let parallel = in_parallel(text.len(), control);
        let (suffixes, room) =
            support::join(parallel, || B::sort::<P>(&text), || lcp::room(text.len()));
        let (suffixes, mut room) = (suffixes?, room?);
        if !B::IS_BUILT_IN {
            control.stage("checking the order")?;
            order::check(&text, &suffixes, &mut room.0).map_err(order::blame::<B>)?;
        }
        control.stage("computing LCP")?;
        let (ranks, lcp) = lcp::ranks_and_lcp(&text, &suffixes, room, control)?;
        Ok(Self { text, suffixes, ranks, lcp, tally: None, sorter: PhantomData })
    }
}

impl<S: Symbol, P: Position, A: SuffixSorter<S>> SuffixIndex for ArrayIndex<S, P, A> {
    type Symbol = S;
    type Position = P;
    type Cursor = usize;

    fn build(text: Text<S>, control: &Control) -> Result<Self> {
        Self::sorted_by::<A>(text, control)
    }

    #[inline]
    fn text(&self) -> &Text<S> {
        &self.text
    }

    #[inline]
    fn cursor(&self, position: usize) -> usize {
        self.ranks[position].get()
    }

    #[inline]
    fn position(&self, rank: usize) -> usize {
        self.suffixes[rank].get()
    }

    #[inline]
    fn previous(&self, rank: usize) -> Option<(usize, usize)> {
        Some((rank.checked_sub(1)?, self.lcp.get(rank)))
    }

    #[inline]
    fn next(&self, rank: usize) -> Option<(usize, usize)> {
        (rank + 1 < self.suffixes.len()).then(|| (rank + 1, self.lcp.get(rank + 1)))
    }

    #[inline]
    fn prefetch(&self, position: usize) {
        if let Some(rank) = self.ranks.get(position) {
            support::prefetch(&self.suffixes, rank.get());
            self.lcp.prefetch(rank.get());
        }
    }

    fn first(&self) -> Option<usize> {
        (!self.is_empty()).then_some(0)
    }

    fn tally(&self) -> Option<&Tally> {
        self.tally.as_ref()
    }
}

impl<S: Symbol, P: Position, A: SuffixSorter<S>> RankedIndex for ArrayIndex<S, P, A> {
    #[inline]
    fn suffix_at(&self, rank: usize) -> usize {
        self.position(rank)
    }

    #[inline]
    fn rank_of(&self, position: usize) -> usize {
        self.cursor(position)
    }

    #[inline]
    fn lcp_at(&self, rank: usize) -> usize {
        self.lcp.get(rank)
    }
}
