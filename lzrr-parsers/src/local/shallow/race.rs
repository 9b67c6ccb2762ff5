//! A portfolio of plans: each makes a first parse, and the best is then annealed.
//!
//! The plans, their order and their seeds do not depend on the clock, and the smallest parse so far
//! is always kept. So time beyond what the plans need can only improve on their result.

use fastrand::Rng;
use lzrr_core::internal::Threads;
use lzrr_core::{Control, Error, Event, Result};

use super::chunks;
use super::documents::Collection;
use super::erased_index::ErasedIndex;
use super::residual::Copies;
use super::scoring::LONG;
use super::trial::{Plan, Trial};

/// The shares of the height that a tree of documents is given, in eighths, likeliest first.
const EIGHTHS: [usize; 4] = [4, 3, 5, 2];
/// Of a greater height, the tree gets no more than of this one. A deeper tree gains nothing.
const HIGHEST_SHARED: usize = 32;
/// On a text this short the plain plans cost little, so they are always tried.
const SHORT: usize = 1 << 20;
/// Up to this height, a lower one is tried too where far searches are.
const LOW: u8 = 8;
/// A second thread is not worth starting for fewer symbols.
const TINY: usize = 1 << 12;

/// The copies of the smallest parse found. `limit` is at least 1, and the text is not empty.
pub(super) fn copies(
    text: &dyn ErasedIndex,
    limit: u8,
    seed: u64,
    moves: Option<u64>,
    control: &Control,
) -> Result<Copies> {
    control.stage("planning")?;
    let is_timed = moves.is_none() && control.deadline().is_some();
    let is_parallel = control.threads() > 1 && text.text_len() >= TINY;
    let (chunks, rng) = (text.chunks(control)?, Rng::with_seed(seed));
    let collection = Collection::find(&chunks, text.text_len(), control)?;
    let is_periodic = chunks::is_periodic(&chunks, text.text_len());
    drop(chunks);
    let mut race =
        Race { text, limit, rng, is_parallel, control: control.silent(), leaders: Vec::new() };
    // On periodic text, greedy parsing can waste a little more height. So the race is run again at
    // lower ones, for as long as that gains.
    let mut best = usize::MAX;
    while race.plan(collection.as_ref(), is_periodic)?
        && (2..=LOW).contains(&race.limit)
        && race.leaders[0].size < best
    {
        (best, race.limit, race.rng) = (race.leaders[0].size, race.limit - 1, Rng::with_seed(seed));
    }
    race.leaders.iter_mut().for_each(|trial| trial.sweeper.forest.limit = limit);

    control.report(Event::Stage("annealing"));
    let mut leaders = race.leaders.into_iter();
    let mut first = leaders.next().ok_or(Error::Cancelled)?;
    // Only against the clock may the result depend on the threads.
    let mut second = leaders.next().filter(|_| is_timed && is_parallel);
    drop(leaders);
    let (one, other) = Threads::two_if(second.is_some()).join(
        || first.anneal(moves, control),
        || second.as_mut().map_or(Ok(()), |second| second.anneal(moves, &control.silent())),
    );
    one.and(other)?;
    second.filter(|second| second.size < first.size).unwrap_or(first).into_copies()
}

fn depths(limit: u8) -> Vec<u8> {
    let mut depths = Vec::new();
    for eighths in EIGHTHS {
        let depth = ((usize::from(limit).min(HIGHEST_SHARED) * eighths + 4) / 8).max(1) as u8;
        if !depths.contains(&depth) {
            depths.push(depth);
        }
    }
    depths
}

struct Race<'a> {
    text: &'a dyn ErasedIndex,
    limit: u8,
    rng: Rng,
    is_parallel: bool,
    control: Control,
    /// The best two trials so far, in order.
    leaders: Vec<Trial<'a>>,
}

impl Race<'_> {
    /// Tries the two likeliest trees, then plain text, then more trees if a tree still leads, and
    /// then far searches if the text is periodic or its phrases are long. Returns whether it is so.
    fn plan(&mut self, collection: Option<&Collection>, is_periodic: bool) -> Result<bool> {
        let plain = |is_far| [true, false].map(|is_tiered| Plan::Plain { is_tiered, is_far });
        let tree = |depth| collection.map(|collection| Plan::Tree { collection, depth });
        let trees: Vec<_> = depths(self.limit).into_iter().filter_map(tree).collect();
        let (len, (likeliest, others)) = (self.text.text_len(), trees.split_at(trees.len().min(2)));
        self.run(likeliest)?;
        // Runs and periods only look like documents.
        let may_be_plain = is_periodic || collection.is_none_or(|it| self.may_be_plain(it));
        if may_be_plain {
            self.run(&plain(false))?;
        }
        if self.leaders[0].residual_len() < len {
            self.run(others)?;
        }
        let is_far = may_be_plain && (is_periodic || self.leaders[0].size * LONG < len);
        if is_far {
            self.run(&plain(true))?;
        }
        Ok(is_far)
    }

    /// Tries `plans` two at a time. All but the first of the race may be given up.
    fn run(&mut self, plans: &[Plan<'_>]) -> Result<()> {
        let (text, limit, control) = (self.text, self.limit, &self.control);
        for pair in plans.chunks(2) {
            let rival = self.leaders.first().map(|trial| trial.size);
            let (one, other) = (self.rng.fork(), self.rng.fork());
            let start = |plan, rival, rng| Trial::start(text, plan, limit, rival, rng, control);
            let (one, other) = Threads::two_if(self.is_parallel && pair.len() == 2).join(
                || start(pair[0], rival, one),
                || pair.get(1).map(|&plan| start(plan, rival.or(Some(usize::MAX)), other)),
            );
            for trial in std::iter::once(one).chain(other) {
                match trial {
                    Ok(trial) => self.leaders.push(trial),
                    // A plan that runs out of time or memory only drops out.
                    Err(
                        Error::Cancelled | Error::OutOfMemory { .. } | Error::TextTooLong { .. },
                    ) if !self.leaders.is_empty() => {}
                    Err(error) => return Err(error),
                }
            }
            self.leaders.sort_by_key(|trial| trial.size);
            self.leaders.truncate(2);
        }
        Ok(())
    }

    /// Whether to try without the documents as well, which is slow on a true collection. They may
    /// have saved little, or cost most of the phrases themselves, as in a morphic word.
    fn may_be_plain(&self, collection: &Collection) -> bool {
        let (len, best) = (self.text.text_len(), &self.leaders[0]);
        len <= SHORT || best.residual_len() > len / 4 || best.size < 4 * collection.documents.len()
    }
}
