//! What a search asks of each text.

use std::sync::Arc;

use lzrr_catalogue::AnyText;
use lzrr_core::{Error, Result};

use super::candidate::bytes;
use crate::claim::{Claim, Clock, Formula, Grounds, Judgement, Number, Reach, Symmetries, Verdict};
use crate::show;

#[derive(Clone)]
pub(super) struct Question<'a> {
    pub test: Test<'a>,
    /// The test is put only to texts for which these hold.
    pub conditions: Vec<Claim>,
}

#[derive(Clone)]
pub(super) enum Test<'a> {
    Formula(Arc<Formula>),
    Closure(&'a (dyn Fn(&[u8]) -> Judgement + Sync)),
}

impl Question<'_> {
    /// `order` is given if the text is a member of the search's family.
    pub fn ask(&self, text: &AnyText, order: Option<u64>, clock: &Clock) -> Result<Judgement> {
        match self.judge(text, order, clock) {
            Err(Error::TextTooLong { limit, what, .. }) => {
                let limit = show::count(limit as u64, "symbol");
                Ok(Judgement::undecided(format!("the limit for {what} is {limit}")))
            }
            judged => judged,
        }
    }

    fn judge(&self, text: &AnyText, order: Option<u64>, clock: &Clock) -> Result<Judgement> {
        for condition in &self.conditions {
            let Judgement { verdict, grounds, .. } = condition.0.test(text, order, clock)?;
            match verdict {
                _ if verdict.holds() => {}
                _ if verdict.refutes() => {
                    return Ok(Judgement::new(Verdict::Vacuous, Grounds::None));
                }
                _ => return Ok(Judgement::new(verdict, grounds)),
            }
        }
        match &self.test {
            Test::Formula(formula) => formula.judge(text, order, clock),
            Test::Closure(judge) => Ok(judge(bytes(text))),
        }
    }

    fn formula(&self) -> Option<&Arc<Formula>> {
        match &self.test {
            Test::Formula(formula) => Some(formula),
            Test::Closure(_) => None,
        }
    }

    pub fn formulas(&self) -> impl Iterator<Item = &Formula> {
        self.conditions.iter().map(|claim| &claim.0).chain(self.formula()).map(|it| &**it)
    }

    pub fn is_closure(&self) -> bool {
        self.formula().is_none()
    }

    /// The time that a short text takes, where indexing it takes 1.
    pub fn cost(&self, len: usize, sigma: usize) -> u64 {
        let costs = self.formulas().map(|formula| formula.cost(len, sigma));
        costs.fold(if self.is_closure() { 12 } else { 0 }, u64::saturating_add).max(3)
    }

    /// How many other texts it reads for such a text.
    pub fn variants(&self, len: usize, sigma: usize) -> u64 {
        self.formulas().map(|formula| formula.variants(len, sigma)).max().unwrap_or(0)
    }

    pub fn reach(&self) -> Reach {
        let reaches = self.formulas().map(Formula::reach);
        reaches
            .chain(self.is_closure().then_some(Reach::OUTSIDE_CODE))
            .min()
            .unwrap_or(Reach::OUTSIDE_CODE)
    }

    pub fn symmetries(&self) -> Symmetries {
        let of_closure = if self.is_closure() { Symmetries::NONE } else { Symmetries::ALL };
        self.formulas().map(Formula::symmetries).fold(of_closure, Symmetries::and)
    }

    /// Whether a premise or a condition fails on all texts whose number of distinct symbols is `sigma`.
    pub fn rules_out(&self, sigma: Number) -> bool {
        let is_vacuous = |it: &Arc<Formula>| matches!(it.verdict_by_sigma(sigma), Verdict::Vacuous);
        self.formula().is_some_and(is_vacuous)
            || self.conditions.iter().any(|claim| claim.0.verdict_by_sigma(sigma).refutes())
    }

    /// Whether a formula runs code that may ignore its control, or give two answers for one text.
    pub fn has_outside_code(&self) -> bool {
        self.formulas().any(Formula::has_outside_code)
    }

    /// A copy that a thread may keep after the search has ended. A closure has none.
    pub fn detached(&self) -> Option<Question<'static>> {
        let test = Test::Formula(Arc::clone(self.formula()?));
        Some(Question { test, conditions: self.conditions.clone() })
    }
}
