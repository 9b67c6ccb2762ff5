//! The last stage: an evolutionary search, on the island model, for texts that come ever nearer to
//! failing.
//!
//! An island keeps the best text of each length, and mutates those, a generation at a time. For
//! `r <= 2*z` it might hold a text of 11 symbols with r − 2z = 0. Inserting a symbol gives a child
//! of 12, which takes the place of the best of 12 if it scores no worse, or refutes the claim.
//!
//! An island depends only on the seed and its own number, so shards can take them in turn.

use std::collections::BTreeMap;

use fastrand::Rng;
use lzrr_core::Result;

use super::candidate::{Candidate, Place, bytes};
use super::engine::Engine;
use super::generated::family_members;
use super::mutation::offspring;

const GENERATION: u64 = 256;
/// The most texts that one island breeds.
const ISLAND: u64 = 1 << 16;

struct Island {
    number: u64,
    max_len: usize,
    random: Rng,
    /// By length, the latest text to reach the highest score.
    best: BTreeMap<usize, (f64, Vec<u8>)>,
}

impl Island {
    fn new(seed: u64, number: u64, max_len: usize) -> Self {
        let random = Rng::with_seed(!seed ^ Rng::with_seed(number).u64(..));
        Self { number, max_len, random, best: BTreeMap::new() }
    }

    fn children(&mut self) -> Vec<Vec<u8>> {
        let parents: Vec<&[u8]> = self.best.values().map(|(_, text)| &text[..]).collect();
        (0..GENERATION)
            .filter_map(|_| offspring(&parents, self.max_len, &mut self.random))
            .collect()
    }

    /// A tie goes to the newcomer. Most scores are small integers, so the search would otherwise stall.
    fn offer(&mut self, text: Vec<u8>, score: f64) {
        if self.best.get(&text.len()).is_none_or(|(held, _)| score >= *held) {
            self.best.insert(text.len(), (score, text));
        }
    }
}

impl Engine<'_> {
    /// Breeds this shard's islands, until one has a counterexample or `share` of the time has passed.
    pub fn try_islands(&mut self, share: f64) -> Result<()> {
        let (budget, shard) = (self.breeding_budget(), self.options.shard);
        let max_len = self.plan.guided_len;
        if self.has_exhausted(max_len) || self.findings.counterexample.is_some() {
            return Ok(());
        }
        self.begin("mutating the nearest misses", share);
        for number in (shard.index as u64..budget.div_ceil(ISLAND)).step_by(shard.count) {
            let mut left = ISLAND.min(budget - number * ISLAND);
            if !self.breed(Island::new(self.options.seed, number, max_len), &mut left)? {
                break;
            }
        }
        Ok(())
    }

    /// Breeds up to `left` texts that are shorter than `found`, on an island that starts with `found`.
    pub fn breed_below(&mut self, found: &[u8], left: &mut u64, share: f64) -> Result<()> {
        let max_len = self.plan.guided_len.min(found.len().saturating_sub(1));
        if !self.has_exhausted(max_len) {
            self.begin("mutating the nearest misses", share);
            let mut island = Island::new(self.options.seed, u64::MAX, max_len);
            island.offer(found.to_vec(), f64::INFINITY);
            self.breed(island, left)?;
        }
        Ok(())
    }

    /// How many texts to breed in all, in looking for one that is shorter than a counterexample.
    pub fn island_size(&self) -> u64 {
        if self.plan.is_open_ended { u64::MAX } else { self.breeding_budget().min(2 * ISLAND) }
    }

    fn breeding_budget(&self) -> u64 {
        let texts = self.plan.budget / 16 / self.plan.guided_len.div_ceil(64).max(1) as u64;
        if self.plan.is_open_ended { u64::MAX / 2 } else { texts.max(GENERATION) }
    }

    pub fn has_exhausted(&self, len: usize) -> bool {
        len <= self.findings.coverage.exhaustive_len(usize::MAX)
    }

    /// The first generation is the short members of the families. Returns whether to go on.
    fn breed(&mut self, mut island: Island, left: &mut u64) -> Result<bool> {
        let mut texts = family_members(island.max_len).flat_map(BTreeMap::into_keys).collect();
        loop {
            if !self.try_generation(&mut island, texts)? {
                return Ok(false);
            }
            if *left == 0 {
                return Ok(true);
            }
            *left = left.saturating_sub(GENERATION);
            texts = island.children();
        }
    }

    fn try_generation(&mut self, island: &mut Island, texts: Vec<Vec<u8>>) -> Result<bool> {
        let mut candidates = Vec::new();
        for text in texts.into_iter().filter(|text| !text.is_empty()) {
            match self.is_too_costly(&text) {
                _ if !self.space.contains(&text, &self.stage)? => {}
                true => self.note_too_costly(),
                false => candidates.push(Candidate::new(text, Place::Bred(island.number))),
            }
        }
        let tried = self.try_texts(candidates)?;
        self.findings.coverage.random += tried.verdicts.len() as u64;
        let share = self.breeding_budget() / self.options.shard.count as u64;
        self.progress(self.findings.coverage.random, share);
        for (candidate, verdict) in tried.batch.candidates.iter().zip(tried.verdicts) {
            if let Some(score) = verdict.score() {
                island.offer(bytes(&candidate.text).to_vec(), score);
            }
        }
        // A generation with nothing to judge would not notice that the time is up.
        let goes_on = tried.goes_on && !self.stage.should_stop();
        if !goes_on && self.findings.counterexample.is_none() {
            self.note_stop();
        }
        Ok(goes_on)
    }
}
