//! The second stage: the families, and random repetitive texts.

use std::collections::BTreeMap;

use lzrr_core::Result;

use super::candidate::{Candidate, Place};
use super::engine::Engine;
use crate::family::Family;
use crate::generate::{Generator, letters, renamed};

/// A text, the family member that it is if any, and its number in the stage.
type Numbered = ((Vec<u8>, Option<String>), u64);

/// How far the stage has come.
#[derive(Default)]
pub(super) struct Generation {
    /// The number of the first text that is still to try.
    next: u64,
    pub is_done: bool,
}

impl Engine<'_> {
    /// The families and then the random texts, each shortest first, until `share` of the time has
    /// passed. Shards take them in turn.
    pub fn try_generated(&mut self, state: &mut Generation, share: f64) -> Result<()> {
        state.is_done |= self.space.is_restricted() && self.has_exhausted(self.plan.family_len);
        if state.is_done || self.findings.counterexample.is_some() {
            return Ok(());
        }
        self.begin("trying families and random texts", share);
        let mut numbers = 0..;
        for members in family_members(self.plan.family_len) {
            let members = members.into_iter().map(|(text, origin)| (text, Some(origin)));
            if !self.try_numbered(members.zip(&mut numbers).collect(), state)? {
                return Ok(());
            }
        }
        let samples = self.samples().into_iter().map(|text| (text, None));
        state.is_done = self.try_numbered(samples.zip(numbers).collect(), state)?;
        Ok(())
    }

    /// Tries this shard's part of the texts, each with its origin. Returns whether to go on.
    fn try_numbered(&mut self, mut texts: Vec<Numbered>, state: &mut Generation) -> Result<bool> {
        texts.retain(|((text, _), number)| {
            !text.is_empty() && *number >= state.next && self.options.shard.owns(*number)
        });
        let mut words = Vec::new();
        for numbered in texts {
            if self.space.contains(&numbered.0.0, &self.stage)? {
                words.push(numbered);
            }
        }
        if self.stage.should_stop() {
            return Ok(false);
        }
        let (skipped, texts): (Vec<_>, Vec<_>) =
            words.into_iter().partition(|((text, _), _)| self.is_too_costly(text));
        let numbers: Vec<_> = texts.iter().map(|&(_, number)| number).collect();
        let candidates = texts.into_iter().map(|((text, origin), number)| Candidate {
            origin,
            ..Candidate::new(text, Place::Generated(number))
        });
        let tried = self.try_texts(candidates.collect())?;
        let coverage = &mut self.findings.coverage;
        for candidate in &tried.batch.candidates[..tried.verdicts.len()] {
            *if candidate.origin.is_some() {
                &mut coverage.families
            } else {
                &mut coverage.random
            } += 1;
        }
        let untried = numbers.get(tried.verdicts.len()).copied().unwrap_or(u64::MAX);
        let skipped = skipped.iter().map(|&(_, number)| number).filter(|&number| number < untried);
        skipped.clone().for_each(|_| self.note_too_costly());
        let last = numbers[..tried.verdicts.len()].last().copied().max(skipped.max());
        state.next = last.map_or(state.next, |last| last + 1);
        Ok(tried.goes_on)
    }

    fn samples(&self) -> Vec<Vec<u8>> {
        let mut generator = Generator::new(self.options.seed);
        let count = (self.plan.budget / 1024).clamp(32, 1 << 16);
        let (letters, mut texts) = (letters(), Vec::new());
        for number in 0..count as usize {
            let alphabet = &letters[..[2, 2, 3, 4, 8][number % 5]];
            let max_len = self.plan.family_len.min(16 << (number % 7));
            texts.extend(renamed(&generator.text(alphabet, max_len), alphabet));
        }
        texts.sort_by_key(Vec::len);
        texts
    }
}

/// For each length in turn, the distinct variants of the members of that length, with their names.
pub(super) fn family_members(max_len: usize) -> impl Iterator<Item = BTreeMap<Vec<u8>, String>> {
    let mut by_len = BTreeMap::<u64, Vec<_>>::new();
    // Collections of genomes are left to the random texts, which have them in miniature.
    for &family in Family::ALL.iter().filter(|&&family| family != Family::MutatedCopies) {
        let mut order = family.first_order();
        while let Ok(len) = family.member(order).text_len()
            && len <= max_len as u64
        {
            by_len.entry(len).or_default().push((family, order));
            order += 1;
        }
    }
    by_len.into_values().map(|members| {
        let mut distinct = BTreeMap::new();
        for (text, origin) in members.into_iter().filter_map(variants).flatten() {
            distinct.entry(text).or_insert(origin);
        }
        distinct
    })
}

/// A family member as it is, reversed, with its symbols in the opposite order, and both.
fn variants((family, order): (Family, u64)) -> Option<[(Vec<u8>, String); 4]> {
    let text = renamed(&family.member(order).to_vec().ok()?, &letters())?;
    let last = *text.iter().max()?;
    let inverted: Vec<_> = text.iter().map(|symbol| last - symbol + b'a').collect();
    let reversed = |text: &[u8]| text.iter().rev().copied().collect();
    Some([
        (text.clone(), format!("{family} {order}")),
        (reversed(&text), format!("{family} {order}, reversed")),
        (inverted.clone(), format!("{family} {order}, symbol order inverted")),
        (reversed(&inverted), format!("{family} {order}, reversed, symbol order inverted")),
    ])
}
