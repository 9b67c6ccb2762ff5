//! The second stage: the families, random repetitive texts, and then the `morphic` families.

use std::collections::BTreeMap;

use lzrr_core::Result;

use super::engine::Engine;
use super::findings::{Candidate, Place};
use super::morphic;
use crate::family::Family;
use crate::generate::{Generator, letters, renamed};

/// How far the stage has come.
#[derive(Default)]
pub(super) struct Generation {
    /// The number of the first text that is still to try.
    next: u64,
    /// The same for the groups of morphic families.
    next_group: u64,
    pub is_done: bool,
}

impl Generation {
    /// The families and then the random texts, each shortest first, until `share` of the time has
    /// passed. Shards take them in turn.
    pub fn run(&mut self, engine: &mut Engine<'_>, share: f64) -> Result<()> {
        self.is_done |=
            engine.space.is_restricted() && engine.has_exhausted(engine.plan.family_len);
        if self.is_done || engine.findings.counterexample.is_some() {
            return Ok(());
        }
        engine.begin("trying families and random texts", share);
        let mut first = 0;
        for members in family_members(engine.plan.family_len) {
            let members = members.into_iter().map(|(text, origin)| (text, Some(origin)));
            if !self.try_texts(engine, &mut first, members)? {
                return Ok(());
            }
        }
        let samples = samples(engine).into_iter().map(|text| (text, None));
        self.is_done = self.try_texts(engine, &mut first, samples)?
            && morphic::try_groups(engine, &mut self.next_group, first)?;
        Ok(())
    }

    /// Tries this shard's part of the texts, each with the family member that it is, if any. They take
    /// the numbers from `end` on. Returns whether to go on.
    fn try_texts(
        &mut self,
        engine: &mut Engine<'_>,
        end: &mut u64,
        texts: impl Iterator<Item = (Vec<u8>, Option<String>)>,
    ) -> Result<bool> {
        let (mut candidates, mut too_costly) = (Vec::new(), Vec::new());
        for (text, origin) in texts {
            let number = std::mem::replace(end, *end + 1);
            let is_due = !text.is_empty() && number >= self.next && engine.shard.owns(number);
            match is_due && engine.space.contains(&text, &engine.stage)? {
                true if engine.is_too_costly(&text) => too_costly.push(number),
                true => candidates
                    .push(Candidate { origin, ..Candidate::new(text, Place::Generated(number)) }),
                false => {}
            }
        }
        if engine.stage.should_stop() {
            return Ok(false);
        }
        let tried = engine.try_texts(&candidates)?;
        self.next = match candidates.get(tried.scores.len()) {
            Some(&Candidate { place: Place::Generated(untried), .. }) => untried,
            _ => self.next.max(*end),
        };
        engine.note_too_costly(too_costly.partition_point(|&number| number < self.next));
        Ok(tried.goes_on)
    }
}

fn samples(engine: &Engine<'_>) -> Vec<Vec<u8>> {
    let mut generator = Generator::new(engine.search.seed);
    let count = (engine.plan.budget / 1024).clamp(32, 1 << 16);
    let (letters, mut texts) = (letters(), Vec::new());
    for number in 0..count as usize {
        let alphabet = &letters[..[2, 2, 3, 4, 8][number % 5]];
        let max_len = engine.plan.family_len.min(16 << (number % 7));
        texts.extend(renamed(&generator.text(alphabet, max_len), alphabet));
    }
    texts.sort_by_key(Vec::len);
    texts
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
