//! The first stage: every short word, as far as the budget covers them.
//!
//! A stratum is the words of one length with one number of distinct symbols. Going strictly by length
//! would spend any budget on the millions of words of nine symbols before it reached the thousands of
//! binary ones of twelve. So the strata go by cost, and each comes after all that are no longer and
//! have no more symbols.

use std::collections::VecDeque;

use lzrr_core::Result;

use super::engine::Engine;
use super::findings::{Candidate, Place};
use super::plan::WORK;
use crate::texts::{LETTERS, WordEnumerator};

/// Enough words to pay for starting the threads, and few enough to stay in the cache.
const BATCH: usize = 1 << 12;

#[derive(Clone, Copy)]
struct Stratum {
    len: usize,
    sigma: usize,
    /// How many words it has, up to renamings that keep the order. A class has fewer.
    size: u64,
}

/// What trying some words takes.
#[derive(Clone, Copy)]
struct Charge {
    /// What the budget counts: texts if it is the caller's, and otherwise `work`.
    units: u64,
    work: u64,
}

/// The words that are still to try, in order.
#[derive(Default)]
pub(super) struct Enumeration {
    strata: VecDeque<Stratum>,
    /// What is left to pay for them with, unless they are paid for.
    budget: Option<u64>,
    /// The rest of the first stratum, if it was begun: words that were made, and then the others.
    begun: Option<(Vec<Candidate>, WordEnumerator)>,
}

impl Enumeration {
    /// The words that the budget covers. Those of a class take time to count, so each of its strata is
    /// paid for only when it is reached.
    pub fn within_budget(engine: &mut Engine<'_>) -> Result<Self> {
        let (mut strata, mut budget) = (strata(engine), allowance(engine));
        if let Some(units) = budget.take_if(|_| engine.space.class.is_none()) {
            strata.truncate(affordable(engine, &strata, Charge { units, work: u64::MAX })?.len());
        }
        Ok(Self { strata: strata.into(), budget, begun: None })
    }

    /// A counterexample of this length and number of letters saves the budget of the later strata that
    /// are as long. These are the shorter words that this pays for, up to the default budget.
    pub fn below(engine: &mut Engine<'_>, len: usize, sigma: usize) -> Result<Self> {
        let is_open = !(1..len).all(|shorter| engine.findings.coverage.has_finished(shorter));
        let Some(units) = allowance(engine).filter(|_| is_open) else { return Ok(Self::default()) };
        let mut strata = strata(engine);
        let charges = affordable(engine, &strata, Charge { units, work: u64::MAX })?;
        let spent: u64 = charges.iter().sum();
        let covered = strata.drain(..charges.len()).zip(charges);
        let later = covered.skip_while(|(it, _)| (it.len, it.sigma) != (len, sigma)).skip(1);
        let saved: u64 = later.filter(|(it, _)| it.len >= len).map(|(_, units)| units).sum();
        strata.retain(|stratum| stratum.len < len);
        let left = Charge { units: units - spent + saved, work: WORK };
        strata.truncate(affordable(engine, &strata, left)?.len());
        Ok(Self { strata: strata.into(), ..Self::default() })
    }

    pub fn is_done(&self) -> bool {
        self.strata.is_empty()
    }

    /// Tries this shard's part of each stratum, until `share` of the time has passed. After a
    /// counterexample only shorter words are tried, and they get all of the time.
    pub fn run(&mut self, engine: &mut Engine<'_>, share: f64) -> Result<()> {
        if self.is_done() {
            return Ok(());
        }
        engine.begin("trying every short text", share);
        let left =
            self.strata.iter().map(|&it| words_to_try(engine, it)).fold(0, u64::saturating_add);
        let left = if self.budget.is_some() { left.min(engine.plan.budget) } else { left };
        let total =
            engine.findings.coverage.enumerated.saturating_add(left / engine.shard.count as u64);
        while self.pay_for_next(engine)?
            && let Some(&Stratum { len, sigma, .. }) = self.strata.front()
        {
            if !is_refuted_within(engine, len) {
                if engine.space.rules_out(sigma) || self.try_stratum(engine, len, sigma, total)? {
                    engine.findings.coverage.note_stratum(len, sigma);
                } else if is_refuted_within(engine, len) {
                    engine.begin("trying every shorter text", 1.0);
                } else {
                    break;
                }
            }
            self.strata.pop_front();
            self.begun = None;
        }
        Ok(())
    }

    /// Pays for the first stratum if that is due, and drops all if the budget is spent or none is
    /// needed. Returns whether to go on.
    fn pay_for_next(&mut self, engine: &mut Engine<'_>) -> Result<bool> {
        let Some(units) = self.budget.filter(|_| self.begun.is_none()) else { return Ok(true) };
        let is_needed = self.strata.iter().any(|stratum| !is_refuted_within(engine, stratum.len));
        let next = Vec::from_iter(self.strata.front().copied().filter(|_| is_needed));
        match affordable(engine, &next, Charge { units, work: u64::MAX })?.pop() {
            Some(charged) => self.budget = Some(units - charged),
            None if is_needed && engine.stage.should_stop() => return Ok(false),
            None => self.strata.clear(),
        }
        Ok(true)
    }

    /// Returns whether all its words were tried, and none refutes. `total` is for the progress report.
    fn try_stratum(
        &mut self,
        engine: &mut Engine<'_>,
        len: usize,
        sigma: usize,
        total: u64,
    ) -> Result<bool> {
        let start = || (Vec::new(), engine.space.words(len, sigma).in_shard(engine.shard));
        let (made, words) = self.begun.get_or_insert_with(start);
        let (place, mut spent) = (Place::Enumerated { len, sigma }, Vec::new());
        loop {
            make_words(engine, words, place, made)?;
            if made.is_empty() {
                return Ok(words.is_done);
            }
            let (batch, mut ahead) = (std::mem::replace(made, Vec::with_capacity(BATCH)), Ok(()));
            let judgements = engine.judge(&batch, || {
                // Freeing the batch before could wait until the other threads had work.
                spent.clear();
                // A class may be slow or fail, so it sees no word before that is needed.
                if engine.space.class.is_none() {
                    ahead = make_words(engine, words, place, made);
                }
            });
            let tried = engine.record(&batch, judgements)?;
            ahead?;
            engine.progress(engine.findings.coverage.enumerated, total);
            if !tried.goes_on {
                // A word that was cut short is kept too, so that the stratum stays unfinished.
                let judged = if engine.clock().is_over() { 0 } else { tried.scores.len() };
                made.splice(..0, batch.into_iter().skip(judged));
                return Ok(false);
            }
            spent = batch;
        }
    }
}

fn is_refuted_within(engine: &Engine<'_>, len: usize) -> bool {
    engine.findings.counterexample.as_ref().is_some_and(|found| found.text.len <= len)
}

/// Adds words to `made` until they are a batch, or there are no more, or the stage must stop.
fn make_words(
    engine: &Engine<'_>,
    words: &mut WordEnumerator,
    place: Place,
    made: &mut Vec<Candidate>,
) -> Result<()> {
    while made.len() < BATCH
        && !words.is_done
        && let Some(word) = words.next(&|_| engine.stage.should_stop())?
    {
        if engine.space.is_least(word) {
            made.push(Candidate::new(word.to_vec(), place));
        }
    }
    Ok(())
}

/// About how many words of `stratum` are tried, at most.
fn words_to_try(engine: &Engine<'_>, stratum: Stratum) -> u64 {
    stratum.size.div_ceil(engine.space.saving(stratum.sigma))
}

/// The budget of this stage, unless it goes on until the time is up.
fn allowance(engine: &Engine<'_>) -> Option<u64> {
    // Whoever names both the words and a short length wants them all tried.
    let is_named =
        engine.space.is_restricted() && engine.search.longest().is_some_and(|len| len <= 64);
    let default = if is_named { 4 * WORK } else { WORK };
    engine.search.budget.or((!engine.plan.is_open_ended).then_some(default))
}

/// The units that each of the first `strata` takes, as far as `left` pays for them.
fn affordable(engine: &mut Engine<'_>, strata: &[Stratum], mut left: Charge) -> Result<Vec<u64>> {
    let mut charges = Vec::new();
    for &stratum in strata {
        let (cost, is_in_texts) =
            (engine.question.cost(stratum.len, stratum.sigma), engine.search.budget.is_some());
        let (covered, tried) = if engine.space.class.is_some() && stratum.size > 0 {
            let words = count_class(
                engine,
                stratum,
                if is_in_texts { left.units } else { left.units / cost },
            )?;
            (words, words)
        } else {
            (stratum.size, words_to_try(engine, stratum))
        };
        let work = tried.saturating_mul(cost);
        let units = if is_in_texts { covered } else { work };
        if units > left.units || work > left.work || units == u64::MAX {
            break;
        }
        left = Charge { units: left.units - units, work: left.work - work };
        charges.push(units);
    }
    Ok(charges)
}

/// The words of a class have no formula, so they are counted one by one, up to just past `most`. A
/// class of few words still pays for the steps that find them.
fn count_class(engine: &mut Engine<'_>, stratum: Stratum, most: u64) -> Result<u64> {
    const STEPS_A_WORD: u64 = 32;
    let (mut enumerator, mut words) = (engine.space.words(stratum.len, stratum.sigma), 0);
    let is_over = |steps: u64| steps / STEPS_A_WORD > most || engine.stage.should_stop();
    while let Some(word) = enumerator.next(&is_over)?.filter(|_| words <= most) {
        words += u64::from(engine.space.is_least(word));
    }
    if !enumerator.is_done && engine.clock().is_over() {
        engine.note_stop();
    }
    Ok(if enumerator.is_done { words.max(enumerator.steps / STEPS_A_WORD) } else { u64::MAX })
}

/// All strata, cheapest first.
fn strata(engine: &Engine<'_>) -> Vec<Stratum> {
    let mut strata = Vec::new();
    // How many words of the current length use each of that many letters: σ! times a Stirling number.
    let mut surjections = [0.0f64; LETTERS + 1];
    surjections[0] = 1.0;
    for len in 1..=engine.plan.exhaustive_len {
        for sigma in (1..=LETTERS).rev() {
            surjections[sigma] = sigma as f64 * (surjections[sigma] + surjections[sigma - 1]);
        }
        surjections[0] = 0.0;
        for sigma in 1..=len.min(engine.space.max_sigma.unwrap_or(LETTERS)) {
            // Unary words go with the binary ones, or they would all come first.
            let most = sigma.max(2);
            let cost =
                surjections[..=most].iter().sum::<f64>() * engine.question.cost(len, most) as f64;
            let size = (surjections[sigma] as u64).saturating_mul(engine.space.spellings(sigma));
            let size = if engine.space.rules_out(sigma) { 0 } else { size };
            strata.push((cost, Stratum { len, sigma, size }));
        }
    }
    strata.sort_by(|one, other| one.0.total_cmp(&other.0));
    strata.into_iter().map(|(_, stratum)| stratum).collect()
}
