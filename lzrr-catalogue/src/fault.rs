//! Blaming a parser, a measure or a back end from outside for what goes wrong in it.

use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};

use lzrr_core::{Error, Result, support};

use crate::text::AnyText;

const SYMBOLS_SHOWN: usize = 80;

/// A parser or a measure failed, panicked or gave an invalid parse, or a back end gave a wrong result.
/// It comes inside [`Error::Other`], and is never a counterexample.
#[derive(Debug)]
#[non_exhaustive]
pub struct Fault {
    /// The parser or measure with its options, or the back end.
    pub name: String,
    /// The text that it was given.
    pub text: AnyText,
    /// What went wrong.
    pub cause: Error,
}

impl Fault {
    /// Runs `work`, and blames `name` for a panic or for any error that is not the caller's doing.
    pub(crate) fn guard<T>(
        name: &str,
        text: &AnyText,
        work: impl FnOnce() -> Result<T>,
    ) -> Result<T> {
        let blame =
            |cause| if Self::is_blamable(&cause) { Self::of(name, text, cause) } else { cause };
        Self::catch(work).map_err(blame)
    }

    /// Runs `work`, and turns a panic into an error.
    pub(crate) fn catch<T>(work: impl FnOnce() -> Result<T>) -> Result<T> {
        catch_unwind(AssertUnwindSafe(work)).unwrap_or_else(|payload| {
            Err(Error::other(format!("it panicked: {}", support::panic_message(&*payload))))
        })
    }

    pub(crate) fn is_blamable(error: &Error) -> bool {
        !matches!(error, Error::Cancelled | Error::TextTooLong { .. } | Error::OutOfMemory { .. })
    }

    pub(crate) fn of(name: &str, text: &AnyText, cause: Error) -> Error {
        Error::other(Self { name: name.to_owned(), text: text.clone(), cause })
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (len, shown) = (self.text.len(), self.text.len().min(SYMBOLS_SHOWN));
        write!(f, "{} failed on the text ", self.name)?;
        match self.text.as_bytes() {
            Some(bytes) => write!(f, "\"{}\"", bytes[..shown].escape_ascii())?,
            None => write!(f, "{:?}", self.text.symbols().take(shown).collect::<Vec<_>>())?,
        }
        if shown < len {
            write!(f, "... ({len} symbols)")?;
        }
        write!(f, ": {}", self.cause)
    }
}

impl std::error::Error for Fault {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        match &self.cause {
            Error::Other(cause) => Some(&**cause),
            cause => Some(cause),
        }
    }
}
