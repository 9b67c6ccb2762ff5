//! Parsers side by side.

use std::time::Duration;

use lzrr::Pace;
use lzrr::report::{self, Row};
use pyo3::prelude::*;

use crate::failure::{Failure, Result, fault};
use crate::job::{Choice, Job, unwrapped};
use crate::parse::Parse;
use crate::text::Text;

/// Parses that are already made, each with its label.
type Parses = Vec<(String, Py<Parse>)>;

#[pyclass(frozen, module = "lzrr._native")]
pub struct Comparison {
    comparison: report::Comparison,
    paces: Vec<Pace>,
}

fn with_stored(comparison: report::Comparison, parses: Parses) -> Result<report::Comparison> {
    parses.iter().try_fold(comparison, |comparison, (label, parse)| {
        Ok(comparison.stored(label, Parse::phrases_of(&parse.get().stored)?))
    })
}

fn records(rows: &[Row]) -> Vec<String> {
    rows.iter().map(|row| row.record().to_string()).collect()
}

#[pymethods]
impl Comparison {
    #[new]
    fn new(
        job: &Job,
        parsers: Vec<Choice>,
        direction: &str,
        time: Option<Duration>,
        indexes: Vec<String>,
        sets: Vec<String>,
        counts: bool,
    ) -> Result<Self> {
        let ((paces, parsers), catalogue) = (unwrapped(parsers), job.catalogue());
        let backends = indexes.iter().map(|name| catalogue.backend(name));
        let comparison = report::Comparison::new(parsers)
            .backends(backends.collect::<lzrr::Result<Vec<_>>>()?)
            .sets(&catalogue, sets.iter().map(String::as_str))?
            .direction(direction.parse()?)
            .counts(counts)
            .meter(lzrr::cli::Allocator::meter);
        let comparison = time.into_iter().fold(comparison, report::Comparison::time_each);
        Ok(Self { comparison, paces })
    }

    /// A row for each parser, then for each parse. If a user's function fails, that is raised.
    fn rows(
        &self,
        py: Python<'_>,
        job: &Job,
        text: &Text,
        name: String,
        parses: Parses,
    ) -> PyResult<Vec<String>> {
        let comparison = self.comparison.clone();
        job.on_text(py, text, &self.paces, move |_, subject, control| {
            let rows = with_stored(comparison, parses)?.rows(&name, subject, control);
            let mut errors = rows.iter().filter_map(|row| Some(&*row.result.as_ref().err()?.cause));
            match errors.find(|error| fault(error).is_some()) {
                Some(error) => Err(Failure::of(error)),
                None => Ok(records(&rows)),
            }
        })
    }

    /// The rows of a text that could not be had.
    fn failed_rows(&self, name: &str, parses: Parses, cause: String) -> Result<Vec<String>> {
        let comparison = with_stored(self.comparison.clone(), parses)?;
        Ok(records(&comparison.failed_rows(name, &lzrr::Error::other(cause).into())))
    }
}
