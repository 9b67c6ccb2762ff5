//! The operations of a claim.

use num_rational::Rational64;
use num_traits::{CheckedAdd, CheckedDiv, CheckedMul, CheckedSub, Zero};

use super::number::{Number, is_unrounded};
use super::power::power;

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
    pub fn apply(self, number: Number) -> Number {
        if let Number::Exact(value) = number {
            let (numerator, denominator) = (*value.numer(), *value.denom());
            let log2 = |whole: i64| (whole.count_ones() == 1).then(|| i64::from(whole.ilog2()));
            let whole = match self {
                Self::Log2 if numerator <= 0 => return Number::Undefined,
                Self::Log2 => log2(numerator).zip(log2(denominator)).map(|(up, down)| up - down),
                Self::Floor => Some(numerator.div_euclid(denominator)),
                Self::Ceil => Some(-(-numerator).div_euclid(denominator)),
            };
            if let Some(whole) = whole {
                return Number::Exact(whole.into());
            }
        }
        let Some((low, high)) = number.bounds() else { return number };
        let [low, high] = match self {
            Self::Log2 if high <= 0.0 => return Number::Undefined,
            Self::Log2 if low <= 0.0 => return Number::Unknown,
            Self::Log2 => return Number::around(&[low.log2(), high.log2()]),
            Self::Floor => [low, high].map(f64::floor),
            Self::Ceil => [low, high].map(f64::ceil),
        };
        Number::between(low, high)
    }
}

impl Binary {
    pub fn apply(self, left: Number, right: Number) -> Number {
        let is_zero = |number| matches!(number, Number::Exact(value) if value.is_zero());
        match (left, right) {
            (Number::Undefined, _) | (_, Number::Undefined) => return Number::Undefined,
            _ if self == Self::Divide && is_zero(right) => return Number::Undefined,
            _ if self == Self::Power => return power(left, right),
            _ if self == Self::Remainder => {
                let times = Unary::Floor.apply(Self::Divide.apply(left, right));
                return Self::Subtract.apply(left, Self::Multiply.apply(right, times));
            }
            (Number::Exact(left), Number::Exact(right)) => {
                // `i64::MIN` has no negative, which later steps would need.
                if let Some(value) = self.exact(left, right).filter(|it| *it.numer() != i64::MIN) {
                    return Number::Exact(value);
                }
            }
            _ => {}
        }
        let (Some((a, b)), Some((c, d))) = (left.bounds(), right.bounds()) else {
            return Number::Unknown;
        };
        // Whole bounds stay whole, so that `b + 1 <= 8` holds if b is 5 to 7.
        let hull = |ends: &[f64]| match [a, b, c, d].iter().chain(ends).all(|&it| is_unrounded(it))
        {
            true => Number::between(
                ends.iter().copied().fold(f64::INFINITY, f64::min),
                ends.iter().copied().fold(f64::NEG_INFINITY, f64::max),
            ),
            false => Number::around(ends),
        };
        match self {
            Self::Add => hull(&[a + c, b + d]),
            Self::Subtract => hull(&[a - d, b - c]),
            Self::Multiply if is_zero(left) || is_zero(right) => Number::fraction(0, 1),
            Self::Multiply => hull(&[a * c, a * d, b * c, b * d]),
            Self::Divide if c <= 0.0 && d >= 0.0 => Number::Unknown,
            Self::Divide => Number::around(&[a / c, a / d, b / c, b / d]),
            Self::Min | Self::Max if b <= c || d <= a => {
                if (b <= c) == (self == Self::Min) {
                    left
                } else {
                    right
                }
            }
            Self::Min => Number::Between(a.min(c), b.min(d)),
            Self::Max => Number::Between(a.max(c), b.max(d)),
            Self::Remainder | Self::Power => unreachable!("they return above"),
        }
    }

    fn exact(self, left: Rational64, right: Rational64) -> Option<Rational64> {
        match self {
            Self::Add => left.checked_add(&right),
            Self::Subtract => left.checked_sub(&right),
            Self::Multiply => left.checked_mul(&right),
            Self::Divide => left.checked_div(&right),
            Self::Min => Some(left.min(right)),
            Self::Max => Some(left.max(right)),
            Self::Remainder | Self::Power => None,
        }
    }
}
