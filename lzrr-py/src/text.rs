//! Texts, and what their symbols stand for.

use std::io::Read;
use std::path::PathBuf;

use lzrr::format::{self, Setting, SymbolKind};
use lzrr::load::{Loaded, Loader};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::buffer::{self, frozen};
use crate::failure::{Failure, Result};
use crate::worker::{Cost, Worker};

/// How to read a file: `--symbols`, `--fasta`, `--decompress` and `--column`, and `mmap`.
#[derive(FromPyObject)]
pub struct Reading {
    symbols: String,
    fasta: bool,
    decompress: bool,
    column: Option<usize>,
    mmap: Option<bool>,
}

impl Reading {
    pub fn loader(&self) -> Result<Loader> {
        let mut loader =
            Loader::new().wording(keyword).fasta(self.fasta).decompress(self.decompress);
        // The default symbols give way to those of a column.
        if self.symbols != SymbolKind::U8.name() {
            loader = loader.symbols(self.symbols.parse()?);
        }
        let loader = self.column.map_or(loader, |column| loader.column(column));
        Ok(self.mmap.map_or(loader, |mmap| loader.mmap(mmap)))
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

    /// The text of a file that holds `head` and then `buffer`.
    #[staticmethod]
    fn read(
        worker: &Worker,
        head: Vec<u8>,
        buffer: &Bound<'_, PyAny>,
        reading: Reading,
    ) -> PyResult<Self> {
        let (loader, body) = (reading.loader()?, frozen(buffer)?);
        let may_unpack = reading.fasta || reading.decompress;
        let cost = if may_unpack { Cost::Unbounded } else { Cost::Linear }(body.len());
        worker.run(buffer.py(), cost, move |control| {
            Ok(Self(loader.read(head.as_slice().chain(&body[..]), control)?))
        })
    }

    #[staticmethod]
    fn load(py: Python<'_>, worker: &Worker, path: PathBuf, reading: Reading) -> PyResult<Self> {
        let (loader, file_len) = (reading.loader()?, path.metadata().map_or(0, |it| it.len()));
        worker.run(py, Cost::Unbounded(file_len as usize), move |control| {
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
