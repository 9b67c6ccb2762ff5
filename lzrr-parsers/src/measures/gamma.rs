//! γ, the size of a smallest string attractor, as a smallest hitting set.
//!
//! A set of positions is an attractor exactly when it hits the occurrences of every minimal
//! substring. A short word goes to branch and bound. Any other text gets bounds from the linear
//! programme, and core-guided MaxSAT closes the gap. The time is exponential at worst.

mod candidates;
mod short;

use lzrr_core::listing::Symmetry;
use lzrr_core::{
    Control, Detail, Error, Event, Listing, Measure, Pace, Result, SuffixIndex, Value,
};

use super::basic::delta;
use crate::parsers::attractor::lz77_phrase_ends;
use crate::solvers::covering::{Relaxation, Sites};
use crate::solvers::sat::{HittingSet, Solver, Step};
use candidates::Candidates;

/// The smallest string attractor that a search found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SmallestAttractor {
    /// In increasing order. Every substring has an occurrence that holds one of them.
    pub positions: Vec<usize>,
    /// No attractor is smaller than this.
    pub lower_bound: usize,
}

impl SmallestAttractor {
    /// The length of the longest text that [`smallest_attractor`] takes.
    pub const MAX_LEN: usize = 100_000;

    /// Whether the number of positions is proven to be γ.
    pub fn is_proven(&self) -> bool {
        self.positions.len() == self.lower_bound
    }

    fn keep_smaller(&mut self, positions: Vec<usize>) {
        if positions.len() < self.positions.len() {
            self.positions = positions;
        }
    }
}

/// A smallest string attractor. The problem is NP-complete: at `control`'s deadline, or on
/// cancellation, the result is the smallest attractor found, with the bound reached so far.
///
/// # Errors
///
/// [`Error::TextTooLong`] past [`SmallestAttractor::MAX_LEN`], or lack of memory.
#[doc(alias = "gamma")]
pub fn smallest_attractor<I: SuffixIndex>(
    index: &I,
    control: &Control,
) -> Result<SmallestAttractor> {
    Gamma.check_len(index.len())?;
    control.report(Event::Stage("searching for a smallest attractor"));
    let best = match short::smallest_attractor(index.text()) {
        Some(positions) => SmallestAttractor { lower_bound: positions.len(), positions },
        None => by_solver(index, control)?,
    };
    control.bounds(best.lower_bound, best.positions.len());
    Ok(best)
}

fn by_solver<I: SuffixIndex>(index: &I, control: &Control) -> Result<SmallestAttractor> {
    // Not under `control`: this is the answer even after a cancellation.
    let positions = lz77_phrase_ends(index, &Control::new())?;
    let mut best = SmallestAttractor { positions, lower_bound: delta(index).ceil() };
    if !best.is_proven()
        && let Some(relaxation) = Relaxation::solve(index, Sites::Positions, control)?
    {
        close_gap(&mut best, &relaxation, control)?;
    }
    Ok(best)
}

/// Raises the bound of `best`, and replaces its positions, until they meet or `control` stops it.
fn close_gap(
    best: &mut SmallestAttractor,
    relaxation: &Relaxation,
    control: &Control,
) -> Result<()> {
    best.lower_bound = best.lower_bound.max(relaxation.least_sites());
    let Some(candidates) = Candidates::new(relaxation, control)? else { return Ok(()) };
    best.keep_smaller(candidates.pruned(|_| true));
    if best.is_proven() {
        return Ok(());
    }
    let mut solver = Solver::new(control)?;
    let mut chosen = vec![-Solver::TRUE; relaxation.fractions.len()];
    candidates.positions.iter().for_each(|&at| chosen[at] = solver.variable());
    let mut set = HittingSet::new(relaxation, &chosen, solver);
    loop {
        best.lower_bound = best.lower_bound.max(set.lower_bound());
        if best.is_proven() {
            return Ok(());
        }
        control.bounds(best.lower_bound, best.positions.len());
        match set.step(best.positions.len(), u64::MAX) {
            Step::Model => best.keep_smaller(candidates.pruned(|at| set.solver.holds(chosen[at]))),
            Step::Raised => {}
            Step::Undecided => return Ok(()),
        }
    }
}

/// γ, the size of a smallest string attractor, as a measure.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Gamma;

impl Gamma {
    /// Its entry in a catalogue.
    pub fn listing() -> Listing<Self> {
        Listing::new("gamma", "positions in a smallest attractor", || Self)
            .pace(Pace::Exact)
            .symmetric(&[Symmetry::Renaming, Symmetry::Reversal])
    }
}

impl Measure for Gamma {
    fn measure<I: SuffixIndex>(&self, index: &I, control: &Control) -> Result<Value> {
        let SmallestAttractor { positions, lower_bound } = smallest_attractor(index, control)?;
        let listed: Vec<_> = positions.iter().map(usize::to_string).collect();
        Ok(Value::between(lower_bound, positions.len())
            .with_remark(format!("positions in a smallest attractor: {}", listed.join(",")))
            .with_detail("attractor", Detail::Counts(positions)))
    }

    fn check_len(&self, len: usize) -> Result<()> {
        let (limit, hint) = (SmallestAttractor::MAX_LEN, "use delta and z, which bound it");
        if len > limit {
            return Err(Error::text_too_long(len, limit, "the smallest attractor", hint));
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use lzrr_index::NaiveIndex;

    use super::*;

    /// Branch and bound settles the words that an oracle can check, so the solver is held to it here.
    #[test]
    fn the_solver_agrees_with_branch_and_bound() {
        let (mut rng, mut compared) = (fastrand::Rng::with_seed(7), 0);
        for len in (0..=64).cycle().take(260) {
            let sigma = rng.u8(1..5);
            let text: Vec<u8> = (0..len).map(|_| rng.u8(..sigma)).collect();
            let index = NaiveIndex::<u8, u16>::new(&text).unwrap();
            let Some(positions) = short::smallest_attractor(&text) else { continue };
            let found = by_solver(&index, &Control::new()).unwrap();
            assert!(found.is_proven() && found.lower_bound == positions.len(), "{text:?}");
            // The parser refuses positions that are no attractor.
            for positions in [positions, found.positions] {
                let parser = crate::parsers::attractor::Attractor::with_positions(positions);
                lzrr_core::BidirectionalParser::parse(&parser, &index).unwrap();
            }
            compared += 1;
        }
        assert!(compared > 200, "{compared}");
    }
}
