//! The leaves of a grammar's tree as the models of a formula, after Bannai et al. (ESA 2022).

use lzrr_core::{Control, Result};

use super::branching::Leaves;
use super::repeats::Repeats;
use crate::solvers::sat::{Literal, Minimiser, Solver, Step};

/// Narrows `leaves` until its bounds meet or `control` stops it.
pub(super) fn close_gap(
    repeats: &Repeats,
    mut leaves: Leaves,
    control: &Control,
) -> Result<Leaves> {
    let mut solver = Solver::new(control)?;
    let len = repeats.text_len();
    let cuts = solver.cuts(len);
    let nodes = Stretches::new(repeats, &mut solver);
    require_leaves(repeats, &cuts, &nodes, &mut solver);
    forbid_crossing(repeats, &nodes, &mut solver);
    let mut minimiser = Minimiser::default();
    for &cut in &cuts[1..len] {
        let cost = minimiser.count(&[cut], &mut solver);
        minimiser.charge([cost]);
    }
    while leaves.lower < leaves.upper {
        match minimiser.step(&mut solver, leaves.upper - 1, u64::MAX) {
            Step::Model => {
                let found = cuts[1..].iter().filter(|&&cut| solver.holds(cut)).count();
                leaves.upper = leaves.upper.min(found);
            }
            Step::Raised => leaves.lower = leaves.lower.max(minimiser.lower_bound() + 1),
            Step::Undecided => break,
        }
    }
    Ok(leaves)
}

/// A variable for each stretch of two or more symbols that occurs again without overlap.
struct Stretches(Vec<Vec<Literal>>);

impl Stretches {
    fn new(repeats: &Repeats, solver: &mut Solver) -> Self {
        let from = |start| (2..=repeats.longest(start)).map(|_| solver.variable()).collect();
        Self((0..repeats.text_len()).map(from).collect())
    }

    /// The stretch's variable, or the constant false if it has none.
    fn get(&self, start: usize, len: usize) -> Literal {
        self.0[start].get(len.wrapping_sub(2)).copied().unwrap_or(-Solver::TRUE)
    }
}

/// From each cut, the next leaf is one symbol or repeats a node that has ended.
fn require_leaves(repeats: &Repeats, cuts: &[Literal], nodes: &Stretches, solver: &mut Solver) {
    // This stretch, or an earlier one with the same symbols, is a node.
    let node_by_here = Stretches::new(repeats, solver);
    let text_len = repeats.text_len();
    for start in 0..text_len {
        // The leaf from `start` has at least `len - 1` symbols.
        let mut reaches = cuts[start];
        for len in 2..=repeats.longest(start) {
            let (node, end) = (nodes.get(start, len), start + len);
            solver.add([-node, cuts[start]]);
            solver.add([-node, cuts[end]]);
            let by_then = |other| node_by_here.get(other, len);
            let previous = repeats.previous(start, len).map(by_then);
            solver.add([-node_by_here.get(start, len), node].into_iter().chain(previous));
            if let Some(source) = repeats.earlier(start, len).next() {
                let goes_on = solver.variable();
                solver.add([-reaches, cuts[end - 1], goes_on]);
                solver.add([-goes_on, -cuts[end], by_then(source)]);
                reaches = goes_on;
            }
        }
        let longest = repeats.longest_earlier(start).max(1);
        solver.add([-reaches, cuts[start + longest]]);
    }
}

/// No node starts inside another and ends after it.
fn forbid_crossing(repeats: &Repeats, nodes: &Stretches, solver: &mut Solver) {
    // A node starts where the stretch does, and is at least as long.
    let covered = Stretches::new(repeats, solver);
    // A node starts after the stretch does, but inside it, and ends after it.
    let crossed = Stretches::new(repeats, solver);
    for start in 0..repeats.text_len() {
        for len in 2..=repeats.longest(start) {
            solver.add([-nodes.get(start, len), covered.get(start, len)]);
            solver.add([-covered.get(start, len + 1), covered.get(start, len)]);
            solver.add([-covered.get(start + 1, len), crossed.get(start, len)]);
            solver.add([-crossed.get(start + 1, len - 1), crossed.get(start, len)]);
            solver.add([-nodes.get(start, len), -crossed.get(start, len)]);
        }
    }
}
