//! What a search for both bounds found.

use lzrr_core::{Parse, Symbol};

use super::certificate::Certificate;

lzrr_core::named_enum! {
    /// What proves a lower bound.
    pub enum Argument("argument") {
        /// The [`Certificate`], which anyone can check.
        #[default]
        Certificate = "certificate",
        /// Counting distinct substrings or longest repeats: [`lower_bound`](crate::measures::lower_bound).
        Counting = "counting",
        /// The SAT solver behind `optimal`.
        ExactSolver = "exact-solver",
    }
}

/// What [`Bound`](super::Bound) reached: `lower` ≤ b* ≤ [`upper`](Self::upper).
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Bounds<S = u8> {
    /// No valid parse is smaller than this.
    pub lower: usize,
    /// What proves `lower`. It is the certificate whenever that is enough.
    pub argument: Argument,
    /// The lower bound that the certificate proves: at most `lower`.
    pub certified: usize,
    /// The proof of `certified`.
    pub certificate: Certificate,
    /// The smallest valid parse found.
    pub parse: Parse<S>,
}

impl<S: Symbol> Bounds<S> {
    /// The size of the parse.
    pub fn upper(&self) -> usize {
        self.parse.len()
    }

    /// The same bounds, with `map` of their parse. For the catalogue, which widens its literals.
    #[doc(hidden)]
    pub fn map_parse<T>(self, map: impl FnOnce(Parse<S>) -> Parse<T>) -> Bounds<T> {
        let Self { lower, argument, certified, certificate, parse } = self;
        Bounds { lower, argument, certified, certificate, parse: map(parse) }
    }

    /// Whether the bounds meet, so that the parse is a smallest one.
    pub fn is_proven(&self) -> bool {
        self.lower == self.upper()
    }

    /// upper / lower − 1, or 0 for the empty text.
    pub fn gap(&self) -> f64 {
        (self.upper() - self.lower) as f64 / self.lower.max(1) as f64
    }
}
