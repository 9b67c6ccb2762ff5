//! Arithmetic in which rounding never decides a comparison: fractions of 63 bits while they fit, and
//! interval arithmetic from there on. The true value always lies within a result.
//!
//! Every function here takes and gives [`canonical`] amounts.

use std::cmp::Ordering;
use std::ops::RangeInclusive;

use lzrr_core::Amount;
use lzrr_core::Amount::{Integer, Interval, Undefined, Unknown};
use num_rational::Rational64;
use num_traits::{CheckedAdd, CheckedDiv, CheckedMul, CheckedSub, Signed, Zero};

/// The one form that a claim gives to each number: an integer or a proper fraction of 63 bits, an
/// interval, or a missing value.
pub(crate) fn canonical(amount: Amount) -> Amount {
    // `i64::MIN` has no negative.
    let fits = |number: i128| number.unsigned_abs() <= i64::MAX as u128;
    match (amount.fraction(), amount.real(), amount) {
        (Some((up, 1)), ..) if fits(up) => Integer(up),
        (Some((up, down)), ..) if fits(up) && fits(down.into()) => amount,
        (.., Interval(..)) => amount,
        (_, Some(nearest), _) => around(&[nearest]),
        (.., Amount::Between(lower, upper)) => {
            let ends = |count: usize| ends(canonical(count.into())).expect("a count is known");
            Interval(ends(lower).0, upper.map_or(f64::INFINITY, |upper| ends(upper).1))
        }
        _ => amount,
    }
}

fn as_ratio(amount: Amount) -> Option<Rational64> {
    amount.fraction().map(|(up, down)| Rational64::new_raw(up as i64, down as i64))
}

fn from_ratio(ratio: Rational64) -> Amount {
    canonical(Amount::Fraction(*ratio.numer(), ratio.denom().unsigned_abs()))
}

/// The numbers from `low` to `high`, which were not rounded.
pub(crate) fn between(low: f64, high: f64) -> Amount {
    match Amount::from_float(low) {
        Integer(whole) if low == high => Integer(whole),
        Undefined => Undefined,
        _ => Interval(low, high),
    }
}

/// An interval that holds all these results, though each is off by a few roundings.
fn around(results: &[f64]) -> Amount {
    if results.iter().any(|result| result.is_nan()) {
        return Unknown;
    }
    let slack = |value: f64| value.abs() * (4.0 * f64::EPSILON) + f64::MIN_POSITIVE;
    let finite = || results.iter().map(|value| value.clamp(f64::MIN, f64::MAX));
    let low = finite().map(|value| value - slack(value)).fold(f64::MAX, f64::min);
    let high = finite().map(|value| value + slack(value)).fold(f64::MIN, f64::max);
    Interval(low, high)
}

/// The nearest `f64`, or NaN. For an interval it is the middle, or the only bound.
pub(crate) fn estimate(amount: Amount) -> f64 {
    match amount {
        Interval(end, f64::INFINITY) | Interval(f64::NEG_INFINITY, end) => end,
        Interval(low, high) => low.midpoint(high),
        _ => amount.real().unwrap_or(f64::NAN),
    }
}

/// The ends of an interval that holds it, unless it is missing.
pub(crate) fn ends(amount: Amount) -> Option<(f64, f64)> {
    match (amount, amount.real()) {
        (Interval(low, high), _) => Some((low, high)),
        (Integer(_), Some(whole)) if Amount::from_float(whole).is_exact() => Some((whole, whole)),
        (_, nearest) => ends(around(&[nearest?])),
    }
}

/// The ways in which the two may compare, for all that is known.
pub(crate) fn orderings(left: Amount, right: Amount) -> RangeInclusive<Ordering> {
    if let Some((left, right)) = as_ratio(left).zip(as_ratio(right)) {
        let ordering = left.cmp(&right);
        return ordering..=ordering;
    }
    let order = |left: f64, right: f64| left.partial_cmp(&right).expect("no end is NaN");
    match (ends(left), ends(right)) {
        (Some(left), Some(right)) => order(left.0, right.1)..=order(left.1, right.0),
        _ => Ordering::Less..=Ordering::Greater,
    }
}

/// How the two compare, or else how their estimates do.
pub(crate) fn likely_order(left: Amount, right: Amount) -> Ordering {
    match orderings(left, right).into_inner() {
        (least, most) if least == most => least,
        _ => estimate(left).total_cmp(&estimate(right)),
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Unary {
    Log2,
    Floor,
    Ceil,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    /// It has the sign of the divisor.
    Remainder,
    Power,
    Min,
    Max,
}

impl Unary {
    pub fn apply(self, amount: Amount) -> Amount {
        if let Some((up, down)) = as_ratio(amount).map(Rational64::into_raw) {
            let log2 = |whole: i64| (whole.count_ones() == 1).then(|| i64::from(whole.ilog2()));
            let whole = match self {
                Self::Log2 if up <= 0 => return Undefined,
                Self::Log2 => log2(up).zip(log2(down)).map(|(up, down)| up - down),
                Self::Floor => Some(up.div_euclid(down)),
                Self::Ceil => Some(-(-up).div_euclid(down)),
            };
            if let Some(whole) = whole {
                return Integer(whole.into());
            }
        }
        let Some((low, high)) = ends(amount) else { return amount };
        match self {
            Self::Log2 if high <= 0.0 => Undefined,
            Self::Log2 if low <= 0.0 => Unknown,
            Self::Log2 => around(&[low.log2(), high.log2()]),
            Self::Floor => between(low.floor(), high.floor()),
            Self::Ceil => between(low.ceil(), high.ceil()),
        }
    }
}

impl Binary {
    pub fn apply(self, left: Amount, right: Amount) -> Amount {
        match self {
            _ if left == Undefined || right == Undefined => Undefined,
            Self::Divide if right == Integer(0) => Undefined,
            Self::Power => power(left, right),
            Self::Remainder => {
                let times = Unary::Floor.apply(Self::Divide.apply(left, right));
                Self::Subtract.apply(left, Self::Multiply.apply(right, times))
            }
            _ => self.exact(left, right).or_else(|| self.enclosed(left, right)).unwrap_or(Unknown),
        }
    }

    fn exact(self, left: Amount, right: Amount) -> Option<Amount> {
        let (left, right) = (as_ratio(left)?, as_ratio(right)?);
        let result = match self {
            Self::Add => left.checked_add(&right),
            Self::Subtract => left.checked_sub(&right),
            Self::Multiply => left.checked_mul(&right),
            Self::Divide => left.checked_div(&right),
            Self::Min => Some(left.min(right)),
            Self::Max => Some(left.max(right)),
            Self::Remainder | Self::Power => None,
        };
        result.map(from_ratio)
    }

    fn enclosed(self, left: Amount, right: Amount) -> Option<Amount> {
        let ((a, b), (c, d)) = (ends(left)?, ends(right)?);
        // Whole bounds stay whole, so that `b + 1 <= 8` holds if b is 5 to 7.
        let is_unrounded = |end: &f64| end.is_infinite() || Amount::from_float(*end).is_exact();
        let hull = |results: &[f64]| {
            if ![a, b, c, d].iter().chain(results).all(is_unrounded) {
                return around(results);
            }
            let low = results.iter().copied().fold(f64::INFINITY, f64::min);
            between(low, results.iter().copied().fold(f64::NEG_INFINITY, f64::max))
        };
        Some(match self {
            Self::Add => hull(&[a + c, b + d]),
            Self::Subtract => hull(&[a - d, b - c]),
            Self::Multiply if left == Integer(0) || right == Integer(0) => Integer(0),
            Self::Multiply => hull(&[a * c, a * d, b * c, b * d]),
            Self::Divide if c > 0.0 || d < 0.0 => around(&[a / c, a / d, b / c, b / d]),
            Self::Min if b <= c => left,
            Self::Max if b <= c => right,
            Self::Min if d <= a => right,
            Self::Max if d <= a => left,
            Self::Min => Interval(a.min(c), b.min(d)),
            Self::Max => Interval(a.max(c), b.max(d)),
            Self::Divide | Self::Remainder | Self::Power => return None,
        })
    }
}

/// It is exact where it is rational and small. 0^0 is 1, and a negative base needs a whole exponent.
fn power(base: Amount, exponent: Amount) -> Amount {
    if let Some((base, exponent)) = as_ratio(base).zip(as_ratio(exponent)) {
        if base.is_zero() && exponent.is_negative() || base.is_negative() && !exponent.is_integer()
        {
            return Undefined;
        }
        if let Some(value) = exact_power(base, exponent) {
            return from_ratio(value);
        }
    }
    let Some(((low, high), (least, most))) = ends(base).zip(ends(exponent)) else { return Unknown };
    let enclosing = |results: &[f64]| {
        if results.iter().all(|result| result.is_finite()) { around(results) } else { Unknown }
    };
    let spans_zero = low <= 0.0 && high >= 0.0;
    match exponent {
        Integer(whole) if whole.abs() < 1 << 53 => {
            let raised = |base: f64| base.powf(whole as f64);
            match whole.signum() {
                0 => Integer(1),
                -1 if spans_zero => Unknown,
                _ if spans_zero => enclosing(&[raised(low), 0.0, raised(high)]),
                _ => enclosing(&[raised(low), raised(high)]),
            }
        }
        _ if base == Integer(0) && least > 0.0 => base,
        // For a positive base it is monotone in each argument, so the corners are the extremes.
        _ if low > 0.0 => {
            enclosing(&[low.powf(least), low.powf(most), high.powf(least), high.powf(most)])
        }
        Amount::Fraction(..) if high < 0.0 => Undefined,
        _ => Unknown,
    }
}

fn exact_power(base: Rational64, exponent: Rational64) -> Option<Rational64> {
    let raised = |whole| raised(root(whole, *exponent.denom())?, exponent.numer().unsigned_abs());
    let (up, down) = (raised(*base.numer())?, raised(*base.denom())?);
    Some(if exponent.is_negative() { Rational64::new(down, up) } else { Rational64::new(up, down) })
}

/// The root of that degree, if it is whole.
fn root(whole: i64, degree: i64) -> Option<i64> {
    if degree == 1 {
        return Some(whole);
    }
    let nearest = (whole as f64).powf(1.0 / degree as f64).round() as i64;
    (raised(nearest, degree.unsigned_abs()) == Some(whole)).then_some(nearest)
}

/// The power, if it and its negative fit.
fn raised(whole: i64, exponent: u64) -> Option<i64> {
    // Past 64 only 0, 1 and −1 have powers that fit, and for those only the parity counts.
    let exponent = exponent.min(64 + exponent % 2);
    whole.checked_pow(exponent as u32).filter(|&power| power != i64::MIN)
}
