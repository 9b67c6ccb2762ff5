//! A move table (Nishimoto and Tabei, ICALP 2021): φ or its inverse, as about r linear pieces.
//!
//! Invariant: each piece knows the piece that holds its first target. So after a step the next piece
//! is nearly always found in O(1), and otherwise in a directory.

use std::ops::Range;

use lzrr_core::sets::Lockstep;
use lzrr_core::support::{self, Directory};
use lzrr_core::{PhiRun, Position, Result};

use super::RunCursor;
use super::build::{Build, WHAT, concatenated};
use crate::AHEAD;

const BALANCING_ROUNDS: usize = 2;

/// Looking through this many pieces after a wrong guess is faster than the directory's cache misses.
const NEAR: usize = 16;

/// Positions from `start` step to those from `target`, with an lcp that falls from `lcp`.
/// Stepping to the text's length means that there is no suffix on that side.
#[derive(Clone, Copy, Debug)]
pub(super) struct Piece<P> {
    pub start: P,
    pub target: P,
    pub lcp: P,
    /// The piece that holds `target`.
    landing: P,
}

impl<P: Position> Piece<P> {
    pub(super) fn new(start: P, target: P, lcp: P) -> Self {
        Self { start, target, lcp, landing: P::zero() }
    }

    #[inline]
    fn start(&self) -> usize {
        self.start.get()
    }
}

#[derive(Clone, Debug)]
pub(super) struct MoveTable<P> {
    /// By start, then one that starts at the text's length.
    pieces: Vec<Piece<P>>,
    directory: Directory,
    text_len: usize,
}

impl<P: Position> MoveTable<P> {
    pub(super) fn new(
        mut pieces: Vec<Piece<P>>,
        text_len: usize,
        build: &Build<'_>,
    ) -> Result<Self> {
        support::push(&mut pieces, Piece::new(P::new(text_len), P::zero(), P::zero()), WHAT)?;
        let mut table = Self::linked(pieces, text_len, build);
        for _ in 0..BALANCING_ROUNDS {
            let parts = build.threads.parts(0..table.pieces.len());
            let parts = build.threads.map(parts, |part| table.balanced(part, build.worth_a_cut));
            drop(table);
            let pieces = concatenated(parts.into_iter().collect::<Result<_>>()?)?;
            table = Self::linked(pieces, text_len, build);
        }
        Ok(table)
    }

    fn linked(mut pieces: Vec<Piece<P>>, text_len: usize, build: &Build<'_>) -> Self {
        // The starts alone take a quarter of the cache that the pieces would.
        let starts: Vec<P> = pieces.iter().map(|piece| piece.start).collect();
        let directory = Directory::new(&starts, text_len, |start| start.get());
        build.threads.map(pieces.chunks_mut(build.threads.part_len(starts.len())), |part| {
            for at in 0..part.len() {
                if let Some(later) = part.get(at + AHEAD) {
                    directory.prefetch(&starts, later.target.get());
                }
                part[at].landing =
                    P::new(directory.find(&starts, part[at].target.get(), |it| it.get()));
            }
        });
        Self { pieces, directory, text_len }
    }

    /// Splits each piece of `part` whose targets spread over so many pieces that a step would often miss
    /// its guess. That adds pieces, which may call for more splits, but for fewer in each round.
    fn balanced(&self, part: Range<usize>, worth_a_cut: usize) -> Result<Vec<Piece<P>>> {
        let mut balanced = support::with_capacity(part.len() * 3 / 2 + 1, WHAT)?;
        for at in part {
            if let Some(later) = self.pieces.get(at + AHEAD) {
                support::prefetch(&self.pieces, later.landing.get() + 2);
            }
            let piece = self.pieces[at];
            let len = self.pieces.get(at + 1).map_or(0, |next| next.start() - piece.start());
            support::push(&mut balanced, piece, WHAT)?;
            let mut crossed = piece.landing.get() + 2;
            while let Some([cut, next]) = self.pieces.get(crossed..crossed + 2)
                && cut.start() + worth_a_cut <= piece.target.get() + len
            {
                crossed += 1;
                if next.start() - cut.start() >= worth_a_cut {
                    let offset = cut.start - piece.target;
                    let rest = Piece::new(piece.start + offset, cut.start, piece.lcp - offset);
                    support::push(&mut balanced, rest, WHAT)?;
                    crossed += 1;
                }
            }
        }
        balanced.shrink_to_fit();
        Ok(balanced)
    }

    #[inline(always)]
    pub(super) fn step(
        &self,
        RunCursor { position, piece }: RunCursor,
    ) -> Option<(RunCursor, usize, Lockstep)> {
        let [piece, next] = self.locate(position, piece);
        let (before, after) = (position - piece.start(), next.start() - position);
        let cursor =
            RunCursor { position: piece.target.get() + before, piece: piece.landing.get() };
        // A walk often steps on the other side in between, which then hides this miss.
        support::prefetch(&self.pieces, cursor.piece);
        support::prefetch(&self.pieces, cursor.piece + 2);
        let after = after.min(self.text_len - cursor.position);
        (after > 0).then(|| (cursor, piece.lcp.get() - before, Lockstep { before, after }))
    }

    /// The piece that holds `position`, and the next. After a step it is nearly always at or just
    /// past `guess`.
    #[inline(always)]
    fn locate(&self, position: usize, guess: usize) -> [&Piece<P>; 2] {
        if let Some(near) = self.pieces.get(guess..guess + 3) {
            // Which of the two it is cannot be predicted, so there is no branch on it.
            let which = usize::from(near[1].start() <= position);
            if near[which].start() <= position && position < near[which + 1].start() {
                return [&near[which], &near[which + 1]];
            }
        }
        let found = self.search(position, guess);
        [&self.pieces[found], &self.pieces[found + 1]]
    }

    #[inline(never)]
    fn search(&self, position: usize, guess: usize) -> usize {
        let mut near = self.pieces.iter().skip(guess).take(NEAR);
        match near.position(|piece| piece.start() > position) {
            Some(past @ 1..) => guess + past - 1,
            _ => self.directory.find(&self.pieces, position, Piece::start),
        }
    }

    /// The pieces of the inverse of φ, which has `count` runs and the `largest` suffix.
    pub(super) fn inverted(
        &self,
        count: usize,
        largest: usize,
        build: &Build<'_>,
    ) -> Result<Vec<Piece<P>>> {
        let piece = |start, target, lcp| Piece::new(P::new(start), P::new(target), P::new(lcp));
        let mut inverse = support::with_capacity(count + 1, WHAT)?;
        inverse.extend(self.runs().map(|run| piece(run.source, run.start, run.lcp)));
        inverse.push(piece(largest, self.text_len, 0));
        inverse.retain(|piece| piece.start() < self.text_len);
        support::sort_by_position(inverse, self.text_len, Piece::start, &build.threads)
    }

    /// The pieces without the cuts of balancing.
    pub(super) fn runs(&self) -> impl Iterator<Item = PhiRun> + '_ {
        let continues = |a: &Piece<P>, b: &Piece<P>| {
            let len = b.start() - a.start();
            a.target.get() + len == b.target.get() && a.lcp.get() == b.lcp.get() + len
        };
        let mut next = 0;
        self.pieces[..self.pieces.len() - 1].chunk_by(continues).map(move |run| {
            next += run.len();
            PhiRun {
                start: run[0].start(),
                len: self.pieces[next].start() - run[0].start(),
                source: run[0].target.get(),
                lcp: run[0].lcp.get(),
            }
        })
    }
}

/// The position that `pieces` step to `text_len`, or 0 for the empty text.
pub(super) fn preimage_of_end<P: Position>(pieces: &[Piece<P>], text_len: usize) -> usize {
    let last = pieces.iter().max_by_key(|piece| piece.target);
    last.map_or(0, |piece| piece.start() + text_len - piece.target.get())
}
