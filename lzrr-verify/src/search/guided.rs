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

use super::engine::Engine;
use super::findings::{Candidate, Place};
use super::generated::family_members;
use super::plan::Plan;
use crate::generate::{Generator, letters, renamed};

const GENERATION: u64 = 256;
/// The most texts that one island breeds.
const ISLAND: u64 = 1 << 16;

/// Breeds this shard's islands, until one has a counterexample or `share` of the time has passed.
pub(super) fn try_islands(engine: &mut Engine<'_>, share: f64) -> Result<()> {
    let (budget, shard, max_len) =
        (breeding_budget(&engine.plan), engine.shard, engine.plan.guided_len);
    if engine.has_exhausted(max_len) || engine.findings.counterexample.is_some() {
        return Ok(());
    }
    engine.begin("mutating the nearest misses", share);
    for number in (shard.index as u64..budget.div_ceil(ISLAND)).step_by(shard.count) {
        let mut left = ISLAND.min(budget - number * ISLAND);
        if !Island::new(engine.search.seed, number, max_len).breed(engine, &mut left)? {
            break;
        }
    }
    Ok(())
}

/// Breeds up to `left` texts that are shorter than `found`, on an island that starts with `found`.
pub(super) fn breed_below(engine: &mut Engine<'_>, found: &[u8], left: &mut u64) -> Result<()> {
    let max_len = engine.plan.guided_len.min(found.len().saturating_sub(1));
    if !engine.has_exhausted(max_len) {
        engine.begin("mutating the nearest misses", engine.plan.ends[2]);
        let mut island = Island::new(engine.search.seed, u64::MAX, max_len);
        island.offer(found, f64::INFINITY);
        island.breed(engine, left)?;
    }
    Ok(())
}

/// How many texts to breed in all, in looking for one that is shorter than a counterexample.
pub(super) fn shortening_budget(plan: &Plan) -> u64 {
    if plan.is_open_ended { u64::MAX } else { breeding_budget(plan).min(2 * ISLAND) }
}

fn breeding_budget(plan: &Plan) -> u64 {
    let texts = plan.budget / 16 / plan.guided_len.div_ceil(64).max(1) as u64;
    if plan.is_open_ended { u64::MAX / 2 } else { texts.max(GENERATION) }
}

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

    /// The first generation is the short members of the families. Returns whether to go on.
    fn breed(&mut self, engine: &mut Engine<'_>, left: &mut u64) -> Result<bool> {
        let mut texts = family_members(self.max_len).flat_map(BTreeMap::into_keys).collect();
        while self.try_generation(engine, texts)? {
            if *left == 0 {
                return Ok(true);
            }
            *left = left.saturating_sub(GENERATION);
            let parents: Vec<&[u8]> = self.best.values().map(|(_, text)| &text[..]).collect();
            texts = (0..GENERATION)
                .filter_map(|_| offspring(&parents, self.max_len, &mut self.random))
                .collect();
        }
        if engine.findings.counterexample.is_none() {
            engine.note_stop();
        }
        Ok(false)
    }

    fn try_generation(&mut self, engine: &mut Engine<'_>, texts: Vec<Vec<u8>>) -> Result<bool> {
        let mut candidates = Vec::new();
        for text in texts {
            match !text.is_empty() && engine.space.contains(&text, &engine.stage)? {
                true if engine.is_too_costly(&text) => engine.note_too_costly(1),
                true => candidates.push(Candidate::new(text, Place::Bred(self.number))),
                false => {}
            }
        }
        let tried = engine.try_texts(&candidates)?;
        let share = breeding_budget(&engine.plan) / engine.shard.count as u64;
        engine.progress(engine.findings.coverage.random, share);
        for (candidate, score) in candidates.iter().zip(tried.scores) {
            if let Some(score) = score {
                self.offer(candidate.bytes(), score);
            }
        }
        // A generation with nothing to judge would not notice that the time is up.
        Ok(tried.goes_on && !engine.stage.should_stop())
    }

    /// A tie goes to the newcomer. Most scores are small integers, so the search would otherwise stall.
    fn offer(&mut self, text: &[u8], score: f64) {
        if self.best.get(&text.len()).is_none_or(|(held, _)| score >= *held) {
            self.best.insert(text.len(), (score, text.to_vec()));
        }
    }
}

/// A parent mutated once or more, or now and then a fresh text, renamed to `a`, `b`, …. It is `None`
/// if that takes more than 26 letters. No parent may be empty.
fn offspring(parents: &[&[u8]], max_len: usize, random: &mut Rng) -> Option<Vec<u8>> {
    let is_fresh = random.usize(..16) == 0;
    let mut text = match random.choice(parents).zip(random.choice(parents)) {
        Some((parent, other)) if !is_fresh => {
            let mut text = parent.to_vec();
            mutate(&mut text, other, random);
            while (1..=max_len).contains(&text.len()) && random.usize(..3) == 0 {
                mutate(&mut text, other, random);
            }
            text
        }
        _ => Generator::new(random.u64(..)).text(&b"abcd"[..random.usize(2..=4)], max_len),
    };
    text.truncate(max_len);
    renamed(&text, &letters())
}

/// One random change. The width of each arm's range is how often that change is chosen.
fn mutate(text: &mut Vec<u8>, other: &[u8], random: &mut Rng) {
    let (kind, len) = (random.usize(..28), text.len());
    let (at, gap) = (random.usize(..len), random.usize(..=len));
    let longest = if random.bool() { 3 } else { len };
    let stretch = at..len.min(at + random.usize(1..=longest));
    let (old, new) = (text[at], some_symbol(text, random));
    match kind {
        0..6 => text[at] = new,
        6..10 => text.insert(gap, new),
        10..14 => drop(text.drain(stretch)),
        14..18 => drop(text.splice(gap..gap, text[stretch].to_vec())),
        18..20 => text.extend_from_within(stretch),
        20..22 => text.rotate_left(at),
        22 => text.reverse(),
        // Two symbols are exchanged.
        23 => {
            for symbol in text.iter_mut().filter(|symbol| [old, new].contains(symbol)) {
                *symbol = if *symbol == old { new } else { old };
            }
        }
        // The start of this text is crossed with the end of the other.
        24..26 => {
            text.truncate(at);
            text.extend(&other[random.usize(..other.len())..]);
        }
        // One symbol becomes two everywhere, which is how most known worst cases grow.
        _ => {
            let image = if random.bool() { [old, new] } else { [new, old] };
            *text = text.split(|&symbol| symbol == old).collect::<Vec<_>>().join(&image[..]);
        }
    }
}

/// One of the text's own, or now and then a new one, below or above the others.
fn some_symbol(text: &[u8], random: &mut Rng) -> u8 {
    match random.usize(..16) {
        0 => u8::MIN,
        1 => u8::MAX,
        _ => text[random.usize(..text.len())],
    }
}
