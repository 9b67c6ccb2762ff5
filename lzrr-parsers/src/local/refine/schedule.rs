//! The cooling schedule: for a budget of moves, or against the clock.

use std::time::{Duration, Instant};

use fastrand::Rng;
use lzrr_core::internal::Threads;
use lzrr_core::{Error, Parse, Result, SuffixIndex, Symbol, support};

use super::annealer::Annealer;
use super::bracket::Bracket;
use super::guide::Guide;
use super::parameters::Parameters;
use super::sparse_suffixes::SparseSuffixArray;

/// The temperature is set and the clock is read after this many moves.
const MOVES_PER_ROUND: u64 = 16;

/// A timed run restarts at most this often, and spends at most one part in this many on doing so.
/// More restarts keep the sparse suffix array nearer to the present cuts.
const RESTARTS: u32 = 16;

/// Makes at most `budget` moves, and returns the smallest parse kept: `best` at worst. Given the
/// moves made, `elapsed` returns the fraction of the run that has passed, or `None` to end it.
pub(super) fn run<I: SuffixIndex>(
    search: &mut Annealer<I>,
    mut best: Parse<I::Symbol>,
    budget: u64,
    bracket: &Bracket,
    elapsed: &dyn Fn(u64) -> Option<f64>,
) -> Result<Parse<I::Symbol>> {
    let (mut made, mut kept_at) = (0, 0);
    while made < budget && search.size() > bracket.lower() && !bracket.is_over() {
        let Some(elapsed) = elapsed(made) else { break };
        search.cool(elapsed);
        match search.refresh_if_stale(&bracket.control) {
            Err(Error::Cancelled) => break,
            result => result?,
        }
        for _ in 0..MOVES_PER_ROUND.min(budget - made) {
            made += 1;
            // Saving a parse takes time in its size, so a large one is saved less often.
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

/// A clone that reports a lack of memory.
pub(super) fn copy_of<S: Symbol>(parse: &Parse<S>) -> Result<Parse<S>> {
    let mut phrases = support::with_capacity(parse.len(), "the phrases")?;
    phrases.extend_from_slice(parse.phrases());
    Parse::new(phrases)
}

/// A search that cools from `began` until `end`. It restarts now and then from its current parse,
/// to index the text near that parse's cuts. With two threads, each searches until the restart, and
/// both go on from the smaller parse.
#[derive(Clone, Copy)]
pub(crate) struct Timed<'a> {
    pub began: Instant,
    pub end: Instant,
    pub guide: Option<&'a Guide>,
    pub has_two_threads: bool,
    /// The search ends early once this returns true.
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
        let (mut current, mut best, mut setup_time) = (copy_of(&start)?, start, Duration::ZERO);
        while Instant::now() + setup_time < self.end
            && !bracket.is_over()
            && !(self.is_called_off)()
        {
            let (restarted, control) = (Instant::now(), &bracket.control);
            let sparse = match SparseSuffixArray::if_repetitive(index.text(), &current, control) {
                Err(Error::Cancelled) => break,
                sparse => sparse?,
            };
            let search_until_restart = |seed: u64| -> Result<_> {
                let parameters = Parameters::timed(&current, sparse.as_ref(), self.guide);
                let mut search = Annealer::new(index, &current, parameters, seed, control)?;
                let setup_time = restarted.elapsed();
                let length = (whole / RESTARTS).max(setup_time * RESTARTS);
                // No restart is made for less than half of the usual length.
                let is_last = restarted + length * 3 / 2 > self.end;
                let end = if is_last { self.end } else { restarted + length };
                let elapsed = |_| {
                    let now = Instant::now();
                    let goes_on = now < end && !(self.is_called_off)();
                    goes_on.then(|| (now - self.began).div_duration_f64(whole))
                };
                let kept = run(&mut search, copy_of(&best)?, u64::MAX, bracket, &elapsed)?;
                Ok((search.parse()?, kept, setup_time))
            };
            let seeds = [rng.u64(..), rng.u64(..)];
            let (first, second) = Threads::two_if(self.has_two_threads).join(
                || search_until_restart(seeds[0]),
                || self.has_two_threads.then(|| search_until_restart(seeds[1])),
            );
            (current, best, setup_time) = match first {
                Err(Error::Cancelled) => break,
                first => first?,
            };
            // Lack of memory for a second search need not end the first.
            if let Some(Ok((last, kept, _))) = second {
                current = std::cmp::min_by_key(current, last, Parse::len);
                best = std::cmp::min_by_key(best, kept, Parse::len);
            }
        }
        Ok(best)
    }
}
