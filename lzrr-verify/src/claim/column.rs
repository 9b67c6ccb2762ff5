//! An expression as a measure, so that it can be a column of a table.

use std::borrow::Cow;
use std::sync::Arc;

use lzrr_catalogue::{Call, Catalogue, Choice, Subject, measure_fn};
use lzrr_core::{Amount, Control, Listing, Pace, Result, Value};

use super::clock::Clock;
use super::formula::Formula;
use super::judge::INEXACT;
use super::number::Number;
use super::reader::{Case, Reader, no_family};

/// The measure whose name is `formula` as it was written.
pub(super) fn choice(formula: &Arc<Formula>, order: Option<u64>) -> Result<Choice> {
    if formula.uses_order() && order.is_none() {
        return Err(no_family());
    }
    let shared = Arc::clone(formula);
    let listing = Listing::new(&formula.source, "", move || {
        let formula = Arc::clone(&shared);
        measure_fn(move |subject, control| formula.measure(subject, order, control))
    });
    let pace = [Pace::Exact, Pace::Process].into_iter().find(|&pace| formula.has_pace(pace));
    let catalogue = Catalogue::empty().measure(listing.pace(pace.unwrap_or_default()).trusted());
    catalogue.choose(&Call::new(&formula.source), &[])
}

impl Formula {
    fn measure(&self, subject: &Subject, order: Option<u64>, control: &Control) -> Result<Value> {
        control.stage(&self.source)?;
        let clock = Clock::without_cutoff(&control.silent());
        let case = Case::of(subject.with_text(subject.text().clone()), order);
        let mut reader = Reader::of(&self.quantities, case, Cow::Owned(clock)).sharing(subject);
        let number = reader.value(self.statement.sides()[0])?;
        Ok(match (number, number.as_fraction()) {
            (_, Some((up, 1))) => Value::ratio(up, 1),
            (_, Some((up, down))) => {
                Value::ratio(up, down.unsigned_abs()).with_remark(format!("exactly {up}/{down}"))
            }
            (Number::Undefined, _) => f64::NAN.into(),
            _ if number.is_sharp() => Value::rounded(number.estimate(), None),
            _ => {
                control.check()?;
                let cause = reader.doubt.as_deref().unwrap_or(INEXACT);
                control.warn(&format!("{} is {number}: {cause}", self.source));
                Value::from(Amount::Unknown).with_remark(format!("{number}: {cause}"))
            }
        })
    }
}
