//! `measure` and `compare`, whose rows go to Python as JSON.

use std::path::PathBuf;
use std::sync::Arc;
use std::time::Duration;

use lzrr::catalogue::{AnyText, Choice};
use lzrr::request::{Compare, Context, MadeParse, Measure, MeasuredText, Part, Selection, Written};
use lzrr::{Error, Pace};
use pyo3::prelude::*;

use crate::failure::{Failure, Result, fault};
use crate::job::{Job, cost_on};
use crate::parse::Parse;
use crate::text::{Reading, Text};
use crate::worker::{Cost, Worker};

/// The time for the searches on each text, and the text if there is just one, which is loaded.
type Scope<'a> = (Option<Duration>, Option<&'a Text>);

/// Runs `work`, which runs `choices` on `texts`.
fn run(
    py: Python<'_>,
    job: &Job,
    (texts, choices): (&Selection, &[Choice]),
    (time, alone): Scope<'_>,
    work: impl FnOnce(Context) -> Result<String> + Send + 'static,
) -> Result<String> {
    let paces: Vec<Pace> = choices.iter().map(|choice| choice.metadata().pace).collect();
    let alone = alone.map(|text| text.0.text().clone());
    // Python functions on many short words stay on one thread: they hold the lock anyway.
    let is_in_python = texts.is_words(&job.context()) && !job.chosen().is_empty();
    let cost = match &alone {
        Some(text) => cost_on(text.len(), &paces),
        None if is_in_python => cost_on(0, &paces),
        None => Cost::Unbounded(0),
    };
    let name = texts.files.first().map_or("text".into(), |file| file.display().to_string());
    Ok(job.run(py, cost, move |mut context| {
        context.time_each = time;
        if is_in_python {
            context.control = context.control.with_threads(1);
        }
        if let Some(text) = alone {
            let get = move |number, _: &_| (number == 0).then(|| (name.clone(), Ok(text.clone())));
            context.given = Some(Arc::new(get));
        }
        work(context)
    })?)
}

/// The list of rows, or for a `part` its shard. A text that fails raises.
pub fn measure(
    py: Python<'_>,
    job: &Job,
    request: Measure,
    scope: Scope<'_>,
    part: Option<Part>,
    merged: Option<Vec<Written>>,
) -> Result<String> {
    let (texts, columns) = (request.texts.clone(), request.columns(&job.context(), None)?);
    run(py, job, (&texts, &columns), scope, move |context| {
        let mut rows = Vec::new();
        let emit = |batch: Vec<MeasuredText>| {
            for row in batch {
                if let Err(failed) = &row.values {
                    return Err(Failure::of(&failed.cause));
                }
                rows.push(serde_json::to_string(&match part {
                    Some(part) => row.shard_record(part),
                    None => row.record(),
                })?);
            }
            Ok(())
        };
        match merged {
            Some(merged) => request.merge(&context, &merged, emit)?,
            None => request.run(&context, part, emit)?,
        }
        let rows = format!("[{}]", rows.join(","));
        let Some(part) = part else { return Ok(rows) };
        let shard = serde_json::to_string(&request.shard(&context, part)?)?;
        Ok(format!(r#"{{"rows": {rows}, "shard": {shard}}}"#))
    })
}

/// The list of rows. Each of `made` is a label, and a function that gives that parse in the symbols of
/// the latest text. If a user's function fails, that is raised.
pub fn compare(
    py: Python<'_>,
    job: &Job,
    mut request: Compare,
    scope: Scope<'_>,
    made: Vec<(String, Py<PyAny>)>,
) -> Result<String> {
    request.meter = Some(lzrr::cli::Allocator::meter);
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
    let (texts, parsers) = (request.texts.clone(), request.parsers(&job.context())?);
    run(py, job, (&texts, &parsers.clone()), scope, move |context| {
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
    worker.run(py, Cost::Unbounded(0), move |control| {
        let in_file = |error| Failure::in_file(&path.to_string_lossy(), error);
        let lines = loader.load_lines(&path, control).map_err(in_file)?;
        (0..lines.len()).map(|line| lines.get(line).map(Text).map_err(in_file)).collect()
    })
}
