//! Which texts a call takes: words, a family's members, or those that Python gives.

use std::sync::{Arc, Mutex, PoisonError};

use lzrr::format::SymbolKind;
use lzrr::load::Loaded;
use lzrr::verify::family::parse_stepped_orders;
use lzrr::verify::{self, NamedText, Names, Words};
use pyo3::prelude::*;

use crate::failure::{Failure, Result};
use crate::job::Job;
use crate::text::Text;
use crate::worker::{Cost, Worker};

#[derive(FromPyObject)]
enum Orders {
    Written(String),
    Listed(Vec<u64>),
}

#[pyclass(frozen, module = "lzrr._native")]
pub struct Texts {
    pub texts: verify::Texts,
    /// Whether they are all short, as the words that a search makes are.
    pub are_words: bool,
}

#[pymethods]
impl Texts {
    #[staticmethod]
    fn words(
        job: &Job,
        alphabet: Option<usize>,
        word_class: Option<&str>,
        max_len: Option<usize>,
    ) -> Result<Self> {
        let words = max_len.into_iter().fold(Words::new(), Words::max_len);
        let words = alphabet.into_iter().try_fold(words, Words::alphabet)?;
        let words =
            word_class.into_iter().try_fold(words, |it, name| it.class(&job.catalogue(), name))?;
        Ok(Self { texts: words.into(), are_words: true })
    }

    #[staticmethod]
    fn family(job: &Job, name: &str, orders: Orders) -> Result<Self> {
        let orders = match orders {
            Orders::Written(orders) => parse_stepped_orders(&orders)?,
            Orders::Listed(orders) => orders,
        };
        Ok(Self { texts: verify::Texts::family(&job.catalogue(), name, orders)?, are_words: false })
    }

    /// `get` takes a number, and gives `None`, or a name with a `Text` or an exception.
    #[staticmethod]
    fn given(job: &Job, get: Py<PyAny>) -> Self {
        let (caller, get) = (Arc::clone(&job.worker.get().caller), Arc::new(get));
        let texts = verify::Texts::from_fn("the list", move |number, _| {
            let get = Arc::clone(&get);
            let got = caller.ask(move |py| {
                let got: Option<(String, Bound<'_, PyAny>)> =
                    get.bind(py).call1((number,))?.extract()?;
                Ok(got.map(|(name, text)| match text.cast::<Text>() {
                    Ok(text) => (name, Ok(text.get().0.text().clone())),
                    Err(_) => {
                        (name, Err(lzrr::Error::other(Failure::from(PyErr::from_value(text)))))
                    }
                }))
            });
            got.unwrap_or_else(|error| Some((format!("text {number}"), Err(error))))
        });
        Self { texts, are_words: false }
    }

    fn narrowed(&self, job: &Job, prefixes: Option<usize>, claims: Vec<String>) -> Result<Self> {
        let mut texts =
            prefixes.into_iter().try_fold(self.texts.clone(), verify::Texts::prefixes)?;
        for claim in claims {
            texts = texts.such_that(Names::from(job.catalogue()).claim(&claim)?);
        }
        Ok(Self { texts, ..*self })
    }

    fn shard(&self, py: Python<'_>, job: &Job, index: usize, count: usize) -> PyResult<Cursor> {
        let texts = self.texts.clone();
        let rest = job.worker.get().run(py, Cost::IN_SMALL_STEPS, move |control| {
            Ok(Arc::new(Mutex::new(texts.shard(index, count, control)?)))
        })?;
        Ok(Cursor { worker: job.worker.clone_ref(py), rest })
    }
}

/// Its number, name, order and length as a prefix, and the `Text` or the exception in its place.
type Named = (u64, String, Option<u64>, Option<usize>, Py<PyAny>);

#[pyclass(frozen, module = "lzrr._native")]
pub struct Cursor {
    worker: Py<Worker>,
    rest: Arc<Mutex<dyn Iterator<Item = NamedText> + Send>>,
}

#[pymethods]
impl Cursor {
    fn next(&self, py: Python<'_>) -> PyResult<Option<Named>> {
        let rest = Arc::clone(&self.rest);
        let next = self.worker.get().run(py, Cost::Unbounded(0), move |_| {
            Ok(rest.lock().unwrap_or_else(PoisonError::into_inner).next())
        })?;
        let Some(NamedText { number, name, order, prefix, text, .. }) = next else {
            return Ok(None);
        };
        let text = match text {
            // Python knows what the symbols stand for.
            Ok(text) => Py::new(py, Text(Loaded::new(text, SymbolKind::U64.into())))?.into_any(),
            Err(error) => PyErr::from(Failure::of(&error)).into_value(py).into_any(),
        };
        Ok(Some((number, name, order, prefix, text)))
    }
}
