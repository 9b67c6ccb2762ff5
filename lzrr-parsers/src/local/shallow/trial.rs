//! One plan carried out: its first parse, then the sweeps that anneal it.

use std::time::Instant;

use fastrand::Rng;
use lzrr_core::{Control, Error, Result};

use super::anneal::Annealer;
use super::documents::Collection;
use super::haystack::Haystack;
use super::kernel::{Copies, Kernel};
use super::levels;
use super::skeleton::Skeleton;

/// With neither a budget nor a deadline: at most this many moves, and this many sweeps.
const DEFAULT_MOVES: u64 = 2_000_000;
const DEFAULT_SWEEPS: usize = 100;
/// A deadline allows at most this many sweeps, so that a short text does not wait for it.
const MOST_SWEEPS: usize = 10_000;
/// A phrase counts as one more move for each this many symbols.
const SYMBOLS_PER_MOVE: usize = 16;
/// The clock is read after this many moves.
const MOVES_PER_ROUND: u64 = 64;
/// The share of a run that cools. The rest is cold.
const COOLING: f64 = 0.9;

#[derive(Clone, Copy)]
pub(super) enum Plan<'a> {
    /// The documents in a tree of this depth, over a tiered kernel.
    Tree { collection: &'a Collection, depth: u8 },
    /// The whole text as the kernel; see [`Annealer::new`] for tiers.
    Plain { is_tiered: bool },
}

#[derive(Clone, Copy)]
pub(super) enum Budget {
    /// Until the deadline, if there is one.
    Default,
    Moves(u64),
}

pub(super) struct Trial<'a> {
    annealer: Annealer<'a>,
    /// The kernel's copies in the smallest parse so far, and the size of that parse.
    best: Copies,
    size: usize,
}

impl<'a> Trial<'a> {
    /// Makes a first parse, and sweeps it once more if there is time.
    ///
    /// If there is a `rival` size to beat, it gives up with [`Error::Cancelled`] at the deadline or
    /// at twice that size. Otherwise only a cancellation stops it.
    pub fn start(
        text: &'a dyn Haystack,
        plan: Plan<'_>,
        limit: u8,
        rival: Option<usize>,
        mut rng: Rng,
        control: &Control,
    ) -> Result<Self> {
        let go_on = || match rival {
            Some(_) if control.should_stop() => Err(Error::Cancelled),
            _ => control.check(),
        };
        go_on()?;
        let (skeleton, is_tiered) = match plan {
            Plan::Tree { collection, depth } => {
                let levels = levels::assign(&collection.distances, depth, &mut rng, control);
                (Skeleton::new(text, &collection.documents, &levels, &go_on)?, true)
            }
            Plan::Plain { is_tiered } => (Skeleton::empty(text.text_len())?, is_tiered),
        };
        let mut annealer =
            Annealer::new(Kernel::new(text, skeleton, control)?, limit, is_tiered, rng)?;
        let (mut start, mut phrases) = (0, 0);
        while start < annealer.kernel().len() {
            go_on()?;
            if rival.is_some_and(|rival| phrases / 2 > rival) {
                return Err(Error::Cancelled);
            }
            (start, phrases) = (annealer.choose_again(start, 0.0), phrases + 1);
        }
        let mut trial = Self { annealer, best: Vec::new(), size: usize::MAX };
        trial.keep_if_best()?;
        if !control.should_stop() {
            trial.sweep(&mut 0, |_| (!control.should_stop()).then_some(0.0))?;
        }
        Ok(trial)
    }

    pub fn size(&self) -> usize {
        self.size
    }

    pub fn kernel_len(&self) -> usize {
        self.annealer.kernel().len()
    }

    pub fn into_copies(self) -> Result<Copies> {
        self.annealer.kernel().all_copies(&self.best)
    }

    /// Sweeps and cools until the budget is spent or `control` says to stop.
    pub fn anneal(&mut self, budget: Budget, control: &Control) -> Result<()> {
        // A given budget sets the pace, so that a deadline that is not reached changes nothing.
        let (moves, sweeps, deadline) = match (budget, control.deadline()) {
            (Budget::Moves(moves), _) => (moves, usize::MAX, None),
            (Budget::Default, None) => (DEFAULT_MOVES, DEFAULT_SWEEPS.min(self.kernel_len()), None),
            (Budget::Default, deadline) => (u64::MAX, MOST_SWEEPS, deadline),
        };
        let (began, mut made) = (Instant::now(), 0);
        for sweep in 0..sweeps {
            if made >= moves || control.should_stop() {
                break;
            }
            self.sweep(&mut made, |made| {
                let time =
                    deadline.map_or(0.0, |end| began.elapsed().div_duration_f64(end - began));
                let done = time.max(made as f64 / moves as f64).max(sweep as f64 / sweeps as f64);
                // A cancellation is heeded below.
                let _ = control.progress((done.min(1.0) * 1000.0) as usize, 1000);
                let heat = (1.0 - done / COOLING).max(0.0) as f32;
                (made < moves && !control.should_stop()).then_some(heat)
            })?;
        }
        Ok(())
    }

    /// Makes a move at each phrase, for as long as `heat_after` that many moves gives a heat.
    fn sweep(&mut self, made: &mut u64, heat_after: impl Fn(u64) -> Option<f32>) -> Result<()> {
        self.annealer.refresh();
        let mut start = 0;
        while start < self.kernel_len() {
            let Some(heat) = heat_after(*made) else { break };
            let round_end = *made + MOVES_PER_ROUND;
            while start < self.kernel_len() && *made < round_end {
                let end = self.annealer.step(start, heat);
                *made += 1 + ((end - start) / SYMBOLS_PER_MOVE) as u64;
                start = end;
            }
        }
        self.keep_if_best()
    }

    fn keep_if_best(&mut self) -> Result<()> {
        let size = self.annealer.kernel().outside() + self.annealer.forest().size();
        if size < self.size {
            (self.best, self.size) = (self.annealer.forest().copies()?, size);
        }
        Ok(())
    }
}
