//! Deprecated calls, kept so that programs written for earlier releases go on working.
#![allow(deprecated)]

use lzrr_parsers::Algorithm;

use crate::Theorem;

impl Theorem {
    /// [`parser`](Self::parser), as an [`Algorithm`].
    #[deprecated(since = "0.1.1", note = "use `parser`")]
    pub fn subject(self) -> Option<Algorithm> {
        self.parser()?.parse().ok()
    }
}
