//! The classic back end: SA, ISA and LCP.

mod lcp;
mod order;
pub(crate) mod ranked;
mod short;

use std::hint::select_unpredictable;
use std::marker::PhantomData;
use std::sync::OnceLock;

use lzrr_core::internal::{Internals, Tally, Threads};
use lzrr_core::{Control, Position, RankedIndex, Result, SuffixIndex, Symbol, Text, support};

use crate::SuffixSorter;
use lcp::Lcp;

/// How many iterations ahead a loop prefetches if it does nothing but wait for memory.
const FAR_AHEAD: usize = 256;

type ComputeLcp<S, P> = fn(&[S], &[P], &[P], &Threads) -> Lcp<P>;

/// The suffix array from sorter `A`, its inverse and the LCP array. Cursors are ranks.
///
/// It takes two words a symbol, which is all that LZ77, LZOR and lex need as a rule. The first step of a
/// cursor adds the LCP array: a word a symbol, or a byte when few repeats are long. If there is no
/// room for that, steps compare the text instead, which is slower.
#[derive(Clone, Debug)]
pub struct ArrayIndex<S, P, A> {
    text: Text<S>,
    suffixes: Vec<P>,
    ranks: Vec<P>,
    lcp: OnceLock<Lcp<P>>,
    /// How to compute LCP, and on how many threads. A pointer keeps that code out of each crate that
    /// only takes steps.
    compute_lcp: Option<(ComputeLcp<S, P>, usize)>,
    /// That of the index which this one was copied from.
    tally: Option<Tally>,
    sorter: PhantomData<fn() -> A>,
}

impl<S: Symbol, P: Position, A> ArrayIndex<S, P, A> {
    /// Builds with any sorter, so that one type can hold the work of several.
    pub(crate) fn sorted_by<B: SuffixSorter<S>>(text: Text<S>, control: &Control) -> Result<Self> {
        P::check_len(text.len())?;
        let least = 2 * size_of::<P>() as u64 * text.len() as u64;
        support::ensure_memory(least, "the suffix array and its inverse")?;
        control.stage("sorting suffixes")?;
        // A sorter may crash if a mapped file changes under it.
        let text = text.in_memory()?;
        let threads = Threads::for_text(text.len(), control);
        // The second thread takes the page faults of the inverse meanwhile.
        let (suffixes, ranks) = threads.join(|| B::sort::<P>(&text), || unranked(text.len()));
        let (suffixes, mut ranks) = (suffixes?, ranks?);
        if B::IS_BUILT_IN {
            control.stage("ranking suffixes")?;
            in_shares(&threads, &mut ranks, |first, share| invert(&suffixes, first, share));
        } else {
            control.stage("checking the order")?;
            order::check(&text, &suffixes, &mut ranks).map_err(order::blame::<B>)?;
        }
        let (lcp, compute_lcp) = (OnceLock::new(), Some((Lcp::of as _, threads.count())));
        Ok(Self { text, suffixes, ranks, lcp, compute_lcp, tally: None, sorter: PhantomData })
    }

    #[cold]
    #[inline(never)]
    fn lcp_slowly(&self, rank: usize) -> usize {
        let lcp = self.lcp.get_or_init(|| {
            let (compute, threads) = self.compute_lcp.expect("an index has LCP or can compute it");
            compute(&self.text, &self.suffixes, &self.ranks, &Threads::under_a_lock(threads))
        });
        lcp.get(&self.text, &self.suffixes, rank)
    }
}

fn unranked<P: Position>(len: usize) -> Result<Vec<P>> {
    let mut ranks = support::with_capacity(len, "the inverse suffix array")?;
    ranks.resize(len, P::max_value());
    Ok(ranks)
}

/// Calls `fill` on one share of `out` for each thread, with the share's offset. It suits work in which
/// each call reads all the input.
fn in_shares<T: Send>(threads: &Threads, out: &mut [T], fill: impl Fn(usize, &mut [T]) + Sync) {
    if threads.count() == 1 {
        return fill(0, out);
    }
    let len = out.len().div_ceil(threads.count());
    threads.map((0..).step_by(len).zip(out.chunks_mut(len)), |(first, share)| fill(first, share));
}

/// Fills in the ranks of the positions from `first`.
fn invert<P: Position>(suffixes: &[P], first: usize, ranks: &mut [P]) {
    let (len, mut elsewhere) = (ranks.len(), P::zero());
    // A branch on whose share a position is in would be mispredicted every other time.
    let offset = |start: &P| start.get().wrapping_sub(first).min(len);
    for (rank, start) in suffixes.iter().enumerate() {
        if let Some(later) = suffixes.get(rank + FAR_AHEAD) {
            support::prefetch(ranks, offset(later));
        }
        let slot = &mut ranks[offset(start).min(len - 1)];
        *select_unpredictable(offset(start) < len, slot, &mut elsewhere) = P::new(rank);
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

    #[inline(always)]
    fn previous(&self, rank: usize) -> Option<(usize, usize)> {
        Some((rank.checked_sub(1)?, self.lcp_at(rank)))
    }

    #[inline(always)]
    fn next(&self, rank: usize) -> Option<(usize, usize)> {
        (rank + 1 < self.suffixes.len()).then(|| (rank + 1, self.lcp_at(rank + 1)))
    }

    #[inline]
    fn prefetch(&self, position: usize) {
        if let Some(rank) = self.ranks.get(position) {
            support::prefetch(&self.suffixes, rank.get());
            match self.lcp.get() {
                Some(lcp) => lcp.prefetch(rank.get()),
                // A parser that takes no steps scans the suffix array on both sides.
                None => {
                    support::prefetch(&self.suffixes, rank.get().wrapping_sub(16));
                    support::prefetch(&self.suffixes, rank.get() + 16);
                }
            }
        }
    }

    fn first(&self) -> Option<usize> {
        (!self.is_empty()).then_some(0)
    }

    #[inline]
    fn internals(&self) -> Internals<'_, P> {
        // A short word comes with its LCP array, and steps are then the faster way.
        let prefers_steps = self.suffixes.len() < short::BITS && self.lcp.get().is_some();
        let arrays = (!prefers_steps).then_some([&self.suffixes[..], &self.ranks[..]]);
        Internals { arrays, prefers_runs: false, tally: self.tally.as_ref() }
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

    #[inline(always)]
    fn lcp_at(&self, rank: usize) -> usize {
        match self.lcp.get() {
            Some(Lcp::Words(words)) => words[rank].get(),
            Some(Lcp::Bytes { short, .. }) if short[rank] < u8::MAX => short[rank].into(),
            _ => self.lcp_slowly(rank),
        }
    }
}
