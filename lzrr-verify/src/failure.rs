//! A broken law, and the input that shows it.

use std::fmt::{self, Debug, Display};

use crate::quiet;

/// A law that an implementation broke, or a theorem that failed.
///
/// `Debug` prints the same report as `Display`, so `unwrap` and `?` in a test read well.
#[derive(Clone, PartialEq, Eq)]
pub struct Failure {
    law: String,
    input: String,
    details: String,
}

impl Failure {
    /// The law or theorem, in words.
    pub fn law(&self) -> &str {
        &self.law
    }

    /// The text, as `"abba"` or `[0, 255]`; for a union-find, the calls made.
    pub fn input(&self) -> &str {
        &self.input
    }

    /// What was found and what was expected, or the panic's place and message.
    pub fn details(&self) -> &str {
        &self.details
    }
}

impl Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "does not hold: {}\n  input: {}", self.law, self.input)?;
        self.details.lines().try_for_each(|line| write!(f, "\n  {line}"))
    }
}

impl Debug for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

impl std::error::Error for Failure {}

/// A failure that does not yet know its input.
pub(crate) struct Violation {
    law: String,
    details: String,
}

impl Violation {
    pub fn on(self, input: String) -> Failure {
        Failure { law: self.law, input, details: self.details }
    }
}

/// What is wrong, if anything.
pub(crate) type Check<T = ()> = Result<T, String>;

/// Runs `check`, blaming the law `name` for its error or its panic.
pub(crate) fn law<T>(name: impl Display, check: impl FnOnce() -> Check<T>) -> Result<T, Violation> {
    quiet::catch(check).flatten().map_err(|details| Violation { law: name.to_string(), details })
}

/// Checks that `call` gave what was expected.
pub(crate) fn same<T: PartialEq + Debug>(call: fmt::Arguments<'_>, found: T, expected: T) -> Check {
    if found == expected {
        return Ok(());
    }
    Err(format!("{call} is {found:?}, but should be {expected:?}"))
}

/// Turns an error where none was due into a failed check.
pub(crate) fn succeeds<T>(result: lzrr_core::Result<T>) -> Check<T> {
    result.map_err(|error| format!("returned an error: {error}"))
}
