//! What a formula says of one text: as a search needs it, and as a column of a table.

use std::sync::Arc;

use lzrr_catalogue::{Call, Catalogue, Choice, Subject, measure_fn};
use lzrr_core::{Amount, Control, Detail, Listing, Result, Value};
use serde::{Deserialize, Serialize};

use super::clock::Clock;
use super::formula::{Formula, Kind, Statement, Step};
use super::reader::{Environment, Reader};
use super::verdict::Verdict;
use crate::show;

/// The cause if every quantity is exact, and yet the verdict is open.
const INEXACT: &str = "a value is irrational or past the limit of 63 bits for exact \
                       numbers, and its rounding leaves the answer open";

/// What one text means for a search.
#[derive(Clone, Debug)]
pub(crate) enum Outcome {
    /// The claim holds. The greater the number, the nearer it came to failing.
    Holds(f64),
    Fails(Box<Evidence>),
    /// The value of an expression.
    Value(Score),
    /// A premise or a condition fails, so nothing was tested.
    Vacuous,
    Undefined,
    /// A clause that names the limit that left the answer open.
    Undecided(String),
}

/// An outcome, and a bit for each of the formula's premises that held.
pub(crate) type Judgement = (Outcome, u64);

/// The values that make a text a counterexample.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Evidence {
    pub sides: Vec<Amount>,
    pub explanation: Vec<String>,
}

/// The value of an expression, known exactly or but for rounding.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) struct Score {
    pub number: Amount,
    /// The exact quantities that a rounded `number` was computed from. Two rounded values are known
    /// to be equal only if these are. `None` if `number` is exact, or they are not.
    pub inputs: Option<Vec<Amount>>,
}

impl Formula {
    /// A reader of its quantities from `subject`, which is a family's member if it has an `order`.
    pub fn reader<'a>(
        &'a self,
        subject: &'a Subject,
        order: Option<u64>,
        environment: &'a Environment,
    ) -> Reader<'a> {
        Reader::new(&self.quantities, subject, order, environment)
    }

    /// Sets a bit of `premises` for each that holds. The values that were needed stay in `reader`.
    pub fn verdict(&self, reader: &mut Reader<'_>, premises: &mut u64) -> Result<Verdict> {
        self.statement.verdict(&mut |side| reader.value(side), premises)
    }

    pub fn judge(
        &self,
        subject: &Subject,
        order: Option<u64>,
        environment: &Environment,
    ) -> Result<Judgement> {
        let (mut reader, mut premises) = (self.reader(subject, order, environment), 0);
        let outcome = match self.verdict(&mut reader, &mut premises)? {
            Verdict::Scored { refutes: true, .. } => {
                let explanation = self.explain(&reader, &|at| show::literal(subject.text(), at));
                Outcome::Fails(Box::new(Evidence { sides: self.sides(&reader), explanation }))
            }
            Verdict::Scored { .. } if self.is_expression() => Outcome::Value(self.score(&reader)),
            Verdict::Scored { score, .. } => Outcome::Holds(score),
            Verdict::Vacuous => Outcome::Vacuous,
            Verdict::Undefined => Outcome::Undefined,
            Verdict::Unknown => undecided(reader),
        };
        Ok((outcome, premises))
    }

    /// As a condition on which texts to take: `None` if it holds, and otherwise what becomes of the text.
    pub fn excludes(
        &self,
        subject: &Subject,
        order: Option<u64>,
        environment: &Environment,
    ) -> Result<Option<Outcome>> {
        let mut reader = self.reader(subject, order, environment);
        Ok(match self.verdict(&mut reader, &mut 0)? {
            Verdict::Unknown => Some(undecided(reader)),
            Verdict::Undefined => Some(Outcome::Undefined),
            verdict => verdict.refutes().then_some(Outcome::Vacuous),
        })
    }

    /// The verdict on every text with a number of distinct symbols in `sigma`, as far as that alone
    /// settles it.
    pub fn verdict_by_sigma(&self, sigma: Amount) -> Verdict {
        let known = |number: usize| match &self.quantities[number].kind {
            Kind::Value(entry) if entry.is_built_in && entry.choice.label() == "sigma" => Ok(sigma),
            _ => Ok(Amount::Unknown),
        };
        self.statement.verdict(&mut |side| side.value(known), &mut 0).unwrap_or(Verdict::Unknown)
    }

    pub fn is_expression(&self) -> bool {
        matches!(&self.statement, Statement::Chain { comparisons, .. } if comparisons.is_empty())
    }

    fn score(&self, reader: &Reader<'_>) -> Score {
        let number = self.sides(reader)[0];
        let inputs = reader.readings.iter().flatten().map(|reading| reading.amount);
        let has_inputs = !number.is_exact() && inputs.clone().all(Amount::is_exact);
        Score { number, inputs: has_inputs.then(|| inputs.collect()) }
    }

    /// The expression as a measure, whose name is as it was written.
    pub(super) fn to_choice(self: &Arc<Self>, order: Option<u64>) -> Result<Choice> {
        self.check_order(order.is_some())?;
        let formula = Arc::clone(self);
        let listing = Listing::new(&self.source, "", move || {
            let formula = Arc::clone(&formula);
            measure_fn(move |subject, control| formula.measure(subject, order, control))
        });
        let catalogue = Catalogue::empty().measure(listing.pace(self.pace()).trusted());
        catalogue.choose(&Call::new(&self.source), &[])
    }

    fn measure(&self, subject: &Subject, order: Option<u64>, control: &Control) -> Result<Value> {
        control.stage(&self.source)?;
        let mut environment = Environment::from(Clock::without_cutoff(&control.silent()));
        environment.settles_for_bounds = true;
        let mut reader = self.reader(subject, order, &environment);
        let mut value = Value::from(reader.value(self.statement.sides()[0])?);
        if let Some(change) = self.extreme_change(&reader) {
            value = value.with_detail(&format!("{}_at", self.source), Detail::Text(change));
        }
        if let Amount::Fraction(up, down) = value.amount {
            return Ok(value.with_remark(format!("exactly {up}/{down}")));
        }
        if value.amount.real().is_some() || value.amount == Amount::Undefined {
            return Ok(value);
        }
        let cause = reader.doubt.as_deref().unwrap_or(INEXACT);
        if value.amount == Amount::Unknown {
            control.check()?;
            control.warn(&format!("{} is unknown: {cause}", self.source));
        }
        Ok(value.with_remark(cause.to_owned()))
    }

    /// If the expression is one `min_` or `max_` over the text's variants, the change that gave its value.
    fn extreme_change(&self, reader: &Reader<'_>) -> Option<String> {
        let [Step::Quantity(number)] = self.statement.sides()[0].steps[..] else { return None };
        let (quantity, text) = (&self.quantities[number], reader.subject.text());
        let witness = reader.readings[number].as_ref()?.witness.as_ref()?;
        let is_variant = matches!(&quantity.kind, Kind::Extreme(extreme) if !extreme.is_image());
        let change = witness.change.describe(|symbol| show::symbol(text, symbol));
        is_variant
            .then(|| if quantity.is_reversed { change + " in the reversed text" } else { change })
    }
}

fn undecided(reader: Reader<'_>) -> Outcome {
    Outcome::Undecided(reader.doubt.unwrap_or_else(|| INEXACT.to_owned()))
}
