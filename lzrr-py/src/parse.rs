//! A parse, and its phrases as rows.

use std::hash::{DefaultHasher, Hash, Hasher};
use std::sync::{Arc, OnceLock};

use lzrr::draw::Drawing;
use lzrr::format::{Format, Stored, SymbolKind, copy_back};
use lzrr::load::Loaded;
use lzrr::report::Inspection;
use lzrr::{Phrase, support};
use lzrr_core::Reader;
use pyo3::exceptions::PyIndexError;
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::buffer;
use crate::failure::{Failure, Result};
use crate::text::Notation;
use crate::worker::{Cost, Worker};

/// A copy's source and length, or no source and a literal's symbol.
pub type Row = (Option<usize>, u64);

pub fn row(phrase: Phrase<u64>) -> Row {
    match phrase {
        Phrase::Literal(symbol) => (None, symbol),
        Phrase::Copy { source, len } => (Some(source), len as u64),
    }
}

pub fn row_at(phrases: &[Phrase<u64>], number: usize) -> PyResult<Row> {
    let found = phrases.get(number).copied().map(row);
    found.ok_or_else(|| PyIndexError::new_err("there is no such phrase"))
}

pub fn phrase(row: Row) -> Phrase<u64> {
    match row {
        (None, symbol) => Phrase::Literal(symbol),
        (Some(source), len) => Phrase::Copy { source, len: len.try_into().unwrap_or(usize::MAX) },
    }
}

/// What Python gives for a phrase, or for the two of a textbook's triple.
#[derive(FromPyObject)]
enum GivenRow {
    Phrase(Row),
    /// A distance, a length and any next symbol.
    Triple(u64, u64, Option<u64>),
}

impl GivenRow {
    fn phrases(self, position: usize) -> Result<[Option<Phrase<u64>>; 2]> {
        Ok(match self {
            Self::Phrase(row) => [Some(phrase(row)), None],
            Self::Triple(_, 0, Some(symbol)) => [None, Some(Phrase::Literal(symbol))],
            Self::Triple(distance, len, symbol) => {
                [Some(copy_back(position, distance, len)?), symbol.map(Phrase::Literal)]
            }
        })
    }
}

/// A clone of `holder`, which holds `parse`, or an error if there is no room for the phrases.
fn try_clone<T: Clone>(holder: &T, parse: &lzrr::Parse<u64>) -> lzrr::Result<T> {
    drop(support::with_capacity::<Phrase<u64>>(parse.len(), "a copy of the phrases")?);
    Ok(holder.clone())
}

type WideReader<'a> = Reader<'a, u64>;

self_cell::self_cell!(
    struct Extractor {
        owner: Arc<Stored>,
        #[covariant]
        dependent: WideReader,
    }
);

#[pyclass(frozen, module = "lzrr._native")]
pub struct Parse {
    pub stored: Arc<Stored>,
    /// Made by the first `extract`.
    extractor: OnceLock<Extractor>,
}

impl From<Stored> for Parse {
    fn from(stored: Stored) -> Self {
        Self { stored: Arc::new(stored), extractor: OnceLock::new() }
    }
}

impl Parse {
    pub fn in_notation(parse: lzrr::Parse<u64>, notation: &Notation) -> Result<Self> {
        Ok(Stored::in_notation(parse, notation.0)?.into())
    }

    pub fn of_text(text: &Loaded, parse: lzrr::Parse<u64>) -> Result<Self> {
        Ok(text.add_checksum(text.store(parse)?).into())
    }

    pub fn phrases_of(stored: &Stored) -> lzrr::Result<lzrr::Parse<u64>> {
        try_clone(stored.parse(), stored.parse())
    }

    /// The rows of the JSON format.
    fn values(&self) -> impl Iterator<Item = [i128; 2]> {
        self.stored.parse().phrases().iter().map(|&phrase| match row(phrase) {
            (None, symbol) => [-1, self.stored.notation().value(symbol)],
            (Some(source), len) => [source as i128, len.into()],
        })
    }

    fn with_stored<T: Send + 'static>(
        &self,
        py: Python<'_>,
        worker: &Worker,
        work: impl FnOnce(&Stored) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let stored = Arc::clone(&self.stored);
        worker.run(py, Cost::Linear(self.text_len()), move |_| work(&stored))
    }
}

#[pymethods]
impl Parse {
    /// The copies are checked to be in range, and no more. `rows` may be endless, so they are read
    /// only up to the first that is empty or ends past `text_len`.
    #[new]
    fn new(rows: &Bound<'_, PyAny>, notation: &Notation, text_len: usize) -> Result<Self> {
        let (mut phrases, mut covered) = (Vec::new(), 0usize);
        for row in rows.try_iter()? {
            for phrase in row?.extract::<GivenRow>()?.phrases(covered)?.into_iter().flatten() {
                covered = covered.saturating_add(phrase.len());
                if covered > text_len {
                    return Err(Failure::value(format_args!(
                        "phrase {} ends past the text: the phrases up to it cover {covered} \
                         symbols, but the text has {text_len}",
                        phrases.len()
                    )));
                }
                support::push(&mut phrases, phrase, "the phrases")?;
            }
            if phrases.last().is_some_and(|phrase| phrase.len() == 0) {
                break;
            }
        }
        Self::in_notation(lzrr::Parse::new(phrases)?, notation)
    }

    /// Reads a file in any format. One that names no symbol type holds bytes, or else numbers.
    #[staticmethod]
    fn read(
        worker: &Worker,
        file: &Bound<'_, PyAny>,
        name: String,
        format: Option<&str>,
        symbols: Option<&str>,
    ) -> Result<Self> {
        let format: Option<Format> = format.map(str::parse).transpose()?;
        let symbols: Option<SymbolKind> = symbols.map(str::parse).transpose()?;
        let bytes = buffer::frozen(file)?;
        Ok(worker.run(file.py(), Cost::Linear(bytes.len()), move |_| {
            let stored =
                Stored::read_named(name.as_ref(), &bytes, format.unwrap_or_default(), symbols);
            let settled = stored.and_then(|stored| match stored.check_literals() {
                Ok(()) => stored.with_known_symbols(),
                Err(_) => stored.with_symbols(SymbolKind::Decimal),
            });
            settled.map(Self::from).map_err(|error| Failure::in_file(&name, error))
        })?)
    }

    /// The file in `format`, or else in the one that `name`'s extension stands for.
    fn write<'py>(
        &self,
        py: Python<'py>,
        name: &str,
        format: Option<&str>,
    ) -> Result<Bound<'py, PyBytes>> {
        let format = format.map(str::parse).transpose()?.or(Format::from_extension(name));
        if let Some(format) = format.filter(|format| !Format::WRITABLE.contains(format)) {
            return Err(Failure::value(format_args!("the format {format} is only for reading")));
        }
        Ok(buffer::written(py, |out| self.stored.write(format.unwrap_or_default(), out))?)
    }

    #[getter]
    fn notation(&self) -> Notation {
        Notation(self.stored.notation())
    }

    #[getter]
    fn text_len(&self) -> usize {
        self.stored.parse().text_len()
    }

    fn __len__(&self) -> usize {
        self.stored.parse().len()
    }

    fn __getitem__(&self, number: usize) -> PyResult<Row> {
        row_at(self.stored.parse().phrases(), number)
    }

    fn __eq__(&self, other: &Self) -> bool {
        self.values().eq(other.values())
    }

    fn __hash__(&self) -> u64 {
        let mut hasher = DefaultHasher::new();
        self.values().for_each(|row| row.hash(&mut hasher));
        hasher.finish()
    }

    /// The rows of the JSON format as native `int64`, unless one is too large for that.
    fn packed<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyBytes>>> {
        let cells = || self.values().flatten();
        if cells().any(|cell| cell > i64::MAX.into()) {
            return Ok(None);
        }
        buffer::integers(py, 2 * self.__len__(), cells().map(|cell| cell as i64)).map(Some)
    }

    fn validate(
        &self,
        py: Python<'_>,
        worker: &Worker,
        name: String,
        max_size: u64,
    ) -> PyResult<()> {
        let in_file = move |error| Failure::in_file(&name, error);
        self.with_stored(py, worker, move |stored| stored.validate(max_size).map_err(in_file))
    }

    /// The text's file.
    fn decode<'py>(&self, py: Python<'py>, worker: &Worker) -> PyResult<Bound<'py, PyBytes>> {
        let file = self.with_stored(py, worker, |stored| {
            Ok(try_clone(stored, stored.parse())?.decode(u64::MAX)?)
        })?;
        buffer::bytes(py, &file)
    }

    /// The file of a part of the text.
    fn extract<'py>(
        &self,
        py: Python<'py>,
        start: usize,
        len: usize,
    ) -> Result<Bound<'py, PyBytes>> {
        let part = py.detach(|| {
            if self.extractor.get().is_none() {
                let made = Extractor::try_new(Arc::clone(&self.stored), |it| it.parse().reader())?;
                self.extractor.get_or_init(|| made);
            }
            self.extractor.wait().borrow_dependent().extract(start, len)
        })?;
        Ok(buffer::written(py, |out| self.stored.notation().write(part.iter().copied(), out))?)
    }

    fn bits(&self, py: Python<'_>, worker: &Worker) -> PyResult<u64> {
        self.with_stored(py, worker, |stored| Ok(stored.parse().bits()))
    }

    fn inspect(&self, py: Python<'_>, worker: &Worker) -> PyResult<String> {
        self.with_stored(py, worker, |stored| {
            Ok(Inspection::of(stored.parse())?.record().to_string())
        })
    }
}

/// A picture, in SVG or TikZ, with a panel for each label and parse.
#[pyfunction]
pub fn draw(
    py: Python<'_>,
    worker: &Worker,
    panels: Vec<(String, Bound<'_, Parse>)>,
    style: &str,
    as_tikz: bool,
) -> Result<String> {
    let mut drawing = Drawing::new().style(style.parse()?);
    let panels: Vec<_> =
        panels.into_iter().map(|(label, it)| (label, Arc::clone(&it.get().stored))).collect();
    Ok(worker.run(py, Cost::Unbounded, move |_| {
        for (label, stored) in &panels {
            drawing = drawing.notation(stored.notation()).panel(label, stored.parse())?;
        }
        Ok(if as_tikz { drawing.to_tikz() } else { drawing.to_string() })
    })?)
}
