//! Running a search: for a budget of moves, or against the clock.

use std::time::{Duration, Instant};

use fastrand::Rng;
use lzrr_core::{Parse, Result, SuffixIndex, support};

use super::bracket::Bracket;
use super::guide::Guide;
use super::kernel::Kernel;
use super::moves::Search;
use super::tactics::Tactics;

/// The clock is read after this many moves.
const MOVES_PER_ROUND: u64 = 16;

/// A timed run has this many legs, or fewer if each would then be under this many set-ups long.
const MOST_LEGS: u32 = 16;
const SETUPS_PER_LEG: u32 = 10;

/// Makes at most `budget` moves, and returns the smallest parse kept: `best` at worst. Given the
/// moves made, `elapsed` tells how much of the run has passed, or ends it.
pub(super) fn run<I: SuffixIndex>(
    search: &mut Search<I>,
    mut best: Parse<I::Symbol>,
    budget: u64,
    bracket: &Bracket,
    elapsed: &dyn Fn(u64) -> Option<f64>,
) -> Result<Parse<I::Symbol>> {
    let (mut made, mut kept_at) = (0, 0);
    while made < budget && search.size() > bracket.lower() && !bracket.is_over() {
        let Some(elapsed) = elapsed(made) else { break };
        search.cool(elapsed);
        if search.is_stale() {
            // A refresh cannot be stopped half way, and takes about as long as setting up did.
            if !has_time(bracket, search.setup_time) {
                break;
            }
            search.refresh()?;
        }
        for _ in 0..MOVES_PER_ROUND.min(budget - made) {
            made += 1;
            // Copying the parse out takes a step a phrase, so large ones are copied seldom.
            let is_due = best.len() < 256 || made - kept_at >= best.len() as u64 / 4;
            if search.step() && search.size() < best.len() && is_due {
                (best, kept_at) = (search.parse()?, made);
                bracket.narrow(0, best.len());
            }
        }
    }
    if search.size() < best.len() {
        best = search.parse()?;
        bracket.narrow(0, best.len());
    }
    Ok(best)
}

fn has_time(bracket: &Bracket, needed: Duration) -> bool {
    bracket.control.deadline().is_none_or(|deadline| Instant::now() + needed <= deadline)
}

/// A search that cools from `began` until `end`, in legs. Each leg sets up afresh, with the kernel of
/// the parse that it starts from. Two threads each run the leg, and the next goes on from the one
/// that ended smaller.
#[derive(Clone, Copy)]
pub(crate) struct Timed<'a> {
    pub began: Instant,
    pub end: Instant,
    pub guide: Option<&'a Guide>,
    pub has_two_threads: bool,
    /// Ends the run early.
    pub is_called_off: &'a (dyn Fn() -> bool + Sync),
}

impl Timed<'_> {
    /// The smallest parse kept, which is the valid parse `start` at worst.
    pub fn improve<I: SuffixIndex>(
        &self,
        index: &I,
        start: Parse<I::Symbol>,
        rng: &mut Rng,
        bracket: &Bracket,
    ) -> Result<Parse<I::Symbol>> {
        let whole = self.end.saturating_duration_since(self.began);
        let (mut current, mut best, mut setup_time) = (start.clone(), start, Duration::ZERO);
        while Instant::now() + setup_time < self.end
            && !bracket.is_over()
            && !(self.is_called_off)()
        {
            let leg_began = Instant::now();
            let kernel = Kernel::if_repetitive(index.text(), &current)?;
            let leg = |seed: u64| -> Result<_> {
                let tactics = Tactics::timed(&current, kernel.as_ref(), self.guide);
                let mut search = Search::new(index, &current, tactics, seed)?;
                let setup_time = leg_began.elapsed();
                let length = (whole / MOST_LEGS).max(setup_time * SETUPS_PER_LEG);
                // A last leg of under half the length is not worth setting up.
                let is_last = leg_began + length * 3 / 2 > self.end;
                let end = if is_last { self.end } else { leg_began + length };
                let elapsed = |_| {
                    let now = Instant::now();
                    let goes_on = now < end && !(self.is_called_off)();
                    goes_on.then(|| (now - self.began).div_duration_f64(whole))
                };
                let kept = run(&mut search, best.clone(), u64::MAX, bracket, &elapsed)?;
                Ok((search.parse()?, kept, setup_time))
            };
            let seeds = [rng.u64(..), rng.u64(..)];
            let (first, second) = support::join(
                self.has_two_threads,
                || leg(seeds[0]),
                || self.has_two_threads.then(|| leg(seeds[1])),
            );
            (current, best, setup_time) = first?;
            // Lack of memory for a second search need not end the first.
            if let Some(Ok((last, kept, _))) = second {
                current = std::cmp::min_by_key(current, last, Parse::len);
                best = std::cmp::min_by_key(best, kept, Parse::len);
            }
        }
        Ok(best)
    }
}
