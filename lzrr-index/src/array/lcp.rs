//! The LCP array, in linear time.

use lzrr_core::internal::Threads;
use lzrr_core::support::{self, common_prefix, prefetch};
use lzrr_core::{Position, Symbol};

use super::{FAR_AHEAD, in_shares};
use crate::AHEAD;

/// [`Lcp::Sampled`] holds one value for this many positions.
const SPACING: usize = 64;

/// Kasai's algorithm looks up φ for this many positions at a time.
const BATCH: usize = 1 << 13;

const WHAT: &str = "the LCP array";

#[derive(Clone, Debug)]
pub(super) enum Lcp<P> {
    /// For texts with few long repeats. `u8::MAX` sends to `long`, which holds (rank, lcp) by rank.
    Bytes {
        short: Vec<u8>,
        long: Vec<(P, P)>,
    },
    Words(Vec<P>),
    /// For lack of memory: the sparse PLCP array of Kärkkäinen, Manzini and Puglisi. A value is a
    /// lower bound for the positions after it, from which the text is compared.
    Sampled(Vec<P>),
}

impl<P: Position> Lcp<P> {
    /// The fastest form that fits in memory.
    pub(super) fn of<S: Symbol>(
        text: &[S],
        suffixes: &[P],
        ranks: &[P],
        threads: &Threads,
    ) -> Self {
        Self::bytes(text, suffixes, threads)
            .or_else(|| Self::words(text, suffixes, ranks, threads))
            .unwrap_or_else(|| Self::sampled(text, suffixes, ranks))
    }

    fn bytes<S: Symbol>(text: &[S], suffixes: &[P], threads: &Threads) -> Option<Self> {
        let mut short = support::zeroed(text.len(), WHAT).ok()?;
        let len = text.len().div_ceil(threads.count()).max(1);
        let parts = (0..).step_by(len).zip(short.chunks_mut(len));
        let mut long = Vec::new();
        for part in
            threads.map(parts, |(rank, part)| compare_neighbours(text, suffixes, rank, part))
        {
            let part = part?;
            support::reserve(&mut long, part.len(), WHAT).ok()?;
            long.extend(part);
        }
        Some(Self::Bytes { short, long })
    }

    fn words<S: Symbol>(
        text: &[S],
        suffixes: &[P],
        ranks: &[P],
        threads: &Threads,
    ) -> Option<Self> {
        let mut words = support::zeroed(text.len(), WHAT).ok()?;
        in_shares(threads, &mut words, |first, share| kasai(text, suffixes, ranks, first, share));
        Some(Self::Words(words))
    }

    fn sampled<S: Symbol>(text: &[S], suffixes: &[P], ranks: &[P]) -> Self {
        let mut lcp = 0;
        let samples = ranks.iter().step_by(SPACING).map(|rank| {
            lcp = extended(text, suffixes, rank.get(), usize::saturating_sub(lcp, SPACING));
            P::new(lcp)
        });
        Self::Sampled(samples.collect())
    }

    pub(super) fn get<S: Symbol>(&self, text: &[S], suffixes: &[P], rank: usize) -> usize {
        match self {
            Self::Words(words) => words[rank].get(),
            Self::Bytes { short, .. } if short[rank] < u8::MAX => short[rank].into(),
            Self::Bytes { long, .. } => long[long.partition_point(|it| it.0.get() < rank)].1.get(),
            Self::Sampled(samples) => {
                let position = suffixes[rank].get();
                let known = samples[position / SPACING].get().saturating_sub(position % SPACING);
                extended(text, suffixes, rank, known)
            }
        }
    }

    #[inline]
    pub(super) fn prefetch(&self, rank: usize) {
        match self {
            Self::Words(words) => prefetch(words, rank),
            Self::Bytes { short, .. } => prefetch(short, rank),
            Self::Sampled(_) => {}
        }
    }
}

/// LCP\[`rank`\], which is at least `known`.
fn extended<S: Symbol, P: Position>(
    text: &[S],
    suffixes: &[P],
    rank: usize,
    known: usize,
) -> usize {
    let rest = |rank: usize| &text[suffixes[rank].get() + known..];
    rank.checked_sub(1).map_or(0, |before| known + common_prefix(rest(before), rest(rank)))
}

/// Fills `short` for the ranks from `first_rank` by plain comparison, which is the fastest way when
/// repeats are short. Returns the long values, or gives up once they would cost more than linear.
fn compare_neighbours<S: Symbol, P: Position>(
    text: &[S],
    suffixes: &[P],
    first_rank: usize,
    short: &mut [u8],
) -> Option<Vec<(P, P)>> {
    let mut long = Vec::new();
    let mut budget = 8 * short.len();
    for (rank, slot) in (first_rank..).zip(short).skip(usize::from(first_rank == 0)) {
        if let Some(later) = suffixes.get(rank + AHEAD) {
            prefetch(text, later.get());
            prefetch(text, later.get() + 31);
        }
        let lcp =
            short_common_prefix(&text[suffixes[rank - 1].get()..], &text[suffixes[rank].get()..]);
        *slot = u8::try_from(lcp).unwrap_or(u8::MAX);
        if *slot == u8::MAX {
            budget = budget.checked_sub(lcp)?;
            support::push(&mut long, (P::new(rank), P::new(lcp)), WHAT).ok()?;
        }
    }
    Some(long)
}

/// As `common_prefix`, but with no unpredictable branch on answers below 31.
#[inline(always)]
fn short_common_prefix<S: Symbol>(a: &[S], b: &[S]) -> usize {
    if let (Some(a), Some(b)) = (a.first_chunk::<32>(), b.first_chunk::<32>()) {
        let skip = |len: usize, step: usize| {
            len + step * usize::from(a[len..len + step] == b[len..len + step])
        };
        let len = skip(skip(skip(skip(skip(0, 16), 8), 4), 2), 1);
        if len < 31 {
            return len;
        }
    }
    common_prefix(a, b)
}

/// LCP for the ranks from `first_rank`, by Kasai et al.: in text order, the place of the mismatch with
/// φ never moves to the left.
fn kasai<S: Symbol, P: Position>(
    text: &[S],
    suffixes: &[P],
    ranks: &[P],
    first_rank: usize,
    out: &mut [P],
) {
    let share = first_rank.max(1)..first_rank + out.len();
    let (mut mismatch, mut last_shift) = (0, 0);
    // Each position whose rank is in the share, and how far φ is from it.
    let mut batch = vec![(0, 0); BATCH.min(text.len())];
    for (first, ranks_here) in (0..).step_by(BATCH).zip(ranks.chunks(BATCH)) {
        let mut count = 0;
        for (position, rank) in (first..).zip(ranks_here) {
            batch[count].0 = position;
            count += usize::from(rank.get().wrapping_sub(share.start) < share.len());
        }
        let (batch, rank) = (&mut batch[..count], |position: usize| ranks[position].get());
        for at in 0..count {
            if let Some(&(later, _)) = batch.get(at + FAR_AHEAD) {
                prefetch(suffixes, rank(later) - 1);
            }
            let (position, shift) = &mut batch[at];
            *shift = suffixes[rank(*position) - 1].get().wrapping_sub(*position);
        }
        for (at, &(position, shift)) in batch.iter().enumerate() {
            if let Some(&(later, shift)) = batch.get(at + AHEAD) {
                prefetch(out, rank(later) - first_rank);
                prefetch(text, later.max(mismatch).wrapping_add(shift));
            }
            // Where φ continues in step, the mismatch is the one already found.
            if shift != last_shift || mismatch < position {
                mismatch = mismatch.max(position);
                mismatch += common_prefix(&text[mismatch..], &text[mismatch.wrapping_add(shift)..]);
                last_shift = shift;
            }
            out[rank(position) - first_rank] = P::new(mismatch - position);
        }
    }
}

#[cfg(test)]
mod tests {
    use lzrr_core::internal::MatchesOnDemand;
    use lzrr_core::{Control, SuffixIndex};

    use super::*;
    use crate::SuffixTableIndex;

    /// Random symbols, and then `copies` copies of up to 600 of them.
    fn index(len: usize, copies: usize) -> SuffixTableIndex {
        let mut rng = fastrand::Rng::with_seed(7);
        let mut text: Vec<u8> = (0..len).map(|_| rng.u8(..3)).collect();
        for _ in 0..copies {
            let start = rng.usize(..len);
            text.extend_from_within(start..text.len().min(start + rng.usize(..600)));
        }
        SuffixTableIndex::new(text).unwrap()
    }

    #[test]
    fn every_form_gives_the_same_values_on_any_number_of_threads() {
        for (len, copies, fits_bytes) in
            [(1, 0, true), (1, 12, false), (300, 60, false), (60_000, 2, true)]
        {
            let index = index(len, copies);
            let (text, suffixes, ranks) = (&index.text[..], &index.suffixes[..], &index.ranks[..]);
            let suffix = |rank: usize| &text[suffixes[rank].get()..];
            let shared =
                |rank| suffix(rank - 1).iter().zip(suffix(rank)).take_while(|(a, b)| a == b);
            let expected: Vec<_> =
                [0].into_iter().chain((1..text.len()).map(|it| shared(it).count())).collect();
            for threads in &[1, 2, 3, 16].map(Threads::new) {
                let bytes = Lcp::bytes(text, suffixes, threads);
                assert!(bytes.is_some() == fits_bytes || threads.count() > 2, "{len}");
                let words = Lcp::words(text, suffixes, ranks, threads).unwrap();
                for lcp in bytes.into_iter().chain([words, Lcp::sampled(text, suffixes, ranks)]) {
                    let values = (0..text.len()).map(|rank| lcp.get(text, suffixes, rank));
                    assert!(values.eq(expected.iter().copied()), "{len}");
                }
            }
        }
    }

    #[test]
    fn only_a_step_computes_it() {
        let (index, control) = (index(3000, 10), Control::new());
        for mut matches in [MatchesOnDemand::previous(&index), MatchesOnDemand::next(&index)] {
            assert!(matches.longer_than(0, 2000, &control).unwrap().is_some());
        }
        assert!(index.internals().arrays.is_some() && index.lcp.get().is_none());
        assert!(index.next(0).is_some() && index.lcp.get().is_some());
    }
}
