//! Making as few literals true as possible, by core-guided MaxSAT.
//!
//! This is the OLL algorithm (Andres et al., 2012; Morgado et al., 2014). Assume that no literal
//! holds. A refutation names a core: some literals of which one must. Pay for that one, and assume
//! only that no second does. With the clauses `a ∨ b`, `b ∨ c` and `a ∨ c`, the first core is
//! {a, b}, the second is {c, two of a and b}, and then there is a model, so the least is 2.
//!
//! Invariant: every model has at least `lower_bound` true literals. Each refutation raises that by 1.

use super::solver::{Literal, Solver};
use super::totalizer::Totalizer;

/// The work allowed for trying a core without one of its members.
const SHRINKING_CONFLICTS: u64 = 10;

/// Shrinking takes a call for each member, so larger cores are kept as they are.
const LARGEST_SHRUNK: usize = 400;

/// A literal that costs 1 if it holds.
#[derive(Clone, Copy)]
pub(crate) struct Cost {
    pub literal: Literal,
    /// Which counter it is an output of, and the k for which it says "more than k". It is `None` for
    /// one of the caller's own literals.
    counted: Option<(usize, usize)>,
}

/// What a [`Minimiser::step`] came to.
pub(crate) enum Step {
    /// The solver has a model. Models come nearer to the lower bound, and at last meet it.
    Model,
    /// The lower bound is one higher.
    Raised,
    /// The conflicts ran out, or the solver was stopped.
    Undecided,
}

#[derive(Default)]
pub(crate) struct Minimiser {
    /// These are assumed false. Once `cores` is empty, any model under those assumptions has just
    /// `lower_bound` true literals, and so is optimal.
    costs: Vec<Cost>,
    /// Disjoint cores that are paid for, but have no counters yet. Waiting until no further core can
    /// be found keeps the formula small for longer.
    cores: Vec<Vec<Cost>>,
    /// Whether the last call found a model, and so no further core.
    has_all_cores: bool,
    counters: Vec<Totalizer>,
    lower_bound: usize,
}

impl Minimiser {
    /// A cost that holds if any of `literals` does. Once that is in a core, a cost for a second true
    /// one is added, and so on. Each literal may be counted only once, and each cost must be given
    /// to [`charge`](Self::charge) or [`add_core`](Self::add_core).
    pub fn count(&mut self, literals: &[Literal], solver: &mut Solver) -> Cost {
        if let &[literal] = literals {
            return Cost { literal, counted: None };
        }
        let mut counter = Totalizer::new(literals);
        let literal = counter.more_than(0, solver).unwrap_or(-Solver::TRUE);
        solver.add(literals.iter().copied().chain([-literal]));
        self.counters.push(counter);
        Cost { literal, counted: Some((self.counters.len() - 1, 0)) }
    }

    /// Adds costs to what is minimised.
    pub fn charge(&mut self, costs: impl IntoIterator<Item = Cost>) {
        self.costs.extend(costs);
    }

    /// As [`charge`](Self::charge), for costs of which one is known to hold in every model.
    pub fn add_core(&mut self, core: Vec<Cost>) {
        self.cores.push(core);
        self.lower_bound += 1;
    }

    /// In every model, at least this many of the literals hold.
    pub fn lower_bound(&self) -> usize {
        self.lower_bound
    }

    /// Searches for at most `conflicts`. The caller has a solution with `known` literals, and stops
    /// once the bound reaches that. It may add clauses between calls.
    pub fn step(&mut self, solver: &mut Solver, known: usize, conflicts: u64) -> Step {
        let is_last = self.lower_bound + 1 == known;
        if std::mem::take(&mut self.has_all_cores) || is_last {
            self.relax_cores(solver);
        }
        if is_last {
            // Either answer ends the search, so the assumptions can be facts, which is faster.
            self.costs.drain(..).for_each(|cost| solver.add([-cost.literal]));
        }
        match solver.solve(negated(&self.costs), conflicts) {
            None => Step::Undecided,
            Some(true) => {
                self.has_all_cores = true;
                Step::Model
            }
            Some(false) => {
                self.take_core(solver);
                Step::Raised
            }
        }
    }

    /// Moves the costs that the refutation needs to a core. Small cores make small counters, which
    /// the later refutations depend on.
    fn take_core(&mut self, solver: &mut Solver) {
        let mut core: Vec<_> =
            self.costs.extract_if(.., |cost| solver.failed(-cost.literal)).collect();
        // Each member is tried without once, from the front, and goes to the back if it is needed.
        let mut untried = if core.len() <= LARGEST_SHRUNK { core.len() } else { 0 };
        while untried > 0 && core.len() > 1 {
            let tried = core.remove(0);
            untried -= 1;
            if solver.solve(negated(&core), SHRINKING_CONFLICTS) == Some(false) {
                let is_spare = |cost: &Cost| !solver.failed(-cost.literal);
                untried -= core[..untried].iter().filter(|cost| is_spare(cost)).count();
                self.costs.extend(core.extract_if(.., |cost| is_spare(cost)).chain([tried]));
            } else {
                core.push(tried);
            }
        }
        self.costs.sort_by_key(|cost| cost.literal.variable());
        self.add_core(core);
    }

    /// Allows one member of each core, which the bound has paid for, and charges for a second.
    fn relax_cores(&mut self, solver: &mut Solver) {
        for core in std::mem::take(&mut self.cores) {
            let literals: Vec<_> = core.iter().map(|cost| cost.literal).collect();
            solver.add(literals.iter().copied());
            if solver.should_stop() {
                return;
            }
            self.counters.push(Totalizer::new(&literals));
            let passed = core.iter().filter_map(|cost| cost.counted);
            for (counter, count) in passed.chain([(self.counters.len() - 1, 0)]) {
                let next = self.counters[counter].more_than(count + 1, solver);
                self.costs.extend(
                    next.map(|literal| Cost { literal, counted: Some((counter, count + 1)) }),
                );
            }
        }
    }
}

fn negated(costs: &[Cost]) -> impl Iterator<Item = Literal> {
    costs.iter().map(|cost| -cost.literal)
}
