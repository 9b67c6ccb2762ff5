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

use crate::builders::partial::validity::Checker;

const LARGEST_BATCH: usize = 32;

/// The walk for one phrase.
pub(crate) struct Walk<'a, I: SuffixIndex> {
    index: &'a I,
    /// The next candidate, and those after it.
    next: Option<Match>,
    candidates: Candidates<'a, I>,
    start: usize,
    /// No phrase can be longer than this.
    room: usize,
    /// The size of the next batch. It doubles each time.
    size: usize,
    pub best: Match,
    /// How many left references it has looked at.
    pub tried: usize,
}

impl<'a, I: SuffixIndex> Walk<'a, I> {
    /// The walk through `candidates`, for a phrase that ends by `end`.
    pub fn new(
        index: &'a I,
        mut candidates: Candidates<'a, I>,
        end: usize,
        checker: &Checker,
    ) -> Self {
        let (start, size, next) = (checker.start, checker.tuning.first_batch, candidates.next());
        let best = Match { source: start, len: 0 };
        Self { index, next, candidates, start, room: end - start, size, best, tried: 0 }
    }

    /// Goes on until it has tried `effort` left references in all, and says whether `best` is final.
    pub fn advance(&mut self, effort: usize, checker: &mut Checker) -> bool {
        let mut batch = [Match { source: 0, len: 0 }; LARGEST_BATCH];
        loop {
            let batch = &mut batch[..self.size.min(effort - self.tried)];
            let count = self.gather(batch, checker);
            let next = self.peek();
            // One of these most likely wins, and the next phrase can be fetched meanwhile.
            if self.tried == 0 {
                let likely = batch[..count].first().into_iter().chain(&next);
                likely.for_each(|found| self.index.prefetch(self.start + found.len));
            }
            if count > 0 {
                self.best = best_of(self.best, &batch[..count], checker);
            }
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
    fn gather(&mut self, batch: &mut [Match], checker: &Checker) -> usize {
        for (count, slot) in batch.iter_mut().enumerate() {
            match self.peek() {
                Some(found) if found.len > self.best.len && found.source < self.start => {
                    *slot = found;
                }
                _ => return count,
            }
            self.next = self.candidates.next();
            checker.sets.prefetch(slot.source + self.best.len);
        }
        batch.len()
    }
}

/// Sifts and checks `batch`, and returns the first of the longest if that beats `best`.
fn best_of(mut best: Match, batch: &[Match], checker: &mut Checker) -> Match {
    let (offset, mut probes) = (best.len, [0; LARGEST_BATCH]);
    probes.iter_mut().zip(batch).for_each(|(probe, found)| *probe = found.source + offset);
    checker.sets.sources(&mut probes[..batch.len()]);
    for (&found, probe) in batch.iter().zip(probes) {
        if probe != checker.start + offset && found.len > best.len {
            let len = checker.valid_len_above(best.len, found);
            if len > best.len {
                best = Match { len, ..found };
            }
        }
    }
    best
}
