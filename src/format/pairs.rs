//! The `pairs` format: two little-endian `u64` a phrase.

use std::io::{self, Write};

use lzrr_core::{Parse, Phrase, support};

use super::error::{FormatError, Result};
use super::kinds::Format;
use super::stored::{Stored, copy};

pub(super) const RECORD: usize = 16;
/// In place of a length, marks a literal.
const LITERAL: u64 = u64::MAX;

fn records(file: &[u8]) -> impl Iterator<Item = [u64; 2]> {
    file.as_chunks::<8>().0.as_chunks::<2>().0.iter().map(|record| record.map(u64::from_le_bytes))
}

/// Every valid parse but the empty one has a literal, and no Unicode text has its mark.
pub(super) fn has_literal(file: &[u8]) -> bool {
    records(file).any(|[_, len]| len == LITERAL)
}

pub(super) fn read(file: &[u8]) -> Result<Stored> {
    if !file.len().is_multiple_of(RECORD) {
        return Err(FormatError::Truncated { format: Format::Pairs, size: file.len() });
    }
    let mut phrases = support::with_capacity(file.len() / RECORD, "the phrases")?;
    phrases.extend(records(file).map(|record| match record {
        [symbol, LITERAL] => Phrase::Literal(symbol),
        [source, len] => copy(source, len),
    }));
    Ok(Stored::of_bits(Parse::new(phrases)?))
}

pub(super) fn write(stored: &Stored, out: &mut impl Write) -> io::Result<()> {
    stored.parse.phrases().iter().try_for_each(|&phrase| {
        let record = match phrase {
            Phrase::Literal(symbol) => [stored.notation.value(symbol) as u64, LITERAL],
            Phrase::Copy { source, len } => [source as u64, len as u64],
        };
        out.write_all(record.map(u64::to_le_bytes).as_flattened())
    })
}
