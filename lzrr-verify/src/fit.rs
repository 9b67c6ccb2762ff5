//! Exact formulas in the order k, from the values on some members of a family.
//!
//! Each model is linear in its coefficients. They are solved for on the last orders, in exact
//! fractions, and the result is then held against the earlier orders, as far back as it is right.

use lzrr_core::Amount;
use num_rational::Ratio;
use num_traits::{CheckedAdd, CheckedDiv, CheckedMul, CheckedSub, One, Signed, Zero};

use crate::claim::{Asymptote, Monomial};

type Number = Ratio<i128>;
/// An order and its value.
type Point = (u64, Number);

/// A formula must be right on this many orders that it was not fitted to.
const PREDICTIONS: usize = 3;
const MAX_DEGREE: u32 = 3;
const MAX_PERIOD: usize = 3;
/// The most earlier values that a recurrence may use.
const MAX_DEPTH: usize = 6;

/// A formula in the order k that gives some values exactly. It is computed, and not proven.
///
/// It is a polynomial of degree 3 at most, or has a power such as `2^k`, and may depend on k modulo 2
/// or 3. Failing that, it is a linear recurrence. It holds from some order to the last, on a third of
/// the orders at least, of which three were not used to find it.
///
/// ```
/// use lzrr_verify::Fit;
///
/// let fit = Fit::of((1..).zip([1usize, 2, 4, 6, 8, 10].map(Into::into))).unwrap();
/// assert_eq!((fit.from, fit.to), (2, 6));
/// assert_eq!(fit.claim("z").unwrap(), "z == 2*k - 2");
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Fit {
    /// The first order on which it holds.
    pub from: u64,
    /// The last order on which it was checked.
    pub to: u64,
    shape: Shape,
}

#[derive(Clone, Debug, PartialEq)]
enum Shape {
    /// A sum of terms for each remainder of k that occurs.
    Closed { modulus: u64, cases: Vec<(u64, Vec<(Number, Term)>)> },
    /// `weights` are those of the values 1, 2, … steps before, and `last` the last such values.
    Recurrence { step: u64, weights: Vec<Number>, constant: Number, last: Vec<Number> },
}

/// k^degree · base^k.
#[derive(Clone, Copy, Debug, PartialEq)]
struct Term {
    degree: u32,
    base: u32,
}

impl Fit {
    /// The formula for these orders and values, if one fits. It takes the longest run of evenly spaced
    /// orders whose values are exact.
    pub fn of(values: impl IntoIterator<Item = (u64, Amount)>) -> Option<Self> {
        let points = longest_run(values);
        if points.len() <= PREDICTIONS {
            return None;
        }
        let powers = |top: u32| (0..=top).rev().map(|degree| Term { degree, base: 1 }).collect();
        closed(&points, &Vec::from_iter((0..=MAX_DEGREE).map(powers)))
            .or_else(|| closed(&points, &exponential_models(&points)))
            .or_else(|| recurrence(&points))
    }

    /// The formula for people, such as `2*k - 2`. A recurrence calls the values `name`.
    pub fn formula(&self, name: &str) -> String {
        match &self.shape {
            Shape::Closed { modulus: 1, cases } => written(&cases[0].1),
            Shape::Closed { modulus, cases } => {
                let case = |(rest, sum): &(u64, Vec<_>)| {
                    format!("{} if k % {modulus} == {rest}", written(sum))
                };
                Vec::from_iter(cases.iter().map(case)).join("; ")
            }
            Shape::Recurrence { step, weights, constant, .. } => {
                let is_name = name.chars().all(|it| it.is_alphanumeric() || it == '_');
                let name = if is_name { name } else { "f" };
                let earlier = (1..).map(|back| format!("{name}(k - {})", back * step));
                let terms = weights.iter().copied().zip(earlier);
                format!("{name}(k) = {}", sum(terms.chain([(*constant, String::new())])))
            }
        }
    }

    /// That the expression `name` has these values, in the language of claims. A recurrence has no
    /// claim, since a claim speaks of one member.
    pub fn claim(&self, name: &str) -> Option<String> {
        let Shape::Closed { modulus, cases } = &self.shape else { return None };
        let case = |(rest, sum): &(u64, Vec<_>)| match modulus {
            1 => format!("{name} == {}", written(sum)),
            _ => format!("(k % {modulus} == {rest} => {name} == {})", written(sum)),
        };
        Some(Vec::from_iter(cases.iter().map(case)).join(" and "))
    }

    /// Whether it has a square or a cube on too few orders to rule out chance. A search meets thousands
    /// of short runs of small numbers, and a cubic predicts three values in some of them.
    pub(crate) fn may_be_chance(&self) -> bool {
        let Shape::Closed { cases, .. } = &self.shape else { return false };
        let terms = || cases.iter().flat_map(|case| &case.1);
        terms().any(|term| term.1.degree >= 2) && self.to - self.from <= 2 * terms().count() as u64
    }

    /// How it grows on the orders that are `remainder` modulo 6, if it was fitted to every order.
    pub(crate) fn asymptote(&self, remainder: u64) -> Option<Asymptote> {
        match &self.shape {
            Shape::Closed { modulus, cases } => {
                let (_, sum) = cases.iter().find(|case| case.0 == remainder % modulus)?;
                let terms = sum.iter().map(|&(coefficient, Term { degree, base })| Monomial {
                    coefficient: real(coefficient),
                    scale: [f64::from(base).ln(), degree.into(), 0.0],
                });
                Asymptote::new(terms.collect(), true)
            }
            Shape::Recurrence { step: 1, weights, constant, last } => {
                // Far out, the greatest root of the recurrence is all that shows.
                let end = (self.to / 6 + 40) * 6 + remainder;
                let mut values = Vec::from_iter(last.iter().rev().copied().map(real));
                for _ in self.to..end {
                    let earlier = weights.iter().zip(values.iter().rev());
                    let next: f64 = earlier.map(|(&weight, value)| real(weight) * value).sum();
                    values.push(next + real(*constant));
                }
                let [last, before, first] = [1, 7, 13].map(|back| values[values.len() - back]);
                let rate = (last / before).ln() / 6.0;
                let is_geometric =
                    rate > 0.01 && ((before / first).ln() / 6.0 - rate).abs() < 1e-12;
                let coefficient = last / (rate * end as f64).exp();
                let term = Monomial { coefficient, scale: [rate, 0.0, 0.0] };
                Asymptote::new(vec![term], false).filter(|_| is_geometric)
            }
            Shape::Recurrence { .. } => None,
        }
    }
}

fn longest_run(values: impl IntoIterator<Item = (u64, Amount)>) -> Vec<Point> {
    let mut values = Vec::from_iter(values);
    values.sort_by_key(|value| value.0);
    values.dedup_by_key(|value| value.0);
    let step = values.windows(2).map(|pair| pair[1].0 - pair[0].0).min().unwrap_or(1);
    let exact = values.into_iter().filter_map(|(order, amount)| {
        amount.fraction().map(|(up, down)| (order, Number::new(up, down.into())))
    });
    let points = Vec::from_iter(exact);
    let runs = points.chunk_by(|before, after| after.0 - before.0 == step);
    runs.max_by_key(|run| run.len()).unwrap_or_default().to_vec()
}

/// Sums with a power of about the factor by which the last values grow.
fn exponential_models(points: &[Point]) -> Vec<Vec<Term>> {
    let (before, last) = (points[points.len() - 3], points[points.len() - 1]);
    let factor = (real(last.1) / real(before.1)).powf(1.0 / (last.0 - before.0) as f64);
    let (one, k) = (Term { degree: 0, base: 1 }, Term { degree: 1, base: 1 });
    let bases = [factor.floor() as u32, factor.ceil() as u32].into_iter().filter(|&base| base > 1);
    let models = bases.flat_map(|base| {
        let (power, times_k) = (Term { degree: 0, base }, Term { degree: 1, base });
        [vec![power], vec![power, one], vec![power, k, one], vec![times_k, power, one]]
    });
    models.collect()
}

/// The closed formula that predicts the most orders, with one of `models` for each remainder of k.
fn closed(points: &[Point], models: &[Vec<Term>]) -> Option<Fit> {
    let fits = (1..=MAX_PERIOD).rev().filter_map(|period| periodic(points, models, period));
    fits.max_by_key(|fit| fit.0).map(|fit| fit.1)
}

/// A formula of this period, and how many orders it predicts.
fn periodic(points: &[Point], models: &[Vec<Term>], period: usize) -> Option<(usize, Fit)> {
    let modulus = (points[1].0 - points[0].0).checked_mul(period as u64)?;
    let (mut cases, mut covered) = (Vec::new(), points.len());
    for offset in 0..period {
        let class = || points.iter().rev().skip(offset).step_by(period);
        let solved = models.iter().rev().filter_map(|model| {
            let row = |&(k, value): &Point| {
                model.iter().map(|term| term.at(k)).chain([Some(value)]).collect()
            };
            let (coefficients, predicted) = solve(class().map_while(row), model.len())?;
            Some((predicted, Vec::from_iter(coefficients.into_iter().zip(model.iter().copied()))))
        });
        let (predicted, sum) = solved.max_by_key(|solved| solved.0)?;
        covered = covered.min(offset + (predicted + sum.len()) * period);
        cases.push((class().next()?.0 % modulus, sum));
    }
    // Each case must predict an order of its own, among those on which all cases hold.
    let mut predicted = 0;
    for (offset, (_, sum)) in cases.iter().enumerate() {
        let orders = covered.saturating_sub(offset).div_ceil(period);
        predicted += orders.checked_sub(sum.len()).filter(|&spare| spare > 0)?;
    }
    cases.sort_by_key(|case| case.0);
    Some((predicted, accept(points, covered, predicted, Shape::Closed { modulus, cases })?))
}

/// The shortest recurrence with whole weights.
fn recurrence(points: &[Point]) -> Option<Fit> {
    let values = Vec::from_iter(points.iter().rev().map(|point| point.1));
    let mut sizes = (1..=MAX_DEPTH).flat_map(|depth| [(depth, false), (depth, true)]);
    sizes.find_map(|(depth, has_constant)| {
        let one = has_constant.then(Number::one);
        let row = |run: &[Number]| run[1..].iter().copied().chain(one).chain([run[0]]).collect();
        let unknowns = depth + usize::from(has_constant);
        let (mut weights, predicted) = solve(values.windows(depth + 1).map(row), unknowns)?;
        let constant = weights.split_off(depth).pop().unwrap_or_default();
        weights.iter().all(Number::is_integer).then_some(())?;
        let (step, last) = (points[1].0 - points[0].0, values[..depth].to_vec());
        let shape = Shape::Recurrence { step, weights, constant, last };
        accept(points, depth + unknowns + predicted, predicted, shape)
    })
}

/// The fit that holds on the last `covered` points, if that is evidence enough.
fn accept(points: &[Point], covered: usize, predicted: usize, shape: Shape) -> Option<Fit> {
    let (from, to) = (points[points.len() - covered].0, points[points.len() - 1].0);
    (predicted >= PREDICTIONS && 3 * covered >= points.len()).then_some(Fit { from, to, shape })
}

/// Solves the first equations by Gauss–Jordan elimination, and counts how many of the next ones the
/// solution satisfies. Each has the factors of the unknowns, and then their sum. `None` if they have no
/// single solution, or a number overflows.
fn solve(
    mut equations: impl Iterator<Item = Vec<Number>>,
    unknowns: usize,
) -> Option<(Vec<Number>, usize)> {
    let mut rows = (0..unknowns).map(|_| equations.next()).collect::<Option<Vec<_>>>()?;
    let mut further = equations.peekable();
    further.peek()?;
    for column in 0..unknowns {
        let pivot = (column..unknowns).find(|&row| !rows[row][column].is_zero())?;
        rows.swap(column, pivot);
        let scaled = rows[column].iter().map(|it| it.checked_div(&rows[column][column]));
        let scaled = scaled.collect::<Option<Vec<_>>>()?;
        for row in &mut rows {
            let factor = row[column];
            for (entry, above) in row.iter_mut().zip(&scaled).skip(column) {
                *entry = entry.checked_sub(&factor.checked_mul(above)?)?;
            }
        }
        rows[column] = scaled;
    }
    let solution = Vec::from_iter(rows.iter().map(|row| row[unknowns]));
    let is_satisfied = |row: &Vec<Number>| {
        let add = |sum: Number, (x, factor): (&Number, _)| sum.checked_add(&x.checked_mul(factor)?);
        solution.iter().zip(row).try_fold(Number::zero(), add) == Some(row[unknowns])
    };
    let satisfied = further.take_while(is_satisfied).count();
    Some((solution, satisfied))
}

impl Term {
    fn at(self, k: u64) -> Option<Number> {
        let exponent = if self.base == 1 { 0 } else { k.try_into().ok()? };
        let power = i128::from(self.base).checked_pow(exponent)?;
        Some(i128::from(k).checked_pow(self.degree)?.checked_mul(power)?.into())
    }
}

fn real(number: Number) -> f64 {
    *number.numer() as f64 / *number.denom() as f64
}

/// As `k^2/2 + 3*2^(k - 1)`.
fn written(terms: &[(Number, Term)]) -> String {
    sum(terms.iter().map(|&(mut coefficient, Term { degree, base })| {
        let mut shift = 0;
        while base > 1 && coefficient.denom() % i128::from(base) == 0 {
            (coefficient, shift) = (coefficient * i128::from(base), shift + 1);
        }
        let of_k = match degree {
            0 => None,
            1 => Some("k".to_owned()),
            _ => Some(format!("k^{degree}")),
        };
        let power = match (base, shift) {
            (1, _) => None,
            (_, 0) => Some(format!("{base}^k")),
            _ => Some(format!("{base}^(k - {shift})")),
        };
        (coefficient, Vec::from_iter(of_k.into_iter().chain(power)).join("*"))
    }))
}

/// The sum of each coefficient times its factor, where an empty factor is 1.
fn sum(terms: impl Iterator<Item = (Number, String)>) -> String {
    let mut sum = String::new();
    for (coefficient, factor) in terms.filter(|term| !term.0.is_zero()) {
        sum += match (sum.is_empty(), coefficient.is_negative()) {
            (true, false) => "",
            (true, true) => "-",
            (false, false) => " + ",
            (false, true) => " - ",
        };
        sum += &match coefficient.numer().unsigned_abs() {
            up if factor.is_empty() => up.to_string(),
            1 => factor,
            up => format!("{up}*{factor}"),
        };
        if !coefficient.is_integer() {
            sum += &format!("/{}", coefficient.denom());
        }
    }
    if sum.is_empty() { "0".to_owned() } else { sum }
}
