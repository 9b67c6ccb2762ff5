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

    fn within(&self, name: &str, position: &Bound<'_, PyAny>) -> PyResult<usize> {
        within(&self.arrays, name, position)
    }
}

/// A builder is `None` once it is finished.
impl<T> Lease<Option<T>> {
    fn get(&mut self) -> PyResult<&mut T> {
        unfinished(self.value.as_mut())
    }
}

fn unfinished<T>(builder: Option<T>) -> PyResult<T> {
    builder.ok_or_else(|| PyValueError::new_err("it is finished; start another from the index"))
}

#[pyclass(module = "lzrr._native")]
pub struct PartialParse(Lease<Option<lzrr::PartialParse<'static, Arrays>>>);

#[pymethods]
impl PartialParse {
    #[new]
    fn new(index: &Index) -> Result<Self> {
        let control = lzrr::Control::new().with_threads(index.1);
        let blank = |arrays| Ok(Some(lzrr::PartialParse::new(arrays)?.with_control(&control)));
        Ok(Self(Lease::new(&index.0, blank)?))
    }

    fn copy(&mut self) -> Result<Self> {
        let copy = self.0.get()?.try_clone()?;
        Ok(Self(self.0.beside(Some(copy))))
    }

    fn position(&mut self) -> PyResult<usize> {
        Ok(self.0.get()?.position())
    }

    fn is_complete(&mut self) -> PyResult<bool> {
        Ok(self.0.get()?.is_complete())
    }

    fn __len__(&mut self) -> PyResult<usize> {
        Ok(self.0.get()?.phrases().len())
    }

    fn row(&mut self, number: usize) -> PyResult<Row> {
        row_at(self.0.get()?.phrases(), number)
    }

    fn source(&mut self, position: &Bound<'_, PyAny>) -> PyResult<usize> {
        let position = self.0.within("position", position)?;
        Ok(self.0.get()?.source(position))
    }

    fn longest_from(&mut self, source: &Bound<'_, PyAny>) -> PyResult<usize> {
        let source = self.0.within("source", source)?;
        Ok(self.0.get()?.longest_from(source))
    }

    fn longest_phrase(&mut self) -> PyResult<Option<Row>> {
        Ok(self.0.get()?.longest_phrase().map(row))
    }

    fn longest_phrases(this: &Bound<'_, Self>) -> PyResult<Ties> {
        let mut partial = this.try_borrow_mut()?;
        let walk = TieWalk::new(partial.0.get()?);
        Ok(Ties { walk: partial.0.beside(walk), partial: this.clone().unbind() })
    }

    fn push(&mut self, row: Row) -> Result<()> {
        Ok(self.0.get()?.push(phrase(row))?)
    }

    fn checkpoint(&mut self) -> PyResult<Checkpoint> {
        Ok(Checkpoint(self.0.get()?.checkpoint()))
    }

    fn roll_back(&mut self, checkpoint: &Checkpoint) -> Result<()> {
        Ok(self.0.get()?.roll_back(&checkpoint.0)?)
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
        let tie = walk.next(self.partial.try_borrow_mut(py).map_err(PyErr::from)?.0.get()?)?;
        if tie.is_none() {
            self.walk.value = None;
        }
        Ok(tie.map(row))
    }
}

#[pyclass(module = "lzrr._native")]
pub struct Scheme(Lease<Option<lzrr::Scheme<'static, Arrays>>>);

#[pymethods]
impl Scheme {
    #[new]
    fn new(index: &Index) -> Result<Self> {
        Ok(Self(Lease::new(&index.0, |arrays| lzrr::Scheme::new(arrays).map(Some))?))
    }

    /// Starts again from `parse`. The old scheme goes first, so that both are never in memory.
    fn load(&mut self, parse: &Parse) -> Result<()> {
        self.0.value = None;
        let loaded = |arrays| lzrr::Scheme::from_parse(arrays, parse.stored.parse()).map(Some);
        self.0 = Lease::new(&self.0.arrays, loaded)?;
        Ok(())
    }

    fn copy(&mut self) -> Result<Self> {
        let copy = self.0.get()?.try_clone()?;
        Ok(Self(self.0.beside(Some(copy))))
    }

    fn size(&mut self) -> PyResult<usize> {
        Ok(self.0.get()?.size())
    }

    fn copies(&mut self) -> PyResult<Vec<(usize, Pair)>> {
        Ok(self.0.get()?.copies().map(|(start, copy)| (start, pair(copy))).collect())
    }

    fn copy_at(&mut self, position: &Bound<'_, PyAny>) -> PyResult<Option<(usize, Pair)>> {
        let position = self.0.within("position", position)?;
        Ok(self.0.get()?.copy_at(position).map(|(start, copy)| (start, pair(copy))))
    }

    fn room(&mut self, start: &Bound<'_, PyAny>) -> PyResult<usize> {
        let start = self.0.within("start", start)?;
        Ok(self.0.get()?.room(start))
    }

    fn source(&mut self, position: &Bound<'_, PyAny>) -> PyResult<usize> {
        let position = self.0.within("position", position)?;
        Ok(self.0.get()?.source(position))
    }

    fn longest_from(
        &mut self,
        start: &Bound<'_, PyAny>,
        source: &Bound<'_, PyAny>,
    ) -> PyResult<usize> {
        let (start, source) = (self.0.within("start", start)?, self.0.within("source", source)?);
        Ok(self.0.get()?.longest_from(start, source))
    }

    fn longest_at(&mut self, start: &Bound<'_, PyAny>) -> PyResult<Option<Pair>> {
        let start = self.0.within("start", start)?;
        Ok(self.0.get()?.longest_at(start).map(pair))
    }

    fn place(&mut self, start: &Bound<'_, PyAny>, source: usize, len: usize) -> Result<()> {
        let start = self.0.within("start", start)?;
        Ok(self.0.get()?.place(start, Match { source, len })?)
    }

    fn remove(&mut self, start: &Bound<'_, PyAny>) -> Result<Pair> {
        let start = self.0.within("start", start)?;
        Ok(pair(self.0.get()?.remove(start)?))
    }

    fn move_cut(&mut self, position: &Bound<'_, PyAny>, to: usize) -> Result<()> {
        let position = self.0.within("position", position)?;
        Ok(self.0.get()?.move_cut(position, to)?)
    }

    fn checkpoint(&mut self) -> PyResult<Checkpoint> {
        Ok(Checkpoint(self.0.get()?.checkpoint()))
    }

    fn roll_back(&mut self, checkpoint: &Checkpoint) -> Result<()> {
        Ok(self.0.get()?.roll_back(&checkpoint.0)?)
    }

    fn finish(&mut self, notation: &Notation) -> Result<Parse> {
        Parse::in_notation(unfinished(self.0.value.take())?.finish()?, notation)
    }
}
