//! The inverse suffix array and the LCP array, in linear time.

use lzrr_core::support::{self, common_prefix, join, prefetch};
use lzrr_core::{Control, Position, Result, Symbol};

use crate::{AHEAD, in_halves, in_parallel};

const WHAT: &str = "the LCP array";

#[derive(Clone, Debug)]
pub(super) enum Lcp<P> {
    /// For texts with few long repeats. `u8::MAX` sends to `long`, which holds (rank, lcp) by rank.
    Bytes {
        short: Vec<u8>,
        long: Vec<(P, P)>,
    },
    Words(Vec<P>),
}

impl<P: Position> Lcp<P> {
    #[inline]
    pub(super) fn get(&self, rank: usize) -> usize {
        match self {
            Self::Words(words) => words[rank].get(),
            Self::Bytes { short, .. } if short[rank] < u8::MAX => short[rank].into(),
            Self::Bytes { long, .. } => look_up(long, rank),
        }
    }

    #[inline]
    pub(super) fn prefetch(&self, rank: usize) {
        match self {
            Self::Words(words) => prefetch(words, rank),
            Self::Bytes { short, .. } => prefetch(short, rank),
        }
    }
}

#[cold]
fn look_up<P: Position>(long: &[(P, P)], rank: usize) -> usize {
    long[long.partition_point(|entry| entry.0.get() < rank)].1.get()
}

/// Room for the ranks and the short LCP values, with its pages already mapped.
pub(super) fn room<P: Position>(len: usize) -> Result<(Vec<P>, Vec<u8>)> {
    let mut ranks = support::with_capacity(len, "the inverse suffix array")?;
    let mut short = support::with_capacity(len, WHAT)?;
    ranks.resize(len, P::max_value());
    short.resize(len, u8::MAX);
    if let Some(first) = short.first_mut() {
        *first = 0;
    }
    Ok((ranks, short))
}

pub(super) fn ranks_and_lcp<S: Symbol, P: Position>(
    text: &[S],
    suffixes: &[P],
    (mut ranks, mut short): (Vec<P>, Vec<u8>),
    control: &Control,
) -> Result<(Vec<P>, Lcp<P>)> {
    let parallel = in_parallel(text.len(), control);
    // The thread that also inverts takes the smaller share.
    let split = text.len() / 8;
    let (low, high) = short.split_at_mut(split);
    let long = join(
        parallel,
        || {
            invert(suffixes, &mut ranks);
            compare_neighbours(text, suffixes, 0, low)
        },
        || compare_neighbours(text, suffixes, split, high),
    );
    if let (Some(mut long), Some(rest)) = long {
        long.extend(rest);
        return Ok((ranks, Lcp::Bytes { short, long }));
    }
    drop(short);
    control.check()?;
    let mut permuted = support::zeroed(text.len(), WHAT)?;
    in_halves(parallel, &mut permuted, |start, out| kasai(text, suffixes, &ranks, start, out));
    let mut words = support::zeroed(text.len(), WHAT)?;
    in_halves(parallel, &mut words, |first_rank, out| {
        for (lcp, start) in out.iter_mut().zip(&suffixes[first_rank..]) {
            *lcp = permuted[start.get()];
        }
    });
    Ok((ranks, Lcp::Words(words)))
}

fn invert<P: Position>(suffixes: &[P], ranks: &mut [P]) {
    for (rank, start) in suffixes.iter().enumerate() {
        if let Some(later) = suffixes.get(rank + AHEAD) {
            prefetch(ranks, later.get());
        }
        ranks[start.get()] = P::new(rank);
    }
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
            long.push((P::new(rank), P::new(lcp)));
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

/// PLCP for the positions from `start`, by Kasai et al.: each is at least the one before less 1.
fn kasai<S: Symbol, P: Position>(
    text: &[S],
    suffixes: &[P],
    ranks: &[P],
    start: usize,
    out: &mut [P],
) {
    // φ first, in a loop of independent loads.
    for (slot, rank) in out.iter_mut().zip(&ranks[start..]) {
        *slot = rank.get().checked_sub(1).map_or(P::new(text.len()), |before| suffixes[before]);
    }
    let (mut lcp, mut expected) = (0, usize::MAX);
    for (position, slot) in (start..).zip(out) {
        let phi = slot.get();
        // Where φ continues in step, the mismatch is the one already found.
        if phi != expected || lcp == 0 {
            lcp += common_prefix(&text[position + lcp..], &text[phi + lcp..]);
        }
        *slot = P::new(lcp);
        (lcp, expected) = (lcp.saturating_sub(1), phi + 1);
    }
}
