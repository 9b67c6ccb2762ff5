//! The longest matches from the runs of φ alone, by Rauzy induction. It takes O(r) words, and a step
//! for each stretch of positions that behave alike.
//!
//! φ links the suffixes into a sorted list. Take the positions out of that list from the right: as
//! each goes, its two neighbours are the nearest suffixes that start before it, and the better is
//! its longest previous match. From the left, the same gives the longest next matches.
//!
//! Invariant: on the positions that remain, the list is at most r *pieces*, each of which shifts an
//! interval. The outermost positions lie in the domain of one piece and in the image of another. One
//! step removes as many positions as the shorter of those two has, and joins that piece to a part of
//! the longer one, so the number of pieces does not grow.
//!
//! In `abcabc`, 3..6 is the image of the piece 0..3 → 3..6, so each of those three has its larger
//! neighbour three places to the left, and the step that removes one of them finds that match.
//!
//! The *depth* of a position is the number of those that go before it. A piece is of no use until the
//! outer of its two intervals is the outermost. So it waits in a bucket queue by that depth, and no
//! step waits for a cache miss.

use std::hint::select_unpredictable;

use super::{Entry, Side, WHAT};
use crate::{Control, PhiRun, Position, Result, support};

/// The two intervals of a piece.
const DOMAIN: usize = 0;
const IMAGE: usize = 1;
const STEPS_BETWEEN_REPORTS: usize = 1 << 16;

#[derive(Clone, Copy, Default)]
struct Piece<P = usize> {
    len: P,
    /// The depths of the outermost positions of the domain and of the image.
    depths: [P; 2],
    /// The lcp of those two suffixes. It falls by one with each position to the right.
    lcp: P,
}

impl<P> Piece<P> {
    #[inline(always)]
    fn map<Q>(self, convert: impl Fn(P) -> Q) -> Piece<Q> {
        Piece { len: convert(self.len), lcp: convert(self.lcp), depths: self.depths.map(convert) }
    }
}

impl Piece {
    /// This piece, or `next` if this is used up. Choosing field by field keeps both in registers.
    #[inline(always)]
    fn or(self, next: Self) -> Self {
        let choose = |own, next| select_unpredictable(self.len > 0, own, next);
        let depths = [DOMAIN, IMAGE].map(|at| choose(self.depths[at], next.depths[at]));
        Self { len: choose(self.len, next.len), depths, lcp: choose(self.lcp, next.lcp) }
    }

    /// What is left without the outermost `len` positions.
    #[inline(always)]
    fn less(self, len: usize, side: Side) -> Self {
        let lcp = if side == Side::Previous { self.lcp + len } else { self.lcp.wrapping_sub(len) };
        Self { len: self.len - len, depths: self.depths.map(|depth| depth + len), lcp }
    }
}

/// The entries of a [`MatchTable`](super::MatchTable), in no order. The text must be shorter than the
/// longest that `P` holds.
pub(super) fn entries<P: Position>(
    runs: &mut dyn Iterator<Item = PhiRun>,
    text_len: usize,
    side: Side,
    control: &Control,
) -> Result<Vec<Entry<P>>> {
    // The depth of an interval from its start, or the other way round.
    let mirror = |at: usize, len| if side == Side::Previous { text_len + 1 - at - len } else { at };
    // From the lcp at an interval's start to that at its outermost position.
    let fall = |len: usize| if side == Side::Previous { len - 1 } else { 0 };
    let mut queue = Queue::<P>::new(text_len);
    for PhiRun { start, len, source, lcp } in as_a_ring(runs, text_len) {
        let depths = [start, source].map(|at| mirror(at, len));
        queue.push(Piece { len, depths, lcp: lcp - fall(len) })?;
    }
    // `down` leads from the outermost positions to smaller suffixes, and `up` from larger ones to them.
    let (mut down, mut up) = <(Piece, Piece)>::default();
    let (mut entries, mut removed, mut steps) = (Vec::<Entry<P>>::new(), 0, 0);
    // Of the n positions and the $, one stays.
    while removed < text_len {
        if steps % STEPS_BETWEEN_REPORTS == 0 {
            control.progress(removed, text_len)?;
        }
        let next = queue.at(removed)?;
        (down, up) = (down.or(next[DOMAIN]), up.or(next[IMAGE]));
        let len = down.len.min(up.len);
        assert!(len > 0, "the runs of φ are not those of a text; try `check_index`");

        let source =
            select_unpredictable(down.lcp >= up.lcp, down.depths[IMAGE], up.depths[DOMAIN]);
        let matched = down.lcp.max(up.lcp) + fall(len);
        let [start, source] = [removed, source].map(|depth| P::new(mirror(depth, len)));
        let entry = Entry { start, source, len: P::new(matched) };
        // Of the matches that end in one place, the table wants the leftmost.
        match entries.last_mut().filter(|last| last.end() == entry.end()) {
            Some(last) if side == Side::Previous => *last = entry,
            None if matched > 0 => support::push(&mut entries, entry, WHAT)?,
            _ => {}
        }

        let depths = [up.depths[DOMAIN], down.depths[IMAGE]];
        let joined = Piece { len, depths, lcp: down.lcp.min(up.lcp) };
        (down, up) = (down.less(len, side), up.less(len, side));
        (removed, steps) = (removed + len, steps + 1);
        if depths[DOMAIN] == removed && up.len > 0 {
            (down, up) = skip_periods(joined, DOMAIN, up, matched, side);
            removed = down.depths[DOMAIN];
        } else if depths[IMAGE] == removed && down.len > 0 {
            (up, down) = skip_periods(joined, IMAGE, down, matched, side);
            removed = down.depths[DOMAIN];
        } else {
            queue.push(joined)?;
        }
    }
    Ok(entries)
}

/// `runs`, and then that of the $, which closes the list into a ring. Its φ is the largest suffix. That
/// is the one position in no image, and so the sum of all positions less the sums of the images.
fn as_a_ring(runs: impl Iterator<Item = PhiRun>, text_len: usize) -> impl Iterator<Item = PhiRun> {
    let sum = |first: usize, len: usize| len as u128 * (2 * first + len - 1) as u128 / 2;
    runs.map(Some).chain([None]).scan(sum(0, text_len + 1), move |left, run| {
        let run = run.unwrap_or(PhiRun { start: text_len, len: 1, source: *left as usize, lcp: 0 });
        *left = left.saturating_sub(sum(run.source, run.len));
        Some(run)
    })
}

/// In a run or a periodic stretch, a `short` piece whose `interval` is outermost meets one `long` piece
/// step after step. This gives the two after those steps whose matches the table does not need. The
/// last step found a match of `matched` symbols.
#[inline(always)]
fn skip_periods(
    mut short: Piece,
    interval: usize,
    long: Piece,
    matched: usize,
    side: Side,
) -> (Piece, Piece) {
    let period = short.len;
    let most = (long.len - 1) / period;
    let steps = match side {
        // The long piece gives each match. All end in one place, and only the last is needed.
        Side::Previous => most.saturating_sub(1),
        // The same until its lcp falls below the short piece's, and only the first is needed.
        Side::Next if short.lcp <= long.lcp => most.min((long.lcp - short.lcp) / period),
        // From there on the short piece gives each match, and those end in one place too.
        Side::Next if short.lcp - long.lcp == period && matched - short.lcp >= period => most,
        Side::Next => 0,
    };
    if steps > 0 {
        let last = long.less((steps - 1) * period, side);
        short.depths[interval] = last.depths[interval];
        short.lcp = short.lcp.min(last.lcp);
    }
    (short, long.less(steps * period, side))
}

/// Pieces by the depth of their outer intervals. They are asked for at rising depths.
struct Queue<P> {
    /// By that depth less its last `bits`.
    buckets: Vec<Vec<Piece<P>>>,
    bits: u32,
    /// The bucket whose pieces are in `slots`, by those last bits and their outer interval.
    open: usize,
    slots: Vec<[Piece<P>; 2]>,
}

impl<P: Position> Queue<P> {
    fn new(text_len: usize) -> Self {
        // With about √n of each, both the slots and the ends of the buckets stay in the cache.
        let bits = (text_len + 1).ilog2() / 2 + 2;
        let buckets = vec![Vec::new(); (text_len >> bits) + 1];
        Self { buckets, bits, open: 0, slots: vec![Default::default(); 1 << bits] }
    }

    #[inline(always)]
    fn push(&mut self, piece: Piece) -> Result<()> {
        let [domain, image] = piece.depths;
        let (depth, bucket) = (domain.min(image), domain.min(image) >> self.bits);
        if bucket != self.open {
            return support::push(&mut self.buckets[bucket], piece.map(P::new), WHAT);
        }
        self.slots[depth - (bucket << self.bits)][usize::from(image < domain)] = piece.map(P::new);
        Ok(())
    }

    /// The pieces whose domain and whose image are at `depth`. One that was not pushed is arbitrary.
    #[inline(always)]
    fn at(&mut self, depth: usize) -> Result<[Piece; 2]> {
        if depth >> self.bits != self.open {
            self.open = depth >> self.bits;
            let due = std::mem::take(&mut self.buckets[self.open]);
            due.into_iter().try_for_each(|piece| self.push(piece.map(P::get)))?;
        }
        Ok(self.slots[depth - (self.open << self.bits)].map(|piece| piece.map(P::get)))
    }
}
