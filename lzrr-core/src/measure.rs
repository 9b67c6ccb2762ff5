//! The trait of all measures, and their values.

use std::fmt;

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
    /// Measures the indexed text, which may be empty, reporting to `control` and heeding it.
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

/// The number in a [`Value`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Amount {
    /// A whole number.
    Count(usize),
    /// A numerator and a denominator.
    Fraction(usize, usize),
    /// A floating-point number. A claim takes a whole one as exact, and NaN as undefined.
    Real(f64),
    /// A lower and an upper bound from a search. The value is proven if they are equal.
    Between(usize, usize),
    /// A numerator of either sign, and a denominator.
    Ratio(i64, u64),
    /// The `f64` nearest to a number that no other variant holds. It is never taken as exact.
    Rounded(f64),
    /// A lower bound from a count that was cut short.
    AtLeast(usize),
    /// A number that was not found.
    Unknown,
}

impl Amount {
    /// The whole number, 0 or more, that it is known to be, if any.
    pub fn count(self) -> Option<usize> {
        self.integer()?.try_into().ok()
    }

    /// The whole number of either sign that it is known to be, if any.
    pub fn integer(self) -> Option<i128> {
        match self {
            Self::Count(count) => Some(count as i128),
            Self::Between(lower, upper) if lower == upper => Some(upper as i128),
            Self::Ratio(numerator, 1) => Some(numerator.into()),
            _ => None,
        }
    }

    /// The nearest `f64`, unless it is not proven.
    pub fn real(self) -> Option<f64> {
        match self {
            Self::Fraction(numerator, denominator) => Some(numerator as f64 / denominator as f64),
            Self::Ratio(numerator, denominator) => Some(numerator as f64 / denominator as f64),
            Self::Real(real) | Self::Rounded(real) => Some(real),
            _ => self.count().map(|count| count as f64),
        }
    }
}

impl fmt::Display for Amount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.integer(), self.real(), self) {
            (Some(integer), ..) => write!(f, "{integer}"),
            (.., Self::Between(lower, upper)) => write!(f, "{lower} to {upper}"),
            (.., Self::AtLeast(lower)) => write!(f, "at least {lower}"),
            (.., Self::Rounded(real)) if real.abs() >= 1e15 => write!(f, "about {real:.3e}"),
            (.., Self::Rounded(real)) => write!(f, "about {real:.3}"),
            (_, Some(real), _) if real.is_nan() => f.write_str("undefined"),
            (_, Some(real), _) => write!(f, "{real:.3}"),
            (_, None, _) => f.write_str("unknown"),
        }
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
    /// An exact fraction.
    pub fn fraction(numerator: usize, denominator: usize) -> Self {
        Amount::Fraction(numerator, denominator).into()
    }

    /// An exact fraction of either sign; a whole number if `denominator` is 1.
    pub fn ratio(numerator: i64, denominator: u64) -> Self {
        match (numerator.try_into(), denominator.try_into()) {
            (Ok(count), Ok(1)) => Amount::Count(count).into(),
            (Ok(numerator), Ok(denominator)) => Self::fraction(numerator, denominator),
            _ => Amount::Ratio(numerator, denominator).into(),
        }
    }

    /// A number of which only the `nearest` `f64` fits, or an infinity if it is beyond them all.
    /// Reports also show its exact [`digits`](Self::digits), if they are given.
    pub fn rounded(nearest: f64, digits: Option<String>) -> Self {
        Self { digits, ..Amount::Rounded(nearest).into() }
    }

    /// A count that was cut short.
    pub fn at_least(lower: usize) -> Self {
        Amount::AtLeast(lower).into()
    }

    /// The bounds that a search reached.
    pub fn between(lower: usize, upper: usize) -> Self {
        Amount::Between(lower, upper).into()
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
        Amount::Count(count).into()
    }
}

impl From<f64> for Value {
    fn from(real: f64) -> Self {
        Amount::Real(real).into()
    }
}

impl<S: Symbol> From<Parse<S>> for Value {
    /// The parse's size.
    fn from(parse: Parse<S>) -> Self {
        Self::from(parse.len()).with_parse(parse)
    }
}
