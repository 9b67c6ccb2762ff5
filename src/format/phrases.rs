//! From the pairs and triples of a typed parse to phrases.

use lzrr_core::{Parse, Phrase, support};

use super::error::{FormatError, Result};
use super::notation::Signs;
use super::stored::Stored;

/// A copy as a file gives it. What `usize` cannot hold is out of range anyway.
pub(super) fn copy(source: u64, len: u64) -> Phrase<u64> {
    let narrow = |value: u64| value.try_into().unwrap_or(usize::MAX);
    Phrase::Copy { source: narrow(source), len: narrow(len) }
}

/// The copy of a triple (distance, length, next symbol) that starts at `position`.
pub fn copy_back(position: usize, distance: u64, len: u64) -> Result<Phrase<u64>> {
    match (position as u64).checked_sub(distance) {
        Some(source) if distance > 0 => Ok(copy(source, len)),
        _ => Err(FormatError::unsuitable(format!(
            "the distance {distance} at position {position} leads to no earlier symbol; a distance \
             counts back from 1, and comes before the length"
        ))),
    }
}

/// The phrases read so far, with negative literals in two's complement.
#[derive(Default)]
pub(super) struct PhraseList {
    pub phrases: Vec<Phrase<u64>>,
    pub text_len: usize,
    signs: Signs,
    /// The first literal that was written (symbol, 0).
    pub first_zero_length: Option<usize>,
    has_other_literal: bool,
}

impl PhraseList {
    pub fn push(&mut self, phrase: Phrase<u64>) -> Result<()> {
        self.text_len = self.text_len.saturating_add(phrase.len());
        Ok(support::push(&mut self.phrases, phrase, "the phrases")?)
    }

    pub fn push_literal(&mut self, value: i128) -> Result<()> {
        self.has_other_literal = true;
        let symbol = self.signs.admit(value)?;
        self.push(Phrase::Literal(symbol))
    }

    /// Takes (source, length), (-1, symbol) or (symbol, 0).
    pub fn push_pair(&mut self, first: i128, second: i128) -> Result<()> {
        match (first, second, u64::try_from(first), u64::try_from(second)) {
            (-1, value, ..) => self.push_literal(value),
            (value, 0, ..) => {
                self.first_zero_length.get_or_insert(self.phrases.len());
                let symbol = self.signs.admit(value)?;
                self.push(Phrase::Literal(symbol))
            }
            (.., Ok(source), Ok(len)) => self.push(copy(source, len)),
            _ => Err(FormatError::unsuitable("a pair is (source, length) or (-1, symbol)")),
        }
    }

    pub fn finish(mut self) -> Result<Stored> {
        // Beside literals of another form, a length of 0 is a mistake, which `Parse` reports.
        if let Some(number) = self.first_zero_length.filter(|_| self.has_other_literal) {
            self.phrases[number] = copy(0, 0);
        }
        Ok(Stored::of_numbers(Parse::new(self.phrases)?, self.signs.has_negative))
    }
}
