//! The index that a Python function gets.

use std::sync::{Arc, OnceLock};

use lzrr::catalogue::{AnyText, DynMeasure, Subject};
use lzrr::index::{ArrayIndex, ranked_as, sort::SuffixTable};
use lzrr::{Control, Match, Measure, RankedIndex, SuffixIndex, Value, support};
use lzrr_core::internal::Counted;
use pyo3::exceptions::{PyIndexError, PyOverflowError, PyTypeError};
use pyo3::prelude::*;
use pyo3::types::PyBytes;

use crate::buffer;
use crate::text::Notation;

/// Python may keep an index past the call, so this one owns all that it reads.
pub type Arrays = Counted<Uncounted>;
type Uncounted = ArrayIndex<u64, u32, SuffixTable>;

/// A source and a length.
pub type Pair = (usize, usize);

pub fn pair(found: Match) -> Pair {
    (found.source, found.len)
}

/// The argument called `name`, if it is a position of the text.
pub fn within(arrays: &Arrays, name: &str, position: &Bound<'_, PyAny>) -> PyResult<usize> {
    let len = arrays.len();
    match position.extract::<usize>() {
        Ok(position) if position < len => Ok(position),
        Err(error) if !error.is_instance_of::<PyOverflowError>(position.py()) => {
            let found = position.get_type().name()?;
            Err(PyTypeError::new_err(format!("{name} must be a whole number, not {found}")))
        }
        _ => Err(PyIndexError::new_err(format!(
            "there is no position {position} in a text of {len} symbols"
        ))),
    }
}

#[pyclass(frozen, module = "lzrr._native")]
pub struct Index(
    pub Arc<Arrays>,
    /// The threads that a builder on it may take.
    pub usize,
);

impl Index {
    /// Reads the arrays off the subject's own index, in one walk.
    pub fn of(subject: &Subject, control: &Control) -> lzrr::Result<Self> {
        let reader = ArrayReader { text: subject.text(), arrays: OnceLock::new() };
        reader.measure_subject(subject, control)?;
        let arrays = reader.arrays.into_inner().expect("a walk that succeeds leaves arrays");
        Ok(Self(Arc::new(arrays), control.threads()))
    }

    fn column<'py>(
        &self,
        py: Python<'py>,
        entry: fn(&Uncounted, usize) -> usize,
    ) -> PyResult<Bound<'py, PyBytes>> {
        self.0.internals().tally.inspect(|tally| tally.add_steps(self.0.len()));
        let entries = (0..self.0.len()).map(|at| entry(&self.0.index, at) as i64);
        buffer::integers(py, self.0.len(), entries)
    }
}

/// Reads the arrays. It is a `Measure` only so that it can run on any type of index.
struct ArrayReader<'a> {
    text: &'a AnyText,
    arrays: OnceLock<Arrays>,
}

impl Measure for ArrayReader<'_> {
    fn measure<I: SuffixIndex>(&self, index: &I, control: &Control) -> lzrr::Result<Value> {
        let mut symbols = support::with_capacity(self.text.len(), "the text")?;
        symbols.extend(self.text.symbols());
        // The function is charged with what it asks of the arrays, and not with this walk.
        let (tally, walk) = (index.internals().tally, || ranked_as(index, symbols.into(), control));
        let index = match tally {
            Some(tally) => tally.count_as(0, walk),
            None => walk(),
        }?;
        let arrays = Counted { index, tally: tally.cloned() };
        Ok(self.arrays.get_or_init(|| arrays).len().into())
    }
}

#[pymethods]
impl Index {
    fn __len__(&self) -> usize {
        self.0.len()
    }

    /// The text's file.
    fn file<'py>(&self, py: Python<'py>, notation: &Notation) -> PyResult<Bound<'py, PyBytes>> {
        buffer::written(py, |out| notation.0.write(self.0.text().iter().copied(), out))
    }

    fn suffix_array<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        self.column(py, Uncounted::suffix_at)
    }

    fn ranks<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        self.column(py, Uncounted::rank_of)
    }

    fn lcp<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyBytes>> {
        self.column(py, Uncounted::lcp_at)
    }

    fn candidates(&self, position: &Bound<'_, PyAny>) -> PyResult<Candidates> {
        let position = within(&self.0, "position", position)?;
        Ok(Candidates(OwnedCandidates::new(Arc::clone(&self.0), |arrays| {
            arrays.candidates(position)
        })))
    }

    fn previous(&self, position: &Bound<'_, PyAny>) -> PyResult<Option<Pair>> {
        Ok(self.0.phi(within(&self.0, "position", position)?).map(pair))
    }

    fn next(&self, position: &Bound<'_, PyAny>) -> PyResult<Option<Pair>> {
        let step = self.0.next(self.0.cursor(within(&self.0, "position", position)?));
        Ok(step.map(|(cursor, lcp)| (self.0.position(cursor), lcp)))
    }

    fn longest_previous(&self, position: &Bound<'_, PyAny>) -> PyResult<Option<Pair>> {
        Ok(self.0.longest_previous(within(&self.0, "position", position)?).map(pair))
    }

    fn longest_next(&self, position: &Bound<'_, PyAny>) -> PyResult<Option<Pair>> {
        Ok(self.0.longest_next(within(&self.0, "position", position)?).map(pair))
    }
}

type BorrowedCandidates<'a> = lzrr::Candidates<'a, Arrays>;

self_cell::self_cell!(
    struct OwnedCandidates {
        owner: Arc<Arrays>,
        #[not_covariant]
        dependent: BorrowedCandidates,
    }
);

#[pyclass(module = "lzrr._native")]
pub struct Candidates(OwnedCandidates);

#[pymethods]
impl Candidates {
    fn __iter__(this: PyRef<'_, Self>) -> PyRef<'_, Self> {
        this
    }

    fn __next__(&mut self) -> Option<Pair> {
        self.0.with_dependent_mut(|_, walk| walk.next()).map(pair)
    }
}
