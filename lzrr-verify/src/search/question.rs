//! What a search asks of each text.

use lzrr_catalogue::AnyText;
use lzrr_core::{Amount, Error, Result};

use super::findings::bytes;
use crate::claim::{Claim, Environment, Formula, Judgement, Outcome, Reach, Symmetries, Verdict};
use crate::show;

pub(super) struct Question<'a> {
    pub test: Test<'a>,
    /// The test is put only to texts for which these hold.
    pub conditions: &'a [Claim],
}

#[derive(Clone, Copy)]
pub(super) enum Test<'a> {
    Formula(&'a Formula),
    Closure(&'a (dyn Fn(&[u8]) -> Outcome + Sync)),
}

impl Question<'_> {
    /// `order` is given if the text is a member of the search's family.
    pub fn ask(
        &self,
        text: &AnyText,
        order: Option<u64>,
        environment: &Environment,
    ) -> Result<Judgement> {
        let subject = environment.subject(text.clone());
        let judge = || {
            for condition in self.conditions {
                if let Some(outcome) = condition.0.excludes(&subject, order, environment)? {
                    return Ok((outcome, 0));
                }
            }
            match self.test {
                Test::Formula(formula) => formula.judge(&subject, order, environment),
                Test::Closure(judge) => Ok((judge(bytes(text)), 0)),
            }
        };
        match judge() {
            Err(Error::TextTooLong { limit, what, .. }) => {
                let limit = show::count(limit as u64, "symbol");
                Ok((Outcome::Undecided(format!("the limit for {what} is {limit}")), 0))
            }
            judged => judged,
        }
    }

    pub fn formula(&self) -> Option<&Formula> {
        match self.test {
            Test::Formula(formula) => Some(formula),
            Test::Closure(_) => None,
        }
    }

    pub fn formulas(&self) -> impl Iterator<Item = &Formula> {
        self.conditions.iter().map(|claim| &*claim.0).chain(self.formula())
    }

    /// The time that a short text takes, where indexing it takes 1.
    pub fn cost(&self, len: usize, sigma: usize) -> u64 {
        let costs = self.formulas().map(|formula| formula.cost(len, sigma));
        costs.fold(self.formula().map_or(12, |_| 0), u64::saturating_add).max(3)
    }

    /// How many other texts it reads for such a text.
    pub fn variants(&self, len: usize, sigma: usize) -> u64 {
        self.formulas().map(|formula| formula.variants(len, sigma)).max().unwrap_or(0)
    }

    pub fn reach(&self) -> Reach {
        let of_test = self.formula().map_or(Reach::OUTSIDE_CODE, Formula::reach);
        self.formulas().map(Formula::reach).fold(of_test, Reach::min)
    }

    pub fn symmetries(&self) -> Symmetries {
        let of_test = self.formula().map_or(Symmetries::NONE, Formula::symmetries);
        self.formulas().map(Formula::symmetries).fold(of_test, Symmetries::and)
    }

    /// Whether a premise or a condition fails on all texts whose number of distinct symbols is `sigma`.
    pub fn rules_out(&self, sigma: Amount) -> bool {
        self.formula().is_some_and(|it| matches!(it.verdict_by_sigma(sigma), Verdict::Vacuous))
            || self.conditions.iter().any(|claim| claim.0.verdict_by_sigma(sigma).refutes())
    }
}
