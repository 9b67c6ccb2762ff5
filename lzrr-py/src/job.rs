//! One call from Python: its catalogue, its limits, and what it can do to a text.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex};
use std::time::Duration;

use lzrr::catalogue::{self, Backend, Call, Subject};
use lzrr::load::Loaded;
use lzrr::parsers::{Refine, bound::Bound as Bounding};
use lzrr::report::{self, Comparison};
use lzrr::{Catalogue, Control, Direction, Pace, certificate};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::buffer;
use crate::failure::{Failure, Result};
use crate::function::{Definition, Entry};
use crate::index::Index;
use crate::parse::Parse;
use crate::text::Text;
use crate::worker::{Cost, Worker};

#[pyclass(frozen, from_py_object, module = "lzrr._native")]
#[derive(Clone)]
pub struct Choice(pub catalogue::Choice);

#[pymethods]
impl Choice {
    #[getter]
    fn label(&self) -> &str {
        self.0.label()
    }
}

#[pyclass(frozen, module = "lzrr._native")]
pub struct Job {
    #[pyo3(get)]
    pub worker: Py<Worker>,
    backend: Backend,
    /// The catalogue, and the Python functions in it.
    names: Mutex<(Catalogue, Vec<Arc<Entry>>)>,
}

impl Job {
    pub fn catalogue(&self) -> Catalogue {
        self.names().0.clone()
    }

    fn names(&self) -> std::sync::MutexGuard<'_, (Catalogue, Vec<Arc<Entry>>)> {
        self.names.lock().unwrap_or_else(|poisoned| poisoned.into_inner())
    }

    /// The catalogue with one more Python function.
    fn with(&self, definition: Definition, run: Py<PyAny>) -> Catalogue {
        let (catalogue, entry) =
            definition.add_to(self.catalogue(), run, self.worker.get().caller.clone());
        self.names().1.push(entry);
        catalogue
    }

    /// Runs `work` on `text`. It takes near-linear time, unless one of `paces` is a search's.
    pub fn on_text<T: Send + 'static>(
        &self,
        py: Python<'_>,
        text: &Text,
        paces: &[Pace],
        work: impl FnOnce(&Loaded, &Subject, &Control) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let text = text.0.clone();
        let subject = Subject::new(text.text().clone()).backend(self.backend.clone());
        let is_search = paces.iter().any(|pace| pace.is_anytime());
        let cost = if is_search { Cost::Unbounded } else { Cost::Linear }(text.text().len());
        // Parsers and measures guard a mapped text themselves, but checksums and checks do not.
        self.worker
            .get()
            .run(py, cost, move |control| text.guard(control, || work(&text, &subject, control)))
    }
}

pub fn unwrapped(choices: Vec<Choice>) -> (Vec<Pace>, Vec<catalogue::Choice>) {
    choices.into_iter().map(|choice| (choice.0.metadata().pace, choice.0)).unzip()
}

#[pymethods]
impl Job {
    #[new]
    fn new(worker: Py<Worker>, index: &str) -> Result<Self> {
        let catalogue = Catalogue::new();
        let backend = catalogue.backend(index)?;
        Ok(Self { worker, backend, names: (catalogue, Vec::new()).into() })
    }

    fn define(&self, definition: Definition, run: Py<PyAny>) {
        let catalogue = self.with(definition, run);
        self.names().0 = catalogue;
    }

    /// The Python functions that a call or a claim has named.
    pub fn chosen(&self) -> Vec<String> {
        let names = self.names();
        names.1.iter().filter(|it| it.is_chosen.load(Relaxed)).map(|it| it.name.clone()).collect()
    }

    fn listing(&self) -> String {
        report::list(&self.catalogue()).to_string()
    }

    fn usual_parsers(&self) -> Vec<String> {
        Comparison::usual_parsers(&self.catalogue()).map(str::to_owned).collect()
    }

    /// What each of the `calls`, which commas separate, stands for with these further options.
    /// `own` is a function that is defined for these calls alone.
    fn choose(
        &self,
        calls: &str,
        options: Vec<(String, String)>,
        only_parsers: bool,
        own: Option<(Definition, Py<PyAny>)>,
    ) -> Result<Vec<Choice>> {
        let catalogue = match own {
            Some((own, run)) => self.with(own, run),
            None => self.catalogue(),
        };
        let choose = if only_parsers { Catalogue::choose_parser } else { Catalogue::choose };
        let mut choices = Vec::new();
        for mut call in Call::list(calls)? {
            call.options.extend(options.iter().cloned());
            choices.push(Choice(choose(&catalogue, &call, &[])?));
        }
        Ok(choices)
    }

    /// What `measure` takes for `written`: names or expressions, which commas separate.
    fn columns(&self, written: &str, order: Option<u64>) -> Result<Vec<Choice>> {
        Ok(report::columns(&self.catalogue(), &[written], order)?.into_iter().map(Choice).collect())
    }

    /// Whether `written` calls for a family of the user's.
    fn has_family(&self, written: &str) -> bool {
        self.catalogue().get_family(written).is_ok_and(|it| matches!(it.member_len(1), Ok(None)))
    }

    fn parse(&self, py: Python<'_>, text: &Text, parser: Choice, direction: &str) -> Result<Parse> {
        let (parser, direction) = (parser.0, direction.parse::<Direction>()?);
        Ok(self.on_text(py, text, &[parser.metadata().pace], move |text, subject, control| {
            Parse::of_text(text, parser.run(subject, direction, control)?.0)
        })?)
    }

    fn index(&self, py: Python<'_>, text: &Text) -> PyResult<Index> {
        self.on_text(py, text, &[], |_, subject, control| Ok(Index::of(subject, control)?))
    }

    fn arrays(&self, py: Python<'_>, text: &Text, one_based: bool) -> PyResult<String> {
        self.on_text(py, text, &[], move |text, _, _| {
            Ok(report::Arrays::of(text)?.one_based(one_based).record().to_string())
        })
    }

    /// The same phrases, once they are found to be a valid parse of `text`.
    fn verified(&self, py: Python<'_>, text: &Text, parse: &Parse) -> PyResult<Parse> {
        let stored = Arc::clone(&parse.stored);
        self.on_text(py, text, &[], move |text, subject, _| {
            subject.text().verify(stored.parse())?;
            Parse::of_text(text, Parse::phrases_of(&stored)?)
        })
    }

    /// Improves `start`, which must be [verified](Self::verified).
    fn refine(&self, py: Python<'_>, text: &Text, refine: Choice, start: &Parse) -> Result<Parse> {
        let (listing, start) = (Refine::listing(), Arc::clone(&start.stored));
        if refine.0.metadata() != listing.metadata() {
            return Err(Failure::value(format_args!("start is for refine, not for {}", refine.0)));
        }
        let refine = listing.build(refine.0.options())?;
        Ok(self.on_text(py, text, &[Pace::Search], move |text, subject, control| {
            Parse::of_text(text, subject.refine(&refine, start.parse(), control)?)
        })?)
    }

    fn measure(
        &self,
        py: Python<'_>,
        text: &Text,
        choices: Vec<Choice>,
        time: Option<Duration>,
    ) -> PyResult<String> {
        let (paces, choices) = unwrapped(choices);
        self.on_text(py, text, &paces, move |_, subject, control| {
            let control = time.into_iter().fold(control.clone(), Control::with_time_limit);
            Ok(report::measure(&choices, subject, &control)?.record().to_string())
        })
    }

    /// The report, the parse and the certificate's file.
    fn bound<'py>(
        &self,
        py: Python<'py>,
        text: &Text,
        seed: u64,
    ) -> PyResult<(String, Parse, Bound<'py, PyBytes>)> {
        let (record, parse, proof) =
            self.on_text(py, text, &[Pace::Search], move |text, subject, control| {
                let bounds = subject.bound(&Bounding::new().seed(seed), control)?;
                let record = report::bound(&bounds).to_string();
                Ok((record, Parse::of_text(text, bounds.parse)?, bounds.certificate))
            })?;
        Ok((record, parse, buffer::written(py, |mut out| certificate::write(&proof, &mut out))?))
    }

    fn check_certificate(&self, py: Python<'_>, text: &Text, file: &[u8]) -> Result<usize> {
        let proof = certificate::read(file)?;
        Ok(self.on_text(py, text, &[], move |_, subject, control| {
            Ok(report::check_certificate(&proof, subject, control)?)
        })?)
    }
}
