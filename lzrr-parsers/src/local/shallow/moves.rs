//! Iterated greedy parsing of the residual text, with ejections.
//!
//! If the heights were fixed, a greedy parse would be the smallest. So the text is swept greedily
//! again and again, and each phrase prefers sources that are low and already loaded, which leaves
//! room for the others. The parse is valid and within its limit after every move.
//!
//! At height 6 and ten moves a phrase, on prose, a fax and DNA, the parse grows by 0.5 to 2.7 %
//! without that preference, by 1.1 to 3.4 % with 32 matches a phrase in place of 256, and by 1.4 to
//! 3.6 % without ejections.

use std::ops::ControlFlow;

use fastrand::Rng;
use lzrr_core::{Match, Result};

use super::bounded_forest::BoundedForest;
use super::residual::Residual;
use super::scoring::{self, Scoring};

/// With a height of h to use, tiers start with one literal for each h² times this many symbols.
/// More literals cost phrases, and give later phrases more to copy.
const SYMBOLS_PER_LITERAL: f32 = 24.0;
/// The charge in symbols for using up all of the height, at the start of a run and at its end. A
/// higher charge gives shorter phrases now, and lower sources for the next sweep.
const HOT_CHARGE: f32 = 3.0;
const COLD_CHARGE: f32 = 0.75;
/// The noise in a score, likewise. More leaves a local optimum sooner.
const HOT_NOISE: f32 = 1.0;
const COLD_NOISE: f32 = 0.3;
/// How many matches a move looks at, and a repair a quarter of that. More are slower, and find a
/// low source more often.
const MATCHES: usize = 256;
/// The chance that a move also tries to force a copy in, which is slower than the move itself.
const FORCE: f32 = 0.4;
/// The longest phrase that is forced in or repaired. It bounds the time lost when that is undone.
const LONGEST_FORCED: usize = 256;

pub(super) struct Sweeper<'a> {
    pub residual: Residual<'a>,
    pub forest: BoundedForest,
    rng: Rng,
    /// How many more matches all [far searches](scoring::choose) together may look at.
    pub spare_matches: usize,
    /// The mean height that the long copies leave to the residual text.
    headroom: f32,
}

impl<'a> Sweeper<'a> {
    /// Starts from all literals. If `is_tiered`, extra loads make the first sweep keep early
    /// positions low: literals, then a *tier* for each height, in geometrically growing lengths.
    pub fn new(residual: Residual<'a>, limit: u8, is_tiered: bool, rng: Rng) -> Result<Self> {
        let len = residual.len() as f32;
        let load: u64 = residual.loads.iter().copied().map(u64::from).sum();
        let headroom = (f32::from(limit) - load as f32 / len).max(1.0);
        let tiers_per_bit = headroom / (SYMBOLS_PER_LITERAL * headroom * headroom).log2();
        let loads = residual.loads.iter().enumerate().map(|(position, &load)| {
            let tiers_above = || (tiers_per_bit * (len / (position + 1) as f32).log2()) as u8;
            if is_tiered { load.saturating_add(tiers_above()).min(limit) } else { load }
        });
        let forest = BoundedForest::new(loads, limit)?;
        Ok(Self { residual, forest, rng, spare_matches: 0, headroom })
    }

    /// Makes a move at the phrase at `start`, and returns where the next one starts. `heat` falls
    /// from 1 to 0 over a run.
    pub fn step(&mut self, start: usize, heat: f32) -> usize {
        let end = self.choose_again(start, heat);
        if self.rng.f32() >= FORCE {
            return end;
        }
        self.force(self.forest.phrase_start(start), heat);
        self.forest.phrase_end(end - 1)
    }

    /// Gives the phrase at `start` the copy that scores best, and returns its end.
    pub fn choose_again(&mut self, start: usize, heat: f32) -> usize {
        let noise = COLD_NOISE + (HOT_NOISE - COLD_NOISE) * heat;
        self.choose(start, Scoring { charge: self.charge(heat), noise, matches: MATCHES })
    }

    fn charge(&self, heat: f32) -> f32 {
        (HOT_CHARGE * heat).max(COLD_CHARGE) / self.headroom
    }

    fn choose(&mut self, start: usize, scoring: Scoring) -> usize {
        let Self { residual, forest, spare_matches, rng, .. } = self;
        let copy = scoring::choose(residual, forest, start, scoring, spare_matches, rng);
        self.place(start, copy, 0.5)
    }

    /// Places `copy`, and returns its end. It then grows leftward for as long as it can, but each
    /// step is made only with chance `greed`.
    fn place(&mut self, mut start: usize, copy: Match, greed: f32) -> usize {
        let end = self.forest.place(start, copy);
        let distance = start.abs_diff(self.forest.link(start));
        while end - start < distance
            && self.rng.f32() < greed
            && self.residual.match_before(start, self.forest.link(start))
            && self.forest.grow_leftward(start)
        {
            start -= 1;
        }
        end
    }

    /// Forces in a longer copy at `start` whose source is too high, or itself copies from here. The
    /// source is freed first and parsed again afterwards. All is undone if the parse grew.
    fn force(&mut self, start: usize, heat: f32) {
        let Some(copy) = self.longer_match(start) else { return };
        let is_blocked = |&k: &usize| !self.forest.can_link(start + k, copy.source + k);
        let Some(first) = (0..copy.len).find(is_blocked) else { return };
        let last = (0..copy.len).rfind(is_blocked).unwrap_or(first);
        let blocked = copy.source + first..copy.source + last + 1;
        let edges = [blocked.start.saturating_sub(1), blocked.end];
        if !edges.iter().all(|&edge| self.forest.has_starts_within(edge, LONGEST_FORCED)) {
            return;
        }
        // Repairs are judged by their size, so length counts for more than it does in a sweep.
        let scoring = Scoring { charge: self.charge(heat) / 3.0, noise: 0.5, matches: MATCHES / 4 };
        let size = self.forest.size;
        self.forest.begin();
        self.forest.free(blocked.clone());
        let end = self.place(start, copy, 1.0);
        self.repair(end, end + 1, scoring);
        let before = self.forest.phrase_start(blocked.start.saturating_sub(1));
        let end = self.repair(before, blocked.end, scoring);
        if self.forest.size >= size {
            self.repair(end, end + 1, scoring);
        }
        self.forest.settle(self.forest.size <= size);
    }

    /// One of the longest matches of `start`, if it is longer than the phrase there.
    fn longer_match(&mut self, start: usize) -> Option<Match> {
        let present = self.forest.phrase_end(start) - start;
        let mut chosen = None;
        self.residual.text().each_match(start, 8, &mut |found| {
            if found.len <= present {
                return ControlFlow::Break(());
            }
            chosen = Some(found);
            if self.rng.bool() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        let Match { source, len } = chosen?;
        let room = self.residual.room(start).min(self.residual.room(source)).min(LONGEST_FORCED);
        let positions = start..start + len.min(room).min(start.abs_diff(source));
        let len = positions.take_while(|&at| self.forest.can_copy(at)).count();
        (len > present).then_some(Match { source, len })
    }

    /// Parses greedily from `start` until `end` is reached, and returns where that stopped.
    fn repair(&mut self, mut start: usize, end: usize, scoring: Scoring) -> usize {
        while start < end.min(self.residual.len()) {
            let next = self.forest.phrase_end(start);
            start = if next - start > LONGEST_FORCED { next } else { self.choose(start, scoring) };
        }
        start
    }
}
