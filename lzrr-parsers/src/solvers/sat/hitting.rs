//! The hitting set that an attractor, or the cuts of a parse, must be.

use std::cmp::Reverse;
use std::ops::Range;

use rustc_hash::FxHashMap;

use super::minimise::Cost;
use super::{Literal, Minimiser, Solver};
use crate::solvers::covering::Relaxation;

/// Dual weights are compared in eighths, so that rounding errors do not order the rows.
const GRADES: u64 = 8;

/// The cores that a [`Minimiser`] starts with.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Counting {
    /// Rows that share no site, since each costs one. Taking those that the linear programme weighs
    /// most leaves the solver the least to find, and the easiest part.
    ByRows,
    /// All sites as one. With few true sites, any can stand in for any other, and there may be no
    /// small cores to find.
    AllTogether,
}

/// Requires a true site in every row, of which there is at least one, and returns what makes as few
/// sites true as it can.
pub(crate) fn require_rows(
    relaxation: &Relaxation,
    sites: &[Literal],
    counting: Counting,
    solver: &mut Solver,
) -> Minimiser {
    let mut minimiser = Minimiser::default();
    let Classes { class_of, members } = Classes::new(&relaxation.rows, sites, solver);
    let any: Vec<Cost> = members.iter().map(|class| minimiser.count(class, solver)).collect();
    let mut is_taken = vec![false; any.len()];
    for (row, is_heavy) in by_weight(relaxation) {
        if solver.should_stop() {
            break;
        }
        let mut classes: Vec<_> =
            row.iter().cloned().flatten().filter_map(|site| class_of[site]).collect();
        classes.sort_unstable();
        classes.dedup();
        solver.add(classes.iter().map(|&class| any[class].literal));
        if counting == Counting::ByRows && is_heavy && classes.iter().all(|&class| !is_taken[class])
        {
            classes.iter().for_each(|&class| is_taken[class] = true);
            minimiser.add_core(classes.iter().map(|&class| any[class]).collect());
        }
    }
    let others = (0..any.len()).filter(|&class| !is_taken[class]).map(|class| any[class]);
    match counting {
        Counting::ByRows => minimiser.charge(others),
        Counting::AllTogether => minimiser.add_core(others.collect()),
    }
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

/// The sites that are in the same rows, such as one place in every copy of a long repeat. With a
/// literal for each class, the solver learns about all of its sites at once.
struct Classes {
    /// None for a site that is a constant.
    class_of: Vec<Option<usize>>,
    members: Vec<Vec<Literal>>,
}

impl Classes {
    fn new(rows: &[Vec<Range<usize>>], sites: &[Literal], solver: &mut Solver) -> Self {
        // Each row splits every class that it meets, by giving its own part a new label.
        let (mut labels, mut used) = (vec![0usize; sites.len()], 0);
        for row in rows.iter().take_while(|_| !solver.should_stop()) {
            let mut renamed = FxHashMap::default();
            for site in row.iter().cloned().flatten() {
                labels[site] = *renamed.entry(labels[site]).or_insert_with(|| {
                    used += 1;
                    used
                });
            }
        }
        let mut classes = Self { class_of: vec![None; sites.len()], members: Vec::new() };
        let mut numbers = FxHashMap::default();
        for site in (0..sites.len()).filter(|&site| !sites[site].is_constant()) {
            let class = *numbers.entry(labels[site]).or_insert(classes.members.len());
            classes.members.resize(numbers.len(), Vec::new());
            classes.members[class].push(sites[site]);
            classes.class_of[site] = Some(class);
        }
        classes
    }
}
