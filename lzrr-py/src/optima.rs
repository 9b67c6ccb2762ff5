//! The smallest parses or attractors of a text, one search at a time.

use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use lzrr::load::Loaded;
use lzrr::{Pace, parsers};
use pyo3::prelude::*;

use crate::job::Job;
use crate::parse::Parse;
use crate::text::Text;
use crate::worker::{Cost, Worker};

enum List {
    Parses(parsers::Optima<lzrr::Parse<u64>>, Loaded),
    Attractors(parsers::Optima<Vec<usize>>),
}

#[derive(IntoPyObject)]
enum Optimum {
    Parse(Parse),
    Attractor(Vec<usize>),
}

#[pyclass(frozen, module = "lzrr._native")]
pub struct Optima {
    /// The list reports to this worker's `Control`, so every search must run on it.
    worker: Py<Worker>,
    list: Arc<Mutex<List>>,
}

impl Optima {
    fn of(py: Python<'_>, job: &Job, list: List) -> Self {
        Self { worker: job.worker.clone_ref(py), list: Arc::new(list.into()) }
    }
}

fn lock(list: &Mutex<List>) -> MutexGuard<'_, List> {
    list.lock().unwrap_or_else(PoisonError::into_inner)
}

#[pymethods]
impl Optima {
    #[staticmethod]
    fn parses(py: Python<'_>, job: &Job, text: &Text) -> PyResult<Self> {
        let list = job.on_text(py, text, &[Pace::Search], |text, subject, control| {
            Ok(List::Parses(subject.smallest_parses(control)?, text.clone()))
        })?;
        Ok(Self::of(py, job, list))
    }

    #[staticmethod]
    fn attractors(py: Python<'_>, job: &Job, text: &Text) -> PyResult<Self> {
        let list = job.on_text(py, text, &[Pace::Search], |_, subject, control| {
            Ok(List::Attractors(subject.smallest_attractors(control)?))
        })?;
        Ok(Self::of(py, job, list))
    }

    fn next(&self, py: Python<'_>) -> PyResult<Option<Optimum>> {
        let list = Arc::clone(&self.list);
        self.worker.get().run(py, Cost::Unbounded, move |_| match &mut *lock(&list) {
            List::Parses(parses, text) => {
                parses.next().map(|it| Parse::of_text(text, it).map(Optimum::Parse)).transpose()
            }
            List::Attractors(attractors) => Ok(attractors.next().map(Optimum::Attractor)),
        })
    }

    fn is_complete(&self) -> bool {
        match &*lock(&self.list) {
            List::Parses(parses, _) => parses.is_complete(),
            List::Attractors(attractors) => attractors.is_complete(),
        }
    }
}
