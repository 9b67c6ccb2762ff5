//! The two ways to build a parse that cannot be invalid.

use std::sync::Arc;

use lzrr::Match;
use lzrr::parsers::internal::TieWalk;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::failure::Result;
use crate::index::{Arrays, Index, Pair, pair, within};
use crate::parse::{Parse, Row, phrase, row, row_at};
use crate::text::Notation;

/// A moment to which the `PartialParse` or the `Scheme` that gave it can roll back.
#[pyclass(frozen, module = "lzrr._native")]
pub struct Checkpoint(lzrr::Checkpoint);

/// A value that borrows the arrays, together with a share in them.
///
/// `self_cell` cannot serve here: a copy or a tie walk has the lifetime of the builder that it came
/// from, and must be able to outlive it. So the borrow is `'static` in name. The invariant of this
/// module is that whatever has that lifetime is kept only in a `Lease` on the same arrays.
struct Lease<T> {
    /// Fields are dropped in order, so this goes before the arrays.
    value: T,
    arrays: Arc<Arrays>,
}

impl<T> Lease<T> {
    fn new(
        arrays: &Arc<Arrays>,
        make: impl FnOnce(&'static Arrays) -> lzrr::Result<T>,
    ) -> lzrr::Result<Self> {
        // SAFETY: the arrays stay where they are while a share is held, and see the invariant.
        #[expect(unsafe_code)]
        let borrowed = unsafe { &*Arc::as_ptr(arrays) };
        Ok(Self { value: make(borrowed)?, arrays: Arc::clone(arrays) })
    }

    /// A lease for a value that was made from this one's.
    fn beside<U>(&self, value: U) -> Lease<U> {
        Lease { value, arrays: Arc::clone(&self.arrays) }
    }
}

/// A builder is `None` once it is finished.
fn unfinished<T>(builder: Option<T>) -> PyResult<T> {
    builder.ok_or_else(|| PyValueError::new_err("it is finished; start another from the index"))
}

type LeftToRight = lzrr::PartialParse<'static, Arrays>;

#[pyclass(module = "lzrr._native")]
pub struct PartialParse(Lease<Option<LeftToRight>>);

impl PartialParse {
    fn get(&mut self) -> PyResult<&mut LeftToRight> {
        unfinished(self.0.value.as_mut())
    }
}

#[pymethods]
impl PartialParse {
    #[new]
    fn new(index: &Index) -> Result<Self> {
        let control = lzrr::Control::new().with_threads(index.1);
        let blank = |arrays| Ok(Some(lzrr::PartialParse::new(arrays)?.with_control(&control)));
        Ok(Self(Lease::new(&index.0, blank)?))
    }

    fn copy(&mut self) -> Result<Self> {
        let copy = self.get()?.try_clone()?;
        Ok(Self(self.0.beside(Some(copy))))
    }

    fn position(&mut self) -> PyResult<usize> {
        Ok(self.get()?.position())
    }

    fn is_complete(&mut self) -> PyResult<bool> {
        Ok(self.get()?.is_complete())
    }

    fn __len__(&mut self) -> PyResult<usize> {
        Ok(self.get()?.phrases().len())
    }

    fn row(&mut self, number: usize) -> PyResult<Row> {
        row_at(self.get()?.phrases(), number)
    }

    fn source(&mut self, position: &Bound<'_, PyAny>) -> PyResult<usize> {
        let position = within(&self.0.arrays, "position", position)?;
        Ok(self.get()?.source(position))
    }

    fn longest_from(&mut self, source: &Bound<'_, PyAny>) -> PyResult<usize> {
        let source = within(&self.0.arrays, "source", source)?;
        Ok(self.get()?.longest_from(source))
    }

    fn longest_phrase(&mut self) -> PyResult<Option<Row>> {
        Ok(self.get()?.longest_phrase().map(row))
    }

    fn longest_phrases(this: &Bound<'_, Self>) -> PyResult<Ties> {
        let mut partial = this.try_borrow_mut()?;
        let walk = TieWalk::new(partial.get()?);
        Ok(Ties { walk: partial.0.beside(walk), partial: this.clone().unbind() })
    }

    fn push(&mut self, row: Row) -> Result<()> {
        Ok(self.get()?.push(phrase(row))?)
    }

    fn checkpoint(&mut self) -> PyResult<Checkpoint> {
        Ok(Checkpoint(self.get()?.checkpoint()))
    }

    fn roll_back(&mut self, checkpoint: &Checkpoint) -> Result<()> {
        Ok(self.get()?.roll_back(&checkpoint.0)?)
    }

    fn finish(&mut self, notation: &Notation) -> Result<Parse> {
        Parse::in_notation(unfinished(self.0.value.take())?.finish()?, notation)
    }
}

#[pyclass(module = "lzrr._native")]
pub struct Ties {
    /// `None` once it has ended, so that it holds no checkpoint.
    walk: Lease<Option<TieWalk<'static, Arrays>>>,
    partial: Py<PartialParse>,
}

#[pymethods]
impl Ties {
    fn __iter__(this: PyRef<'_, Self>) -> PyRef<'_, Self> {
        this
    }

    fn __next__(&mut self, py: Python<'_>) -> Result<Option<Row>> {
        let Some(walk) = &mut self.walk.value else { return Ok(None) };
        let tie = walk.next(self.partial.try_borrow_mut(py).map_err(PyErr::from)?.get()?)?;
        if tie.is_none() {
            self.walk.value = None;
        }
        Ok(tie.map(row))
    }
}

type Anywhere = lzrr::Scheme<'static, Arrays>;

#[pyclass(module = "lzrr._native")]
pub struct Scheme(Lease<Option<Anywhere>>);

impl Scheme {
    fn get(&mut self) -> PyResult<&mut Anywhere> {
        unfinished(self.0.value.as_mut())
    }

    fn within(&self, name: &str, position: &Bound<'_, PyAny>) -> PyResult<usize> {
        within(&self.0.arrays, name, position)
    }
}

#[pymethods]
impl Scheme {
    #[new]
    fn new(index: &Index) -> Result<Self> {
        Ok(Self(Lease::new(&index.0, |arrays| lzrr::Scheme::new(arrays).map(Some))?))
    }

    fn copy(&mut self) -> Result<Self> {
        let copy = self.get()?.try_clone()?;
        Ok(Self(self.0.beside(Some(copy))))
    }

    fn size(&mut self) -> PyResult<usize> {
        Ok(self.get()?.size())
    }

    fn room(&mut self, start: &Bound<'_, PyAny>) -> PyResult<usize> {
        let start = self.within("start", start)?;
        Ok(self.get()?.room(start))
    }

    fn source(&mut self, position: &Bound<'_, PyAny>) -> PyResult<usize> {
        let position = self.within("position", position)?;
        Ok(self.get()?.source(position))
    }

    fn longest_from(
        &mut self,
        start: &Bound<'_, PyAny>,
        source: &Bound<'_, PyAny>,
    ) -> PyResult<usize> {
        let (start, source) = (self.within("start", start)?, self.within("source", source)?);
        Ok(self.get()?.longest_from(start, source))
    }

    fn longest_at(&mut self, start: &Bound<'_, PyAny>) -> PyResult<Option<Pair>> {
        let start = self.within("start", start)?;
        Ok(self.get()?.longest_at(start).map(pair))
    }

    fn place(&mut self, start: &Bound<'_, PyAny>, source: usize, len: usize) -> Result<()> {
        let start = self.within("start", start)?;
        Ok(self.get()?.place(start, Match { source, len })?)
    }

    fn remove(&mut self, start: &Bound<'_, PyAny>) -> Result<Pair> {
        let start = self.within("start", start)?;
        Ok(pair(self.get()?.remove(start)?))
    }

    fn checkpoint(&mut self) -> PyResult<Checkpoint> {
        Ok(Checkpoint(self.get()?.checkpoint()))
    }

    fn roll_back(&mut self, checkpoint: &Checkpoint) -> Result<()> {
        Ok(self.get()?.roll_back(&checkpoint.0)?)
    }

    fn finish(&mut self, notation: &Notation) -> Result<Parse> {
        Parse::in_notation(unfinished(self.0.value.take())?.finish()?, notation)
    }
}
