//! Closing the gap, with the solver and local search in turns.

use lzrr_core::{Control, Error, Parse, Result, SuffixIndex, Symbol};

use super::Solution;
use super::formula::{Formula, Progress};
use super::suffixes::Suffixes;
use crate::Refine;
use crate::solvers::covering::{Relaxation, Sites};
use crate::solvers::sat::Counting;

/// The most literals in the rows of a formula: about 45,000 symbols of prose.
const MOST_LITERALS: usize = 1 << 19;

/// Up to here, either way of counting may be ten times faster than the other, so both take turns.
const FEW_PHRASES: usize = 64;

/// The solver's first turn. Each is half as long again as the one before.
const FIRST_CONFLICTS: u64 = 500;

/// A turn also ends after this many steps for each of its conflicts, since models may come with none.
const WORK_PER_CONFLICT: u64 = 4000;

/// For this many steps of the solver, [`Refine`] gets one move: about a fifth of the time.
const WORK_PER_MOVE: u64 = 1500;

/// Raises the bound of `best`, and replaces its parse, until they meet or `control` stops it.
///
/// The solver works up from below, so its parses are poor until the end. Local search gives a good
/// one to stop with, and often a smallest one, which spares the solver its last and longest step.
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
    check_size(&relaxation, index.len())?;
    let suffixes = Suffixes::new(index)?;
    let formula = |counting| Formula::new(&suffixes, &relaxation, counting, control);
    let mut formulas = vec![formula(Counting::ByRows)];
    let (mut turn, mut conflicts) = (0, FIRST_CONFLICTS);
    loop {
        if formulas.len() == 1 && best.parse.len() <= FEW_PHRASES {
            formulas.insert(0, formula(Counting::AllTogether));
        }
        let mut work = 0;
        for formula in &mut formulas {
            let before = formula.solver.work();
            solve(formula, conflicts, index.text(), best, control)?;
            if best.is_proven() || formula.solver.should_stop() {
                return Ok(());
            }
            work += formula.solver.work() - before;
        }
        let moves = work / WORK_PER_MOVE;
        let refine = Refine::new().seed(turn).moves(moves);
        best.parse = refine.improve(index, &best.parse, &control.silent())?;
        (turn, conflicts) = (turn + 1, conflicts + conflicts / 2);
    }
}

/// One turn of the solver.
fn solve<S: Symbol>(
    formula: &mut Formula<'_>,
    conflicts: u64,
    text: &[S],
    best: &mut Solution<S>,
    control: &Control,
) -> Result<()> {
    let end = formula.solver.conflicts() + conflicts;
    let most_work = formula.solver.work() + conflicts * WORK_PER_CONFLICT;
    loop {
        best.lower_bound = best.lower_bound.max(formula.lower_bound());
        control.bounds(best.lower_bound, best.parse.len());
        let left = end.saturating_sub(formula.solver.conflicts());
        if best.is_proven() || left == 0 || formula.solver.work() > most_work {
            return Ok(());
        }
        match formula.step(best.parse.len(), left, control) {
            Progress::Found(copies) => best.parse = Parse::from_copies(text, copies)?,
            Progress::Going => {}
            Progress::Undecided => return Ok(()),
        }
    }
}

fn check_size(relaxation: &Relaxation, len: usize) -> Result<()> {
    let literals: usize = relaxation.rows.iter().flatten().map(ExactSizeIterator::len).sum();
    if literals > MOST_LITERALS {
        let limit = (len as u64 * MOST_LITERALS as u64 / literals as u64) as usize;
        let cure = "its formula would be too large; use `refine` for a small parse, or `bound`";
        return Err(Error::text_too_long(len, limit, "`optimal` on a text of this kind", cure));
    }
    Ok(())
}
