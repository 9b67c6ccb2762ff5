//! Trying the caller's own texts, in place of the three stages.

use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use lzrr_core::{Error, Result};

use super::apart::apart;
use super::candidate::{Candidate, Kept, Place};
use super::engine::Engine;
use crate::claim::Verdict;
use crate::shard::Shard;
use crate::show;
use crate::texts::{Cursor, NamedText};

/// Texts are judged together until they have this many symbols, so a huge one goes alone.
const BATCH_SYMBOLS: usize = 1 << 16;
/// Or until making them has taken this long.
const BATCH_TIME: Duration = Duration::from_millis(50);

/// How many texts were reached, and how many there are if that is known.
type Progress = (u64, Option<u64>);

impl Engine<'_> {
    pub fn try_given(&mut self) -> Result<()> {
        self.begin("trying the texts", 1.0);
        let cursor = self.options.texts.cursor(self.options.shard)?;
        let (total, cursor) = (cursor.total(), Arc::new(Mutex::new(cursor)));
        while let Some((texts, (done, all))) = self.next_texts(&cursor) {
            if texts.is_empty() {
                return Ok(());
            }
            match self.try_named(texts)? {
                true => {}
                false if self.findings.counterexample.is_some() => return Ok(()),
                false => break,
            }
            self.progress(done, all.unwrap_or(0));
        }
        self.note_stop();
        let coverage = &mut self.findings.coverage;
        let left = total.map_or(0, |total| total - coverage.families - coverage.skipped);
        if left > 0 {
            coverage.note_skipped(format!("not reached before {}", self.clock.stopper()), left);
        }
        Ok(())
    }

    /// The next batch with the cursor's progress, unless the search must stop first.
    fn next_texts(&self, cursor: &Arc<Mutex<Cursor>>) -> Option<(Vec<NamedText>, Progress)> {
        let (cursor, control) = (Arc::clone(cursor), self.clock.others.clone());
        let make = move || {
            let mut cursor = cursor.lock().unwrap_or_else(PoisonError::into_inner);
            let (mut texts, mut symbols, started) = (Vec::new(), 0, Instant::now());
            while let Some(named) = cursor.next(&control) {
                symbols += named.text.as_ref().map_or(BATCH_SYMBOLS, |text| text.len().max(16));
                texts.push(named);
                if symbols >= BATCH_SYMBOLS || started.elapsed() > BATCH_TIME {
                    break;
                }
            }
            (texts, cursor.progress())
        };
        match self.options.is_on_this_thread {
            _ if self.clock.is_over() => None,
            true => Some(make()),
            false => apart(&self.clock, make),
        }
    }

    /// Returns whether all were tried, and none refutes.
    fn try_named(&mut self, texts: Vec<NamedText>) -> Result<bool> {
        let (mut candidates, mut empty, mut error) = (Vec::new(), Vec::new(), None);
        for named in texts {
            match candidate(named) {
                Ok(candidate) if candidate.text.is_empty() => empty.push(candidate.place),
                Ok(candidate) => candidates.push(candidate),
                Err(cause) => error = Some(cause),
            }
        }
        let tried = self.try_texts(candidates)?;
        let found = self.findings.counterexample.as_ref().map(|found| found.text.place);
        self.findings.coverage.families += tried.verdicts.len() as u64;
        for _ in empty.iter().filter(|&&place| found.is_none_or(|found| place < found)) {
            self.findings.coverage.note_skipped("empty".to_owned(), 1);
        }
        let is_open = |verdict: &Verdict| matches!(verdict, Verdict::Unknown);
        if tried.verdicts.iter().any(is_open) && self.clock.solvers.should_stop() {
            self.note_stop();
        }
        match error.filter(|_| tried.goes_on) {
            Some(_) if self.clock.is_over() => Ok(false),
            Some(error) => Err(error),
            None => Ok(tried.goes_on),
        }
    }

    /// Makes again the caller's texts that shards' reports left out.
    pub fn restore(&self, kept: Vec<&mut Kept>) -> Result<()> {
        for kept in kept.into_iter().filter(|kept| kept.is_left_out) {
            let Place::Given(number) = kept.place else { continue };
            // The shard that has this text alone.
            let shard = Shard::new(number.try_into().unwrap_or(usize::MAX), usize::MAX)?;
            let named = self.options.texts.cursor(shard)?.next(&self.clock.others);
            let again = named.map(candidate).transpose()?.filter(|it| it.text.len() == kept.len);
            *kept = again.ok_or_else(|| Error::wrong_call("the shards had other texts"))?.kept();
        }
        Ok(())
    }
}

fn candidate(NamedText { number, name, order, prefix, text }: NamedText) -> Result<Candidate> {
    let text = text.map_err(|error| match error {
        Error::Cancelled | Error::OutOfMemory { .. } => error,
        _ => Error::other(Unavailable { name: name.clone(), cause: error }),
    })?;
    let origin = prefix.map_or_else(|| name.clone(), |len| format!("{name}, cut to length {len}"));
    Ok(Candidate { text, place: Place::Given(number), order, origin: Some(origin) })
}

/// A text could not be read or made.
#[derive(Debug)]
struct Unavailable {
    name: String,
    cause: Error,
}

impl std::fmt::Display for Unavailable {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        write!(f, "{}: {}", show::name(&self.name), self.cause)
    }
}

impl std::error::Error for Unavailable {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        match &self.cause {
            Error::Other(cause) => Some(&**cause),
            cause => Some(cause),
        }
    }
}
