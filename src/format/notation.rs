//! What a text's symbols stand for, and how its file writes them.

use std::io::{self, Write};

use lzrr_catalogue::Spelling;
use lzrr_core::IntegerSymbol;

use super::dtype::Dtype;
use super::error::FormatError;

/// Flipping this bit of an `i64` gives a `u64` that sorts as it does.
pub(crate) const SIGN: u64 = 1 << 63;
/// Room for the longest symbol in a file: 20 characters and a line break.
pub(super) const WIDEST: usize = 24;

lzrr_core::named_enum! {
    /// What a symbol of a text file is.
    pub enum SymbolKind("symbol type") {
        /// A byte.
        #[default]
        U8 = "u8",
        /// Two bytes, little-endian.
        U16 = "u16",
        /// Four bytes, little-endian.
        U32 = "u32",
        /// Eight bytes, little-endian.
        U64 = "u64",
        /// A Unicode scalar value, in UTF-8.
        Utf8 = "utf8",
        /// An element of a NumPy vector of integers or booleans, as `numpy.save` writes it.
        Npy = "npy",
        /// An integer in decimal digits. White space, commas or semicolons separate them.
        Decimal = "decimal",
    }
}

impl SymbolKind {
    /// The bytes that a symbol takes; for `Utf8` and `Npy` at most, and for `Decimal` in memory.
    pub fn width(self) -> usize {
        match self {
            Self::U8 => 1,
            Self::U16 => 2,
            Self::U32 | Self::Utf8 => 4,
            Self::U64 | Self::Npy | Self::Decimal => 8,
        }
    }

    /// Whether symbols are shown as characters.
    pub(crate) fn is_textual(self) -> bool {
        matches!(self, Self::U8 | Self::Utf8)
    }

    /// The character that `symbol` is, if it is one that a person can see and type.
    fn visible(self, symbol: u64) -> Option<char> {
        char::from_u64(symbol).filter(|&character| match self {
            Self::U8 => character.is_ascii_graphic(),
            Self::Utf8 => {
                let is_plain = character.escape_debug().len() == 1 && !character.is_whitespace();
                character.is_ascii_graphic() || is_plain && character != char::REPLACEMENT_CHARACTER
            }
            _ => false,
        })
    }

    /// The narrowest kind that holds every `S`.
    pub(crate) fn of<S: IntegerSymbol>() -> Self {
        if S::MAX_VALUE == char::MAX_VALUE {
            return Self::Utf8;
        }
        let holds_all = |kind: &Self| S::MAX_VALUE >> (8 * kind.width()) == 0;
        [Self::U8, Self::U16, Self::U32].into_iter().find(holds_all).unwrap_or(Self::U64)
    }

    /// Whether symbols are numbers as a person reads them, which may be negative.
    pub(crate) fn has_signs(self) -> bool {
        matches!(self, Self::Npy | Self::Decimal)
    }
}

/// A [`SymbolKind`], with what else it takes to give a text back: a NumPy vector's element type,
/// and whether there are negative numbers.
///
/// Symbols are unsigned, and parsers depend on their order. So in a text with a negative number,
/// and only there, each symbol is its value plus 2⁶³.
///
/// ```
/// use lzrr::format::SymbolKind;
///
/// let loader = lzrr::load::Loader::new().symbols(SymbolKind::Decimal);
/// let notation = loader.read(&b"3, -1"[..], &lzrr::Control::new())?.notation();
/// let symbol = notation.symbol(-1).unwrap();
/// assert_eq!((symbol, notation.quote(symbol)), ((1 << 63) - 1, "-1".into()));
/// # Ok::<(), lzrr::format::FormatError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Notation {
    pub(crate) kind: SymbolKind,
    /// The layout of a symbol, for the kinds of fixed width.
    pub(crate) dtype: Dtype,
    pub(crate) is_signed: bool,
}

impl From<SymbolKind> for Notation {
    /// With no negative numbers, and for NumPy, `int64`.
    fn from(kind: SymbolKind) -> Self {
        let dtype = match kind {
            SymbolKind::Npy => Dtype::INT64,
            _ => Dtype::unsigned(kind.width()),
        };
        Self { kind, dtype, is_signed: false }
    }
}

impl Notation {
    /// The type of the symbols.
    pub fn kind(self) -> SymbolKind {
        self.kind
    }

    /// The number that `symbol` stands for.
    pub fn value(self, symbol: u64) -> i128 {
        i128::from(symbol) - self.offset()
    }

    /// The symbol that stands for `value`, if there is one.
    pub fn symbol(self, value: i128) -> Option<u64> {
        u64::try_from(value.checked_add(self.offset())?).ok().filter(|_| self.holds(value))
    }

    /// A symbol as its user knows it: `'a'`, `'\n'`, `97` or `-1`. Safe for a terminal.
    pub fn quote(self, symbol: u64) -> String {
        match (u8::try_from(symbol), self.kind.visible(symbol)) {
            (Ok(byte @ (b' ' | b'\n' | b'\r' | b'\t' | b'\\' | b'\'')), _)
                if self.kind.is_textual() =>
            {
                format!("'{}'", byte.escape_ascii())
            }
            (_, Some(character)) => format!("'{character}'"),
            _ => self.value(symbol).to_string(),
        }
    }

    /// A symbol as a picture or a table shows it: `a`, `␣`, `\n`, `U+200B` or `-1`.
    pub(crate) fn label(self, symbol: u64) -> String {
        match (self.kind.visible(symbol), self.kind, u8::try_from(symbol)) {
            (Some(character), ..) => character.into(),
            (_, SymbolKind::U8 | SymbolKind::Utf8, Ok(b' ')) => "␣".into(),
            (_, SymbolKind::U8, Ok(byte)) | (_, SymbolKind::Utf8, Ok(byte @ ..0x80)) => {
                byte.escape_ascii().to_string()
            }
            (_, SymbolKind::Utf8, _) => format!("U+{symbol:04X}"),
            _ => self.value(symbol).to_string(),
        }
    }

    /// Writes the file that holds `symbols`, as decoding does: for `Npy` with a header, and for
    /// `Decimal` one number a line.
    pub fn write(
        self,
        symbols: impl IntoIterator<Item = u64, IntoIter: ExactSizeIterator>,
        mut writer: impl Write,
    ) -> io::Result<()> {
        self.for_each_block(symbols.into_iter(), |block| writer.write_all(block))
    }

    /// The CRC-32 of the file that holds `symbols`.
    pub(crate) fn checksum(self, symbols: impl ExactSizeIterator<Item = u64>) -> u32 {
        let mut hasher = crc32fast::Hasher::new();
        let Ok(()) = self.for_each_block::<std::convert::Infallible>(symbols, |block| {
            hasher.update(block);
            Ok(())
        });
        hasher.finalize()
    }

    fn for_each_block<E>(
        self,
        symbols: impl ExactSizeIterator<Item = u64>,
        mut consume: impl FnMut(&[u8]) -> Result<(), E>,
    ) -> Result<(), E> {
        let mut block = self.header(symbols.len());
        for symbol in symbols {
            let (bytes, len) = self.encode(symbol);
            // Copying a fixed length and cutting it back is faster than copying `len` bytes.
            block.extend_from_slice(&bytes);
            block.truncate(block.len() - WIDEST + len);
            if block.len() >= 1 << 16 {
                consume(&block)?;
                block.clear();
            }
        }
        consume(&block)
    }

    fn offset(self) -> i128 {
        if self.is_signed { SIGN.into() } else { 0 }
    }

    pub(super) fn holds(self, value: i128) -> bool {
        match self.kind {
            SymbolKind::Utf8 => u32::try_from(value).ok().and_then(char::from_u32).is_some(),
            SymbolKind::Decimal => true,
            _ => self.dtype.range().contains(&value),
        }
    }

    /// What the file of `len` symbols starts with.
    pub(super) fn header(self, len: usize) -> Vec<u8> {
        if self.kind == SymbolKind::Npy { self.dtype.npy_header(len) } else { Vec::new() }
    }

    /// The bytes of `symbol`, and how many of them count. Characters are padded with zeros.
    #[inline]
    pub(super) fn encode(self, symbol: u64) -> ([u8; WIDEST], usize) {
        let mut bytes = [0; WIDEST];
        let len = match self.kind {
            SymbolKind::Utf8 => {
                char::from_u64(symbol).unwrap_or_default().encode_utf8(&mut bytes).len()
            }
            SymbolKind::Decimal => {
                let mut unwritten = &mut bytes[..];
                writeln!(unwritten, "{}", self.value(symbol)).expect("there is room for 21 bytes");
                WIDEST - unwritten.len()
            }
            _ => {
                bytes[..8].copy_from_slice(&self.dtype.bytes(self.value(symbol)));
                self.dtype.width()
            }
        };
        (bytes, len)
    }
}

impl Spelling for Notation {
    fn label(&self, symbol: u64) -> String {
        Self::label(*self, symbol)
    }
}

/// Checks that the numbers of one file fit one 64-bit type, signed or unsigned.
#[derive(Clone, Copy, Default)]
pub(crate) struct Signs {
    pub has_negative: bool,
    has_huge: bool,
}

impl Signs {
    /// The two's complement of `value`, or why it cannot join the numbers so far.
    #[inline]
    pub fn admit(&mut self, value: i128) -> Result<u64, FormatError> {
        self.has_negative |= value < 0;
        self.has_huge |= value > i64::MAX.into();
        let is_in_range = (i64::MIN.into()..=u64::MAX.into()).contains(&value);
        if is_in_range && !(self.has_negative && self.has_huge) {
            return Ok(value as u64);
        }
        Err(too_wide(value))
    }
}

#[cold]
fn too_wide(value: i128) -> FormatError {
    FormatError::unsuitable(format!(
        "{value} does not fit in 64 bits: all numbers must be from 0 to 2^64 - 1, or all from \
         -2^63 to 2^63 - 1"
    ))
}
