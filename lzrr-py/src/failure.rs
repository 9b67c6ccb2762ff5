//! The library's errors as Python's exceptions.

use std::fmt;
use std::iter::successors;
use std::sync::Arc;

use lzrr::Error;
use lzrr::catalogue::Fault;
use lzrr::format::FormatError;
use lzrr::verify::SyntaxError;
use pyo3::exceptions::{PyMemoryError, PyOSError, PyValueError};
use pyo3::prelude::*;

use crate::text::keyword;

pub type Result<T> = std::result::Result<T, Failure>;

/// An exception that threads can make, share and show without the interpreter lock.
#[derive(Clone, Debug)]
pub struct Failure {
    exception: Arc<PyErr>,
    message: String,
}

impl Failure {
    /// A `ValueError`.
    pub fn value(message: impl fmt::Display) -> Self {
        Self::new(PyValueError::new_err, message)
    }

    fn new(kind: impl FnOnce(String) -> PyErr, message: impl fmt::Display) -> Self {
        let message = message.to_string();
        Self { exception: Arc::new(kind(message.clone())), message }
    }

    /// The exception for `error`, which is the very one that a Python function raised, if any did.
    pub fn of(error: &Error) -> Self {
        let outermost = match error {
            Error::Other(cause) => Some(&**cause as &(dyn std::error::Error + 'static)),
            _ => None,
        };
        let cause =
            successors(outermost, |it| it.source()).find_map(|it| it.downcast_ref::<Self>());
        match (cause, error) {
            (Some(raised), _) => raised.clone(),
            (_, Error::OutOfMemory { .. }) => Self::new(PyMemoryError::new_err, error),
            _ => Self::value(error),
        }
    }

    /// As `from`, for an error in the file `name`.
    pub fn in_file(name: &str, error: FormatError) -> Self {
        match &error {
            FormatError::Io(cause) if let Some(code) = cause.raw_os_error() => {
                let cause = cause.to_string().replace(&format!(" (os error {code})"), "");
                // On Windows the code is Win32's. Python takes that as the fourth argument, and
                // works `errno` out from it. Elsewhere it ignores the fourth.
                Self::new(|cause| PyOSError::new_err((code, cause, name.to_owned(), code)), cause)
            }
            FormatError::Parse(Error::OutOfMemory { .. } | Error::WrongCall { .. }) => error.into(),
            FormatError::TooLarge { .. } => {
                Self::value(format_args!("{name}: {error}; if that is expected, raise max_size"))
            }
            _ => Self::value(format_args!("{name}: {}", error.worded(keyword))),
        }
    }
}

/// What a user's parser or measure did wrong, if `error` is that.
pub fn fault(error: &Error) -> Option<&Fault> {
    match error {
        Error::Other(cause) => cause.downcast_ref(),
        _ => None,
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message)
    }
}

impl std::error::Error for Failure {}

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> Self {
        Python::attach(|py| failure.exception.clone_ref(py))
    }
}

impl From<PyErr> for Failure {
    fn from(exception: PyErr) -> Self {
        Self { message: exception.to_string(), exception: Arc::new(exception) }
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        Self::of(&error)
    }
}

impl From<FormatError> for Failure {
    fn from(error: FormatError) -> Self {
        match error {
            FormatError::Parse(error) => error.into(),
            _ => Self::value(error.worded(keyword)),
        }
    }
}

impl From<SyntaxError> for Failure {
    fn from(error: SyntaxError) -> Self {
        Self::value(error)
    }
}

impl From<serde_json::Error> for Failure {
    fn from(error: serde_json::Error) -> Self {
        Self::value(error)
    }
}
