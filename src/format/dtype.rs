//! The integer types of NumPy, and the header of its files.

use std::fmt;
use std::ops::RangeInclusive;
use std::str::FromStr;

use super::error::{FormatError, Result, excerpt};

pub(crate) const NPY_MAGIC: &[u8] = b"\x93NUMPY";

/// An integer or boolean of fixed width. NumPy spells one as `<i4`, `>u2` or `|b1`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Dtype {
    class: Class,
    width: u8,
    is_big_endian: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u8)]
enum Class {
    Boolean = b'b',
    Signed = b'i',
    Unsigned = b'u',
}

impl Dtype {
    /// NumPy's default integer.
    pub const INT64: Self = Self { class: Class::Signed, width: 8, is_big_endian: false };

    /// Little-endian, of `width` bytes.
    pub fn unsigned(width: usize) -> Self {
        Self { class: Class::Unsigned, width: width as u8, is_big_endian: false }
    }

    pub fn width(self) -> usize {
        self.width.into()
    }

    pub fn range(self) -> RangeInclusive<i128> {
        let count = 1 << (8 * self.width);
        match self.class {
            Class::Boolean => 0..=1,
            Class::Signed => -count / 2..=count / 2 - 1,
            Class::Unsigned => 0..=count - 1,
        }
    }

    /// The value of an element whose bytes, taken as little-endian and padded with zeros, are `word`.
    #[inline]
    pub fn value(self, word: u64) -> i128 {
        let padding = 64 - 8 * self.width;
        let at_top = if self.is_big_endian { word.swap_bytes() } else { word << padding };
        match self.class {
            Class::Boolean => (word != 0).into(),
            Class::Signed => (at_top.cast_signed() >> padding).into(),
            Class::Unsigned => (at_top >> padding).into(),
        }
    }

    /// The bytes of an element, of which the first [`width`](Self::width) count.
    pub fn bytes(self, value: i128) -> [u8; 8] {
        match self.is_big_endian {
            true => ((value as u64) << (64 - 8 * self.width)).to_be_bytes(),
            false => (value as u64).to_le_bytes(),
        }
    }

    /// What `numpy.save` writes before a vector of `len` elements: 128 bytes.
    pub fn npy_header(self, len: usize) -> Vec<u8> {
        let fields = format!("{{'descr': '{self}', 'fortran_order': False, 'shape': ({len},), }}");
        [NPY_MAGIC, &[1, 0, 118, 0], format!("{fields:117}\n").as_bytes()].concat()
    }
}

/// Reads NumPy's spelling.
impl FromStr for Dtype {
    type Err = FormatError;

    fn from_str(name: &str) -> Result<Self> {
        let (class, width) =
            match *name.strip_prefix(['<', '>', '|', '=']).unwrap_or(name).as_bytes() {
                [b'b', b'1'] => (Class::Boolean, 1),
                [b'i', width @ (b'1' | b'2' | b'4' | b'8')] => (Class::Signed, width - b'0'),
                [b'u', width @ (b'1' | b'2' | b'4' | b'8')] => (Class::Unsigned, width - b'0'),
                _ => {
                    let cause = "is no dtype of integers or booleans, such as <i8 or |u1";
                    return Err(FormatError::unsuitable(format!("{} {cause}", excerpt(name))));
                }
            };
        Ok(Self { class, width, is_big_endian: name.starts_with('>') && width > 1 })
    }
}

impl fmt::Display for Dtype {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let order = match (self.width, self.is_big_endian) {
            (1, _) => '|',
            (_, true) => '>',
            (_, false) => '<',
        };
        write!(f, "{order}{}{}", char::from(self.class as u8), self.width)
    }
}

/// The number that up to eight bytes stand for.
#[inline]
pub(crate) fn little_endian<const WIDTH: usize>(bytes: [u8; WIDTH]) -> u64 {
    let mut padded = [0; 8];
    padded[..WIDTH].copy_from_slice(&bytes);
    u64::from_le_bytes(padded)
}
