//! The order of the stages.
//!
//! A search first scans for a lead: the first counterexample in a fixed order of texts, which is
//! what shards divide. Then it shortens the lead, in a way that depends on nothing else that the
//! scan saw. So the best lead of all the shards ends as the counterexample of one process does.
//!
//! Each stage has a share of the time. One that used up its share goes on where it left off, if the
//! later ones leave time over.

use std::cell::Cell;

use lzrr_core::{Error, Result};

use super::candidate::{Candidate, Kept, Place};
use super::engine::Engine;
use super::exhaustive::Enumeration;
use super::findings::{Failure, Findings};
use super::generated::Generation;
use crate::claim::{Grounds, Verdict};
use crate::generate::{minimize, shrink};
use crate::show;

impl Engine<'_> {
    pub fn run(mut self) -> Result<Findings> {
        let mut words = Enumeration::default();
        match self.options.texts.words() {
            None => self.try_given()?,
            Some(_) if self.options.is_counting => {
                words = self.enumeration()?;
                self.exhaust(&mut words, 1.0)?;
            }
            Some(_) => words = self.scan()?,
        }
        self.findings.lead = self.findings.counterexample.take();
        self.follow_lead(words)
    }

    /// Returns the short texts that are still to try.
    fn scan(&mut self) -> Result<Enumeration> {
        let (mut words, mut generation) = (self.enumeration()?, Generation::default());
        self.exhaust(&mut words, self.plan.ends[0])?;
        self.try_generated(&mut generation, self.plan.ends[1])?;
        self.try_islands(self.plan.ends[2])?;
        self.try_generated(&mut generation, 1.0)?;
        if self.findings.counterexample.is_none() {
            self.exhaust(&mut words, 1.0)?;
        }
        // Had the first stage found it, the second would not have been needed.
        let place = self.findings.counterexample.as_ref().map(|found| found.text.place);
        if !generation.is_done
            && !matches!(place, Some(Place::Enumerated { .. } | Place::Generated(_)))
        {
            self.note_stop();
        }
        Ok(words)
    }

    /// Turns the lead, if there is one, into the counterexample to report.
    pub fn follow_lead(mut self, mut words: Enumeration) -> Result<Findings> {
        self.findings.counterexample = self.findings.lead.clone();
        if let Some(lead) = self.findings.lead.clone() {
            self.confirm(&lead.text)?;
            match lead.text.place {
                // Proving a text shortest takes all shorter ones, so a shard leaves it to the merge.
                Place::Enumerated { .. } if self.options.shard.is_whole() => {
                    self.extend_below(&mut words, &lead.text)?;
                }
                Place::Enumerated { .. } | Place::Given(_) => {}
                Place::Generated(_) | Place::Bred(_) => self.shorten(lead)?,
            }
            self.exhaust(&mut words, 1.0)?;
        }
        if !words.is_done() {
            self.note_stop();
        }
        Ok(self.findings)
    }

    /// Makes sure that outside code gives the same answer again, as far as the time allows.
    fn confirm(&mut self, found: &Kept) -> Result<()> {
        // A search with a closure has no way to return the error.
        if !self.question.has_outside_code()
            || self.question.is_closure()
            || found.text.len() < found.len
        {
            return Ok(());
        }
        self.begin("confirming the counterexample", 1.0);
        let again =
            Candidate { order: found.order, ..Candidate::new(found.text.clone(), found.place) };
        match self.judge_one(again)?.map(|judgement| judgement.verdict) {
            None | Some(Verdict::Unknown | Verdict::Scored { refutes: true, .. }) => Ok(()),
            _ => Err(Error::other(format!(
                "the claim failed on the text \"{}\" once, but not again: a parser or a measure in \
                 it gives different values for one text",
                show::letters(&found.text)
            ))),
        }
    }

    /// Mutation goes on below each counterexample, since shrinking alone stops at local minima.
    fn shorten(&mut self, mut found: Failure) -> Result<()> {
        let mut left = self.island_size();
        loop {
            found = self.shrunk(found)?;
            self.findings.counterexample = None;
            self.breed_below(&found.text.text, &mut left, self.plan.ends[2])?;
            match self.findings.counterexample.take() {
                Some(shorter) => found = shorter,
                None => break,
            }
        }
        self.confirm(&found.text)?;
        self.findings.counterexample = Some(found);
        Ok(())
    }

    fn shrunk(&mut self, found: Failure) -> Result<Failure> {
        self.begin("shrinking the counterexample", 1.0);
        // In symbols judged, so that a long counterexample gets few attempts.
        let left = Cell::new(self.plan.budget.saturating_mul(4).max(self.least_shrinking()));
        let (Failure { text: kept, evidence }, mut error) = (found, None);
        let simpler = |text: &Vec<u8>| {
            shrink(text).take_while(|_| left.get() > 0 && !self.stage.should_stop())
        };
        let (text, evidence) = minimize((kept.text, evidence), simpler, |text| {
            left.set(left.get().saturating_sub(text.len() as u64));
            let judged = self.space.contains(text, &self.stage).and_then(|is_word| match is_word {
                true if !text.is_empty() => {
                    self.judge_one(Candidate::new(text.clone(), kept.place))
                }
                _ => Ok(None),
            });
            match judged.transpose()?.map(|judgement| judgement.grounds) {
                Ok(Grounds::Evidence(evidence)) => Some(*evidence),
                Ok(_) => None,
                Err(cause) => {
                    left.set(0);
                    error = Some(cause);
                    None
                }
            }
        });
        if self.stage.should_stop() {
            self.note_stop();
        }
        error.map_or(Ok(Failure { text: Kept { len: text.len(), text, ..kept }, evidence }), Err)
    }

    /// Even the smallest budget leaves this many symbols for shrinking, unless each text is costly.
    fn least_shrinking(&self) -> u64 {
        (1 << 16).min((1 << 26) / self.question.cost(12, 4))
    }
}
