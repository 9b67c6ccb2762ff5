//! The trait of all measures, and their values.

mod amount;

pub use amount::Amount;

use crate::{Control, Parse, Result, SuffixIndex, Symbol};

/// A number that says something about a text, such as how repetitive it is.
///
/// # Contract
///
/// - Unless a deadline or a cancellation cuts a search short, the value depends only on the text
///   and the measure's options. A search that was cut short gives [`Value::between`], or
///   [`Value::at_least`].
/// - A number that had to be rounded is given as [`Value::rounded`].
/// - Failure is an [`Error`](crate::Error), never a panic.
///
/// ```
/// use lzrr_core::{Control, Measure, Result, SuffixIndex, Value};
///
/// /// The length of the longest substring that occurs twice.
/// struct LongestRepeat;
///
/// impl Measure for LongestRepeat {
///     fn measure<I: SuffixIndex>(&self, index: &I, _: &Control) -> Result<Value> {
///         Ok(index.phi_runs().map(|run| run.lcp).max().unwrap_or(0).into())
///     }
/// }
/// ```
pub trait Measure {
    /// Measures the indexed text, which may be empty, reports to `control`, and stops when told to.
    ///
    /// # Errors
    ///
    /// Cancellation, a limit, or whatever else the measure documents.
    fn measure<I: SuffixIndex>(&self, index: &I, control: &Control) -> Result<Value>;

    /// Refuses a text that is too long for this measure before anyone spends time indexing it.
    ///
    /// # Errors
    ///
    /// [`Error::TextTooLong`](crate::Error::TextTooLong). By default every length passes.
    fn check_len(&self, _len: usize) -> Result<()> {
        Ok(())
    }
}

/// A further result of a measure, which gets a key of its own in JSON.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Detail {
    /// A whole number.
    Count(usize),
    /// A list of them, such as positions.
    Counts(Vec<usize>),
    /// Some words, such as the edit that gave a value.
    Text(String),
}

/// What a [`Measure`] found. A `usize` or an `f64` converts into one.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Value {
    /// The number.
    pub amount: Amount,
    /// Further results, by their keys.
    pub details: Vec<(String, Detail)>,
    /// What a table shows beside the number, in place of the measure's description.
    pub remark: Option<String>,
    /// The parse whose size it is, without the symbols of its literals.
    pub parse: Option<Parse<()>>,
    /// The exact number in decimal, as `n` or `n/d`, if `amount` is [`Amount::Rounded`] from it.
    pub digits: Option<String>,
}

impl Value {
    /// An exact fraction, which is shown as a decimal even if it is whole.
    pub fn fraction(numerator: usize, denominator: usize) -> Self {
        Amount::ratio(numerator as i128, denominator as u64).as_decimal().into()
    }

    /// An exact fraction of either sign; or a whole number.
    pub fn ratio(numerator: i64, denominator: u64) -> Self {
        Amount::ratio(numerator.into(), denominator).into()
    }

    /// A number of which only the `nearest` `f64` fits, or an infinity if it is beyond them all.
    /// Reports also show its exact [`digits`](Self::digits), if they are given.
    pub fn rounded(nearest: f64, digits: Option<String>) -> Self {
        let amount = if nearest.is_nan() { Amount::Undefined } else { Amount::Rounded(nearest) };
        Self { digits, ..amount.into() }
    }

    /// A count that was cut short.
    pub fn at_least(lower: usize) -> Self {
        Amount::Between(lower, None).into()
    }

    /// The bounds that a search reached.
    pub fn between(lower: usize, upper: usize) -> Self {
        Amount::Between(lower, Some(upper)).into()
    }

    /// Adds a further result.
    #[must_use]
    pub fn with_detail(mut self, key: &str, detail: Detail) -> Self {
        self.details.push((key.to_owned(), detail));
        self
    }

    /// Sets the [`remark`](Self::remark).
    #[must_use]
    pub fn with_remark(self, remark: String) -> Self {
        Self { remark: Some(remark), ..self }
    }

    /// Keeps the parse whose size it is, for a counterexample to show.
    #[must_use]
    pub fn with_parse<S: Symbol>(self, parse: Parse<S>) -> Self {
        Self { parse: Some(parse.map_literals(drop)), ..self }
    }
}

impl From<Amount> for Value {
    fn from(amount: Amount) -> Self {
        Self { amount, details: Vec::new(), remark: None, parse: None, digits: None }
    }
}

impl From<usize> for Value {
    fn from(count: usize) -> Self {
        Amount::from(count).into()
    }
}

impl From<f64> for Value {
    /// A whole number under 10¹⁵ is taken as exact, NaN as undefined, and any other as rounded.
    fn from(real: f64) -> Self {
        Amount::from_float(real).as_decimal().into()
    }
}

impl<S: Symbol> From<Parse<S>> for Value {
    /// The parse's size.
    fn from(parse: Parse<S>) -> Self {
        Self::from(parse.len()).with_parse(parse)
    }
}
