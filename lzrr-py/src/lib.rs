//! `lzrr._native`: the library's calls in plain values, for the Python package beside it.
//!
//! That package has the public names and their docs, and `_native.pyi` describes this module to it.
//! Symbols cross as the library's unsigned numbers. Python keeps track of what they stand for.
#![cfg_attr(not(test), warn(unused_crate_dependencies))]

mod buffer;
mod builders;
mod caller;
mod failure;
mod files;
mod function;
mod index;
mod job;
mod optima;
mod parse;
mod search;
mod tables;
mod text;
mod worker;

use std::ffi::OsString;

use lzrr::catalogue::Call;
use pyo3::prelude::*;

/// Runs the `lzrr` command, which takes over the process's signals, and gives its exit status.
#[pyfunction]
fn command(py: Python<'_>, arguments: Vec<OsString>) -> u8 {
    py.detach(|| lzrr::cli::run(&lzrr::Catalogue::new(), arguments))
}

#[pyfunction]
fn is_name(name: &str) -> bool {
    Call::is_name(name)
}

/// The calls that commas separate in `names`.
#[pyfunction]
fn calls(names: &str) -> failure::Result<Vec<String>> {
    Ok(Call::list(names)?.iter().map(Call::to_string).collect())
}

#[pymodule]
mod _native {
    #[pymodule_export]
    use super::{
        builders::{Checkpoint, PartialParse, Scheme, Ties},
        calls, command,
        files::write_file,
        index::{Candidates, Index},
        is_name,
        job::Job,
        optima::Optima,
        parse::{Parse, draw},
        search::{check_parser, generate, search, separate},
        tables::{compare, lines, measure},
        text::{Notation, Text},
        worker::Worker,
    };

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}
