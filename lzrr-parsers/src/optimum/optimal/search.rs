//! Closing the gap between the bounds on b*, with the SAT solver and local search in turns.
//!
//! The solver works up from below, so its parses are poor until the end. Local search gives a good
//! one to stop with, and often a smallest one, which spares the solver its last and longest step.
//! Turns are measured in work and not in time, so the result does not depend on the clock.

use lzrr_core::{Control, Error, Parse, Result, SuffixIndex, Symbol};

use super::suffixes::Suffixes;
use super::validity::Validity;
use crate::local::refine::Refine;
use crate::solvers::covering::{Relaxation, Sites};
use crate::solvers::sat::{HittingSet, Step};

/// The most literals in the rows of a formula: about 45,000 symbols of prose.
const MOST_LITERALS: usize = 1 << 19;

/// The solver's work in its first turn. Each turn is half as long again as the one before.
const FIRST_TURN: u64 = 2000;

/// [`Refine`]'s moves for each unit of the solver's work, which gives it about a tenth of the time.
const MOVES_PER_WORK: u64 = 2;

/// The smallest parse that [`Optimal`](crate::Optimal) found.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Solution<S = u8> {
    /// A valid parse.
    pub parse: Parse<S>,
    /// No valid parse is smaller than this.
    pub lower_bound: usize,
}

impl<S: Symbol> Solution<S> {
    /// Whether the parse is proven smallest.
    pub fn is_proven(&self) -> bool {
        self.parse.len() == self.lower_bound
    }
}

/// Raises the bound of `best`, and replaces its parse, until they meet or `control` stops it.
pub(super) fn close_gap<I: SuffixIndex>(
    index: &I,
    best: &mut Solution<I::Symbol>,
    control: &Control,
) -> Result<()> {
    let Some(relaxation) = Relaxation::solve(index, Sites::Cuts, control)? else { return Ok(()) };
    best.lower_bound = best.lower_bound.max(relaxation.least_sites() + 1);
    if best.is_proven() {
        return Ok(());
    }
    let (mut validity, mut set) = formula(index, &relaxation, control)?;
    let (mut turn, mut work) = (0, FIRST_TURN);
    loop {
        let before = set.solver.work();
        solver_turn(&mut validity, &mut set, before + work, index.text(), best, control)?;
        if best.is_proven() || set.solver.should_stop() {
            return Ok(());
        }
        let refine = Refine::new().seed(turn).moves(MOVES_PER_WORK * (set.solver.work() - before));
        best.parse = refine.improve(index, &best.parse, &control.silent())?;
        (turn, work) = (turn + 1, work + work / 2);
    }
}

/// The formula of the text's cuts, unless it would be too large.
pub(crate) fn formula<I: SuffixIndex>(
    index: &I,
    relaxation: &Relaxation,
    control: &Control,
) -> Result<(Validity, HittingSet)> {
    let len = index.len();
    let literals: usize = relaxation.rows.iter().flatten().map(ExactSizeIterator::len).sum();
    if literals > MOST_LITERALS {
        let limit = (len as u64 * MOST_LITERALS as u64 / literals as u64) as usize;
        let hint = "its formula would be too large; use `refine` for a small parse, or `bound`";
        return Err(Error::text_too_long(len, limit, "`optimal` on a text of this kind", hint));
    }
    Validity::new(Suffixes::new(index)?, relaxation, control)
}

/// Runs the solver until its work reaches `end`. A parse has one more phrase than it has cuts.
pub(super) fn solver_turn<S: Symbol>(
    validity: &mut Validity,
    set: &mut HittingSet,
    end: u64,
    text: &[S],
    best: &mut Solution<S>,
    control: &Control,
) -> Result<()> {
    loop {
        best.lower_bound = best.lower_bound.max(set.lower_bound() + 1);
        control.bounds(best.lower_bound, best.parse.len());
        let (known, left) = (best.parse.len() - 1, end.saturating_sub(set.solver.work()));
        if best.is_proven() || left == 0 {
            return Ok(());
        }
        match set.step(known, left) {
            Step::Model => {
                let found = validity.copies(&set.model(), known - 1, &mut set.solver, control);
                if let Some(copies) = found {
                    best.parse = Parse::from_copies(text, copies)?;
                }
            }
            Step::Raised => {}
            Step::Undecided => return Ok(()),
        }
    }
}
