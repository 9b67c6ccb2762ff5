//! The two ways to build a parse that cannot be invalid.

use std::sync::Arc;

use lzrr::Match;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::failure::Result;
use crate::index::{Arrays, Index, Pair, pair, within};
use crate::parse::{Parse, Row, phrase, row};
use crate::text::Notation;

/// `None` once it is finished.
type LeftToRight<'a> = Option<lzrr::PartialParse<'a, Arrays>>;
type Anywhere<'a> = Option<lzrr::Scheme<'a, Arrays>>;

self_cell::self_cell!(
    struct PartialCell {
        owner: Arc<Arrays>,
        #[not_covariant]
        dependent: LeftToRight,
    }
);

self_cell::self_cell!(
    struct SchemeCell {
        owner: Arc<Arrays>,
        #[not_covariant]
        dependent: Anywhere,
    }
);

fn unfinished<T>(builder: Option<T>) -> PyResult<T> {
    builder.ok_or_else(|| PyValueError::new_err("it is finished; start another from the index"))
}

#[pyclass(module = "lzrr._native")]
pub struct PartialParse(PartialCell);

impl PartialParse {
    fn with<T>(
        &mut self,
        call: impl FnOnce(&mut lzrr::PartialParse<'_, Arrays>) -> T,
    ) -> PyResult<T> {
        self.0.with_dependent_mut(|_, partial| unfinished(partial.as_mut()).map(call))
    }
}

#[pymethods]
impl PartialParse {
    #[new]
    fn new(index: &Index) -> Result<Self> {
        let arrays = Arc::clone(&index.0);
        Ok(Self(PartialCell::try_new(arrays, |it| lzrr::PartialParse::new(&**it).map(Some))?))
    }

    fn position(&mut self) -> PyResult<usize> {
        self.with(|partial| partial.position())
    }

    fn is_complete(&mut self) -> PyResult<bool> {
        self.with(|partial| partial.is_complete())
    }

    fn phrases(&mut self) -> PyResult<Vec<Row>> {
        self.with(|partial| partial.phrases().iter().copied().map(row).collect())
    }

    fn source(&mut self, position: &Bound<'_, PyAny>) -> PyResult<usize> {
        let position = within(self.0.borrow_owner(), "position", position)?;
        self.with(|partial| partial.source(position))
    }

    fn longest_from(&mut self, source: &Bound<'_, PyAny>) -> PyResult<usize> {
        let source = within(self.0.borrow_owner(), "source", source)?;
        self.with(|partial| partial.longest_from(source))
    }

    fn longest_phrase(&mut self) -> PyResult<Option<Row>> {
        self.with(|partial| partial.longest_phrase().map(row))
    }

    fn push(&mut self, row: Row) -> Result<()> {
        Ok(self.with(|partial| partial.push(phrase(row)))??)
    }

    fn finish(&mut self, notation: &Notation) -> Result<Parse> {
        let parse = self.0.with_dependent_mut(|_, it| unfinished(it.take()).map(|it| it.finish()));
        Parse::in_notation(parse??, notation)
    }
}

#[pyclass(module = "lzrr._native")]
pub struct Scheme(SchemeCell);

impl Scheme {
    fn with<T>(&mut self, call: impl FnOnce(&mut lzrr::Scheme<'_, Arrays>) -> T) -> PyResult<T> {
        self.0.with_dependent_mut(|_, scheme| unfinished(scheme.as_mut()).map(call))
    }

    fn within(&self, name: &str, position: &Bound<'_, PyAny>) -> PyResult<usize> {
        within(self.0.borrow_owner(), name, position)
    }
}

#[pymethods]
impl Scheme {
    #[new]
    fn new(index: &Index) -> Result<Self> {
        let arrays = Arc::clone(&index.0);
        Ok(Self(SchemeCell::try_new(arrays, |it| lzrr::Scheme::new(&**it).map(Some))?))
    }

    fn size(&mut self) -> PyResult<usize> {
        self.with(|scheme| scheme.size())
    }

    fn room(&mut self, start: &Bound<'_, PyAny>) -> PyResult<usize> {
        let start = self.within("start", start)?;
        self.with(|scheme| scheme.room(start))
    }

    fn source(&mut self, position: &Bound<'_, PyAny>) -> PyResult<usize> {
        let position = self.within("position", position)?;
        self.with(|scheme| scheme.source(position))
    }

    fn longest_from(
        &mut self,
        start: &Bound<'_, PyAny>,
        source: &Bound<'_, PyAny>,
    ) -> PyResult<usize> {
        let (start, source) = (self.within("start", start)?, self.within("source", source)?);
        self.with(|scheme| scheme.longest_from(start, source))
    }

    fn longest_at(&mut self, start: &Bound<'_, PyAny>) -> PyResult<Option<Pair>> {
        let start = self.within("start", start)?;
        self.with(|scheme| scheme.longest_at(start).map(pair))
    }

    fn place(&mut self, start: &Bound<'_, PyAny>, source: usize, len: usize) -> Result<()> {
        let start = self.within("start", start)?;
        Ok(self.with(|scheme| scheme.place(start, Match { source, len }))??)
    }

    fn finish(&mut self, notation: &Notation) -> Result<Parse> {
        let parse = self.0.with_dependent_mut(|_, it| unfinished(it.take()).map(|it| it.finish()));
        Parse::in_notation(parse??, notation)
    }
}
