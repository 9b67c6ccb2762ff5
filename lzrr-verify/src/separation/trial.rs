//! One family on trial: its values order by order, their formulas, and the growth that those imply.

use lzrr_catalogue::FamilyChoice;
use lzrr_core::{Amount, Error, Pace, Result};

use super::report::{Growth, Separation, rounded};
use crate::claim::{Environment, Formula, Monomial};
use crate::fit::Fit;

/// Every formula has a period that divides this.
const PERIOD: u64 = 6;

/// How far a family is measured.
#[derive(Clone, Copy)]
pub(super) struct Extent {
    pub len: usize,
    pub order: u64,
}

pub(super) struct Trial<'a> {
    formula: &'a Formula,
    family: FamilyChoice,
    environment: Environment,
    samples: Vec<Sample>,
    next_order: u64,
}

struct Sample {
    order: u64,
    len: usize,
    value: f64,
    quantities: Vec<Amount>,
}

impl<'a> Trial<'a> {
    pub fn new(formula: &'a Formula, family: FamilyChoice, environment: Environment) -> Self {
        Self { formula, family, environment, samples: Vec::new(), next_order: 1 }
    }

    /// Measures further members, up to `extent` or to one on which a quantity cannot be found.
    pub fn extend(&mut self, extent: Extent) -> Result<()> {
        while self.next_order <= extent.order {
            match self.sample(self.next_order, extent.len) {
                Ok(Some(sample)) => self.samples.extend((sample.len > 0).then_some(sample)),
                Ok(None) | Err(Error::Cancelled | Error::TextTooLong { .. }) => break,
                Err(error) => return Err(error),
            }
            self.next_order += 1;
        }
        Ok(())
    }

    fn sample(&self, order: u64, max_len: usize) -> Result<Option<Sample>> {
        if self.family.member_len(order)?.is_some_and(|len| len > max_len as u64) {
            return Ok(None);
        }
        let text = self.family.member(order, &self.environment.clock.others)?;
        let len = text.len();
        if len == 0 || len > max_len {
            let empty = Sample { order, len, value: f64::NAN, quantities: Vec::new() };
            return Ok((len == 0).then_some(empty));
        }
        let subject = self.environment.subject(text);
        let (value, quantities) = self.formula.sample(&subject, order, &self.environment)?;
        let has_solver = self.formula.pace() == Pace::Exact;
        let is_open = |amount: &Amount| match amount {
            Amount::Unknown => true,
            Amount::Interval(low, high) => has_solver && high - low >= 0.5,
            _ => false,
        };
        let is_found = !quantities.iter().any(is_open);
        Ok(is_found.then_some(Sample { order, len, value, quantities }))
    }

    /// Whether the expression is greater on the last member than two orders before.
    pub fn is_rising(&self) -> bool {
        matches!(&self.samples[..], [.., before, _, last] if last.value > before.value)
    }

    /// What the members so far show. `None` if they do not grow, or the expression has no value on the
    /// last of them or falls without bound.
    pub fn row(&self, number: u64) -> Option<Separation> {
        let [.., before, last] = &self.samples[..] else { return None };
        let (earlier, later) = self.samples.split_at(self.samples.len() / 2);
        let longest = |samples: &[Sample]| samples.iter().map(|sample| sample.len).max();
        let value = before.value.max(last.value);
        if longest(later) <= longest(earlier) || !value.is_finite() {
            return None;
        }
        let fit = |at: usize| {
            let fit = Fit::of(self.samples.iter().map(|it| (it.order, it.quantities[at])));
            fit.filter(|fit| fit.to == last.order && !fit.may_be_chance())
        };
        let fits = Vec::from_iter((0..last.quantities.len()).map(fit));
        let growth = match self.leading_terms(&fits) {
            Some(terms) => self.growth(&terms)?,
            None => Growth::Unknown { value: rounded(value), exponent: exponent(&later[0], last) },
        };
        let labelled = self.formula.labels().zip(&fits).filter(|(label, _)| *label != "k");
        let fitted =
            Vec::from_iter(labelled.filter_map(|(label, fit)| Some((label, fit.as_ref()?))));
        let claims = Vec::from_iter(fitted.iter().filter_map(|(label, fit)| fit.claim(label)));
        Some(Separation {
            family: self.family.to_string(),
            from: fitted.iter().map(|(_, fit)| fit.from).max().unwrap_or(earlier[0].order),
            to: last.order,
            formulas: fitted.iter().map(|&(it, fit)| (it.to_owned(), fit.formula(it))).collect(),
            growth,
            claim: (!claims.is_empty()).then(|| claims.join(" and ")),
            number,
        })
    }

    /// The expression's leading term for each remainder of k, if the formulas give them all.
    fn leading_terms(&self, fits: &[Option<Fit>]) -> Option<Vec<Monomial>> {
        let leading = |remainder| {
            let quantities = fits.iter().map(|fit| fit.as_ref()?.asymptote(remainder));
            Some(self.formula.asymptote(&quantities.collect::<Option<Vec<_>>>()?)?.leading())
        };
        (0..PERIOD).map(leading).collect()
    }

    /// The greatest growth of those `terms`, in the length n; `None` if all fall without bound.
    fn growth(&self, terms: &[Monomial]) -> Option<Growth> {
        let mut length = None;
        let each = terms.iter().filter_map(|term| match term.trend() {
            trend if trend.is_lt() => Some(Growth::Bounded { limit: 0.0 }),
            trend if trend.is_eq() => Some(Growth::Bounded { limit: rounded(term.coefficient) }),
            _ if term.coefficient < 0.0 => None,
            _ => Some(in_length(term, length.get_or_insert_with(|| self.length()))),
        });
        let mut each = Vec::from_iter(each);
        each.sort_by(|left, right| left.compare(right).then(left.size().total_cmp(&right.size())));
        let mut greatest = *each.last()?;
        let is_uniform = each.len() == terms.len() && each[0].compare(&greatest).is_eq();
        if let Growth::Unbounded { on_all_orders, .. } = &mut greatest {
            *on_all_orders = is_uniform;
        }
        Some(greatest)
    }

    /// The leading term of the members' length. It is estimated if the lengths have no formula.
    fn length(&self) -> Monomial {
        let measured = self.samples.iter().map(|sample| (sample.order, sample.len as u64));
        // A recurrence takes more orders than were measured, and most families know their lengths.
        let orders = self.next_order..=self.next_order + 12;
        let further = orders.map_while(|k| Some((k, self.family.member_len(k).ok()??)));
        let lens = Vec::from_iter(measured.chain(further));
        let fit = Fit::of(lens.iter().map(|&(k, len)| (k, Amount::Integer(len.into()))));
        let term = fit.and_then(|fit| Some(fit.asymptote(0)?.leading()));
        term.filter(|term| term.trend().is_gt()).unwrap_or_else(|| {
            let [(k0, n0), (k, n)] = [lens[(lens.len() - 1) / 2], lens[lens.len() - 1]];
            let gain = (n as f64 / n0 as f64).ln();
            // A polynomial of low degree gains less than this from the middle order to the last.
            let scale = match gain > 4.0 * (k as f64 / k0 as f64).ln() || k < 16 {
                true => [gain / (k - k0) as f64, 0.0, 0.0],
                false => [0.0, gain / (k as f64 / k0 as f64).ln(), 0.0],
            };
            Monomial { coefficient: 1.0, scale }
        })
    }
}

/// A `term` in k that tends to infinity, as a function of the `length` n.
fn in_length(term: &Monomial, length: &Monomial) -> Growth {
    let ([rate, degree, logs], [n_rate, n_degree, _]) = (term.scale, length.scale);
    // k is about ln n / n_rate if the length is exponential. Otherwise ln k is about ln n / n_degree.
    let (exponents, divisor) = if n_rate > 0.0 {
        let power = rate / n_rate;
        ([power, degree - power * n_degree, logs], n_rate)
    } else {
        ([degree / n_degree, logs, 0.0], n_degree)
    };
    let factor =
        term.coefficient / length.coefficient.powf(exponents[0]) / divisor.powf(exponents[1]);
    let exponents = exponents.map(|exponent| (exponent * 100.0).round() / 100.0 + 0.0);
    Growth::Unbounded { exponents, factor: rounded(factor), on_all_orders: true }
}

/// The power of n by which the value rose between two members, unless a logarithm rises as fast.
fn exponent(from: &Sample, to: &Sample) -> Option<f64> {
    let (gain, [ln_from, ln_to]) =
        (to.value / from.value, [from, to].map(|it| (it.len as f64).ln()));
    let exponent = gain.ln() / (ln_to - ln_from);
    let is_fast = from.value > 0.0 && from.len >= 16 && gain > (ln_to / ln_from).powf(1.5);
    (is_fast && exponent.is_finite()).then(|| (exponent * 10.0).round() / 10.0)
}
