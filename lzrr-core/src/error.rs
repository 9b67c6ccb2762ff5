//! The one error type of the library.

use std::fmt;

use smallvec::SmallVec;

/// A result whose error is [`Error`] unless stated.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a text could not be indexed or parsed, or why a parse is not valid.
///
/// Phrases and positions count from 0.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The text is longer than a position width or an algorithm allows.
    #[non_exhaustive]
    #[error("the text has {len} symbols, and the limit for {what} is {limit}: {hint}")]
    TextTooLong {
        /// The text's length.
        len: usize,
        /// The greatest length allowed.
        limit: usize,
        /// What sets the limit.
        what: &'static str,
        /// What to do about it.
        hint: &'static str,
    },
    /// A large allocation was refused before it was made.
    #[non_exhaustive]
    #[error("not enough memory for {what}: {}; free some memory or use a shorter text", mebibytes(*needed, *available))]
    OutOfMemory {
        /// What the memory was for.
        what: &'static str,
        /// The bytes needed.
        needed: u64,
        /// The bytes free, where the system tells.
        available: Option<u64>,
    },
    /// [`Control::cancel`](crate::Control::cancel) was called.
    #[error("cancelled")]
    Cancelled,
    /// A copy has length 0.
    #[non_exhaustive]
    #[error("phrase {phrase} has length 0; a copy takes at least one symbol")]
    ZeroLength {
        /// The phrase's number.
        phrase: usize,
    },
    /// A copy reads past the end of the text.
    #[non_exhaustive]
    #[error(
        "phrase {phrase} has its source out of range: it copies {len} symbols from position \
         {source}, in a text of {text_len}"
    )]
    SourceOutOfRange {
        /// The phrase's number.
        phrase: usize,
        /// Where it copies from.
        r#source: usize,
        /// Its length.
        len: usize,
        /// The text's length.
        text_len: usize,
    },
    /// The phrase lengths add up to more than `usize` holds.
    #[non_exhaustive]
    #[error("at phrase {phrase} the total length passes {}", usize::MAX)]
    LengthOverflow {
        /// The phrase at which the sum overflows.
        phrase: usize,
    },
    /// A chain of copies loops.
    #[error("the copies form a cycle: {0}")]
    Cycle(Cycle),
    /// A chain of copies loops, but only after millions of steps, so they are not listed.
    #[non_exhaustive]
    #[error(
        "the copies form a cycle too long to list: the chain from position {position} never \
         reaches a literal"
    )]
    LongCycle {
        /// A position whose chain never reaches a literal.
        position: usize,
    },
    /// The phrases cover more or fewer symbols than the text has.
    #[non_exhaustive]
    #[error("the phrases cover {parse_len} symbols, but the text has {text_len}")]
    LengthMismatch {
        /// The symbols that the phrases cover.
        parse_len: usize,
        /// The text's length.
        text_len: usize,
    },
    /// A phrase stands for other symbols than the text has there.
    #[non_exhaustive]
    #[error("phrase {phrase} differs from the text at position {position}")]
    Mismatch {
        /// The phrase's number.
        phrase: usize,
        /// The first position at which it is wrong.
        position: usize,
    },
    /// A name matches no algorithm, back end, union-find or direction.
    #[non_exhaustive]
    #[error("unknown {kind} {name:?}; choose from {}", known.join(", "))]
    UnknownName {
        /// What was being named.
        kind: &'static str,
        /// The name given.
        name: String,
        /// The names that would do.
        known: Vec<&'static str>,
    },
    /// A name or an option is misspelt, or a value is of the wrong type.
    #[non_exhaustive]
    #[error("{message}")]
    WrongCall {
        /// What is wrong, and what would be right.
        message: String,
    },
    /// A parser's or back end's own error, which `downcast_ref` recovers.
    #[error(transparent)]
    Other(Box<dyn std::error::Error + Send + Sync>),
}

impl Error {
    /// Wraps a parser's or back end's own error, or a message.
    pub fn other(error: impl Into<Box<dyn std::error::Error + Send + Sync>>) -> Self {
        Self::Other(error.into())
    }

    /// An [`Error::TextTooLong`]. It reads "… the limit for `what` is `limit`: `hint`".
    pub fn text_too_long(len: usize, limit: usize, what: &'static str, hint: &'static str) -> Self {
        Self::TextTooLong { len, limit, what, hint }
    }

    /// An [`Error::WrongCall`].
    pub fn wrong_call(message: impl Into<String>) -> Self {
        Self::WrongCall { message: message.into() }
    }

    /// An [`Error::LengthMismatch`].
    #[doc(hidden)]
    pub fn length_mismatch(parse_len: usize, text_len: usize) -> Self {
        Self::LengthMismatch { parse_len, text_len }
    }

    /// An [`Error::Mismatch`].
    #[doc(hidden)]
    pub fn mismatch(phrase: usize, position: usize) -> Self {
        Self::Mismatch { phrase, position }
    }

    /// An [`Error::UnknownName`].
    pub fn unknown_name(
        kind: &'static str,
        name: &str,
        known: impl IntoIterator<Item = &'static str>,
    ) -> Self {
        Self::UnknownName { kind, name: name.to_owned(), known: known.into_iter().collect() }
    }
}

fn mebibytes(needed: u64, available: Option<u64>) -> String {
    let available = available.map(|bytes| format!(", {} MiB available", bytes >> 20));
    format!("{} MiB needed{}", needed.div_ceil(1 << 20), available.unwrap_or_default())
}

/// Positions that copy from one another in a loop.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Cycle {
    positions: SmallVec<[usize; 4]>,
    length: usize,
}

impl Cycle {
    /// The most positions that a cycle keeps, so that a report stays small.
    pub const MAX_POSITIONS: usize = 1024;

    /// The cycle through `start`, where `next` gives the position that each one copies from.
    /// Following `next` from `start` must lead back to `start`.
    #[doc(hidden)]
    pub fn trace(start: usize, mut next: impl FnMut(usize) -> usize) -> Self {
        let mut cycle = Self { positions: SmallVec::new(), length: 0 };
        let mut position = start;
        loop {
            if cycle.length < Self::MAX_POSITIONS {
                cycle.positions.push(position);
            }
            cycle.length += 1;
            position = next(position);
            if position == start {
                return cycle;
            }
        }
    }

    /// The positions in order, each copying from the next; at most [`Self::MAX_POSITIONS`].
    pub fn positions(&self) -> &[usize] {
        &self.positions
    }

    /// How many positions the whole cycle has.
    pub fn length(&self) -> usize {
        self.length
    }
}

impl fmt::Display for Cycle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        const SHOWN: usize = 16;
        for position in self.positions.iter().take(SHOWN) {
            write!(f, "{position} -> ")?;
        }
        if self.length > SHOWN {
            write!(f, "({} more) -> ", self.length - SHOWN)?;
        }
        write!(f, "{}", self.positions[0])
    }
}
