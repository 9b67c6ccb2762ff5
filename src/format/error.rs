//! Why a file could not be read.

use std::{fmt, io};

use super::kinds::{Format, LATEST_VERSION, SymbolKind};

pub(crate) type Result<T> = std::result::Result<T, FormatError>;

pub(super) const WIDTH_CURE: &str =
    "if a literal is (symbol, 0), pass --from-format pairs32, pairs40 or pairs64";

/// Why a file could not be read or decoded. Lines count from 1 and phrases from 0.
#[derive(Debug)]
#[non_exhaustive]
pub enum FormatError {
    /// A binary file ends too soon.
    #[non_exhaustive]
    Truncated {
        /// What it was read as.
        format: Format,
        /// Its size in bytes.
        size: usize,
    },
    /// An `lzrr` file fails a checksum or contradicts itself.
    #[non_exhaustive]
    Damaged {
        /// What is wrong.
        cause: String,
    },
    /// An `lzrr` file is of a later version than this release reads.
    #[non_exhaustive]
    NewerVersion {
        /// The file's version.
        version: u8,
    },
    /// A line of a typed file is wrong.
    #[non_exhaustive]
    Syntax {
        /// That line.
        line: usize,
        /// What is wrong.
        cause: String,
    },
    /// A literal is no symbol of the kind asked for.
    #[non_exhaustive]
    SymbolOutOfRange {
        /// The phrase's number.
        phrase: usize,
        /// Its value.
        symbol: u64,
        /// The kind asked for.
        kind: SymbolKind,
    },
    /// The text is larger than the caller allowed.
    #[non_exhaustive]
    TooLarge {
        /// The bytes that it would take.
        size: u128,
        /// The bytes allowed.
        limit: u64,
    },
    /// The phrases are no valid parse, or memory is lacking.
    Parse(lzrr_core::Error),
    /// The reader failed.
    Io(io::Error),
    /// A literal is negative, and the kind asked for has no such symbol.
    #[non_exhaustive]
    NegativeLiteral {
        /// The phrase's number.
        phrase: usize,
        /// Its value.
        value: i64,
        /// The kind asked for.
        kind: SymbolKind,
    },
    /// A compressed file is cut short or fails its checks.
    #[non_exhaustive]
    Archive {
        /// `gzip`, `xz`, `zstd` or `bzip2`.
        name: &'static str,
        /// What is wrong.
        cause: String,
    },
    /// A file is not the kind of text that it was read as.
    #[non_exhaustive]
    Unsuitable {
        /// What it is instead, and what to do.
        cause: String,
    },
}

impl FormatError {
    pub(crate) fn syntax(line: usize, cause: impl ToString) -> Self {
        Self::Syntax { line, cause: cause.to_string() }
    }

    pub(crate) fn unsuitable(cause: impl ToString) -> Self {
        Self::Unsuitable { cause: cause.to_string() }
    }

    pub(super) fn damaged(cause: impl ToString) -> Self {
        Self::Damaged { cause: cause.to_string() }
    }
}

impl fmt::Display for FormatError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Truncated { format: Format::Pairs, size } => write!(
                f,
                "truncated, or not a parse: its {size} bytes are no multiple of the 16 that a \
                 phrase takes in the pairs format; {WIDTH_CURE}"
            ),
            Self::Truncated { format, size } => write!(
                f,
                "the {format} file is truncated or damaged: it ends too soon, after {size} bytes; \
                 copy or make it again"
            ),
            Self::Damaged { cause } => {
                write!(f, "the lzrr file is damaged: {cause}; copy or make it again")
            }
            Self::NewerVersion { version } => write!(
                f,
                "the file is in version {version} of the lzrr format, and this release reads \
                 up to version {LATEST_VERSION}; use a newer release, unless the file is damaged"
            ),
            Self::Syntax { line, cause } => write!(f, "line {line}: {cause}"),
            Self::SymbolOutOfRange { phrase, symbol, kind } => {
                write!(f, "phrase {phrase} is the literal {symbol}, which is no {kind} symbol")
            }
            Self::TooLarge { size, limit } => {
                write!(f, "the text would take {size} bytes, and the limit is {limit}")
            }
            Self::Parse(error) => error.fmt(f),
            Self::Io(error) => error.fmt(f),
            Self::NegativeLiteral { phrase, value, kind } => {
                write!(f, "phrase {phrase} is the literal {value}, which is no {kind} symbol")
            }
            Self::Archive { name, cause } => {
                write!(f, "the {name} data is truncated or damaged: {cause}; copy or make it again")
            }
            Self::Unsuitable { cause } => f.write_str(cause),
        }
    }
}

impl std::error::Error for FormatError {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        match self {
            Self::Parse(error) => error.source(),
            Self::Io(error) => error.source(),
            _ => None,
        }
    }
}

impl From<lzrr_core::Error> for FormatError {
    fn from(error: lzrr_core::Error) -> Self {
        Self::Parse(error)
    }
}

impl From<io::Error> for FormatError {
    fn from(error: io::Error) -> Self {
        Self::Io(error)
    }
}
