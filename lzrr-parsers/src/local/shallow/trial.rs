//! One plan carried out: its first parse, then the sweeps that anneal it.

use std::time::Instant;

use fastrand::Rng;
use lzrr_core::{Control, Error, Result};

use super::documents::Collection;
use super::erased_index::ErasedIndex;
use super::levels::Tree;
use super::long_copies::LongCopies;
use super::moves::Sweeper;
use super::residual::{Copies, Residual};

/// With neither a budget nor a deadline: at most this many moves, and this many sweeps.
const DEFAULT_MOVES: u64 = 2_000_000;
const DEFAULT_SWEEPS: usize = 100;
/// A deadline allows at most this many sweeps, so that a short text does not wait for it.
const MOST_SWEEPS: usize = 10_000;
/// A phrase counts as one more move for each this many symbols.
const SYMBOLS_PER_MOVE: usize = 16;
/// The clock is read after this many moves.
const MOVES_PER_ROUND: u64 = 64;
/// The share of a run in which the heat falls. The rest, at no heat, descends to a local optimum.
const COOLING: f64 = 0.9;
/// Far searches may look at this many more matches for each symbol, in all.
const SPARE_MATCHES: usize = 16;

#[derive(Clone, Copy)]
pub(super) enum Plan<'a> {
    /// The documents in a tree of this depth, and the residual text in tiers.
    Tree { collection: &'a Collection, depth: u8 },
    /// No long copies; see [`Sweeper::new`] for tiers, and [`super::scoring`] for far searches.
    Plain { is_tiered: bool, is_far: bool },
}

pub(super) struct Trial<'a> {
    pub sweeper: Sweeper<'a>,
    /// The residual text's copies in the smallest parse so far, and the size of that parse.
    best: Copies,
    pub size: usize,
}

impl<'a> Trial<'a> {
    /// Makes a first parse, and sweeps it once more if there is time.
    ///
    /// If there is a `rival` size to beat, it gives up with [`Error::Cancelled`] at the deadline or
    /// at twice that size. Otherwise only a cancellation stops it.
    pub fn start(
        text: &'a dyn ErasedIndex,
        plan: Plan<'_>,
        limit: u8,
        rival: Option<usize>,
        mut rng: Rng,
        control: &Control,
    ) -> Result<Self> {
        let first = &if rival.is_some() { control.strict() } else { control.clone() };
        first.check()?;
        let (long, is_tiered) = match plan {
            Plan::Tree { collection: Collection { documents, distances, .. }, depth } => {
                let mut tree = Tree::star(distances, depth);
                tree.anneal(text.text_len(), &mut rng, first)?;
                (Some(LongCopies::new(text, documents, &tree.levels, first)?), true)
            }
            Plan::Plain { is_tiered, .. } => (None, is_tiered),
        };
        let mut sweeper = Sweeper::new(Residual::new(text, long, first)?, limit, is_tiered, rng)?;
        if matches!(plan, Plan::Plain { is_far: true, .. }) {
            sweeper.spare_matches = SPARE_MATCHES * text.text_len();
        }
        let (mut start, mut phrases) = (0, 0);
        while start < sweeper.residual.len() {
            first.check()?;
            if rival.is_some_and(|rival| phrases / 2 > rival) {
                return Err(Error::Cancelled);
            }
            (start, phrases) = (sweeper.choose_again(start, 0.0), phrases + 1);
        }
        let mut trial = Self { sweeper, best: Vec::new(), size: usize::MAX };
        trial.keep_if_best()?;
        trial.sweep(&mut 0, control, |_| Some(0.0))?;
        Ok(trial)
    }

    pub fn residual_len(&self) -> usize {
        self.sweeper.residual.len()
    }

    pub fn into_copies(self) -> Result<Copies> {
        self.sweeper.residual.all_copies(&self.best)
    }

    /// Sweeps and cools for `moves`, or else until the deadline, or until `control` says to stop.
    pub fn anneal(&mut self, moves: Option<u64>, control: &Control) -> Result<()> {
        // Given moves set the schedule, so that a deadline that is not reached changes nothing.
        let (moves, sweeps, deadline) = match (moves, control.deadline()) {
            (Some(moves), _) => (moves, usize::MAX, None),
            (None, None) => (DEFAULT_MOVES, DEFAULT_SWEEPS.min(self.residual_len()), None),
            (None, deadline) => (u64::MAX, MOST_SWEEPS, deadline),
        };
        let (began, mut made) = (Instant::now(), 0);
        for sweep in 0..sweeps {
            if made >= moves || control.should_stop() {
                break;
            }
            self.sweep(&mut made, control, |made| {
                let time =
                    deadline.map_or(0.0, |end| began.elapsed().div_duration_f64(end - began));
                let done = time.max(made as f64 / moves as f64).max(sweep as f64 / sweeps as f64);
                // `sweep` itself checks for a cancellation.
                let _ = control.progress((done.min(1.0) * 1000.0) as usize, 1000);
                let heat = (1.0 - done / COOLING).max(0.0) as f32;
                (made < moves).then_some(heat)
            })?;
        }
        Ok(())
    }

    /// Makes a move at each phrase, until `control` stops it or `heat_after` gives `None` for the
    /// number of moves `made`.
    fn sweep(
        &mut self,
        made: &mut u64,
        control: &Control,
        heat_after: impl Fn(u64) -> Option<f32>,
    ) -> Result<()> {
        let (Sweeper { forest, residual, .. }, mut start) = (&mut self.sweeper, 0);
        // Only `control` can stop the refresh, and then it stops the loop too.
        let _ = forest.refresh(&residual.loads, &control.strict());
        while start < self.residual_len() && !control.should_stop() {
            let Some(heat) = heat_after(*made) else { break };
            let round_end = *made + MOVES_PER_ROUND;
            while start < self.residual_len() && *made < round_end {
                let end = self.sweeper.step(start, heat);
                *made += 1 + ((end - start) / SYMBOLS_PER_MOVE) as u64;
                start = end;
            }
        }
        self.keep_if_best()
    }

    fn keep_if_best(&mut self) -> Result<()> {
        let size = self.sweeper.residual.long_copies.len() + self.sweeper.forest.size;
        if size < self.size {
            (self.best, self.size) = (self.sweeper.forest.copies()?, size);
        }
        Ok(())
    }
}
