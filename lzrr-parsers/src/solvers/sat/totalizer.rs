//! The totalizer, which counts true literals in unary (Bailleux and Boufkhad, 2003).
//!
//! Counting up to k of n inputs takes O(nk) clauses.

use super::solver::{Literal, Solver};

/// A tree of counters whose outputs are encoded only as far as they are asked for.
pub(crate) struct Totalizer {
    inputs: usize,
    /// `outputs[k]` is implied by more than `k` true inputs.
    outputs: Vec<Literal>,
    halves: Option<Box<[Totalizer; 2]>>,
}

impl Totalizer {
    pub fn new(inputs: &[Literal]) -> Self {
        if inputs.len() <= 1 {
            return Self { inputs: inputs.len(), outputs: inputs.to_vec(), halves: None };
        }
        let (left, right) = inputs.split_at(inputs.len() / 2);
        let halves = Some(Box::new([Self::new(left), Self::new(right)]));
        Self { inputs: inputs.len(), outputs: Vec::new(), halves }
    }

    /// A literal that must hold if more than `count` inputs do; `None` if there are not so many.
    pub fn more_than(&mut self, count: usize, solver: &mut Solver) -> Option<Literal> {
        while self.outputs.len() < self.inputs.min(count + 1) {
            let [left, right] = &mut **self.halves.as_mut()?;
            let (total, output) = (self.outputs.len() + 1, solver.variable());
            for from_left in total.saturating_sub(right.inputs)..=total.min(left.inputs) {
                let mut at_least =
                    |half: &mut Self, count: usize| half.more_than(count.checked_sub(1)?, solver);
                let premises = [at_least(left, from_left), at_least(right, total - from_left)];
                solver.add(premises.into_iter().flatten().map(|premise| -premise).chain([output]));
            }
            self.outputs.push(output);
        }
        self.outputs.get(count).copied()
    }
}
