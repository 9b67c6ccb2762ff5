//! LP, the paper's algorithm 1: the search for the longest valid phrase among the candidates, which
//! come by decreasing length of match. It takes a step for each candidate, and LF for a few.
//!
//! Invariant: `best` is the first candidate so far to reach the greatest valid length so far. Each
//! round has three steps.
//!
//! 1. *Gather* a batch of left references, so that their cache misses overlap. The walk leaps
//!    over rows that it knows to be twins.
//! 2. *Sift* it. To beat the best, a candidate must get past the offset at which the best failed. A
//!    twin of the one before it cannot, nor can one whose symbol there already copies from the phrase.
//! 3. *Check* what is left, in order.
//!
//! In `abXabYab` the first `ab` has copied the second, and the second the third. For the third, both
//! left references have their `a` from the phrase itself, so they are sifted out and `a` is a literal.

use lzrr_core::{Match, SuffixIndex};

use super::check::Checker;
use super::leaps::Leaps;
use super::periodic::Agree;
use super::sets::Sets;
use super::twins::Twins;
use super::walk::{Stop, Walk};

/// Batches start small, so that a search that ends at once wastes little, and double.
const FIRST_BATCH: usize = if cfg!(test) { 1 } else { 4 };
const LARGEST_BATCH: usize = 32;

/// Searches that end before a batch of this size do not look for twins.
const TWIN_BATCH: usize = 4 * FIRST_BATCH;

pub(super) struct PhraseSearch {
    /// How many candidates all searches so far have gathered.
    pub gathered: usize,
    checker: Checker,
    twins: Twins,
    leaps: Option<Leaps>,
    batch: [Stop; LARGEST_BATCH],
    probes: [usize; LARGEST_BATCH],
}

/// The walk skipped some candidates that are twins only for the first few symbols, and the best phrase
/// has now grown past those, so one of them might beat it. The batch is done again, and skips only
/// candidates that are twins for more than this many symbols.
struct LeaptTooFar(usize);

impl PhraseSearch {
    pub fn new(text_len: usize, runs: Option<usize>) -> Self {
        Self {
            gathered: 0,
            checker: Checker::default(),
            twins: Twins::new(text_len, runs),
            leaps: Leaps::new(text_len, runs),
            batch: [Stop::nowhere(); LARGEST_BATCH],
            probes: [0; LARGEST_BATCH],
        }
    }

    /// How many symbols, up to `len`, the phrase at `start` can copy from `source`.
    pub fn valid_len(
        &mut self,
        sets: &mut dyn Sets,
        start: usize,
        source: usize,
        len: usize,
    ) -> usize {
        self.checker.valid_len(sets, start, Match { source, len })
    }

    /// The first candidate to reach the greatest valid length, given that it is at most `room`.
    /// Also whether the search ended by itself within `effort` left references.
    pub fn run<I: SuffixIndex>(
        &mut self,
        index: &I,
        sets: &mut dyn Sets,
        start: usize,
        room: usize,
        effort: usize,
    ) -> (Match, bool) {
        let agree = |a: usize, b: usize| index.text()[a] == index.text()[b];
        let mut walk = Walk::new(index, start, room, effort);
        let (mut best, mut size) = (Match { source: start, len: 0 }, FIRST_BATCH);
        let mut twin_len = 0;
        self.checker.periods.clear();
        self.leaps.iter_mut().for_each(Leaps::interrupt);
        let last = loop {
            let before = self.leaps.as_ref().map(|_| walk.clone());
            let (count, last) = self.gather(&mut walk, size, best, twin_len.max(best.len), sets);
            self.gathered += count;
            // One of these most likely wins, and the next phrase can be fetched meanwhile.
            let first = self.batch[..count].first().filter(|_| size == FIRST_BATCH);
            for found in first.map(|stop| stop.found).iter().chain(&last) {
                index.prefetch(start + found.len);
            }
            if count > 0 {
                self.sift(count, size >= TWIN_BATCH, best.len, sets);
                match self.check(count, best, start, sets, &agree) {
                    Ok(better) => best = better,
                    Err(LeaptTooFar(len)) => {
                        (walk, twin_len) = (before.unwrap_or(walk), len);
                        self.leaps.iter_mut().for_each(Leaps::interrupt);
                        continue;
                    }
                }
            }
            match last {
                Some(last) => break last,
                None if self.batch[count - 1].found.len <= best.len => return (best, true),
                None => size = LARGEST_BATCH.min(2 * size),
            }
        };
        match (last.len > best.len, last.source > start) {
            (true, true) => (last, true),
            (is_untried, _) => (best, !is_untried),
        }
    }

    /// Puts up to `size` candidates in the batch. Returns how many, and the one that ends the walk.
    #[inline]
    fn gather<I: SuffixIndex>(
        &mut self,
        walk: &mut Walk<'_, I>,
        size: usize,
        best: Match,
        twin_len: usize,
        sets: &dyn Sets,
    ) -> (usize, Option<Match>) {
        for (count, slot) in self.batch[..size].iter_mut().enumerate() {
            match walk.next(best, self.leaps.as_ref(), twin_len) {
                Ok(stop) => *slot = stop,
                Err(last) => return (count, Some(last)),
            }
            // The probes of a large batch overlap their misses by themselves.
            if size < TWIN_BATCH {
                sets.prefetch(slot.found.source + best.len);
            } else if slot.way.twin_len == 0 {
                self.twins.prefetch(slot.way.from, slot.way.to);
            }
        }
        (size, None)
    }

    /// Finds the twins, and for each of the others the source of its symbol at `offset`.
    fn sift(&mut self, count: usize, seeks_twins: bool, offset: usize, sets: &mut dyn Sets) {
        let mut probed = 0;
        for Stop { found, side, way, .. } in &mut self.batch[..count] {
            if seeks_twins {
                match way.twin_len {
                    0 => *way = way.among(self.twins.reach(way.from, way.to, sets)),
                    _ => self.twins.reward(way.steps),
                }
                if let Some(leaps) = &mut self.leaps {
                    leaps.note(*way, *side);
                }
            }
            self.probes[probed] = found.source + offset;
            probed += usize::from(way.twin_len <= offset);
        }
        sets.sources(&mut self.probes[..probed]);
    }

    /// The first in the sifted batch to reach its greatest valid length, if that beats `best`.
    fn check(
        &mut self,
        count: usize,
        mut best: Match,
        start: usize,
        sets: &mut dyn Sets,
        agree: Agree<'_>,
    ) -> Result<Match, LeaptTooFar> {
        let (offset, mut probes) = (best.len, self.probes.iter());
        for &Stop { found, ref way, leapt_twin_len, .. } in &self.batch[..count] {
            let loops = way.twin_len <= offset && probes.next() == Some(&(start + offset));
            if !loops && way.twin_len <= best.len && found.len > best.len {
                let len = self.checker.valid_len_above(best.len, sets, start, found, agree);
                if len > best.len {
                    best = Match { len, ..found };
                }
            }
            if !loops && (leapt_twin_len..found.len).contains(&best.len) {
                return Err(LeaptTooFar(best.len));
            }
        }
        Ok(best)
    }
}
