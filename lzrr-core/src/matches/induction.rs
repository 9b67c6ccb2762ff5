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

use super::{Entry, Side, WHAT};
use crate::{Control, PhiRun, Position, Result, support};

/// The two orders of the pieces.
const DOMAINS: usize = 0;
const IMAGES: usize = 1;

/// The piece before the outermost and after the innermost, in both orders.
const HEAD: usize = 0;

const STEPS_BETWEEN_REPORTS: usize = 1 << 16;

#[derive(Clone, Copy, Default)]
struct Piece<P> {
    len: P,
    /// Where the domain and the image start.
    starts: [P; 2],
    /// The lcp of those two suffixes. It falls by one with each position further.
    lcp: P,
    /// In each order, the next piece towards the edge at which positions go, and away from it.
    outer: [P; 2],
    inner: [P; 2],
}

struct Exchange<P> {
    pieces: Vec<Piece<P>>,
    side: Side,
}

/// The entries of a [`MatchTable`](super::MatchTable), in no order. `count` is r, and the text must
/// be shorter than the longest that `P` holds.
pub(super) fn entries<P: Position>(
    runs: &mut dyn Iterator<Item = PhiRun>,
    count: usize,
    text_len: usize,
    side: Side,
    control: &Control,
) -> Result<Vec<Entry<P>>> {
    let mut exchange = Exchange::<P>::new(runs, count, text_len, side)?;
    let mut entries: Vec<Entry<P>> = Vec::new();
    let (mut removed, mut steps) = (0, 0);
    // Of the n positions and the $, one stays.
    while removed < text_len {
        if steps % STEPS_BETWEEN_REPORTS == 0 {
            control.progress(removed, text_len)?;
        }
        let (entry, len) = exchange.remove_stretch();
        (removed, steps) = (removed + len, steps + 1);
        // Of the matches that end in one place, the table wants the leftmost.
        match entries.last_mut().filter(|last| last.end() == entry.end()) {
            Some(last) if entry.start < last.start => *last = entry,
            None if !entry.len.is_zero() => support::push(&mut entries, entry, WHAT)?,
            _ => {}
        }
    }
    Ok(entries)
}

impl<P: Position> Exchange<P> {
    fn new(
        runs: &mut dyn Iterator<Item = PhiRun>,
        count: usize,
        text_len: usize,
        side: Side,
    ) -> Result<Self> {
        let piece = |start, source, len, lcp| Piece {
            len: P::new(len),
            starts: [P::new(start), P::new(source)],
            lcp: P::new(lcp),
            ..Piece::default()
        };
        let mut pieces = support::with_capacity(count + 1, WHAT)?;
        pieces.push(Piece::default());
        pieces.extend(runs.map(|run| piece(run.start, run.source, run.len, run.lcp)));
        let mut by_image = support::with_capacity(count, WHAT)?;
        by_image.extend((1..pieces.len()).map(|at| [pieces[at].starts[IMAGES], P::new(at)]));
        by_image.sort_unstable();
        // The $ closes the list into a ring. Its φ is the largest suffix: the gap in the images.
        let (mut largest, mut gap) = (0, 0);
        while let Some([_, at]) = by_image.get(gap).filter(|image| image[0].get() == largest) {
            (largest, gap) = (largest + pieces[at.get()].len.get(), gap + 1);
        }
        by_image.insert(gap, [P::new(largest), P::new(pieces.len())]);
        pieces.push(piece(text_len, largest, 1, 0));

        let mut exchange = Self { pieces, side };
        for (by_domain, [_, by_image]) in (1..).zip(by_image) {
            for (order, at) in [(DOMAINS, by_domain), (IMAGES, by_image.get())] {
                let outermost = exchange.pieces[HEAD].inner[order].get();
                exchange.insert(order, at, if side == Side::Previous { outermost } else { HEAD });
            }
        }
        Ok(exchange)
    }

    /// Takes out the outermost positions, and returns the match of their first and their number.
    #[inline]
    fn remove_stretch(&mut self) -> (Entry<P>, usize) {
        let outermost = self.pieces[HEAD].inner.map(P::get);
        // The next piece of each order is far away in memory, and is needed soon.
        for order in [DOMAINS, IMAGES] {
            support::prefetch(&self.pieces, self.pieces[outermost[order]].inner[order].get());
        }
        let len = self.pieces[outermost[DOMAINS]].len.min(self.pieces[outermost[IMAGES]].len);
        // `down` leads from the stretch to smaller suffixes, and `up` from larger ones to it.
        let [down, up] = outermost.map(|at| self.cut(at, len));
        let (source, lcp) = match down.lcp >= up.lcp {
            true => (down.starts[IMAGES], down.lcp),
            false => (up.starts[DOMAINS], up.lcp),
        };

        // The used-up piece becomes the joined one, next to the part cut from the other.
        let used_up = if self.pieces[outermost[DOMAINS]].len.is_zero() { DOMAINS } else { IMAGES };
        let (joined, other) = (outermost[used_up], outermost[1 - used_up]);
        let piece = &mut self.pieces[joined];
        (piece.len, piece.lcp) = (len, down.lcp.min(up.lcp));
        piece.starts = [up.starts[DOMAINS], down.starts[IMAGES]];
        self.unlink(used_up, joined);
        self.insert(used_up, joined, other);
        let mut removed = len;
        if self.pieces[other].len.is_zero() {
            self.unlink(DOMAINS, other);
            self.unlink(IMAGES, other);
        } else if self.pieces[HEAD].inner.map(P::get) == outermost {
            removed = removed + self.skip_periods(used_up, lcp);
        }
        (Entry { start: down.starts[DOMAINS], source, len: lcp }, removed.get())
    }

    /// In a run or a periodic stretch, a short piece in the order `short_in` meets one long piece step
    /// after step. This skips those steps whose matches the table does not need, and returns how many
    /// positions that removes. The last step found a match of `last_len` symbols.
    fn skip_periods(&mut self, short_in: usize, last_len: P) -> P {
        let outermost = self.pieces[HEAD].inner.map(P::get);
        let [short, long] = [short_in, 1 - short_in].map(|order| self.pieces[outermost[order]]);
        let period = short.len;
        let most = (long.len - P::one()) / period;
        let steps = match self.side {
            // The long piece gives each match. All end in one place, and only the last is needed.
            Side::Previous => most.saturating_sub(P::one()),
            // The same until its lcp falls below the short piece's, and only the first is needed.
            Side::Next if short.lcp <= long.lcp => most.min((long.lcp - short.lcp) / period),
            // From there on the short piece gives each match, and those end in one place too.
            Side::Next if short.lcp - long.lcp == period && last_len - short.lcp >= period => most,
            Side::Next => P::zero(),
        };
        if !steps.is_zero() {
            let part = self.cut(outermost[1 - short_in], steps * period);
            let last = if self.side == Side::Next { part.len - period } else { P::zero() };
            let short = &mut self.pieces[outermost[short_in]];
            short.starts[short_in] = part.starts[short_in] + last;
            short.lcp = short.lcp.min(part.lcp - last);
        }
        steps * period
    }

    /// Cuts the outermost `len` positions from a piece, and returns them.
    #[inline]
    fn cut(&mut self, at: usize, len: P) -> Piece<P> {
        let piece = &mut self.pieces[at];
        piece.len = piece.len - len;
        let mut part = Piece { len, ..*piece };
        let (right, skipped) = match self.side {
            Side::Previous => (&mut part, piece.len),
            Side::Next => (piece, len),
        };
        if !right.len.is_zero() {
            right.starts = right.starts.map(|start| start + skipped);
            right.lcp = right.lcp - skipped;
        }
        part
    }

    #[inline]
    fn unlink(&mut self, order: usize, at: usize) {
        let (outer, inner) = (self.pieces[at].outer[order], self.pieces[at].inner[order]);
        self.pieces[outer.get()].inner[order] = inner;
        self.pieces[inner.get()].outer[order] = outer;
    }

    /// Puts a piece just outside of `inner`.
    #[inline]
    fn insert(&mut self, order: usize, at: usize, inner: usize) {
        let outer = std::mem::replace(&mut self.pieces[inner].outer[order], P::new(at));
        self.pieces[outer.get()].inner[order] = P::new(at);
        (self.pieces[at].outer[order], self.pieces[at].inner[order]) = (outer, P::new(inner));
    }
}
