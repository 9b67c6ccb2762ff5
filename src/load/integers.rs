//! A growing text of integers, held at the narrowest width that they have needed so far.

use lzrr_catalogue::AnyText;
use lzrr_core::{Control, Text, support};

use super::loaded::Loaded;
use crate::format::SymbolKind;
use crate::format::error::{FormatError, Result, excerpt};
use crate::format::notation::{Notation, SIGN, Signs};
use crate::format::tuples::is_spreadsheet_error;

const WHAT: &str = "the text";

/// A negative number is held in two's complement, and so at 64 bits.
pub(super) enum Integers {
    Bytes(Vec<u8>),
    Narrow(Vec<u32>),
    Wide(Vec<u64>),
}

impl Integers {
    /// With room for `count` numbers that took `width` bytes each in their file.
    pub fn with_capacity(count: usize, width: usize) -> Result<Self> {
        Ok(match width {
            1 => Self::Bytes(support::with_capacity(count, WHAT)?),
            _ => Self::Narrow(support::with_capacity(count, WHAT)?),
        })
    }

    #[inline]
    pub fn extend(&mut self, numbers: &[u64]) -> Result<()> {
        let bits = numbers.iter().fold(0, |bits, number| bits | number);
        match self {
            Self::Bytes(held) if bits > u8::MAX.into() => *self = Self::Wide(widened(held)?),
            Self::Narrow(held) if bits > u32::MAX.into() => *self = Self::Wide(widened(held)?),
            _ => {}
        }
        match self {
            Self::Bytes(held) => append(held, numbers, |number| number as u8),
            Self::Narrow(held) => append(held, numbers, |number| number as u32),
            Self::Wide(held) => append(held, numbers, |number| number),
        }
    }

    /// The text. If `may_be_negative`, a number with its top bit set is negative.
    pub fn finish(self, mut notation: Notation, may_be_negative: bool) -> Result<Loaded> {
        let text = match self {
            Self::Bytes(held) => fitted(held).into(),
            Self::Narrow(held) => fitted(held).into(),
            Self::Wide(mut held) => {
                held.shrink_to_fit();
                notation.is_signed = may_be_negative && held.iter().any(|&bits| bits >= SIGN);
                if notation.is_signed {
                    held.iter_mut().for_each(|bits| *bits ^= SIGN);
                }
                AnyText::from_u64s(held)?
            }
        };
        Ok(Loaded::new(text, notation))
    }
}

#[inline]
fn append<T>(held: &mut Vec<T>, numbers: &[u64], narrow: impl Fn(u64) -> T) -> Result<()> {
    support::reserve(held, numbers.len(), WHAT)?;
    held.extend(numbers.iter().map(|&number| narrow(number)));
    Ok(())
}

#[cold]
fn widened<T: Copy + Into<u64>>(held: &mut Vec<T>) -> Result<Vec<u64>> {
    let capacity = held.capacity();
    held.shrink_to_fit();
    let mut wide = support::with_capacity(capacity, WHAT)?;
    wide.extend(held.iter().map(|&number| number.into()));
    Ok(wide)
}

fn fitted<T>(mut held: Vec<T>) -> Text<T> {
    held.shrink_to_fit();
    held.into()
}

/// A growing text of typed integers.
pub(super) struct Decimals {
    integers: Integers,
    signs: Signs,
    pub count: usize,
}

impl Decimals {
    pub fn new() -> Self {
        Self { integers: Integers::Narrow(Vec::new()), signs: Signs::default(), count: 0 }
    }

    #[inline]
    pub fn push(&mut self, value: i128) -> Result<()> {
        self.count += 1;
        self.integers.extend(&[self.signs.admit(value)?])
    }

    /// The text. `header` is the last line of any titles and header that were skipped.
    pub fn finish(self, header: Option<usize>, control: &Control) -> Result<Loaded> {
        match (header, self.count) {
            (Some(line), 0) => {
                return Err(FormatError::syntax(
                    line,
                    "this is not an integer, and none follows it",
                ));
            }
            (Some(line), _) => control.note(&format!("line {line} is skipped as a header")),
            (None, 0) => control.note("there are no numbers, so the text is empty"),
            (None, _) => {}
        }
        self.integers.finish(SymbolKind::Decimal.into(), self.signs.has_negative)
    }
}

/// The value of digits with an optional sign, if it is under 2⁶⁴ in size.
#[inline]
pub(super) fn integer(word: &[u8]) -> Option<i128> {
    let (sign, digits) = match word {
        [b'-', digits @ ..] => (-1, digits),
        [b'+', digits @ ..] | digits => (1, digits),
    };
    let mut value = 0u64;
    for &byte in digits {
        let digit = byte.checked_sub(b'0').filter(|&digit| digit < 10)?;
        value = value.checked_mul(10)?.checked_add(digit.into())?;
    }
    (!digits.is_empty()).then_some(sign * i128::from(value))
}

fn is_missing(word: &[u8]) -> bool {
    let marks = ["", "na", "n/a", "nan", "null", "none", "<na>", "-", ".", "?"];
    marks.iter().any(|mark| word.eq_ignore_ascii_case(mark.as_bytes()))
        || is_spreadsheet_error(word)
}

/// Whether `word` may be part of a title or a header, unlike a value that is no integer.
pub(super) fn is_name(word: &[u8]) -> bool {
    let text = String::from_utf8_lossy(word).to_lowercase();
    let is_value = text.parse::<f64>().is_ok() || text.parse::<bool>().is_ok() || is_missing(word);
    let is_letter = |it: char| it.is_alphabetic() || it == char::REPLACEMENT_CHARACTER;
    text.trim_start_matches(['#', '(', '[', '_']).starts_with(is_letter) && !is_value
}

#[cold]
pub(super) fn no_integer(word: &[u8]) -> FormatError {
    let is_digits_and =
        |others: &[u8]| word.iter().all(|it| it.is_ascii_digit() || others.contains(it));
    let cause = match String::from_utf8_lossy(word).parse::<f64>() {
        _ if is_missing(word) => "is a missing value, not an integer; fill it in or delete it",
        Ok(_) if is_digits_and(b"+-") => "does not fit in 64 bits; put spaces between numbers",
        Ok(_) => {
            "is a float, not an integer; save whole numbers as digits alone (numpy.savetxt: fmt='%d')"
        }
        _ if word == b"..." => "shows that this list was printed in short; save all of it",
        _ if is_name(word) => "is not an integer; delete it, or start a title or comment with #",
        _ => {
            "is not an integer; write ASCII digits after any minus sign, with no thousands separator \
              or decimal comma"
        }
    };
    FormatError::unsuitable(format!("{} {cause}", excerpt(word)))
}
