//! `measure` and `compare`, whose rows go to Python as JSON.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use lzrr::Error;
use lzrr::catalogue::{AnyText, Choice};
use lzrr::request::{Compare, Context, MadeParse, Measure, MeasuredText, Selection, from_json};
use pyo3::prelude::*;

use crate::failure::{Failure, Result, fault};
use crate::job::{self, Job, Shards, cost_on};
use crate::parse::Parse;
use crate::text::{Reading, Text};
use crate::worker::{Cost, Worker};

/// Runs `work`, which runs `choices` on `texts`. `len` is the length of a text that is alone, and `time`
/// is for the searches on each text.
fn run(
    py: Python<'_>,
    job: &Job,
    (texts, choices): (Selection, Vec<Choice>),
    (len, time): (Option<usize>, Option<Duration>),
    work: impl FnOnce(Context, Vec<Choice>) -> Result<String> + Send + 'static,
) -> Result<String> {
    let paces: Vec<_> = choices.iter().map(|choice| choice.metadata().pace).collect();
    let is_in_python = texts.is_words(&job.context()) && !job.chosen().is_empty();
    let len = len.or(is_in_python.then_some(0)).unwrap_or(usize::MAX);
    Ok(job.run(py, cost_on(len, &paces), move |mut context| {
        context.time_each = time;
        work(context, choices)
    })?)
}

/// The list of rows, or one shard. A text that fails raises.
#[pyfunction]
pub fn measure(
    py: Python<'_>,
    job: &Job,
    fields: &str,
    scope: (Option<usize>, Option<Duration>),
    shards: Option<Shards>,
) -> Result<String> {
    let (request, share) = (from_json::<Measure>(fields)?, job::share(shards));
    let part = share.part();
    let asked = (request.texts.clone(), request.columns(&job.context(), None)?);
    run(py, job, asked, scope, move |context, _| {
        let (mut rows, mut members) = (Vec::new(), Vec::new());
        let fits = request.fit && part.is_none();
        let emit = |batch: Vec<MeasuredText>| {
            for row in batch {
                if let Err(failed) = &row.values {
                    return Err(Failure::of(&failed.cause));
                }
                if fits {
                    members.push(row);
                    continue;
                }
                rows.push(serde_json::to_string(&match part {
                    Some(part) => row.shard_record(part),
                    None => row.record(),
                })?);
            }
            Ok(())
        };
        request.run(&context, &share, emit)?;
        if fits {
            return Ok(serde_json::to_string(&Measure::formulas(&members))?);
        }
        let rows = format!("[{}]", rows.join(","));
        let Some(part) = part else { return Ok(rows) };
        let shard = serde_json::to_string(&request.shard(&context, part)?)?;
        Ok(format!(r#"{{"rows": {rows}, "shard": {shard}}}"#))
    })
}

/// The list of rows. Each of `made` is a label, and a function that gives that parse in the symbols of
/// the latest text. If a user's function fails, that is raised.
#[pyfunction]
pub fn compare(
    py: Python<'_>,
    job: &Job,
    fields: &str,
    scope: (Option<usize>, Option<Duration>),
    made: Vec<(String, Py<PyAny>)>,
) -> Result<String> {
    let request = Compare { meter: Some(lzrr::cli::Allocator::meter), ..from_json(fields)? };
    let made_parse = |(name, get): (String, Py<PyAny>)| {
        let (caller, get) = (Arc::clone(&job.worker.get().caller), Arc::new(get));
        let for_text = Box::new(move |_: &AnyText| {
            let get = Arc::clone(&get);
            let ask = move |py: Python<'_>| {
                Ok(get.bind(py).call0()?.cast::<Parse>()?.get().stored.clone())
            };
            Parse::phrases_of(&*caller.ask(ask)?)
        });
        MadeParse { name, for_text }
    };
    let made: Vec<_> = made.into_iter().map(made_parse).collect();
    let asked = (request.texts.clone(), request.parsers(&job.context())?);
    run(py, job, asked, scope, move |context, parsers| {
        let mut rows = Vec::new();
        request.run(&context, parsers, &made, |origin, row| match &row.result {
            Err(failed) if is_users(&failed.cause) => Err(Failure::of(&failed.cause)),
            _ => {
                rows.push(row.record_with(origin.record()));
                Ok(())
            }
        })?;
        Ok(serde_json::to_string(&rows)?)
    })
}

fn is_users(error: &Error) -> bool {
    fault(error).is_some() || matches!(error, Error::Other(cause) if cause.is::<Failure>())
}

/// Each line of a file, as a text.
#[pyfunction]
pub fn lines(
    py: Python<'_>,
    worker: &Worker,
    path: PathBuf,
    reading: Reading,
) -> PyResult<Vec<Text>> {
    let loader = reading.loader()?;
    worker.run(py, Cost::Unbounded, move |control| {
        let in_file = |error| Failure::in_file(&path.to_string_lossy(), error);
        let lines = loader.load_lines(&path, control).map_err(in_file)?;
        (0..lines.len()).map(|line| lines.get(line).map(Text).map_err(in_file)).collect()
    })
}
