//! Trying the caller's own texts, in place of the three stages.

use std::time::{Duration, Instant};

use lzrr_core::{Error, Result};

use super::engine::Engine;
use super::findings::{Candidate, LONGEST_KEPT, Place, Symbols};
use crate::part::Part;
use crate::show;
use crate::texts::{Cursor, NamedText};

/// Texts are judged together until they have this many symbols, so a huge one goes alone.
const BATCH_SYMBOLS: usize = 1 << 16;
/// Or until making them has taken this long.
const BATCH_TIME: Duration = Duration::from_millis(50);

pub(super) fn try_all(engine: &mut Engine<'_>) -> Result<()> {
    engine.begin("trying the texts", 1.0);
    let mut cursor = engine.search.texts.cursor(engine.shard)?;
    while !engine.clock().is_over() {
        let texts = next_batch(engine, &mut cursor);
        if texts.is_empty() {
            return Ok(());
        }
        match try_batch(engine, texts)? {
            true => engine.progress(cursor.progress().0, cursor.progress().1.unwrap_or(0)),
            false if engine.findings.counterexample.is_some() => return Ok(()),
            false => break,
        }
    }
    engine.note_stop();
    let cause = format!("not reached before {}", engine.clock().stop_cause());
    let coverage = &mut engine.findings.coverage;
    let left = cursor.total().map_or(0, |total| total - coverage.families - coverage.skipped);
    coverage.note_skipped(cause, left);
    Ok(())
}

/// A text that cannot be had ends its batch.
fn next_batch(engine: &Engine<'_>, cursor: &mut Cursor) -> Vec<NamedText> {
    let (mut texts, mut symbols, started) = (Vec::new(), 0, Instant::now());
    while let Some(named) = cursor.next(&engine.clock().others) {
        symbols += named.text.as_ref().map_or(BATCH_SYMBOLS, |text| text.len().max(16));
        texts.push(named);
        if symbols >= BATCH_SYMBOLS || started.elapsed() > BATCH_TIME {
            break;
        }
    }
    texts
}

/// Returns whether all were tried, and none refutes.
fn try_batch(engine: &mut Engine<'_>, texts: Vec<NamedText>) -> Result<bool> {
    let (mut candidates, mut empty, mut error) = (Vec::new(), Vec::new(), None);
    for named in texts {
        match candidate(named) {
            Ok(candidate) if candidate.len == 0 => empty.push(candidate.place),
            Ok(candidate) => candidates.push(candidate),
            Err(cause) => error = Some(cause),
        }
    }
    let undecided = engine.findings.coverage.undecided;
    let tried = engine.try_texts(&candidates)?;
    let found = engine.findings.counterexample.as_ref().map(|found| found.text.place);
    let passed = empty.iter().filter(|&&place| found.is_none_or(|found| place < found));
    engine.findings.coverage.note_skipped("empty".to_owned(), passed.count() as u64);
    if engine.findings.coverage.undecided > undecided && engine.clock().solvers.should_stop() {
        engine.note_stop();
    }
    match error.filter(|_| tried.goes_on) {
        Some(_) if engine.clock().is_over() => Ok(false),
        Some(error) => Err(error),
        None => Ok(tried.goes_on),
    }
}

/// Makes again the caller's texts that the shards' reports left out, and that one process would have.
pub(super) fn restore(engine: &mut Engine<'_>) -> Result<()> {
    let (control, is_refuted) =
        (engine.clock().others.clone(), engine.findings.first_refuter.is_some());
    for kept in engine.findings.candidates() {
        if let Place::Given(number) = kept.place
            && kept.is_left_out()
            && (is_refuted || kept.len <= LONGEST_KEPT)
        {
            // The shard that has this text alone.
            let shard = Part::new(number.try_into().unwrap_or(usize::MAX), usize::MAX)?;
            let named = engine.search.texts.cursor(shard)?.next(&control);
            let again = named.map(candidate).transpose()?.filter(|again| again.len == kept.len);
            *kept = again.ok_or_else(|| Error::wrong_call("the shards had other texts"))?;
        }
    }
    Ok(())
}

fn candidate(NamedText { number, name, order, prefix, text }: NamedText) -> Result<Candidate> {
    let text = text.map_err(|error| match error {
        Error::Cancelled | Error::OutOfMemory { .. } => error,
        Error::Other(cause) => Error::other(Unavailable { name: show::name(&name), cause }),
        _ => Error::other(Unavailable { name: show::name(&name), cause: error.into() }),
    })?;
    let origin =
        Some(prefix.map_or_else(|| name.clone(), |len| format!("{name}, cut to length {len}")));
    Ok(Candidate {
        place: Place::Given(number),
        len: text.len(),
        text: Symbols(text),
        order,
        origin,
    })
}

/// A text could not be read or made.
#[derive(Debug, thiserror::Error)]
#[error("{name}: {cause}")]
struct Unavailable {
    name: String,
    #[source]
    cause: Box<dyn std::error::Error + Send + Sync>,
}
