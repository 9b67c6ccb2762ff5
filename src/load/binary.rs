//! Integers of a fixed width, one after another, and UTF-8 characters.

use std::io::Read;

use lzrr_core::{Text, support};

use super::input::for_each_block;
use super::integers::Integers;
use super::loaded::Loaded;
use crate::format::dtype::{Dtype, little_endian};
use crate::format::error::{FormatError, Result};
use crate::format::{Notation, SymbolKind};

/// Reads integers in the layout `dtype`, from about `size` bytes.
pub(super) fn integers(
    input: &mut dyn Read,
    size: usize,
    dtype: Dtype,
    notation: Notation,
) -> Result<Loaded> {
    let width = dtype.width();
    let mut integers = Integers::with_capacity(size / width, width)?;
    let (mut batch, mut size) = (Vec::new(), 0);
    for_each_block(input, |block| {
        size += block.len();
        block.chunks(1 << 12).try_for_each(|bytes| {
            match width {
                1 => convert::<1>(bytes, dtype, &mut batch),
                2 => convert::<2>(bytes, dtype, &mut batch),
                4 => convert::<4>(bytes, dtype, &mut batch),
                _ => convert::<8>(bytes, dtype, &mut batch),
            }
            integers.extend(&batch)
        })
    })?;
    if size % width > 0 {
        return Err(FormatError::unsuitable(format!(
            "the symbol at offset {} is cut short: the file is truncated, or its symbols are not \
             {width} bytes wide",
            size - size % width
        )));
    }
    integers.finish(notation, dtype.range().contains(&-1))
}

/// Fills `batch` with the whole integers of `bytes`, in two's complement.
fn convert<const WIDTH: usize>(bytes: &[u8], dtype: Dtype, batch: &mut Vec<u64>) {
    batch.clear();
    let elements = bytes.as_chunks::<WIDTH>().0.iter();
    batch.extend(elements.map(|&element| dtype.value(little_endian(element)) as u64));
}

pub(super) fn code_points(bytes: &[u8]) -> Result<Loaded> {
    let text = str::from_utf8(bytes).map_err(|error| {
        let offset = error.valid_up_to();
        let error = FormatError::unsuitable(format!("invalid UTF-8 at byte offset {offset}"));
        match bytes {
            [0xff, 0xfe, ..] => error.hint("symbols", [SymbolKind::U16], "to read UTF-16"),
            _ => error.hint("symbols", [SymbolKind::U8], "to parse its bytes, or convert it"),
        }
    })?;
    let mut symbols = support::with_capacity(text.chars().count(), "the text")?;
    symbols.extend(text.chars().map(u32::from));
    Ok(Loaded::new(Text::from(symbols).into(), SymbolKind::Utf8.into()))
}
