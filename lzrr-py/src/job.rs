//! One call from Python: its names, its texts and its limits, and what it can do with them.

use std::sync::atomic::Ordering::Relaxed;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use lzrr::catalogue::{Backend, Call, Subject};
use lzrr::load::Loaded;
use lzrr::parsers::bound::Bound as Bounding;
use lzrr::request::{self, Context, Part, Share, Written, from_json};
use lzrr::{Catalogue, Control, Error, Pace, certificate, report};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::buffer;
use crate::failure::Result;
use crate::function::{Definition, Entry};
use crate::index::Index;
use crate::parse::Parse;
use crate::text::{Reading, Text};
use crate::worker::{Cost, Worker};

#[pyclass(frozen, module = "lzrr._native")]
pub struct Job {
    #[pyo3(get)]
    pub worker: Py<Worker>,
    backend: Backend,
    /// What its requests run with, and the Python functions in that.
    state: Mutex<(Context, Vec<Arc<Entry>>)>,
}

/// The part `(i, n)`, or the JSON of each part to merge.
#[derive(FromPyObject)]
pub enum Shards {
    Part(usize, usize),
    Merge(Vec<String>),
}

/// Without `shards`, the whole job.
pub fn share(shards: Option<Shards>) -> Share {
    let written = |(at, json): (usize, String)| Written {
        name: format!("merge[{at}]"),
        json: json.into(),
        asked_with: "shard=",
    };
    shards.map_or(Share::Whole, |shards| match shards {
        Shards::Part(index, count) => Share::Part(Part { index, count }),
        Shards::Merge(parts) => Share::Merge(parts.into_iter().enumerate().map(written).collect()),
    })
}

impl Job {
    fn state(&self) -> MutexGuard<'_, (Context, Vec<Arc<Entry>>)> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// What a request is checked with. To run it, use [`run`](Self::run).
    pub fn context(&self) -> Context {
        self.state().0.clone()
    }

    pub fn catalogue(&self) -> Catalogue {
        self.state().0.catalogue.clone()
    }

    /// The catalogue with one more Python function.
    fn with(&self, definition: Definition, run: Py<PyAny>) -> Catalogue {
        let (catalogue, entry) =
            definition.add_to(self.catalogue(), run, self.worker.get().caller.clone());
        self.state().1.push(entry);
        catalogue
    }

    /// Runs `work` with the job's context, under the worker's control.
    pub fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        cost: Cost,
        work: impl FnOnce(Context) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let mut context = self.context();
        self.worker.get().run(py, cost, move |control| {
            // Python functions on many short texts hold the lock anyway.
            let threads = if cost == Cost::IN_SMALL_STEPS { 1 } else { control.threads() };
            context.control = control.clone().with_threads(threads);
            work(context)
        })
    }

    /// The cost of work on many short texts.
    pub fn cost_on_words(&self) -> Cost {
        if self.chosen().is_empty() { Cost::Unbounded } else { Cost::IN_SMALL_STEPS }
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
        let cost = cost_on(text.text().len(), paces);
        self.worker.get().run(py, cost, move |control| work(&text, &subject, control))
    }
}

/// The cost of work at these paces on one text.
pub fn cost_on(text_len: usize, paces: &[Pace]) -> Cost {
    let is_search = paces.iter().any(|pace| pace.is_anytime());
    if is_search { Cost::Unbounded } else { Cost::Linear(text_len) }
}

#[pymethods]
impl Job {
    #[new]
    fn new(worker: Py<Worker>, index: &str) -> Result<Self> {
        let mut context = Context::new(Catalogue::new(), Control::new());
        context.loader = context.loader.wording(crate::text::keyword);
        let backend = context.catalogue.backend(index)?;
        Ok(Self { worker, backend, state: (context, Vec::new()).into() })
    }

    fn define(&self, definition: Definition, run: Py<PyAny>) {
        let catalogue = self.with(definition, run);
        self.state().0.catalogue = catalogue;
    }

    /// The Python functions that a call or a claim has named.
    pub fn chosen(&self) -> Vec<String> {
        let state = self.state();
        state.1.iter().filter(|it| it.is_chosen.load(Relaxed)).map(|it| it.name.clone()).collect()
    }

    /// Looks up the names in the fields of a request, so that the job knows which functions it needs.
    fn check(&self, request: &str, fields: &str) -> Result<()> {
        let context = self.context();
        Ok(match request {
            "search" => from_json::<request::Search>(fields)?.check(&context),
            "separate" => from_json::<request::Separate>(fields)?.check(&context),
            _ => from_json::<request::Measure>(fields)?.shard(&context, Part::default()).map(drop),
        }?)
    }

    /// What `lzrr list` prints with `--json`, and without.
    fn listing(&self) -> (String, String) {
        (report::list(&self.catalogue()).to_string(), report::list_in_words(&self.catalogue()))
    }

    /// A name by which a request can list `call` with these further options. `own` is a function that
    /// is defined for this call alone.
    fn choose(
        &self,
        call: &str,
        options: Vec<(String, String)>,
        own: Option<(Definition, Py<PyAny>)>,
    ) -> Result<String> {
        let mut call: Call = call.parse()?;
        call.options.extend(options);
        let choice = match own {
            Some((own, run)) => self.with(own, run).choose(&call, &[])?,
            None => self.catalogue().choose_parser(&call, &[])?,
        };
        let chosen = &mut self.state().0.chosen;
        let name = format!("<{}>", chosen.len());
        chosen.push((name.clone(), choice));
        Ok(name)
    }

    /// `get` takes a number. It gives `None`, or a name with a `Text` or why that cannot be read.
    fn give_texts(&self, get: Py<PyAny>, reading: Reading) -> Result<()> {
        let (caller, get) = (Arc::clone(&self.worker.get().caller), Arc::new(get));
        let context = &mut self.state().0;
        context.loader = reading.loader()?;
        context.given = Some(Arc::new(move |number, _| {
            let get = Arc::clone(&get);
            let got = caller.ask(move |py| {
                let got: Option<(String, Bound<'_, PyAny>)> =
                    get.bind(py).call1((number,))?.extract()?;
                Ok(got.map(|(name, text)| match text.cast::<Text>() {
                    Ok(text) => (name, Ok(text.get().0.text().clone())),
                    Err(_) => (name, Err(Error::other(text.to_string()))),
                }))
            });
            got.unwrap_or_else(|error| Some((format!("text {number}"), Err(error))))
        }));
        Ok(())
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
        self.on_text(py, text, &[], move |text, _, _| {
            text.verify(stored.parse())?;
            Parse::of_text(text, Parse::phrases_of(&stored)?)
        })
    }

    /// The label of the parser that a request for a parse names. It fails if the request is wrong.
    fn parser(&self, fields: &str, refines: bool) -> Result<String> {
        Ok(from_json::<request::Parse>(fields)?.parser(&self.context(), refines)?.to_string())
    }

    /// `start` must be [verified](Self::verified).
    fn parse(
        &self,
        py: Python<'_>,
        fields: &str,
        text: &Text,
        start: Option<&Parse>,
    ) -> Result<Parse> {
        let (request, text) = (from_json::<request::Parse>(fields)?, text.0.clone());
        let parser = request.parser(&self.context(), start.is_some())?;
        let start = start.map(|start| Arc::clone(&start.stored));
        Ok(self.run(py, cost_on(text.text().len(), &[parser.metadata().pace]), move |context| {
            let start = start.as_ref().map(|start| start.parse());
            Parse::of_text(&text, request.run(&context, &parser, text.text().clone(), start)?.0)
        })?)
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
