//! Every smallest string attractor.
//!
//! Positions that lie in the same rows are interchangeable, and a smallest attractor has at most one
//! of them. So the solver lists sets of such classes, and each set stands for every way to take one
//! position from each of its classes. Counting multiplies their sizes.

use std::sync::Arc;

use lzrr_core::listing::Symmetry;
use lzrr_core::{Control, Event, Listing, Measure, Pace, Result, SuffixIndex, Value};

use super::gamma::{Gamma, smallest_attractor};
use crate::solvers::covering::{Relaxation, Sites};
use crate::solvers::optima::Optima;
use crate::solvers::sat::{HittingSet, Solver};

/// Interchangeable positions, in increasing order.
type Class = Arc<[usize]>;

/// Every smallest string attractor, lazily, each as its positions in increasing order.
///
/// The call finds γ, as [`smallest_attractor`] does. If `control` stops that, the list is empty and
/// not complete.
///
/// ```
/// # use lzrr_core::{Control, SuffixIndex};
/// let index: lzrr_index::AnyIndex = SuffixIndex::new("aab")?;
/// let all = lzrr_parsers::measures::smallest_attractors(&index, &Control::new())?;
/// assert_eq!(all.collect::<std::collections::BTreeSet<_>>(), [vec![0, 2], vec![1, 2]].into());
/// # Ok::<(), lzrr_core::Error>(())
/// ```
pub fn smallest_attractors<I: SuffixIndex>(
    index: &I,
    control: &Control,
) -> Result<Optima<Vec<usize>>> {
    Ok(sets_of_classes(index, control)?.expand(|classes| one_of_each(classes).map(Ok)))
}

fn sets_of_classes<I: SuffixIndex>(index: &I, control: &Control) -> Result<Optima<Vec<Class>>> {
    let first = smallest_attractor(index, control)?;
    if !first.is_proven() {
        return Ok(Optima::stopped());
    }
    control.report(Event::Stage("listing the smallest attractors"));
    let Some(relaxation) = Relaxation::solve(index, Sites::Positions, control)? else {
        return Ok(Optima::stopped());
    };
    // A class's first position stands for it.
    let mut solver = Solver::new(control)?;
    let mut chosen = vec![-Solver::TRUE; index.len()];
    let mut class_of = vec![Class::default(); index.len()];
    for class in relaxation.classes(|| control.should_stop()).into_iter().map(Class::from) {
        chosen[class[0]] = solver.variable();
        class.iter().for_each(|&at| class_of[at] = Arc::clone(&class));
    }
    let set = HittingSet::new(&relaxation, &chosen, solver);
    let sites: Vec<_> = first.positions.iter().map(|&at| class_of[at][0]).collect();
    let classes = move |sites: &[usize]| sites.iter().map(|&at| class_of[at].clone()).collect();
    Ok(Optima::new(set, classes(&sites), &sites, move |sites, _| Some(classes(sites)), control))
}

/// Every way to take a position from each class: the digits of 0, 1, 2, … in mixed radix.
fn one_of_each(classes: Vec<Class>) -> impl Iterator<Item = Vec<usize>> {
    (0usize..).map_while(move |mut number| {
        let mut positions = Vec::with_capacity(classes.len());
        for class in &classes {
            positions.push(class[number % class.len()]);
            number /= class.len();
        }
        positions.sort_unstable();
        (number == 0).then_some(positions)
    })
}

/// The number of smallest string attractors, as a measure. A count that was cut short, or that
/// would pass `usize::MAX`, is [`Value::at_least`].
#[doc(alias = "gamma_count")]
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct GammaCount;

impl GammaCount {
    /// Its entry in a catalogue.
    pub fn listing() -> Listing<Self> {
        Listing::new("gamma_count", "smallest attractors", || Self)
            .pace(Pace::Exact)
            .symmetric(&[Symmetry::Renaming, Symmetry::Reversal])
    }
}

impl Measure for GammaCount {
    fn measure<I: SuffixIndex>(&self, index: &I, control: &Control) -> Result<Value> {
        let ways = |classes: Vec<Class>| {
            classes.iter().try_fold(1usize, |ways, class| ways.checked_mul(class.len()))
        };
        Ok(sets_of_classes(index, control)?.total(ways))
    }

    fn check_len(&self, len: usize) -> Result<()> {
        Gamma.check_len(len)
    }
}
