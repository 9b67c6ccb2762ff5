//! One row of a comparison.

use std::sync::Arc;
use std::time::Duration;

use lzrr_core::{Direction, Error, Value, Work};
use serde::{Deserialize, Serialize};

use crate::report::record::{Cell, Json, Record};

/// What one parser gave on one text.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Row {
    /// The text's name.
    pub file: String,
    /// The parser's label, or a stored parse's name.
    pub algorithm: String,
    /// The union-find that the parser was given, if it takes one.
    pub sets: Option<String>,
    /// Its figures, or why there are none.
    pub result: Result<Figures, Failed>,
    pub(super) extras: Extras,
}

/// The columns that only some comparisons have. A failed row has them too.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Extras {
    pub counts: bool,
    pub bounds: bool,
}

/// The size of a parse, and what it cost.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Figures {
    /// The text's length.
    pub n: usize,
    /// The parse's size.
    pub phrases: usize,
    /// For an exact search, what it proved of its optimum. The two are equal once that is found.
    pub bounds: Option<(usize, usize)>,
    /// LZ77's size under the same direction.
    pub lz77: usize,
    /// The one that gave `phrases`; `Best` for a search, which tries both.
    pub direction: Direction,
    /// The parser's own time, and its peak with the text and the index. None for a stored parse.
    pub cost: Option<Cost>,
    /// What the parser asked of the index and the union-find, if the comparison counts that.
    pub counts: Option<Work>,
    /// The back end.
    pub index: String,
    /// The time to build the index, and the peak meanwhile with the text.
    pub index_cost: Cost,
}

/// Time and memory.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Cost {
    /// By the clock.
    pub time: Duration,
    /// The most that was allocated at once, if the comparison has a meter.
    pub peak_bytes: Option<usize>,
}

/// Why a row has no figures. The rows of a text that failed as a whole share one.
#[derive(Clone, Debug, thiserror::Error, Serialize, Deserialize)]
#[error("{message}")]
#[serde(from = "String", into = "String")]
#[non_exhaustive]
pub struct Failed {
    /// The error, after the names of the text and the parser.
    pub message: String,
    /// The error alone.
    pub cause: Arc<Error>,
}

impl Failed {
    pub(crate) fn new(subject: &str, cause: Error) -> Self {
        Self { message: format!("{subject}: {cause}"), cause: Arc::new(cause) }
    }
}

impl From<Error> for Failed {
    fn from(cause: Error) -> Self {
        Self { message: cause.to_string(), cause: Arc::new(cause) }
    }
}

impl From<String> for Failed {
    fn from(message: String) -> Self {
        Error::other(message).into()
    }
}

impl From<Failed> for String {
    fn from(failed: Failed) -> Self {
        failed.message
    }
}

impl Cost {
    pub(super) fn then(self, next: Self) -> Self {
        Self { time: self.time + next.time, peak_bytes: self.peak_bytes.max(next.peak_bytes) }
    }

    fn seconds(self) -> f64 {
        self.time.as_micros() as f64 / 1e6
    }
}

impl Figures {
    /// `phrases` over `lz77`; `None` for the empty text.
    pub fn ratio(&self) -> Option<f64> {
        (self.lz77 > 0).then(|| self.phrases as f64 / self.lz77 as f64)
    }

    /// `phrases`, or the bounds of an optimum that is not proven. JSON and CSV give the parse's size
    /// in either case.
    pub(crate) fn size(&self) -> Cell {
        match self.bounds {
            Some((lower, upper)) => {
                Cell::number(Value::between(lower, upper).amount).with_value(self.phrases)
            }
            None => self.phrases.into(),
        }
    }

    /// The better of two directions, at the cost of both.
    pub(super) fn best(self, other: Self) -> Self {
        Self {
            lz77: self.lz77.min(other.lz77),
            bounds: self.bounds.zip(other.bounds).map(|(a, b)| (a.0.min(b.0), a.1.min(b.1))),
            cost: self.cost.zip(other.cost).map(|(first, second)| first.then(second)),
            counts: self.counts.zip(other.counts).map(|(first, second)| first + second),
            index_cost: self.index_cost.then(other.index_cost),
            ..if other.phrases < self.phrases { other } else { self }
        }
    }
}

impl Row {
    /// The keys of `compare --json`.
    pub fn record(&self) -> Record {
        self.record_with(Record::new())
    }

    /// The same with the keys that say where the text is from, which go where scripts expect them.
    pub fn record_with(&self, origin: Record) -> Record {
        let figure = |value: fn(&Figures) -> Json| self.result.as_ref().map_or(Json::Null, value);
        let mut record = Record::new()
            .with("file", &*self.file)
            .with("n", figure(|it| it.n.into()))
            .with("algorithm", &*self.algorithm)
            .with("direction", figure(|it| it.direction.name().into()))
            .with("phrases", self.result.as_ref().map_or(Cell::default(), Figures::size));
        if self.extras.bounds && record.cell("phrases_bounds").is_none() {
            record = record.with("phrases_bounds", Json::Null);
        }
        record = record
            .with("ratio_to_lz77", figure(|it| it.ratio().map(|r| (r * 1e6).round() / 1e6).into()))
            .with("seconds", figure(|it| it.cost.map(Cost::seconds).into()))
            .with("peak_bytes", figure(|it| it.cost.and_then(|cost| cost.peak_bytes).into()))
            .with("index", figure(|it| it.index.as_str().into()))
            .with("index_seconds", figure(|it| it.index_cost.seconds().into()))
            .with("index_peak_bytes", figure(|it| it.index_cost.peak_bytes.into()))
            .with("error", self.result.as_ref().err().map(Failed::to_string))
            .and(origin)
            .with("sets", self.sets.clone());
        if !self.extras.counts {
            return record;
        }
        record
            .with("steps", figure(|it| it.counts.map(|counts| counts.steps).into()))
            .with("finds", figure(|it| it.counts.map(|counts| counts.finds).into()))
            .with("unions", figure(|it| it.counts.map(|counts| counts.unions).into()))
    }
}
