//! The SAT solver CaDiCaL, behind the few calls that the searches need.
//!
//! CaDiCaL aborts the process on a call that its state does not allow, and when it is refused
//! memory. So [`Solver`] asks for a model or a core only while there is one, and its [`Limits`] stop
//! it while there is still room.

#[cfg(test)]
mod tests;

use std::ops::Neg;

use lzrr_core::Control;

use super::limits::Limits;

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
    cadical: cadical::Solver<Limits>,
    variables: i32,
}

impl Solver {
    /// A literal that always holds.
    pub const TRUE: Literal = Literal(1);

    pub fn new(control: &Control) -> Self {
        // Simplifying does not pay on formulas that change between thousands of short calls.
        let mut cadical = cadical::Solver::with_config("plain").expect("CaDiCaL has this setting");
        cadical.set_callbacks(Some(Limits::new(control)));
        cadical.add_clause([Self::TRUE.0]);
        Self { cadical, variables: 1 }
    }

    /// A new variable, which the solver first tries as false.
    pub fn variable(&mut self) -> Literal {
        if !self.limits().admits_variable() {
            return Self::TRUE;
        }
        self.variables += 1;
        // CaDiCaL first tries its own variables as true.
        Literal(-self.variables)
    }

    /// For each cut of a text of `len` symbols, from 0 to `len`, whether it is made.
    pub fn cuts(&mut self, len: usize) -> Vec<Literal> {
        let is_end = |at| at == 0 || at == len;
        (0..=len).map(|at| if is_end(at) { Self::TRUE } else { self.variable() }).collect()
    }

    pub fn add(&mut self, clause: impl IntoIterator<Item = Literal>) {
        let clause: Vec<_> = clause.into_iter().map(|literal| literal.0).collect();
        if self.limits().admits_clause(clause.len()) {
            self.cadical.add_clause(clause);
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
        // A negative limit is none.
        let limit = i32::try_from(conflicts).unwrap_or(-1);
        self.cadical.set_limit("conflicts", limit).expect("CaDiCaL has this limit");
        let answer = self.cadical.solve_with(assumptions.map(|literal| literal.0));
        self.limits().report_refusal();
        answer
    }

    /// Whether `literal` holds in the model just found, until a clause is added.
    pub fn holds(&self, literal: Literal) -> bool {
        assert_eq!(self.cadical.status(), Some(true), "there is no model");
        self.cadical.value(literal.0) == Some(true)
    }

    /// Whether the refutation just found used `assumption`, until a clause is added.
    pub fn failed(&self, assumption: Literal) -> bool {
        assert_eq!(self.cadical.status(), Some(false), "there is no refutation");
        self.cadical.failed(assumption.0)
    }

    /// Whether the deadline, a cancellation or a lack of memory has ended its work for good.
    pub fn should_stop(&mut self) -> bool {
        self.limits().should_stop()
    }

    /// The conflicts so far and a share of the decisions: a measure of time that is the same in
    /// every run.
    pub fn work(&mut self) -> u64 {
        self.limits().work()
    }

    fn limits(&mut self) -> &mut Limits {
        self.cadical.get_callbacks().expect("they were set at the start")
    }
}
