//! Bytes from Python and back.
#![allow(unsafe_code)]

use lzrr::{Text, support};
use pyo3::buffer::PyUntypedBuffer;
use pyo3::exceptions::PyBufferError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyMemoryView};

use crate::failure::Result;

/// The bytes of a buffer, where nothing can change them: a change could crash the suffix sorter.
///
/// Only `bytes`, and a `memoryview` of them, are read in place. A read-only flag proves nothing, and
/// nor does a NumPy array's `base`: an unpickled array writes into the `bytes` that it came from.
pub fn frozen(object: &Bound<'_, PyAny>) -> Result<Text> {
    let view = PyMemoryView::from(object)?;
    let buffer = Buffer(PyUntypedBuffer::get(&view)?);
    if !buffer.0.is_c_contiguous() {
        return Err(PyBufferError::new_err("the buffer has gaps; pass a copy of it").into());
    }
    if view.getattr("obj")?.is_instance_of::<PyBytes>() {
        return Ok(Text::from_owner(buffer));
    }
    // The interpreter lock is held, so no other thread can free the memory during the copy.
    let mut copy = support::with_capacity(buffer.0.len_bytes(), "a copy of the text")?;
    copy.extend_from_slice(buffer.as_ref());
    Ok(copy.into())
}

/// The contiguous memory of a Python object.
struct Buffer(PyUntypedBuffer);

impl AsRef<[u8]> for Buffer {
    fn as_ref(&self) -> &[u8] {
        match self.0.len_bytes() {
            0 => &[],
            // SAFETY: a contiguous buffer is that many bytes, which stay until it is released.
            len => unsafe { std::slice::from_raw_parts(self.0.buf_ptr().cast(), len) },
        }
    }
}

/// As `PyBytes::new`, but a lack of memory is a `MemoryError`.
pub fn bytes<'py>(py: Python<'py>, content: &[u8]) -> PyResult<Bound<'py, PyBytes>> {
    PyBytes::new_with(py, content.len(), |room| {
        room.copy_from_slice(content);
        Ok(())
    })
}

/// The `count` integers of `values`, as native `int64`.
pub fn integers(
    py: Python<'_>,
    count: usize,
    values: impl Iterator<Item = i64>,
) -> PyResult<Bound<'_, PyBytes>> {
    PyBytes::new_with(py, count * size_of::<i64>(), |room| {
        for (cell, value) in room.as_chunks_mut().0.iter_mut().zip(values) {
            *cell = value.to_ne_bytes();
        }
        Ok(())
    })
}

/// What `write` writes. It runs twice, so that the only large allocation is Python's.
pub fn written<'py>(
    py: Python<'py>,
    write: impl Fn(&mut dyn std::io::Write) -> std::io::Result<()> + Sync,
) -> PyResult<Bound<'py, PyBytes>> {
    let mut counter = Counter(0);
    py.detach(|| write(&mut counter))?;
    PyBytes::new_with(py, counter.0, |mut room| Ok(py.detach(|| write(&mut room))?))
}

struct Counter(usize);

impl std::io::Write for Counter {
    fn write(&mut self, bytes: &[u8]) -> std::io::Result<usize> {
        self.0 += bytes.len();
        Ok(bytes.len())
    }

    fn flush(&mut self) -> std::io::Result<()> {
        Ok(())
    }
}
