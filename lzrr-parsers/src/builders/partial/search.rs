//! LP, the paper's algorithm 1: the walk through the candidates, which come by decreasing length of
//! match, for the longest valid phrase. It takes a step for each candidate, and LF for a few.
//!
//! Invariant: `best` is the first candidate so far to reach the greatest valid length so far. Each
//! round has three steps.
//!
//! 1. *Gather* a batch of left references, so that their cache misses overlap.
//! 2. *Sift* it. To beat the best, a candidate must get past the offset at which the best failed. One
//!    whose symbol there already copies from the phrase cannot.
//! 3. *Check* what is left, in order.
//!
//! In `abXabYab` the first `ab` has copied the second, and the second the third. For the third, both
//! left references have their `a` from the phrase itself, so they are sifted out and `a` is a literal.

use lzrr_core::{Candidates, Match, SuffixIndex};

use super::check::Checker;
use super::sets::Sets;

/// Batches start small, so that a search that ends at once wastes little, and double.
const FIRST_BATCH: usize = if cfg!(test) { 1 } else { 4 };
const LARGEST_BATCH: usize = 32;

/// The search for one phrase.
pub(super) struct Walk<'a, I: SuffixIndex> {
    index: &'a I,
    /// The next candidate, and those after it.
    next: Option<Match>,
    candidates: Candidates<'a, I>,
    start: usize,
    /// No phrase can be longer than this.
    room: usize,
    /// The size of the next batch.
    size: usize,
    pub best: Match,
    /// How many left references it has looked at.
    pub tried: usize,
}

impl<'a, I: SuffixIndex> Walk<'a, I> {
    #[inline]
    pub fn new(index: &'a I, start: usize, room: usize) -> Self {
        let (mut candidates, best) = (index.candidates(start), Match { source: start, len: 0 });
        Self {
            index,
            next: candidates.next(),
            candidates,
            start,
            room,
            size: FIRST_BATCH,
            best,
            tried: 0,
        }
    }

    /// Goes on until it has tried `effort` left references in all, and says whether `best` is final.
    #[inline]
    pub fn advance(&mut self, effort: usize, sets: &mut dyn Sets, checker: &mut Checker) -> bool {
        let mut batch = [Match { source: 0, len: 0 }; LARGEST_BATCH];
        loop {
            let batch = &mut batch[..self.size.min(effort - self.tried)];
            let count = self.gather(batch, sets);
            let next = self.peek();
            // One of these most likely wins, and the next phrase can be fetched meanwhile.
            if self.tried == 0 {
                let likely = batch[..count].first().into_iter().chain(&next);
                likely.for_each(|found| self.index.prefetch(self.start + found.len));
            }
            self.check(&batch[..count], sets, checker);
            (self.tried, self.size) = (self.tried + count, LARGEST_BATCH.min(2 * self.size));
            // The walk ends at a candidate too short to win (the paper's first lemma), and at a right
            // reference, which is valid in full (its last).
            let Some(next) = next.filter(|next| next.len > self.best.len) else { return true };
            if next.source > self.start {
                self.best = next;
                return true;
            }
            if self.tried == effort {
                return false;
            }
        }
    }

    #[inline(always)]
    fn peek(&self) -> Option<Match> {
        self.next.map(|found| Match { len: found.len.min(self.room), ..found })
    }

    /// Fills `batch` with left references that could beat the best, and returns how many there were.
    #[inline]
    fn gather(&mut self, batch: &mut [Match], sets: &dyn Sets) -> usize {
        for (count, slot) in batch.iter_mut().enumerate() {
            match self.peek() {
                Some(found) if found.len > self.best.len && found.source < self.start => {
                    *slot = found;
                }
                _ => return count,
            }
            self.next = self.candidates.next();
            sets.prefetch(slot.source + self.best.len);
        }
        batch.len()
    }

    #[inline]
    fn check(&mut self, batch: &[Match], sets: &mut dyn Sets, checker: &mut Checker) {
        if batch.is_empty() {
            return;
        }
        let (index, offset) = (self.index, self.best.len);
        let agree = |a: usize, b: usize| index.text()[a] == index.text()[b];
        let mut probes = [0; LARGEST_BATCH];
        probes.iter_mut().zip(batch).for_each(|(probe, found)| *probe = found.source + offset);
        sets.sources(&mut probes[..batch.len()]);
        for (&found, probe) in batch.iter().zip(probes) {
            if probe != self.start + offset && found.len > self.best.len {
                let len = checker.valid_len_above(self.best.len, sets, self.start, found, &agree);
                if len > self.best.len {
                    self.best = Match { len, ..found };
                }
            }
        }
    }
}
