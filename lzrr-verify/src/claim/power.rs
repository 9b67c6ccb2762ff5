//! Powers and roots: exact where they are rational and small, and otherwise enclosed.

use num_rational::Rational64;
use num_traits::{Signed, Zero};

use super::number::Number;

/// 0^0 is 1. A negative base needs a whole exponent.
pub(super) fn power(base: Number, exponent: Number) -> Number {
    if let (Number::Exact(base), Number::Exact(exponent)) = (base, exponent) {
        if base.is_zero() && exponent.is_negative() || base.is_negative() && !exponent.is_integer()
        {
            return Number::Undefined;
        }
        if let Some(value) = exact(base, exponent) {
            return Number::Exact(value);
        }
    }
    let (Some((low, high)), Some((least, most))) = (base.bounds(), exponent.bounds()) else {
        return Number::Unknown;
    };
    let around = |results: &[f64]| match results.iter().all(|result| result.is_finite()) {
        true => Number::around(results),
        false => Number::Unknown,
    };
    let spans_zero = low <= 0.0 && high >= 0.0;
    match (base, exponent) {
        (_, Number::Exact(whole)) if whole.is_integer() && whole.numer().abs() < 1 << 53 => {
            let raised = |base: f64| base.powf(*whole.numer() as f64);
            match whole.numer().signum() {
                0 => Number::fraction(1, 1),
                -1 if spans_zero => Number::Unknown,
                _ if spans_zero => around(&[raised(low), 0.0, raised(high)]),
                _ => around(&[raised(low), raised(high)]),
            }
        }
        (Number::Exact(zero), _) if zero.is_zero() && least > 0.0 => base,
        // For a positive base it is monotone in each argument, so the corners are the extremes.
        _ if low > 0.0 => {
            around(&[low.powf(least), low.powf(most), high.powf(least), high.powf(most)])
        }
        (_, Number::Exact(fraction)) if high < 0.0 && !fraction.is_integer() => Number::Undefined,
        _ => Number::Unknown,
    }
}

fn exact(base: Rational64, exponent: Rational64) -> Option<Rational64> {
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
