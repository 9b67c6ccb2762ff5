//! How an expression grows with the order k, given a formula for each of its quantities.
//!
//! A ratio that rises at every order tried may still be bounded, as (3k − 4)/(k + 2) is. So growth is
//! never read off the expression's values. It is worked out from the leading terms of the formulas.

use std::cmp::Ordering;

use lzrr_catalogue::Subject;
use lzrr_core::{Amount, Result};

use super::arithmetic::{Binary, Unary, estimate};
use super::formula::{Formula, Step};
use super::reader::Environment;

/// Numbers that are closer than this differ only by rounding.
const TOLERANCE: f64 = 1e-9;

/// coefficient · e^(rk) · k^p · (ln k)^q, where `scale` is [r, p, q].
#[derive(Clone, Copy, Debug)]
pub(crate) struct Monomial {
    pub coefficient: f64,
    pub scale: [f64; 3],
}

impl Monomial {
    fn constant(coefficient: f64) -> Self {
        Self { coefficient, scale: [0.0; 3] }
    }

    /// Which of the two outgrows the other.
    fn compare(&self, other: &Self) -> Ordering {
        let mut gaps = self.scale.iter().zip(other.scale).map(|(ours, theirs)| ours - theirs);
        gaps.find(|gap| gap.abs() > TOLERANCE).map_or(Ordering::Equal, |gap| gap.total_cmp(&0.0))
    }

    /// Whether its size tends to 0, to a constant or to infinity.
    pub fn trend(&self) -> Ordering {
        self.compare(&Self::constant(1.0))
    }
}

/// A function of k for large k. An operation gives `None` if its leading term is not known.
#[derive(Clone, Debug)]
pub(crate) struct Asymptote {
    /// The fastest first.
    terms: Vec<Monomial>,
    /// If not, there is just the leading term, and what was left out grows more slowly.
    is_exact: bool,
}

impl Asymptote {
    /// The sum of `terms`.
    pub fn new(mut terms: Vec<Monomial>, is_exact: bool) -> Option<Self> {
        let is_finite = |it: &Monomial| (it.coefficient + it.scale.iter().sum::<f64>()).is_finite();
        terms.iter().all(is_finite).then_some(())?;
        terms.sort_by(|left, right| right.compare(left));
        let mut sums = Vec::new();
        for like in terms.chunk_by(|left, right| left.compare(right).is_eq()) {
            let coefficient: f64 = like.iter().map(|term| term.coefficient).sum();
            let cancels = coefficient.abs() <= TOLERANCE * like[0].coefficient.abs();
            sums.extend((!cancels).then_some(Monomial { coefficient, ..like[0] }));
            if !is_exact {
                return (!cancels).then_some(Self { terms: sums, is_exact });
            }
        }
        Some(Self { terms: sums, is_exact })
    }

    fn constant(value: f64) -> Option<Self> {
        Self::new(vec![Monomial::constant(value)], true)
    }

    pub fn leading(&self) -> Monomial {
        self.terms.first().copied().unwrap_or(Monomial::constant(0.0))
    }

    fn as_constant(&self) -> Option<f64> {
        let is_constant = self.is_exact && self.terms.iter().all(|term| term.trend().is_eq());
        is_constant.then(|| self.leading().coefficient)
    }

    fn plus(&self, other: &Self, sign: f64) -> Option<Self> {
        let signed = |it: &Monomial| Monomial { coefficient: sign * it.coefficient, ..*it };
        let terms = self.terms.iter().copied().chain(other.terms.iter().map(signed));
        Self::new(terms.collect(), self.is_exact && other.is_exact)
    }

    fn times(&self, other: &Self) -> Option<Self> {
        let products = self.terms.iter().flat_map(|left| {
            other.terms.iter().map(|right| Monomial {
                coefficient: left.coefficient * right.coefficient,
                scale: std::array::from_fn(|at| left.scale[at] + right.scale[at]),
            })
        });
        let is_zero = self.terms.is_empty() || other.terms.is_empty();
        Self::new(products.collect(), is_zero || self.is_exact && other.is_exact)
    }

    fn power(&self, exponent: f64) -> Option<Self> {
        let Monomial { coefficient, scale } = self.leading();
        let (coefficient, scale) = (coefficient.powf(exponent), scale.map(|it| it * exponent));
        Self::new(vec![Monomial { coefficient, scale }], self.is_exact && self.terms.len() <= 1)
    }

    fn unary(self, operation: Unary) -> Option<Self> {
        let leading = self.leading();
        let term = match (operation, self.as_constant()) {
            (Unary::Log2, Some(value)) => return Self::constant(value.log2()),
            (Unary::Floor, Some(value)) => return Self::constant((value + TOLERANCE).floor()),
            (Unary::Ceil, Some(value)) => return Self::constant((value - TOLERANCE).ceil()),
            (Unary::Log2, None) if leading.coefficient > 0.0 => {
                // The logarithm of e^(rk) is rk, and that of k^p is p ln k.
                let (ln, scale) = match leading.scale.iter().position(|it| it.abs() > TOLERANCE) {
                    None => (leading.coefficient.ln(), [0.0; 3]),
                    Some(0) => (leading.scale[0], [0.0, 1.0, 0.0]),
                    Some(1) => (leading.scale[1], [0.0, 0.0, 1.0]),
                    Some(_) => return None,
                };
                Monomial { coefficient: ln / std::f64::consts::LN_2, scale }
            }
            (Unary::Floor | Unary::Ceil, None) if leading.trend().is_gt() => leading,
            _ => return None,
        };
        Self::new(vec![term], false)
    }

    fn binary(self, operation: Binary, other: Self) -> Option<Self> {
        match operation {
            Binary::Add => self.plus(&other, 1.0),
            Binary::Subtract => self.plus(&other, -1.0),
            Binary::Multiply => self.times(&other),
            Binary::Divide => self.times(&other.power(-1.0)?),
            Binary::Power => self.power(other.as_constant()?),
            Binary::Remainder => None,
            Binary::Min | Binary::Max => match self.plus(&other, -1.0) {
                Some(gap) if (gap.leading().coefficient > 0.0) == (operation == Binary::Max) => {
                    Some(self)
                }
                Some(_) => Some(other),
                // They have the same leading term, and that is all that is known of one of them.
                None => Self::new(self.terms, false),
            },
        }
    }
}

impl Formula {
    /// How each of its quantities is written.
    pub fn labels(&self) -> impl Iterator<Item = &str> {
        self.quantities.iter().map(|quantity| &*quantity.label)
    }

    /// An expression's value on a family's member, and that of each quantity.
    pub fn sample(
        &self,
        subject: &Subject,
        order: u64,
        environment: &Environment,
    ) -> Result<(f64, Vec<Amount>)> {
        let mut reader = self.reader(subject, Some(order), environment);
        let value = estimate(reader.value(self.statement.sides()[0])?);
        Ok((value, reader.readings.iter().flatten().map(|reading| reading.amount).collect()))
    }

    /// How an expression grows, given how each quantity does.
    pub fn asymptote(&self, quantities: &[Asymptote]) -> Option<Asymptote> {
        let mut stack: Vec<Asymptote> = Vec::new();
        for &step in &self.statement.sides()[0].steps {
            let result = match step {
                Step::Constant(number) => Asymptote::constant(estimate(number))?,
                Step::Quantity(number) => quantities[number].clone(),
                Step::Unary(operation) => stack.pop()?.unary(operation)?,
                Step::Binary(operation) => {
                    let right = stack.pop()?;
                    stack.pop()?.binary(operation, right)?
                }
            };
            stack.push(result);
        }
        stack.pop()
    }
}
