//! The search for separations.

use lzrr::request::{Separate, from_json};
use pyo3::prelude::*;

use crate::failure::Result;
use crate::job::{self, Job};
use crate::worker::Cost;

/// Looks up the names in the fields of a `Separate`, so that the job knows which functions it needs.
#[pyfunction]
pub fn check_separate(job: &Job, fields: &str) -> Result<()> {
    Ok(from_json::<Separate>(fields)?.check(&job.context())?)
}

/// The command's JSON for the search or one `shard` of it, or for the JSON of its `parts` merged.
#[pyfunction]
pub fn separate(
    py: Python<'_>,
    job: &Job,
    fields: &str,
    shard: Option<(usize, usize)>,
    parts: Option<Vec<String>>,
) -> Result<String> {
    let request: Separate = from_json(fields)?;
    let has_functions = !job.chosen().is_empty();
    let cost = if has_functions { Cost::IN_SMALL_STEPS } else { Cost::Unbounded };
    Ok(job.run(py, cost, move |mut context| {
        // A Python function on many short texts stays on one thread: it holds the lock anyway.
        if has_functions {
            context.control = context.control.with_threads(1);
        }
        let (_, json) = match parts {
            Some(parts) => request.merge(&job::written(parts))?,
            None => request.run(&context, job::part(shard))?,
        };
        Ok(json.to_string())
    })?)
}
