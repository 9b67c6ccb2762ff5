//! How many texts of each length have each value.

use super::coverage::Coverage;
use super::findings::Findings;
use super::shard_report::ShardReport;
use crate::claim::Number;

/// The result of [`Search::count`](super::Search::count).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[must_use]
pub struct Counts {
    /// By length, and then by value. A length of words that was not finished has no rows.
    pub rows: Vec<Count>,
    /// What was tried.
    pub coverage: Coverage,
    /// What [`Search::merge_counts`](super::Search::merge_counts) needs, if this is a shard's.
    pub shard: Option<ShardReport>,
}

/// The texts of one length with one value.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Count {
    /// Their length.
    pub len: usize,
    /// The `f64` nearest to the value; `None` for the texts on which it is undefined, and for those on
    /// which it was not found.
    pub value: Option<f64>,
    /// The value as a numerator and a denominator, unless it is irrational or had to be rounded. Values
    /// that round alike share a row.
    pub exact: Option<(i64, i64)>,
    /// The value as a table shows it.
    #[doc(hidden)]
    pub shown: String,
    /// How many of the words, or other texts, have it.
    pub words: u64,
}

impl Counts {
    pub(super) fn new(findings: Findings, shard: Option<ShardReport>) -> Self {
        let Findings { tallies, coverage, .. } = findings;
        let finished = tallies.into_iter().filter(|&(len, _)| coverage.has_finished(len));
        let rows = finished.flat_map(|(len, tally)| {
            tally.into_iter().map(move |(value, texts)| (len, value.0, texts))
        });
        let row = |(len, number, words): (usize, Number, u64)| Count {
            len,
            value: number.is_sharp().then(|| number.estimate()),
            exact: number.as_fraction(),
            shown: number.to_string(),
            words,
        };
        Self { rows: rows.map(row).collect(), coverage, shard }
    }
}
