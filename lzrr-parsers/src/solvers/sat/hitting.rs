//! The search for a smallest hitting set, which an attractor or the cuts of a parse must be.
//!
//! Each row of a [`Relaxation`] is a clause over its sites, and a [`Minimiser`] makes as few sites
//! true as it can. The linear programme helps twice. The rows that it weighs most are the first
//! cores, and its reduced costs rule sites out (reduced-cost fixing).
//!
//! For a parse, that needs the best one to be under two phrases above the programme's value, which is
//! rare: on 1,000 symbols of prose, b* itself is 2 to 9 above it. On 300 symbols of the Kolakoski
//! word it rules out 109 cuts.

use std::cmp::Reverse;
use std::ops::Range;

use super::minimise::{Cost, Minimiser, Step};
use super::solver::{Literal, Solver};
use crate::solvers::covering::Relaxation;

/// Dual weights are compared in eighths, so that rounding errors do not order the rows.
const GRADES: u64 = 8;

pub(crate) struct HittingSet {
    /// Its user may add clauses between steps.
    pub solver: Solver,
    minimiser: Minimiser,
    /// For each site, whether it is in the set.
    literals: Vec<Literal>,
    /// The sites whose literals are not constants.
    sites: Vec<usize>,
    /// [`Relaxation::least_sizes`], and the last size for which they were used.
    least_sizes: Vec<usize>,
    known: usize,
}

impl HittingSet {
    /// Requires one of `sites` to hold in every row. Those that are constants do not count, and
    /// must be false or in no row.
    pub fn new(relaxation: &Relaxation, sites: &[Literal], mut solver: Solver) -> Self {
        let minimiser = require_rows(relaxation, sites, &mut solver);
        let literals = sites.to_vec();
        let sites = (0..sites.len()).filter(|&site| !sites[site].is_constant()).collect();
        let least_sizes = relaxation.least_sizes();
        Self { solver, minimiser, literals, sites, least_sizes, known: usize::MAX }
    }

    /// No set that the clauses allow is smaller than this.
    pub fn lower_bound(&self) -> usize {
        self.minimiser.lower_bound()
    }

    /// Takes a step towards a set of fewer than `known` sites, in at most `conflicts`. `known` must
    /// be above the lower bound, and never grow.
    pub fn step(&mut self, known: usize, conflicts: u64) -> Step {
        if known < self.known {
            self.known = known;
            let useless = self.sites.iter().filter(|&&site| self.least_sizes[site] >= known);
            useless.for_each(|&site| self.solver.add([-self.literals[site]]));
        }
        self.minimiser.step(&mut self.solver, known, conflicts)
    }

    /// The sites of the model that the last step found, in order.
    pub fn model(&self) -> Vec<usize> {
        self.sites.iter().copied().filter(|&site| self.solver.holds(self.literals[site])).collect()
    }

    /// Rules out every set that has all of `sites`.
    pub fn forbid(&mut self, sites: &[usize]) {
        self.solver.add(sites.iter().map(|&site| -self.literals[site]));
    }
}

/// Adds a clause for each row. Heavy rows that share no site cost one site each, so they become the
/// first cores. That leaves the solver the least to find, and the easiest part.
///
/// The clauses speak of classes of sites, so that the solver learns about a whole class at once.
fn require_rows(relaxation: &Relaxation, sites: &[Literal], solver: &mut Solver) -> Minimiser {
    let mut minimiser = Minimiser::default();
    // For each class the cost of its first site, and for each site its class.
    let (mut costs, mut class_of) = (Vec::<Cost>::new(), vec![None; sites.len()]);
    for mut class in relaxation.classes(|| solver.should_stop()) {
        class.retain(|&site| !sites[site].is_constant());
        if !class.is_empty() {
            class.iter().for_each(|&site| class_of[site] = Some(costs.len()));
            let literals: Vec<_> = class.iter().map(|&site| sites[site]).collect();
            costs.push(minimiser.count(&literals, solver));
        }
    }
    let mut is_in_core = vec![false; costs.len()];
    for (row, is_heavy) in by_weight(relaxation) {
        if solver.should_stop() {
            break;
        }
        let mut classes: Vec<_> =
            row.iter().cloned().flatten().filter_map(|site| class_of[site]).collect();
        classes.sort_unstable();
        classes.dedup();
        solver.add(classes.iter().map(|&class| costs[class].literal));
        if is_heavy && classes.iter().all(|&class| !is_in_core[class]) {
            classes.iter().for_each(|&class| is_in_core[class] = true);
            minimiser.add_core(classes.iter().map(|&class| costs[class]).collect());
        }
    }
    let others = costs.into_iter().zip(is_in_core).filter(|&(_, is_in_core)| !is_in_core);
    minimiser.charge(others.map(|(cost, _)| cost));
    minimiser
}

/// The rows, heavy and then short ones first, each with whether it weighs about a half or more.
fn by_weight(relaxation: &Relaxation) -> impl Iterator<Item = (&[Range<usize>], bool)> {
    let grade = |weight: u64| (weight * GRADES + Relaxation::SCALE / 2) / Relaxation::SCALE;
    let grades = relaxation.weights.iter().copied().map(grade);
    let mut rows: Vec<_> = relaxation.rows.iter().zip(grades).collect();
    rows.sort_by_cached_key(|&(row, grade)| {
        (Reverse(grade), row.iter().map(Range::len).sum::<usize>())
    });
    rows.into_iter().map(|(row, grade)| (&row[..], grade >= GRADES / 2))
}
