//! Checking one candidate fast: LF, or how much of a match can be copied without closing a cycle.
//!
//! A short copy takes a find for each symbol, as in the paper. A long one is checked by
//! [stretches], and one inside a run by [periods](periodic).

mod periodic;
mod stretches;

use lzrr_core::internal::LoopWatch;
use lzrr_core::{DisjointSets, Match, Symbol, Text};

use super::Tuning;
use periodic::Periods;
use stretches::Stretches;

/// How many positions of one candidate have their sources found together.
const CHUNK: usize = 32;

/// A spot check follows this many chains, for this many steps each.
const SPOTS: usize = 4;
const SPOT_STEPS: usize = 16;

/// A text of any symbols, so that the checks are compiled once.
pub(super) trait Symbols {
    fn agree(&self, one: usize, other: usize) -> bool;
}

impl<S: Symbol> Symbols for Text<S> {
    fn agree(&self, one: usize, other: usize) -> bool {
        self[one] == self[other]
    }
}

/// The buffers of the checks, and what they have learnt about the phrase in hand.
#[derive(Default)]
pub(super) struct Scratch {
    /// For each offset of the phrase being checked, a position further along its chain. This is the
    /// second union-find of the paper's appendix A.
    trial: Vec<usize>,
    stretches: Stretches,
    periods: Periods,
}

impl Scratch {
    /// Forgets what was learnt about the last phrase.
    #[inline]
    pub fn begin_phrase(&mut self) {
        self.periods.clear();
    }
}

/// Checks candidates for the phrase at `start`.
pub(super) struct Checker<'a> {
    pub start: usize,
    pub sets: &'a mut dyn DisjointSets,
    pub text: &'a dyn Symbols,
    pub scratch: &'a mut Scratch,
    pub tuning: &'static Tuning,
}

impl Checker<'_> {
    /// How many symbols of `found` the phrase can copy without a cycle.
    pub fn valid_len(&mut self, Match { source, len: limit }: Match) -> usize {
        if source > self.start {
            return limit;
        }
        if limit >= self.tuning.long_copy {
            let len = self.by_symbols(source, self.tuning.first_symbols);
            if len < self.tuning.first_symbols {
                return len;
            }
            if let Some(len) = self.by_stretches(source, limit) {
                return len;
            }
        }
        self.by_symbols(source, limit)
    }

    /// The valid length of `found` if that is more than `best`, and otherwise at most `best`.
    pub fn valid_len_above(&mut self, best: usize, found: Match) -> usize {
        let slow = self.tuning.slow_failure;
        if found.source > self.start {
            return found.len;
        }
        if found.len >= slow
            && let Some(len) = self.by_periods(best, found)
        {
            return len;
        }
        if best >= slow && self.loops_within(best + 1, found.source) {
            return 0;
        }
        let len = self.valid_len(found);
        if (slow..found.len).contains(&len) {
            self.note_slow_failure(found, len);
        }
        len
    }

    /// Whether the phrase can copy the `len` symbols at `source`, which are known to match.
    pub fn is_valid(&mut self, source: usize, len: usize) -> bool {
        self.valid_len_above(len - 1, Match { source, len }) == len
    }

    /// The first of `sources` that [is valid](Self::is_valid). Their last symbols are probed together,
    /// which rules out most of them.
    pub fn first_valid(&mut self, sources: &[usize], len: usize) -> Option<usize> {
        let last = self.start + len - 1;
        let mut probes: Vec<_> = sources.iter().map(|source| source + len - 1).collect();
        self.sets.sources(&mut probes);
        let sifted = sources.iter().zip(probes).filter(|&(_, probe)| probe != last);
        sifted.map(|(&source, _)| source).find(|&source| self.is_valid(source, len))
    }

    /// The paper's LF. Invariant: `trial` links each offset so far towards its source.
    fn by_symbols(&mut self, source: usize, limit: usize) -> usize {
        let (start, trial) = (self.start, &mut self.scratch.trial);
        trial.clear();
        trial.reserve(CHUNK);
        while trial.len() < limit {
            let done = trial.len();
            let until = limit.min(done + CHUNK.min(done + self.tuning.first_symbols));
            trial.extend(source + done..source + until);
            self.sets.sources(&mut trial[done..]);
            for offset in done..until {
                let (mut end, earlier) = (trial[offset], &mut trial[..offset]);
                // A chain that ends in the phrase so far goes on through it, halved on the way.
                while let Some(&next) = earlier.get(end.wrapping_sub(start)) {
                    let further = earlier.get(next.wrapping_sub(start)).copied().unwrap_or(next);
                    earlier[end - start] = further;
                    end = further;
                }
                if end == start + offset {
                    return offset;
                }
                trial[offset] = end;
            }
        }
        limit
    }

    /// Follows a few chains for a few steps, and says whether one shows that copying `len` symbols
    /// closes a cycle. That finds most failures in a run, where nearly all symbols have one source.
    fn loops_within(&mut self, len: usize, source: usize) -> bool {
        (1..=SPOTS).rev().any(|spot| {
            let mut offset = (len - 1) / SPOTS * spot;
            let mut watch = LoopWatch::new(offset);
            for _ in 0..SPOT_STEPS {
                offset = self.sets.source(source + offset).wrapping_sub(self.start);
                if offset >= len || watch.has_seen(offset) {
                    return offset < len;
                }
            }
            false
        })
    }
}
