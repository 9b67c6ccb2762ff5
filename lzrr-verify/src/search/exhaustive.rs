//! The first stage: every short word.

use std::collections::VecDeque;

use lzrr_core::Result;

use super::candidate::{Candidate, Kept, Place};
use super::engine::Engine;
use super::strata::Stratum;
use crate::texts::Walk;

/// Enough words to pay for starting the threads, and few enough to stay in the cache.
const BATCH: usize = 1 << 12;

/// The words that are still to try, in order.
#[derive(Default)]
pub(super) struct Enumeration {
    strata: VecDeque<Stratum>,
    /// What is left to pay for them with, unless that is done.
    budget: Option<u64>,
    /// The rest of the first stratum, if it was begun: words that were made, and then the others.
    begun: Option<(Vec<Candidate>, Walk)>,
}

impl Enumeration {
    pub fn is_done(&self) -> bool {
        self.strata.is_empty()
    }
}

impl Engine<'_> {
    /// The words that the budget covers.
    pub fn enumeration(&mut self) -> Result<Enumeration> {
        let (strata, budget) = self.covered()?;
        Ok(Enumeration { strata: strata.into(), budget, begun: None })
    }

    /// Adds the shorter words for which the counterexample `lead` has saved the budget.
    pub fn extend_below(&mut self, words: &mut Enumeration, lead: &Kept) -> Result<()> {
        // Work that the time cut short has left a gap under these.
        let has_gap = self.findings.coverage.was_cut_short || !words.is_done();
        if let (Place::Enumerated { len, sigma }, false) = (lead.place, has_gap) {
            let strata = self.affordable_below((len, sigma))?.into();
            *words = Enumeration { strata, budget: None, begun: None };
        }
        Ok(())
    }

    /// Tries this shard's part of each stratum, until `share` of the time has passed. After a
    /// counterexample only shorter words are tried, and they get all of the time.
    pub fn exhaust(&mut self, words: &mut Enumeration, share: f64) -> Result<()> {
        if words.is_done() {
            return Ok(());
        }
        self.begin("trying every short text", share);
        let left =
            words.strata.iter().map(|&it| self.words_to_try(it)).fold(0, u64::saturating_add);
        let left = if words.budget.is_some() { left.min(self.plan.budget) } else { left };
        let share_left = left / self.options.shard.count as u64;
        let total = self.findings.coverage.enumerated.saturating_add(share_left);
        while self.pay_for_next(words)?
            && let Some(&Stratum { len, sigma, .. }) = words.strata.front()
        {
            if !self.is_refuted_within(len) {
                if self.space.rules_out(sigma) || self.try_stratum(len, sigma, words, total)? {
                    self.findings.coverage.note_stratum(len, sigma);
                } else if self.is_refuted_within(len) {
                    self.begin("trying every shorter text", 1.0);
                } else {
                    break;
                }
            }
            words.strata.pop_front();
            words.begun = None;
        }
        Ok(())
    }

    /// Pays for the first stratum if that is due, and drops all if the budget is spent or none is
    /// needed. Returns whether to go on.
    fn pay_for_next(&mut self, words: &mut Enumeration) -> Result<bool> {
        let Some(budget) = words.budget.filter(|_| words.begun.is_none()) else { return Ok(true) };
        let is_needed = words.strata.iter().any(|stratum| !self.is_refuted_within(stratum.len));
        match if is_needed { self.pay(words.strata[0], budget)? } else { None } {
            Some(left) => words.budget = Some(left),
            None if is_needed && self.stage.should_stop() => return Ok(false),
            None => words.strata.clear(),
        }
        Ok(true)
    }

    fn is_refuted_within(&self, len: usize) -> bool {
        self.findings.counterexample.as_ref().is_some_and(|found| found.text.len <= len)
    }

    /// Returns whether all its words were tried, and none refutes.
    fn try_stratum(
        &mut self,
        len: usize,
        sigma: usize,
        words: &mut Enumeration,
        total: u64,
    ) -> Result<bool> {
        let start = || (Vec::new(), self.space.walk(len, sigma).in_shard(self.options.shard));
        let (made, walk) = words.begun.get_or_insert_with(start);
        let (place, mut spent) = (Place::Enumerated { len, sigma }, None);
        loop {
            self.make_words(walk, place, made)?;
            if made.is_empty() {
                return Ok(walk.is_done);
            }
            let (batch, mut ahead) = (std::mem::replace(made, Vec::with_capacity(BATCH)), Ok(()));
            let tried = self.try_texts_and(batch, &mut |engine| {
                drop(spent.take());
                // A class may be slow or fail, so it sees no word before that is needed.
                if engine.space.class.is_none() {
                    ahead = engine.make_words(walk, place, made);
                }
            })?;
            ahead?;
            self.findings.coverage.enumerated += tried.verdicts.len() as u64;
            self.progress(self.findings.coverage.enumerated, total);
            if !tried.goes_on {
                // A word that was cut short is kept too, so that the stratum stays unfinished.
                let judged = if self.clock.is_over() { 0 } else { tried.verdicts.len() };
                made.splice(..0, tried.batch.candidates[judged..].iter().cloned());
                return Ok(false);
            }
            // Freeing it can wait until the other threads have work.
            spent = Some(tried);
        }
    }

    /// Adds words to `made` until they are a batch, or the walk ends or must stop.
    fn make_words(&self, walk: &mut Walk, place: Place, made: &mut Vec<Candidate>) -> Result<()> {
        while made.len() < BATCH
            && !walk.is_done
            && let Some(word) = walk.next(&|_| self.stage.should_stop())?
        {
            if self.space.is_least(word) {
                made.push(Candidate::new(word.to_vec(), place));
            }
        }
        Ok(())
    }
}
