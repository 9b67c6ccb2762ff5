//! The SAT solver CaDiCaL, behind the few calls that the searches need.
//!
//! The formulas are small, have very long clauses, and are solved thousands of times under hundreds
//! of assumptions. [`Limits`] stop the solver on time, and while there is still memory.

#[cfg(test)]
mod tests;

use std::ffi::CStr;
use std::ops::Neg;

use lzrr_core::{Control, Result};

use super::ffi::Cadical;
use super::limits::Limits;

const OPTIONS: &[(&CStr, i32)] = &[
    // CaDiCaL asks whether to stop only before a decision. With chronological backtracking, a long
    // periodic text keeps it in conflicts for seconds without one.
    (c"chrono", 0),
    // Few variables hold in a model, so each is first tried as false.
    (c"phase", 0),
    // Simplifying, guessing a model and keeping the last call's assignment do not pay on a formula
    // that changes between short calls.
    (c"inprocessing", 0),
    (c"lucky", 0),
    (c"ilb", 0),
];

/// A variable or its negation, as a signed number in the manner of DIMACS.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Literal(i32);

impl Literal {
    pub fn is_constant(self) -> bool {
        self.variable() == Solver::TRUE.variable()
    }

    /// Variables are numbered in the order in which they were made.
    pub(super) fn variable(self) -> u32 {
        self.0.unsigned_abs()
    }
}

impl Neg for Literal {
    type Output = Self;

    fn neg(self) -> Self {
        Self(-self.0)
    }
}

/// An incremental SAT solver. The same calls always give the same answers, unless it is stopped.
///
/// Once stopped it drops clauses and solves nothing, so that a large encoding ends soon.
pub(crate) struct Solver {
    cadical: Cadical,
    limits: Limits,
    variables: i32,
}

impl Solver {
    /// A literal that always holds.
    pub const TRUE: Literal = Literal(1);

    pub fn new(control: &Control) -> Result<Self> {
        let limits = Limits::new(control)?;
        let mut cadical = Cadical::new(OPTIONS);
        cadical.add(&[Self::TRUE.0]);
        Ok(Self { cadical, limits, variables: 1 })
    }

    pub fn variable(&mut self) -> Literal {
        if !self.limits.admits_variable() {
            return Self::TRUE;
        }
        self.variables += 1;
        Literal(self.variables)
    }

    /// For each cut of a text of `len` symbols, from 0 to `len`, whether it is made.
    pub fn cuts(&mut self, len: usize) -> Vec<Literal> {
        let is_end = |at| at == 0 || at == len;
        (0..=len).map(|at| if is_end(at) { Self::TRUE } else { self.variable() }).collect()
    }

    pub fn add(&mut self, clause: impl IntoIterator<Item = Literal>) {
        let clause: Vec<_> = clause.into_iter().map(|literal| literal.0).collect();
        if self.limits.admits_clause(clause.len()) {
            self.cadical.add(&clause);
        }
    }

    /// Whether the clauses and `assumptions` can all hold. It is `None` after that many conflicts,
    /// or if stopped.
    pub fn solve(
        &mut self,
        assumptions: impl Iterator<Item = Literal>,
        conflicts: u64,
    ) -> Option<bool> {
        if self.should_stop() {
            return None;
        }
        let limit = i32::try_from(conflicts).unwrap_or(-1);
        let answer = self.cadical.solve(assumptions.map(|it| it.0), limit, &mut self.limits);
        self.limits.report_refusal();
        answer
    }

    /// Whether `literal` holds in the model just found, until a clause is added.
    pub fn holds(&self, literal: Literal) -> bool {
        self.cadical.holds(literal.0)
    }

    /// Whether the refutation just found used `assumption`, until a clause is added.
    pub fn failed(&self, assumption: Literal) -> bool {
        self.cadical.failed(assumption.0)
    }

    /// Whether the deadline, a cancellation or a lack of memory has ended its work for good.
    pub fn should_stop(&self) -> bool {
        self.limits.should_stop()
    }

    /// The conflicts so far and a share of the decisions: a measure of time that is the same in
    /// every run.
    pub fn work(&self) -> u64 {
        self.limits.work()
    }
}
