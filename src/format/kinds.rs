//! The formats of parses and the types of symbols, by name.

use std::path::Path;

use lzrr_core::IntegerSymbol;

/// The newest version of the `lzrr` format.
pub(super) const LATEST_VERSION: u8 = 2;

lzrr_core::named_enum! {
    /// A file format for parses.
    pub enum Format("format") {
        /// Compact, with the symbol kind and checksums.
        #[default]
        Lzrr = "lzrr",
        /// That of the LZRR authors' program: 16 bytes a phrase and no header.
        Pairs = "pairs",
        /// As satcomp prints a parse.
        Json = "json",
        /// One phrase a line, to read and to type.
        Text = "text",
    }
}

impl Format {
    /// The format that the extension names: `.lzrr`, `.pairs`, `.json`, `.txt` or `.text`.
    pub fn from_extension(path: impl AsRef<Path>) -> Option<Self> {
        match path.as_ref().extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "txt" => Some(Self::Text),
            extension => extension.parse().ok(),
        }
    }

    /// Whether the format is unfit for a terminal.
    pub fn is_binary(self) -> bool {
        matches!(self, Self::Lzrr | Self::Pairs)
    }
}

lzrr_core::named_enum! {
    /// A format that a parse can be read from: each [`Format`], and those of LZ77 factorisers.
    pub enum InputFormat("format") {
        /// Whichever the contents show. Triples are never assumed.
        #[default]
        Auto = "auto",
        /// [`Format::Lzrr`].
        Lzrr = "lzrr",
        /// [`Format::Pairs`].
        Pairs = "pairs",
        /// [`Format::Json`].
        Json = "json",
        /// [`Format::Text`].
        Text = "text",
        /// Little-endian (source, length) of 32 bits each, with (symbol, 0) for a literal.
        Pairs32 = "pairs32",
        /// The same in 40 bits.
        Pairs40 = "pairs40",
        /// The same in 64 bits.
        Pairs64 = "pairs64",
        /// Typed (distance, length, next symbol), as textbooks have LZ77.
        Triples = "triples",
    }
}

impl From<Format> for InputFormat {
    fn from(format: Format) -> Self {
        match format {
            Format::Lzrr => Self::Lzrr,
            Format::Pairs => Self::Pairs,
            Format::Json => Self::Json,
            Format::Text => Self::Text,
        }
    }
}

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

    /// A symbol as the `text` format spells it: `'a'`, `'\n'`, or a number. Safe for a terminal.
    pub fn quote(self, symbol: u64) -> String {
        let is_textual = matches!(self, Self::U8 | Self::Utf8);
        match (u8::try_from(symbol), self.visible(symbol)) {
            (Ok(byte @ (b' ' | b'\n' | b'\r' | b'\t' | b'\\' | b'\'')), _) if is_textual => {
                format!("'{}'", byte.escape_ascii())
            }
            (_, Some(character)) => format!("'{character}'"),
            _ => symbol.to_string(),
        }
    }

    /// The character that `symbol` is, if it is one that a person can see and type.
    pub(crate) fn visible(self, symbol: u64) -> Option<char> {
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
