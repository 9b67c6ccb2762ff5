//! The one type of number that measures, claims and tables share.

use std::fmt;

/// Below this, `f64` holds every whole number, with room to spare.
const WHOLE: f64 = 1e15;

/// A number that knows whether it is exact, rounded, only bounded, or missing.
///
/// `Display` gives three decimals, as a table does. `{:#}` also gives the fraction, or more decimals.
///
/// ```
/// use lzrr_core::{Amount, Value};
///
/// let ratio = Amount::ratio(10, 8);
/// assert_eq!(format!("{ratio}, or {ratio:#}"), "1.250, or 5/4 (1.250)");
/// let bounds = Value::between(5, 7).amount;
/// assert!(!bounds.is_exact() && bounds.count().is_none());
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[cfg_attr(feature = "serde", serde(into = "String", try_from = "String"))]
#[non_exhaustive]
pub enum Amount {
    /// An exact whole number.
    Integer(i128),
    /// An exact numerator and denominator, in lowest terms. Make one with [`ratio`](Self::ratio).
    Fraction(i64, u64),
    /// The `f64` nearest to the number, never NaN.
    Rounded(f64),
    /// The lower bound that a search reached, and the upper one if it has one. The number is exact if
    /// they are equal.
    Between(usize, Option<usize>),
    /// What arithmetic on bounds or on rounded numbers gives: the number lies from the first to the
    /// second. An infinite end is no bound, and neither end is NaN.
    Interval(f64, f64),
    /// The number exists, but was not found.
    Unknown,
    /// There is no such number, as after a division by zero.
    Undefined,
}

impl Amount {
    /// The exact quotient, unless its lowest terms need more than 64 bits each.
    pub fn ratio(numerator: i128, denominator: u64) -> Self {
        if denominator == 0 {
            return Self::Undefined;
        }
        let common = gcd(denominator, (numerator.unsigned_abs() % u128::from(denominator)) as u64);
        let (numerator, denominator) = (numerator / i128::from(common), denominator / common);
        match i64::try_from(numerator) {
            _ if denominator == 1 => Self::Integer(numerator),
            Ok(numerator) => Self::Fraction(numerator, denominator),
            Err(_) => Self::Rounded(numerator as f64 / denominator as f64),
        }
    }

    /// A float, which is exact only if it is a whole number that no rounding can have changed.
    pub fn from_float(value: f64) -> Self {
        if value.fract() == 0.0 && value.abs() < WHOLE {
            Self::Integer((value as i64).into())
        } else if value.is_nan() {
            Self::Undefined
        } else {
            Self::Rounded(value)
        }
    }

    /// The same number, shown with decimals even if it is whole.
    pub(super) fn as_decimal(self) -> Self {
        match self {
            Self::Integer(whole) => whole.try_into().map_or(self, |whole| Self::Fraction(whole, 1)),
            _ => self,
        }
    }

    /// Its numerator and denominator in lowest terms, if it is exact.
    #[inline]
    pub fn fraction(self) -> Option<(i128, u64)> {
        match self {
            Self::Fraction(numerator, denominator) => Some((numerator.into(), denominator)),
            _ => Some((self.integer()?, 1)),
        }
    }

    /// The whole number of either sign that it is, unless it is not exact or is shown as a decimal.
    #[inline]
    pub fn integer(self) -> Option<i128> {
        match self {
            Self::Integer(whole) => Some(whole),
            Self::Between(lower, Some(upper)) if lower == upper => Some(upper as i128),
            _ => None,
        }
    }

    /// As [`integer`](Self::integer), if that is 0 or more.
    pub fn count(self) -> Option<usize> {
        self.integer()?.try_into().ok()
    }

    /// The nearest `f64`, if it is exact or rounded.
    #[inline]
    pub fn real(self) -> Option<f64> {
        match self {
            Self::Rounded(nearest) => Some(nearest),
            Self::Interval(low, high) => {
                // An interval this narrow comes from rounding alone.
                let middle = low.midpoint(high);
                let is_narrow = middle.is_finite() && high - low <= 1e-9 * middle.abs().max(1.0);
                (is_narrow || low == high).then_some(middle)
            }
            _ => self.fraction().map(|(up, down)| to_float(up) / down as f64),
        }
    }

    /// Whether it is known exactly.
    pub fn is_exact(self) -> bool {
        self.fraction().is_some()
    }

    /// Whether it is known but for rounding.
    pub fn is_rounded(self) -> bool {
        !self.is_exact() && self.real().is_some()
    }

    /// Its lower and its upper bound, if it comes from a search or only those are known. A missing
    /// bound is [`Unknown`](Self::Unknown).
    pub fn bounds(self) -> Option<(Self, Self)> {
        let end = |end: f64| if end.is_finite() { Self::from_float(end) } else { Self::Unknown };
        match self {
            Self::Between(lower, upper) => {
                Some((lower.into(), upper.map_or(Self::Unknown, Self::from)))
            }
            Self::Interval(low, high) if !self.is_rounded() => Some((end(low), end(high))),
            _ => None,
        }
    }
}

fn gcd(mut one: u64, mut other: u64) -> u64 {
    while other != 0 {
        (one, other) = (other, one % other);
    }
    one
}

/// Converting from 128 bits takes a call, which a search would make for every word.
#[inline]
fn to_float(whole: i128) -> f64 {
    i64::try_from(whole).map_or_else(|_| whole as f64, |whole| whole as f64)
}

impl From<usize> for Amount {
    fn from(count: usize) -> Self {
        Self::Integer(count as i128)
    }
}

impl fmt::Display for Amount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let decimal = |value: f64, decimals: usize| {
            if value.abs() < WHOLE {
                format!("{value:.decimals$}")
            } else {
                format!("{value:.decimals$e}")
            }
        };
        let bound = |end: Self| match end {
            Self::Rounded(end) => decimal(end, 3),
            _ => end.to_string(),
        };
        let shown = match (self.fraction(), self.real(), self.bounds()) {
            (Some((whole, 1)), ..) if f.alternate() || self.integer().is_some() => {
                whole.to_string()
            }
            (Some((up, down)), Some(real), _) if f.alternate() => {
                format!("{up}/{down} ({real:.3})")
            }
            (Some(_), Some(real), _) => format!("{real:.3}"),
            (_, Some(real), _) => {
                format!("about {}", decimal(real, if f.alternate() { 6 } else { 3 }))
            }
            (.., Some((Self::Unknown, Self::Unknown))) => "unknown".to_owned(),
            (.., Some((lower, Self::Unknown))) => format!("at least {}", bound(lower)),
            (.., Some((Self::Unknown, upper))) => format!("at most {}", bound(upper)),
            (.., Some((lower, upper))) => format!("{} to {}", bound(lower), bound(upper)),
            _ if *self == Self::Undefined => "undefined".to_owned(),
            _ => "unknown".to_owned(),
        };
        f.write_str(&shown)
    }
}

/// The form in which shards store it. It is a string because readers of JSON round numbers.
impl From<Amount> for String {
    fn from(amount: Amount) -> Self {
        match amount {
            Amount::Fraction(up, down) => format!("{up}/{down}"),
            Amount::Rounded(nearest) => format!("~{nearest:e}"),
            Amount::Between(lower, Some(upper)) => format!("{lower}..{upper}"),
            Amount::Between(lower, None) => format!("{lower}.."),
            Amount::Interval(low, high) => format!("{low:e} {high:e}"),
            _ => amount.to_string(),
        }
    }
}

impl TryFrom<String> for Amount {
    type Error = String;

    fn try_from(stored: String) -> Result<Self, String> {
        let float = |written: &str| written.parse().ok().filter(|it: &f64| !it.is_nan());
        let read = || {
            Some(if let Some((up, down)) = stored.split_once('/') {
                Self::ratio(up.parse().ok()?, down.parse().ok()?).as_decimal()
            } else if let Some(nearest) = stored.strip_prefix('~') {
                Self::Rounded(float(nearest)?)
            } else if let Some((lower, upper)) = stored.split_once("..") {
                let upper = if upper.is_empty() { None } else { Some(upper.parse().ok()?) };
                Self::Between(lower.parse().ok()?, upper)
            } else if let Some((low, high)) = stored.split_once(' ') {
                let (low, high) = (float(low)?, float(high)?);
                (low <= high).then_some(Self::Interval(low, high))?
            } else {
                match &*stored {
                    "unknown" => Self::Unknown,
                    "undefined" => Self::Undefined,
                    whole => Self::Integer(whole.parse().ok()?),
                }
            })
        };
        read().ok_or_else(|| format!("{stored:?} is no number"))
    }
}
