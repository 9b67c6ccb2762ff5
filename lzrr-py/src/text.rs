//! Texts, and what their symbols stand for.

use std::path::PathBuf;

use lzrr::format::{self, Setting, SymbolKind};
use lzrr::load::{Loaded, Loader};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::buffer::{self, frozen};
use crate::failure::{Failure, Result};
use crate::worker::{Cost, Worker};

/// The loader that a dict of `ReadingKeywords` asks for.
pub struct Reading(Loader);

impl<'py> FromPyObject<'_, 'py> for Reading {
    type Error = PyErr;

    fn extract(keywords: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
        let get = |key| keywords.call_method1("get", (key,));
        let mut loader = Loader::new().wording(keyword);
        loader =
            loader.fasta(get("fasta")?.is_truthy()?).decompress(get("decompress")?.is_truthy()?);
        // The default symbols give way to those of a column.
        if let Some(symbols) = get("symbols")?.extract::<Option<String>>()?.filter(|it| it != "u8")
        {
            loader = loader.symbols(symbols.parse().map_err(Failure::from)?);
        }
        loader = get("column")?.extract::<Option<_>>()?.map_or(loader, |it| loader.column(it));
        Ok(Self(get("mmap")?.extract::<Option<_>>()?.map_or(loader, |it| loader.mmap(it))))
    }
}

impl Reading {
    pub fn loader(&self) -> Result<Loader> {
        Ok(self.0.check().map(|()| self.0)?)
    }
}

/// A setting as Python's calls take it: `fasta=True`, `column=2` or `symbols="npy"`.
pub fn keyword(setting: &Setting) -> String {
    let is_number = setting.name == "column";
    let values =
        setting.values.iter().map(|it| if is_number { it.clone() } else { format!("{it:?}") });
    let values = values.reduce(|first, next| format!("{first} or {next}"));
    format!("{}={}", setting.name.replace('-', "_"), values.unwrap_or("True".into()))
}

#[pyclass(frozen, module = "lzrr._native")]
pub struct Text(pub Loaded);

#[pymethods]
impl Text {
    /// The bytes of `buffer` as symbols.
    #[new]
    fn new(buffer: &Bound<'_, PyAny>, notation: &Notation) -> Result<Self> {
        Ok(Self(Loaded::new(frozen(buffer)?.into(), notation.0)))
    }

    /// The integers in `buffer`, as [`Loaded::from_array`] takes them.
    #[staticmethod]
    fn from_array(
        worker: &Worker,
        buffer: &Bound<'_, PyAny>,
        dtype: String,
        kind: &str,
    ) -> Result<Self> {
        let (elements, kind) = (frozen(buffer)?, kind.parse()?);
        Ok(worker.run(buffer.py(), Cost::Linear(elements.len()), move |_| {
            Ok(Self(Loaded::from_array(elements, &dtype, kind)?))
        })?)
    }

    /// The text of a file that holds `buffer`.
    #[staticmethod]
    fn read(worker: &Worker, buffer: &Bound<'_, PyAny>, reading: Reading) -> PyResult<Self> {
        let (loader, file) = (reading.loader()?, frozen(buffer)?);
        // A short file may unpack to any length.
        let cost = if loader.unpacks() { Cost::Unbounded } else { Cost::Linear(file.len()) };
        worker.run(buffer.py(), cost, move |control| Ok(Self(loader.read(&file[..], control)?)))
    }

    #[staticmethod]
    fn load(py: Python<'_>, worker: &Worker, path: PathBuf, reading: Reading) -> PyResult<Self> {
        let loader = reading.loader()?;
        worker.run(py, Cost::Unbounded, move |control| {
            let in_file = |error| Failure::in_file(&path.to_string_lossy(), error);
            loader.load(&path, control).map(Self).map_err(in_file)
        })
    }

    /// The text's file.
    fn file<'py>(&self, py: Python<'py>, notation: &Notation) -> PyResult<Bound<'py, PyBytes>> {
        buffer::written(py, |out| notation.0.write(self.0.text().symbols(), out))
    }

    fn __len__(&self) -> usize {
        self.0.text().len()
    }

    #[getter]
    fn notation(&self) -> Notation {
        Notation(self.0.notation())
    }
}

#[pyclass(frozen, eq, module = "lzrr._native")]
#[derive(PartialEq)]
pub struct Notation(pub format::Notation);

#[pymethods]
impl Notation {
    #[new]
    fn new(kind: &str) -> Result<Self> {
        Ok(Self(kind.parse::<SymbolKind>()?.into()))
    }

    #[getter]
    fn kind(&self) -> &'static str {
        self.0.kind().name()
    }

    fn value(&self, symbol: u64) -> i128 {
        self.0.value(symbol)
    }

    fn symbol(&self, value: i128) -> Option<u64> {
        self.0.symbol(value)
    }
}
