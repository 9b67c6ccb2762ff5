//! Binary pairs of little-endian numbers: the `pairs` format, and those of LZ77 factorisers.

use std::io::{self, Write};

use lzrr_core::{Parse, Phrase, support};

use super::Format;
use super::dtype::little_endian;
use super::error::{FormatError, Result};
use super::phrases::copy;
use super::stored::Stored;

/// In place of a length, marks a literal of the `pairs` format.
const LITERAL: u64 = u64::MAX;

fn records<const WIDTH: usize>(file: &[u8]) -> impl Iterator<Item = [u64; 2]> {
    file.as_chunks::<WIDTH>().0.as_chunks::<2>().0.iter().map(|record| record.map(little_endian))
}

/// Every valid parse but the empty one has a literal, and no Unicode text has its mark.
pub(super) fn has_literal(file: &[u8]) -> bool {
    records::<8>(file).any(|[_, len]| len == LITERAL)
}

pub(super) fn read(file: &[u8]) -> Result<Stored> {
    read_marked::<8>(file, LITERAL)
}

/// Reads numbers of `WIDTH` bytes, with (symbol, 0) for a literal.
pub(super) fn read_lz77<const WIDTH: usize>(file: &[u8]) -> Result<Stored> {
    read_marked::<WIDTH>(file, 0)
}

fn read_marked<const WIDTH: usize>(file: &[u8], literal: u64) -> Result<Stored> {
    let (size, record) = (file.len(), 2 * WIDTH);
    if !size.is_multiple_of(record) {
        let cause = format!("it is truncated: its {size} bytes are no multiple of {record}");
        return Err(hint_at_widths(FormatError::unsuitable(cause)));
    }
    let mut phrases = support::with_capacity(size / record, "the phrases")?;
    phrases.extend(records::<WIDTH>(file).map(|[first, len]| match len == literal {
        true => Phrase::Literal(first),
        false => copy(first, len),
    }));
    if size > 0 && phrases.iter().all(|phrase| phrase.source().is_some()) {
        return Err(hint_at_widths(FormatError::unsuitable("it has no literal")));
    }
    Ok(Stored::of_bits(Parse::new(phrases)?))
}

/// A file of binary pairs does not state the width of its numbers, so the user has to.
pub(super) fn hint_at_widths(error: FormatError) -> FormatError {
    let FormatError::Unsuitable { .. } = error else { return error };
    let formats = [Format::Pairs32, Format::Pairs40, Format::Pairs64];
    error.hint(
        "from-format",
        formats,
        "for binary pairs of that width in which a literal is (symbol, 0)",
    )
}

pub(super) fn write(stored: &Stored, out: &mut impl Write) -> io::Result<()> {
    stored.parse().phrases().iter().try_for_each(|&phrase| {
        let record = match phrase {
            Phrase::Literal(symbol) => [stored.notation().value(symbol) as u64, LITERAL],
            Phrase::Copy { source, len } => [source as u64, len as u64],
        };
        out.write_all(record.map(u64::to_le_bytes).as_flattened())
    })
}
