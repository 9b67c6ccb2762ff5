//! The moves that improve a parse of the kernel.
//!
//! Were the heights fixed, a greedy parse would be the smallest. So the search sweeps the kernel
//! greedily again and again, and it is the heights that anneal: a phrase prefers sources that are
//! low and already loaded, which leaves more room for the others.

use std::ops::ControlFlow;

use fastrand::Rng;
use lzrr_core::{Match, Result};

use super::forest::Forest;
use super::kernel::Kernel;
use super::sources::{self, Taste};

/// With h levels to use, tiers start with one literal for each h² times this many symbols.
const SYMBOLS_PER_LITERAL: f32 = 24.0;
/// What using up all of the height is charged, in symbols, at the start of a run and at its end.
const HOT_CHARGE: f32 = 3.0;
const COLD_CHARGE: f32 = 0.75;
/// The most that chance adds to a score, likewise.
const HOT_NOISE: f32 = 1.0;
const COLD_NOISE: f32 = 0.3;
/// How many matches a move looks at for its phrase, for a copy to force, and for a repair.
const MATCHES: usize = 256;
const FORCED_MATCHES: usize = 8;
const REPAIR_MATCHES: usize = 64;
/// The chance that a move also tries to force a copy in.
const FORCE: f32 = 0.4;
/// No longer phrase is forced in or repaired, so that what is undone has cost little.
const LONGEST_FORCED: usize = 256;

pub(super) struct Annealer<'a> {
    kernel: Kernel<'a>,
    forest: Forest,
    rng: Rng,
    /// The mean height that the skeleton leaves to the kernel.
    headroom: f32,
}

impl<'a> Annealer<'a> {
    /// All literals. If `is_tiered`, the first sweep keeps early positions low: first literals,
    /// then a tier for each height, each some times longer than the last.
    pub fn new(kernel: Kernel<'a>, limit: u8, is_tiered: bool, rng: Rng) -> Result<Self> {
        let len = kernel.len() as f32;
        let load: u64 = kernel.loads().iter().copied().map(u64::from).sum();
        let headroom = (f32::from(limit) - load as f32 / len).max(1.0);
        let tiers_per_bit = headroom / (SYMBOLS_PER_LITERAL * headroom * headroom).log2();
        let loads = kernel.loads().iter().enumerate().map(|(position, &load)| {
            let tiers_above = || (tiers_per_bit * (len / (position + 1) as f32).log2()) as u8;
            if is_tiered { load.saturating_add(tiers_above()).min(limit) } else { load }
        });
        Ok(Self { forest: Forest::new(loads, limit)?, kernel, rng, headroom })
    }

    pub fn kernel(&self) -> &Kernel<'a> {
        &self.kernel
    }

    pub fn forest(&self) -> &Forest {
        &self.forest
    }

    /// Before each sweep but the first.
    pub fn refresh(&mut self) {
        self.forest.refresh(self.kernel.loads());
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
        self.choose(start, Taste { charge: self.charge(heat), noise, matches: MATCHES })
    }

    fn charge(&self, heat: f32) -> f32 {
        (HOT_CHARGE * heat).max(COLD_CHARGE) / self.headroom
    }

    fn choose(&mut self, start: usize, taste: Taste) -> usize {
        let copy = sources::choose(&self.kernel, &self.forest, start, taste, &mut self.rng);
        self.place(start, copy, 0.5)
    }

    /// Places `copy`, then takes one position after another from the phrase before, each with
    /// chance `greed`. It returns the phrase's end.
    fn place(&mut self, mut start: usize, copy: Match, greed: f32) -> usize {
        let end = self.forest.place(start, copy);
        let distance = start.abs_diff(self.forest.link(start));
        while end - start < distance
            && self.rng.f32() < greed
            && self.kernel.match_before(start, self.forest.link(start))
            && self.forest.grow_leftward(start)
        {
            start -= 1;
        }
        end
    }

    /// Tries a longer copy at `start` whose source is in the way: too high, or itself a copy from
    /// here. The source is freed and parsed again afterwards, and all is undone if the parse grew.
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
        let taste = Taste { charge: self.charge(heat) / 3.0, noise: 0.5, matches: REPAIR_MATCHES };
        let size = self.forest.size();
        self.forest.begin();
        self.forest.free(blocked.clone());
        let end = self.place(start, copy, 1.0);
        self.repair(end, end + 1, taste);
        let before = self.forest.phrase_start(blocked.start.saturating_sub(1));
        let end = self.repair(before, blocked.end, taste);
        if self.forest.size() >= size {
            self.repair(end, end + 1, taste);
        }
        self.forest.settle(self.forest.size() <= size);
    }

    /// One of the longest matches of `start`, if it is longer than the phrase there.
    fn longer_match(&mut self, start: usize) -> Option<Match> {
        let present = self.forest.phrase_end(start) - start;
        let mut chosen = None;
        self.kernel.text().each_match(start, FORCED_MATCHES, &mut |found| {
            if found.len <= present {
                return ControlFlow::Break(());
            }
            chosen = Some(found);
            if self.rng.bool() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        });
        let Match { source, len } = chosen?;
        let room = self.kernel.room(start).min(self.kernel.room(source)).min(LONGEST_FORCED);
        let positions = start..start + len.min(room).min(start.abs_diff(source));
        let len = positions.take_while(|&at| self.forest.can_copy(at)).count();
        (len > present).then_some(Match { source, len })
    }

    /// Parses greedily from `start` until `end` is reached, and returns where that stopped.
    fn repair(&mut self, mut start: usize, end: usize, taste: Taste) -> usize {
        while start < end.min(self.kernel.len()) {
            let next = self.forest.phrase_end(start);
            start = if next - start > LONGEST_FORCED { next } else { self.choose(start, taste) };
        }
        start
    }
}
