//! Writing files, by the library's rules.

use std::path::PathBuf;

use lzrr::output::Output;
use pyo3::prelude::*;

use crate::failure::{Failure, Result};

/// Makes `content` the file at `path`, with no wider permissions than any of `inputs`.
#[pyfunction]
pub fn write_file(
    py: Python<'_>,
    path: PathBuf,
    content: &[u8],
    inputs: Vec<PathBuf>,
) -> Result<()> {
    let write =
        || Output::prepare(&path, true)?.no_wider_than(&inputs).write(|out| out.write_all(content));
    py.detach(write).map_err(|error| match error.raw_os_error() {
        Some(_) => Failure::in_file(&path.to_string_lossy(), error.into()),
        None => PyErr::from(error).into(),
    })
}
