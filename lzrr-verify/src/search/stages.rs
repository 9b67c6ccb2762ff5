//! The order of the stages.
//!
//! A search first scans for the first counterexample in a fixed order of texts, which is what shards
//! divide. Then it shortens that one, in a way that depends on nothing else that the scan saw. So the
//! earliest counterexample of all the shards ends as that of one process does.
//!
//! Each stage has a share of the time. One that used up its share goes on where it left off, if the
//! later ones leave time over.

use std::cell::Cell;

use lzrr_core::{Error, Result};

use super::engine::Engine;
use super::exhaustive::Enumeration;
use super::findings::{Candidate, Place, Refuter, ShardReport};
use super::generated::Generation;
use super::{given, guided};
use crate::claim::{Formula, Outcome};
use crate::generate::{minimize, shrink};
use crate::show;

pub(super) fn search(engine: &mut Engine<'_>) -> Result<()> {
    let mut words = Enumeration::default();
    if engine.search.texts.words().is_none() {
        given::try_all(engine)?;
    } else {
        words = Enumeration::within_budget(engine)?;
        if engine.search.is_counting { words.run(engine, 1.0)? } else { scan(engine, &mut words)? }
    }
    engine.findings.first_refuter = engine.findings.counterexample.take();
    finish(engine, words)
}

pub(super) fn merge(engine: &mut Engine<'_>, reports: &[ShardReport]) -> Result<()> {
    engine.findings.merge(reports)?;
    let coverage = &engine.findings.coverage;
    // A count of words just leaves out the lengths that were not finished.
    if engine.search.is_counting && coverage.was_cut_short && coverage.scope.given.is_some() {
        let hint = "run it again with more time";
        return Err(Error::wrong_call(format!("a shard did not count all its texts; {hint}")));
    }
    given::restore(engine)?;
    finish(engine, Enumeration::default())
}

fn scan(engine: &mut Engine<'_>, words: &mut Enumeration) -> Result<()> {
    let (mut generation, ends) = (Generation::default(), engine.plan.ends);
    words.run(engine, ends[0])?;
    generation.run(engine, ends[1])?;
    guided::try_islands(engine, ends[2])?;
    generation.run(engine, 1.0)?;
    if engine.findings.counterexample.is_none() {
        words.run(engine, 1.0)?;
    }
    // The rest of the second stage is not missed if a text before it is a counterexample.
    let place = engine.findings.counterexample.as_ref().map(|found| found.text.place);
    if !generation.is_done && !matches!(place, Some(Place::Enumerated { .. } | Place::Generated(_)))
    {
        engine.note_stop();
    }
    Ok(())
}

/// Turns the first counterexample, if there is one, into the one to report. `words` are the short
/// texts that are still to try.
fn finish(engine: &mut Engine<'_>, mut words: Enumeration) -> Result<()> {
    engine.findings.counterexample = engine.findings.first_refuter.clone();
    if let Some(first) = engine.findings.first_refuter.clone() {
        confirm(engine, &first.text)?;
        match first.text.place {
            // Proving a text shortest takes all shorter ones, so a shard leaves it to the merge.
            Place::Enumerated { len, sigma } if engine.shard.is_whole() => {
                // Work that the time cut short would leave a gap under the further words.
                if words.is_done() && !engine.findings.coverage.was_cut_short {
                    words = Enumeration::below(engine, len, sigma)?;
                }
            }
            Place::Enumerated { .. } | Place::Given(_) => {}
            Place::Generated(_) | Place::Bred(_) => shorten(engine, first)?,
        }
        words.run(engine, 1.0)?;
    }
    if !words.is_done() {
        engine.note_stop();
    }
    Ok(())
}

/// Makes sure that outside code gives the same answer again, as far as the time allows.
fn confirm(engine: &mut Engine<'_>, found: &Candidate) -> Result<()> {
    // A search with a closure has no way to return the error.
    let question = &engine.question;
    if question.formula().is_none() || !question.formulas().any(Formula::has_outside_code) {
        return Ok(());
    }
    engine.begin("confirming the counterexample", 1.0);
    match engine.judge_one(found)? {
        None | Some(Outcome::Undecided(_) | Outcome::Fails(_)) => Ok(()),
        _ => Err(Error::other(format!(
            "the claim failed on the text \"{}\" once, but not again: a parser or a measure in it \
             gives different values for one text",
            show::symbols(&found.text.0)
        ))),
    }
}

/// Mutation goes on below each counterexample, since shrinking alone stops at local minima.
fn shorten(engine: &mut Engine<'_>, mut found: Refuter) -> Result<()> {
    let mut left = guided::shortening_budget(&engine.plan);
    loop {
        found = shrunk(engine, found)?;
        engine.findings.counterexample = None;
        guided::breed_below(engine, found.text.bytes(), &mut left)?;
        match engine.findings.counterexample.take() {
            Some(shorter) => found = shorter,
            None => break,
        }
    }
    confirm(engine, &found.text)?;
    engine.findings.counterexample = Some(found);
    Ok(())
}

fn shrunk(engine: &mut Engine<'_>, Refuter { text: found, evidence }: Refuter) -> Result<Refuter> {
    engine.begin("shrinking the counterexample", 1.0);
    // The budget is in symbols judged, so that a long counterexample gets few attempts. Even the
    // smallest leaves some, unless each text is costly.
    let least = (1 << 16).min((1 << 26) / engine.question.cost(12, 4));
    let (left, mut error) = (Cell::new(engine.plan.budget.saturating_mul(4).max(least)), None);
    let simpler =
        |text: &Vec<u8>| shrink(text).take_while(|_| left.get() > 0 && !engine.stage.should_stop());
    let judge = |text: &Vec<u8>| match engine.space.contains(text, &engine.stage)? {
        true if !text.is_empty() => engine.judge_one(&Candidate::new(text.clone(), found.place)),
        _ => Ok(None),
    };
    let (text, evidence) = minimize((found.bytes().to_vec(), evidence), simpler, |text| {
        left.set(left.get().saturating_sub(text.len() as u64));
        match judge(text) {
            Ok(Some(Outcome::Fails(evidence))) => return Some(*evidence),
            Ok(_) => {}
            Err(cause) => {
                left.set(0);
                error = Some(cause);
            }
        }
        None
    });
    if engine.stage.should_stop() {
        engine.note_stop();
    }
    let text = Candidate { len: text.len(), text: text.into(), ..found };
    error.map_or(Ok(Refuter { text, evidence }), Err)
}
