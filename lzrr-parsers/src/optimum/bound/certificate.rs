//! The proof of a lower bound.

/// Weights on substrings of a text, which prove a lower bound on its b*.
///
/// A cut's load is the total weight of the rows that have an occurrence across it. If no cut of the
/// text has a load above `scale`, then b* ≥ 1 + ⌈total weight / `scale`⌉. A value of this type only
/// claims so: `lzrr_verify::certificate::check` tells whether it is true of a text.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Certificate {
    /// The greatest load allowed.
    pub scale: u64,
    /// The weighted substrings, in any order.
    pub rows: Vec<Row>,
}

/// A substring of at least two symbols, named by any one of its occurrences, and its weight.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Row {
    /// Where that occurrence starts, from 0.
    pub start: usize,
    /// The number of symbols.
    pub len: usize,
    /// What it adds to the load of each cut that it crosses.
    pub weight: u64,
}

impl Certificate {
    /// The certificate with these rows, unchecked.
    pub fn new(scale: u64, rows: Vec<Row>) -> Self {
        Self { scale, rows }
    }
}
