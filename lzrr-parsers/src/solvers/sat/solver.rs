//! A SAT solver that learns a clause from each conflict, after MiniSat and Glucose.
//!
//! It is made for our formulas, which are small, have very long clauses, and are solved thousands
//! of times under hundreds of assumptions. It can be stopped at any moment, and never runs out of
//! memory.

mod clauses;
mod learn;
mod limits;
mod order;
#[cfg(test)]
mod tests;
mod trail;

use lzrr_core::Control;

use clauses::{Clauses, Reason};
use learn::Analysis;
use limits::Limits;
pub(crate) use trail::Literal;
use trail::Trail;

/// Restarts come after this many conflicts times 1, 1, 2, 1, 1, 2, 4, … (Luby et al., 1993).
const RESTART_CONFLICTS: u64 = 100;

/// Half of the learnt clauses are forgotten after this many conflicts, and then ever less often.
const FORGETTING_CONFLICTS: u64 = if cfg!(test) { 10 } else { 1000 };

/// All assumptions share the first level, so that a restart need not make them again.
const ASSUMED: usize = 1;

/// Once stopped it drops clauses and solves nothing, so that a large encoding ends soon.
pub(crate) struct Solver {
    trail: Trail,
    clauses: Clauses,
    analysis: Analysis,
    limits: Limits,
    is_refuted: bool,
    /// The assumptions that the last refutation used, in order.
    core: Vec<Literal>,
    conflicts: u64,
    times_forgotten: u64,
}

impl Solver {
    /// A literal that always holds.
    pub const TRUE: Literal = Literal::FIRST;

    pub fn new(control: &Control) -> Self {
        let mut solver = Self {
            trail: Trail::default(),
            clauses: Clauses::default(),
            analysis: Analysis::default(),
            limits: Limits::new(control),
            is_refuted: false,
            core: Vec::new(),
            conflicts: 0,
            times_forgotten: 0,
        };
        let first = solver.variable();
        solver.trail.assign(first, None);
        solver
    }

    pub fn variable(&mut self) -> Literal {
        if !self.limits.admits_variable() {
            return Self::TRUE;
        }
        self.clauses.add_variable();
        self.trail.add_variable()
    }

    /// For each cut of a text of `len` symbols, from 0 to `len`, whether it is made.
    pub fn cuts(&mut self, len: usize) -> Vec<Literal> {
        let is_end = |at| at == 0 || at == len;
        (0..=len).map(|at| if is_end(at) { Self::TRUE } else { self.variable() }).collect()
    }

    pub fn add(&mut self, clause: impl IntoIterator<Item = Literal>) {
        let mut clause: Vec<_> =
            clause.into_iter().filter(|&it| !self.trail.is_true(-it)).collect();
        if !self.limits.admits_clause(clause.len())
            || clause.iter().any(|&it| self.trail.is_true(it))
        {
            return;
        }
        clause.sort_unstable();
        clause.dedup();
        match clause[..] {
            [] => self.is_refuted = true,
            [fact] => self.trail.assign(fact, None),
            _ => drop(self.clauses.add(&clause, 0)),
        }
    }

    /// Whether the clauses and `assumptions` can all hold. It is `None` after that many conflicts,
    /// or if stopped.
    pub fn solve(
        &mut self,
        assumptions: impl Iterator<Item = Literal> + Clone,
        conflicts: u64,
    ) -> Option<bool> {
        self.core.clear();
        if self.should_stop() {
            return None;
        }
        let answer = self.search(assumptions, self.conflicts.saturating_add(conflicts));
        self.trail.back_to(0);
        self.core.sort_unstable();
        answer
    }

    /// Whether `literal` holds in the model just found, until a clause is added.
    pub fn holds(&self, literal: Literal) -> bool {
        self.trail.was_true(literal)
    }

    /// Whether the refutation just found used `assumption`.
    pub fn failed(&self, assumption: Literal) -> bool {
        self.core.binary_search(&assumption).is_ok()
    }

    /// Whether the deadline, a cancellation or a lack of memory has ended its work for good.
    pub fn should_stop(&mut self) -> bool {
        self.limits.should_stop()
    }

    /// The conflicts so far.
    pub fn conflicts(&self) -> u64 {
        self.conflicts
    }

    /// The steps of propagation so far, which follow its time but are the same in every run.
    pub fn work(&self) -> u64 {
        self.clauses.work
    }

    /// Each round draws all conclusions, and then learns, restarts, assumes or decides.
    fn search(
        &mut self,
        assumptions: impl Iterator<Item = Literal> + Clone,
        end: u64,
    ) -> Option<bool> {
        let mut waiting = assumptions.clone();
        let (mut restarts, mut restart_at) = (0, self.conflicts + RESTART_CONFLICTS);
        while !self.is_refuted {
            let conflict = self.clauses.propagate(&mut self.trail);
            let level = self.trail.level();
            if let Some(conflict) = conflict {
                if level == ASSUMED {
                    self.core = self.analysis.assumptions_behind(
                        self.clauses.get(conflict),
                        &self.trail,
                        &self.clauses,
                    );
                    return Some(false);
                }
                self.learn_from(conflict);
            } else if self.conflicts >= end || self.limits.should_stop_at(self.clauses.work) {
                return None;
            } else if self.is_time_to_forget() {
                self.forget();
            } else if level == 0 {
                self.trail.open_level();
                waiting = assumptions.clone();
            } else if let Some(assumption) = waiting.find(|&it| !self.trail.is_true(it)) {
                if self.trail.is_true(-assumption) {
                    self.core =
                        self.analysis.assumptions_behind(&[assumption], &self.trail, &self.clauses);
                    self.core.push(assumption);
                    return Some(false);
                }
                self.trail.assign(assumption, None);
            } else if self.conflicts >= restart_at {
                restarts += 1;
                restart_at = self.conflicts + RESTART_CONFLICTS * luby(restarts);
                self.trail.back_to(ASSUMED);
            } else if !self.trail.decide() {
                return Some(true);
            }
        }
        Some(false)
    }

    /// Adds a clause that rules `conflict` out, and goes back to where that would have been of use.
    fn learn_from(&mut self, conflict: Reason) {
        self.conflicts += 1;
        if self.trail.level() == 0 {
            self.is_refuted = true;
            return;
        }
        let (clause, glue) = self.analysis.learn(conflict, &mut self.trail, &mut self.clauses);
        self.trail.back_to(clause.get(1).map_or(0, |&latest| self.trail.level_of(latest)));
        if self.limits.admits_clause(clause.len()) {
            let reason = (clause.len() > 1).then(|| self.clauses.add(clause, glue));
            self.trail.assign(clause[0], reason);
        }
    }

    fn is_time_to_forget(&self) -> bool {
        let times = self.times_forgotten + 1;
        self.conflicts >= FORGETTING_CONFLICTS * (times + times * times / 8)
    }

    fn forget(&mut self) {
        self.times_forgotten += 1;
        self.trail.back_to(0);
        let freed = self.clauses.forget(&self.trail);
        self.limits.release(freed);
    }
}

/// The term of that number, from 0, in 1, 1, 2, 1, 1, 2, 4, …
fn luby(number: u64) -> u64 {
    let half = 1 << (number + 1).ilog2();
    if number + 2 == 2 * half { half } else { luby(number + 1 - half) }
}
