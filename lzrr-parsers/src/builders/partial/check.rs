//! LF, the paper's algorithm 2: how much of one candidate can be copied without closing a cycle.
//!
//! A short copy takes a find for each symbol, as in the paper. A long one is checked by
//! [stretches](super::stretches), and one inside a run by [periods](super::periodic).

use lzrr_core::Match;
use lzrr_core::pairings::LoopWatch;

use super::periodic::{self, Agree, Periods};
use super::sets::Sets;
use super::stretches::Stretches;

/// This many symbols are checked one by one first, since most candidates fail in them.
const FIRST_SYMBOLS: usize = if cfg!(test) { 1 } else { 8 };

/// Shorter copies are checked one by one to their end.
const LONG_COPY: usize = if cfg!(test) { 3 } else { 48 };

/// How many positions of one candidate have their sources found together.
const CHUNK: usize = 32;

/// A spot check follows this many chains, for this many steps each.
const SPOTS: usize = 4;
const SPOT_STEPS: usize = 16;

#[derive(Default)]
pub(super) struct Checker {
    /// For each offset of the phrase being checked, a position further along its chain. This is the
    /// second union-find of the paper's appendix A.
    trial: Vec<usize>,
    stretches: Stretches,
    pub periods: Periods,
}

impl Checker {
    /// How many symbols of `found` the phrase at `start` can copy without a cycle.
    pub fn valid_len(&mut self, sets: &mut dyn Sets, start: usize, found: Match) -> usize {
        let Match { source, len: limit } = found;
        if source > start {
            return limit;
        }
        if limit >= LONG_COPY {
            let len = self.by_symbols(sets, start, source, FIRST_SYMBOLS);
            if len < FIRST_SYMBOLS {
                return len;
            }
            if let Some(len) = self.stretches.valid_len(sets, start, source, limit) {
                return len;
            }
        }
        self.by_symbols(sets, start, source, limit)
    }

    /// The valid length of `found` if that is more than `best`, and otherwise at most `best`.
    #[inline]
    pub fn valid_len_above(
        &mut self,
        best: usize,
        sets: &mut dyn Sets,
        start: usize,
        found: Match,
        agree: Agree<'_>,
    ) -> usize {
        if found.source > start {
            return found.len;
        }
        if found.len >= periodic::WORTHWHILE
            && let Some(len) = self.periods.valid_len_above(best, found, start)
        {
            return len;
        }
        if best >= periodic::WORTHWHILE && loops_within(best + 1, sets, start, found.source) {
            return 0;
        }
        let len = self.valid_len(sets, start, found);
        if (periodic::WORTHWHILE..found.len).contains(&len) {
            self.periods.note_slow_failure(found, len, start, agree, sets, &mut self.trial);
        }
        len
    }

    /// The paper's LF. Invariant: `trial` links each offset so far towards its source.
    fn by_symbols(
        &mut self,
        sets: &mut dyn Sets,
        start: usize,
        source: usize,
        limit: usize,
    ) -> usize {
        self.trial.clear();
        self.trial.reserve(CHUNK);
        while self.trial.len() < limit {
            let done = self.trial.len();
            let until = limit.min(done + CHUNK.min(done + FIRST_SYMBOLS));
            self.trial.extend(source + done..source + until);
            sets.sources(&mut self.trial[done..]);
            for offset in done..until {
                let (mut end, earlier) = (self.trial[offset], &mut self.trial[..offset]);
                // A chain that ends in the phrase so far goes on through it, halved on the way.
                while let Some(&next) = earlier.get(end.wrapping_sub(start)) {
                    let further = earlier.get(next.wrapping_sub(start)).copied().unwrap_or(next);
                    earlier[end - start] = further;
                    end = further;
                }
                if end == start + offset {
                    self.trial.truncate(offset);
                    return offset;
                }
                self.trial[offset] = end;
            }
        }
        limit
    }
}

/// Follows a few chains for a few steps, and says whether one shows that copying `len` symbols closes
/// a cycle. That finds most failures in a run, where nearly all symbols have one source.
fn loops_within(len: usize, sets: &mut dyn Sets, start: usize, source: usize) -> bool {
    (1..=SPOTS).rev().any(|spot| {
        let mut offset = (len - 1) / SPOTS * spot;
        let mut watch = LoopWatch::new(offset);
        for _ in 0..SPOT_STEPS {
            offset = sets.source(source + offset).wrapping_sub(start);
            if offset >= len || watch.has_seen(offset) {
                return offset < len;
            }
        }
        false
    })
}
