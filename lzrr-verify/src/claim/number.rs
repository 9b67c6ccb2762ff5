//! Arithmetic in which rounding never decides a comparison: fractions of 63 bits while they fit, and
//! interval arithmetic from there on. The true value always lies in a [`Number`].

use std::cmp::Ordering;
use std::fmt;
use std::ops::RangeInclusive;

use lzrr_core::Amount;
use num_rational::Rational64;
use serde::{Deserialize, Serialize};

/// Below this, `f64` holds every whole number, with room to spare.
const WHOLE: f64 = 1e15;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(into = "String", try_from = "String")]
pub(crate) enum Number {
    /// Its numerator is never `i64::MIN`, which has no negative.
    Exact(Rational64),
    /// Somewhere from the first to the second, both included. An infinite end is no bound.
    Between(f64, f64),
    /// It exists, but was not found.
    Unknown,
    /// A division by zero, or a logarithm or a root that is not real.
    Undefined,
}

/// No end of an interval is NaN.
impl Eq for Number {}

impl Number {
    pub fn count(count: u64) -> Self {
        Self::fraction(count.into(), 1)
    }

    pub fn fraction(numerator: i128, denominator: u64) -> Self {
        match (i64::try_from(numerator), i64::try_from(denominator)) {
            (_, Ok(0)) => Self::Undefined,
            (Ok(whole), Ok(1)) if whole != i64::MIN => Self::Exact(whole.into()),
            (Ok(up), Ok(down)) if up != i64::MIN => Self::Exact(Rational64::new(up, down)),
            _ => Self::around(&[numerator as f64 / denominator as f64]),
        }
    }

    /// `value`, if it is a whole number that no rounding can have changed.
    pub fn whole(value: f64) -> Option<Self> {
        (value.fract() == 0.0 && value.abs() < WHOLE).then(|| Self::Exact((value as i64).into()))
    }

    /// The numbers from `low` to `high`, which were not rounded.
    pub fn between(low: f64, high: f64) -> Self {
        Self::whole(low).filter(|_| low == high).unwrap_or(Self::Between(low, high))
    }

    /// An interval that holds all these results, though each is off by a few roundings.
    pub fn around(results: &[f64]) -> Self {
        if results.iter().any(|result| result.is_nan()) {
            return Self::Unknown;
        }
        let slack = |value: f64| value.abs() * (4.0 * f64::EPSILON) + f64::MIN_POSITIVE;
        let finite = || results.iter().map(|value| value.clamp(f64::MIN, f64::MAX));
        let low = finite().map(|value| value - slack(value)).fold(f64::MAX, f64::min);
        let high = finite().map(|value| value + slack(value)).fold(f64::MIN, f64::max);
        Self::Between(low, high)
    }

    /// The nearest `f64`, or NaN. For an interval it is the middle, or the only bound.
    pub fn estimate(self) -> f64 {
        match self {
            Self::Exact(value) => *value.numer() as f64 / *value.denom() as f64,
            Self::Between(low, f64::INFINITY) => low,
            Self::Between(f64::NEG_INFINITY, high) => high,
            Self::Between(low, high) => low.midpoint(high),
            Self::Unknown | Self::Undefined => f64::NAN,
        }
    }

    /// Whether [`estimate`](Self::estimate) is the value but for rounding, and no mere guess.
    pub fn is_sharp(self) -> bool {
        match self {
            Self::Exact(_) => true,
            Self::Between(low, high) => {
                low == high || high - low <= 1e-9 * self.estimate().abs().max(1.0)
            }
            Self::Unknown | Self::Undefined => false,
        }
    }

    /// Its numerator and denominator in lowest terms, if it is exact.
    pub fn as_fraction(self) -> Option<(i64, i64)> {
        match self {
            Self::Exact(value) => Some(value.into_raw()),
            _ => None,
        }
    }

    pub fn bounds(self) -> Option<(f64, f64)> {
        let estimate = self.estimate();
        match self {
            Self::Exact(value) if value.is_integer() && estimate.abs() < WHOLE => {
                Some((estimate, estimate))
            }
            Self::Exact(_) => Self::around(&[estimate]).bounds(),
            Self::Between(low, high) => Some((low, high)),
            Self::Unknown | Self::Undefined => None,
        }
    }

    /// The ways in which the two may compare, for all that is known.
    pub fn orderings(self, other: Self) -> RangeInclusive<Ordering> {
        if let (Self::Exact(left), Self::Exact(right)) = (self, other) {
            let ordering = left.cmp(&right);
            return ordering..=ordering;
        }
        let order = |left: f64, right: f64| left.partial_cmp(&right).expect("no end is NaN");
        match (self.bounds(), other.bounds()) {
            (Some(left), Some(right)) => order(left.0, right.1)..=order(left.1, right.0),
            _ => Ordering::Less..=Ordering::Greater,
        }
    }

    /// How the two compare, or else how their estimates do.
    pub fn likely_order(self, other: Self) -> Ordering {
        match self.orderings(other).into_inner() {
            (least, most) if least == most => least,
            _ => self.estimate().total_cmp(&other.estimate()),
        }
    }
}

/// Whether `value` is infinite, or a whole number that sums and products have not rounded.
pub(super) fn is_unrounded(value: f64) -> bool {
    value.is_infinite() || Number::whole(value).is_some()
}

impl From<Amount> for Number {
    fn from(amount: Amount) -> Self {
        let bounds = |count: usize| Self::count(count as u64).bounds().expect("a count is known");
        match amount {
            _ if let Some((up, down)) = amount.fraction() => Self::fraction(up, down),
            Amount::Undefined => Self::Undefined,
            Amount::Rounded(nearest) => Self::around(&[nearest]),
            Amount::Between(lower, upper) => {
                Self::Between(bounds(lower).0, upper.map_or(f64::INFINITY, |it| bounds(it).1))
            }
            _ => Self::Unknown,
        }
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let short = |value: f64, decimals: usize| match Self::whole(value) {
            _ if value.abs() >= WHOLE => format!("{value:.decimals$e}"),
            Some(_) if decimals < 6 => format!("{value}"),
            _ => format!("{value:.decimals$}"),
        };
        match *self {
            Self::Exact(value) if value.is_integer() => write!(f, "{value}"),
            Self::Exact(value) => write!(f, "{value} ({:.3})", self.estimate()),
            Self::Between(..) if self.is_sharp() => {
                write!(f, "about {}", short(self.estimate(), 6))
            }
            Self::Between(low, f64::INFINITY) => write!(f, "at least {}", short(low, 3)),
            Self::Between(f64::NEG_INFINITY, high) => write!(f, "at most {}", short(high, 3)),
            Self::Between(low, high) => write!(f, "{} to {}", short(low, 3), short(high, 3)),
            Self::Unknown => f.write_str("unknown"),
            Self::Undefined => f.write_str("undefined"),
        }
    }
}

/// In a shard's report it is a string, since readers of JSON round numbers.
impl From<Number> for String {
    fn from(number: Number) -> Self {
        match number {
            Number::Exact(value) => value.to_string(),
            Number::Between(low, high) => format!("{low:e} {high:e}"),
            _ => number.to_string(),
        }
    }
}

impl TryFrom<String> for Number {
    type Error = String;

    fn try_from(written: String) -> Result<Self, String> {
        let (up, down) = written.split_once('/').unwrap_or((&written, "1"));
        let number = match (&*written, written.split_once(' ')) {
            ("unknown", _) => Some(Self::Unknown),
            ("undefined", _) => Some(Self::Undefined),
            (_, Some((low, high))) => (low.parse().ok().zip(high.parse().ok()))
                .filter(|(low, high)| low <= high)
                .map(|(low, high)| Self::Between(low, high)),
            _ => up.parse().ok().zip(down.parse().ok()).map(|(up, down)| Self::fraction(up, down)),
        };
        number.ok_or_else(|| format!("{written:?} is no number"))
    }
}
