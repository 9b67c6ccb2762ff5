//! The first stage: every short text.

use std::collections::VecDeque;

use lzrr_core::Result;

use super::candidate::{Candidate, Kept, Place};
use super::engine::Engine;
use super::plan::WORK;
use crate::generate::OrderTypes;

/// No machine reaches this length, even over two letters.
const LONGEST: usize = 60;
const LETTERS: usize = 26;
const BATCH: usize = 1 << 14;

/// The texts of one length with one number of distinct symbols.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Class {
    /// The work for all texts of this length with at most as many distinct symbols, or at most two.
    /// It grows with both, so a class comes after all that are no longer and no richer.
    priority: u64,
    len: usize,
    sigma: usize,
    size: u64,
    /// The work for these texts alone.
    work: u64,
}

/// The classes that are still to try, in order.
#[derive(Default)]
pub(super) struct Enumeration {
    classes: VecDeque<Class>,
    /// How many texts of the first class were tried.
    done: u64,
}

impl Enumeration {
    pub fn is_done(&self) -> bool {
        self.classes.is_empty()
    }
}

impl Engine<'_> {
    /// The classes that the budget covers.
    pub fn enumeration(&self) -> Enumeration {
        Enumeration { classes: self.classes().0.into(), done: 0 }
    }

    /// A counterexample saved the budget of the classes that are as long. This spends it, up to the
    /// default budget, on shorter classes that were not covered.
    pub fn extend_below(&self, words: &mut Enumeration, lead: &Kept) {
        let Place::Enumerated { len, sigma } = lead.place else { return };
        let (covered, mut beyond) = self.classes();
        let later = covered.iter().skip_while(|class| (class.len, class.sigma) != (len, sigma));
        let saved = later.skip(1).filter(|class| class.len >= len).map(|class| self.charge(class));
        let unspent =
            self.allowance() - covered.iter().map(|class| self.charge(class)).sum::<u64>();
        let (mut left, mut work_left) = (unspent + saved.sum::<u64>(), WORK);
        beyond.retain(|class| class.len < len);
        let affordable = beyond.into_iter().map_while(|class| {
            left = left.checked_sub(self.charge(&class))?;
            work_left = work_left.checked_sub(class.work)?;
            Some(class)
        });
        // A shard that the time cut short has left a gap under these.
        if !self.findings.coverage.was_cut_short {
            words.classes.extend(affordable);
        }
    }

    /// The classes that the budget covers and the others, cheapest first. Going strictly by length
    /// would spend any budget on the millions of texts of nine symbols before it reached the
    /// thousands of binary ones of twelve.
    fn classes(&self) -> (Vec<Class>, Vec<Class>) {
        let mut classes = Vec::new();
        for len in 1..=self.plan.exhaustive_len.min(LONGEST) {
            let mut poorer = 0u64;
            for sigma in 1..=len.min(LETTERS) {
                let size = OrderTypes::total(len, sigma);
                poorer = poorer.saturating_add(size);
                let texts = if sigma == 1 { (1 << len) - 1 } else { poorer };
                let priority = texts.saturating_mul(self.question.cost(len, sigma.max(2)));
                let work = size.saturating_mul(self.question.cost(len, sigma));
                classes.push(Class { priority, len, sigma, size, work });
                if size == u64::MAX {
                    break;
                }
            }
        }
        classes.sort_unstable();
        let mut left = Some(self.allowance());
        let covered = classes.iter().take_while(|class| {
            left = left.and_then(|left| left.checked_sub(self.charge(class)));
            left.is_some()
        });
        let covered = covered.count();
        let beyond = classes.split_off(covered);
        (classes, beyond)
    }

    /// The budget: the caller's counts texts, and the default counts work.
    fn allowance(&self) -> u64 {
        self.options.budget.unwrap_or(if self.plan.is_open_ended { u64::MAX } else { WORK })
    }

    fn charge(&self, class: &Class) -> u64 {
        if self.options.budget.is_some() { class.size } else { class.work }
    }

    /// Tries this shard's part of each class, until `share` of the time has passed. After a
    /// counterexample only shorter texts are tried, and they get all of the time.
    pub fn exhaust(&mut self, words: &mut Enumeration, share: f64) -> Result<()> {
        if words.is_done() {
            return Ok(());
        }
        self.begin("trying every short text", share);
        let left = words.classes.iter().map(|class| class.size).fold(0, u64::saturating_add);
        let total = self.findings.coverage.enumerated + left / self.options.shard.count as u64;
        while let Some(&class) = words.classes.front() {
            if !self.is_refuted_within(class.len) {
                self.try_class(class, &mut words.done, total)?;
                if self.is_refuted_within(class.len) {
                    self.begin("trying every shorter text", 1.0);
                } else if !self.findings.coverage.has_class(class.len, class.sigma) {
                    break;
                }
            }
            words.classes.pop_front();
            words.done = 0;
        }
        Ok(())
    }

    fn is_refuted_within(&self, len: usize) -> bool {
        self.findings.counterexample.as_ref().is_some_and(|found| found.text.len <= len)
    }

    fn try_class(&mut self, class: Class, done: &mut u64, total: u64) -> Result<()> {
        let Class { len, sigma, size, .. } = class;
        let ranks = self.options.shard.share_of(size);
        let ranks = ranks.start + *done..ranks.end;
        let mut candidates = (OrderTypes::starting_at(ranks.start, len, sigma).zip(ranks))
            .map(|(text, _)| Candidate::new(text, Place::Enumerated { len, sigma }));
        loop {
            let batch: Vec<_> = candidates.by_ref().take(BATCH).collect();
            if batch.is_empty() {
                self.findings.coverage.note_class(len, sigma);
                return Ok(());
            }
            let tried = self.try_texts(batch)?;
            self.findings.coverage.enumerated += tried.verdicts.len() as u64;
            self.progress(self.findings.coverage.enumerated, total);
            // Once the clock is over, a text may have been cut short, so its class stays open.
            if !self.clock.is_over() {
                *done += tried.verdicts.len() as u64;
            }
            if !tried.goes_on {
                return Ok(());
            }
        }
    }
}
