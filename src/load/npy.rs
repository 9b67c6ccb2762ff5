//! A vector of integers or booleans, as `numpy.save` writes it.
//!
//! After the magic, a version and a length comes a Python dictionary such as
//! `{'descr': '<i4', 'fortran_order': False, 'shape': (3,), }`, and then the elements. The crates that
//! read it bring a parser of Python whose build needs a C compiler.

use std::io::{self, Read};

use super::binary;
use super::loaded::Loaded;
use crate::format::dtype::{Dtype, NPY_MAGIC, little_endian};
use crate::format::error::{FormatError, Result, excerpt};
use crate::format::{Notation, SymbolKind};

/// `input` starts with `head`, and has about `size` bytes.
pub(super) fn read(head: &[u8], input: &mut dyn Read, size: usize) -> Result<Loaded> {
    let (fields, header_len) = header(head)?;
    let dtype = dtype(field(&fields, "'descr':")?)?;
    let len = length(field(&fields, "'shape':(")?)?;
    io::copy(&mut input.take(header_len as u64), &mut io::sink())?;
    // The header is not believed about the memory to take.
    let loaded =
        binary::integers(input, size, dtype, Notation { dtype, ..SymbolKind::Npy.into() })?;
    match loaded.text().len() as u64 {
        found if found < len => Err(damaged(format!("it has {found} of its {len} elements"))),
        found if found > len => Err(FormatError::unsuitable(
            "more bytes follow the array; if they are further arrays, save them as one",
        )),
        _ => Ok(loaded),
    }
}

fn damaged(cause: impl ToString) -> FormatError {
    FormatError::damaged("NumPy", cause)
}

/// The dictionary, without white space and with one kind of quote, and where the elements start.
fn header(head: &[u8]) -> Result<(String, usize)> {
    let (len, rest) = match head.strip_prefix(NPY_MAGIC) {
        Some(&[1, 0, a, b, ref rest @ ..]) => (little_endian([a, b]), rest),
        Some(&[2 | 3, 0, a, b, c, d, ref rest @ ..]) => (little_endian([a, b, c, d]), rest),
        Some(_) => return Err(damaged("it has no header of version 1.0 to 3.0")),
        None => {
            let cause =
                "it is not a NumPy .npy file, as numpy.save writes; nor is a .npz or a pickle";
            let error = FormatError::unsuitable(cause);
            return Err(error.hint("symbols", ["u16", "u32", "u64"], "for what tofile writes"));
        }
    };
    let fields = rest.get(..len as usize).ok_or_else(|| damaged("it ends in its header"))?;
    let compact =
        String::from_utf8_lossy(fields).replace(char::is_whitespace, "").replace('"', "'");
    Ok((compact, head.len() - rest.len() + fields.len()))
}

/// The rest of the dictionary after `key`.
fn field<'a>(fields: &'a str, key: &str) -> Result<&'a str> {
    Ok(fields.split_once(key).ok_or_else(|| damaged(format!("its header has no {key}")))?.1)
}

fn dtype(descr: &str) -> Result<Dtype> {
    let name = descr.strip_prefix('\'').and_then(|name| name.split('\'').next()).unwrap_or(descr);
    name.parse().map_err(|_| {
        let what = match name.trim_start_matches(['<', '>', '|', '=']).chars().next() {
            Some('f' | 'c') => "floats",
            Some('O') => "pickled Python objects",
            Some('[' | 'V') => "structured records",
            _ => "strings, dates or other elements",
        };
        FormatError::unsuitable(format!(
            "the array holds {what} (dtype {}), not integers; save a.astype(int) if that is exact, \
             or else numpy.unique(a, return_inverse=True)[1]",
            excerpt(name)
        ))
    })
}

/// The number of elements of a vector. A row, a column and a scalar are vectors too.
fn length(shape: &str) -> Result<u64> {
    let axes = shape.split(')').next().unwrap_or_default();
    // Python 2 wrote `3L`.
    let lengths = axes.split_terminator(',').map(|axis| axis.trim_end_matches('L').parse().ok());
    let lengths: Option<Vec<u64>> = lengths.filter(|&length| length != Some(1)).collect();
    match lengths.ok_or_else(|| damaged("its shape is no tuple of lengths"))?[..] {
        [] => Ok(1),
        [length] => Ok(length),
        _ => Err(FormatError::unsuitable(format!(
            "the array is a matrix of shape ({:.60}), not a vector; save one row, or a.ravel()",
            axes.replace(',', ", ")
        ))),
    }
}
