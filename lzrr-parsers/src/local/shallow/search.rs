//! Trying several plans briefly, then annealing the best.

use std::time::Instant;

use fastrand::Rng;
use lzrr_core::{Control, Error, Event, Result, support};

use super::Shallow;
use super::documents::Collection;
use super::haystack::Haystack;
use super::kernel::Copies;
use super::trial::{Budget, Plan, Trial};

/// The shares of the height that a tree of documents is given, in eighths, likeliest first.
const EIGHTHS: [usize; 6] = [4, 3, 5, 2, 6, 1];
/// With no deadline, only this many are tried.
const DEFAULT_TREES: usize = 4;
/// A deeper tree would gain nothing.
const DEEPEST: usize = 32;
/// A text this short is always tried as plain text.
const SHORT: usize = 1 << 20;
/// A second thread is not worth starting for fewer symbols.
const TINY: usize = 1 << 12;

/// The copies of the smallest parse found. `limit` is at least 1, and the text is not empty.
pub(super) fn copies(
    text: &dyn Haystack,
    limit: u8,
    options: &Shallow,
    control: &Control,
) -> Result<Copies> {
    control.stage("planning")?;
    let is_timed = options.moves.is_none() && control.deadline().is_some();
    let mut planning = control.silent();
    if let Some(deadline) = control.deadline().filter(|_| is_timed) {
        planning = planning.with_time_limit(deadline.saturating_duration_since(Instant::now()) / 3);
    }
    let is_parallel = control.threads() > 1 && text.text_len() >= TINY;
    let rng = Rng::with_seed(options.seed);
    let mut race = Race { text, limit, rng, is_parallel, control: planning, leaders: Vec::new() };

    let collection = Collection::find(text, control)?;
    race.plan(collection.as_ref(), if is_timed { EIGHTHS.len() } else { DEFAULT_TREES })?;

    control.report(Event::Stage("annealing"));
    let mut leaders = race.leaders.into_iter();
    let mut first = leaders.next().ok_or(Error::Cancelled)?;
    // Only against the clock may the result depend on the threads.
    let mut second = leaders.next().filter(|_| is_timed && is_parallel);
    drop(leaders);
    let budget = options.moves.map_or(Budget::Default, Budget::Moves);
    let (one, other) = support::join(
        second.is_some(),
        || first.anneal(budget, control),
        || second.as_mut().map_or(Ok(()), |second| second.anneal(budget, &control.silent())),
    );
    one.and(other)?;
    second.filter(|second| second.size() < first.size()).unwrap_or(first).into_copies()
}

fn depths(limit: u8) -> Vec<u8> {
    let mut depths = Vec::new();
    for eighths in EIGHTHS {
        let depth = ((usize::from(limit).min(DEEPEST) * eighths + 4) / 8).max(1) as u8;
        if !depths.contains(&depth) {
            depths.push(depth);
        }
    }
    depths
}

struct Race<'a> {
    text: &'a dyn Haystack,
    limit: u8,
    rng: Rng,
    is_parallel: bool,
    control: Control,
    /// The best two trials so far, in order.
    leaders: Vec<Trial<'a>>,
}

impl Race<'_> {
    /// Tries the two likeliest trees, then plain text, then more trees if a tree still leads.
    fn plan(&mut self, collection: Option<&Collection>, most_trees: usize) -> Result<()> {
        let plain = [true, false].map(|is_tiered| Plan::Plain { is_tiered });
        let Some(collection) = collection else { return self.run(&plain) };
        let depths = depths(self.limit).into_iter().take(most_trees);
        let trees: Vec<_> = depths.map(|depth| Plan::Tree { collection, depth }).collect();
        let (likeliest, others) = trees.split_at(trees.len().min(2));
        self.run(likeliest)?;
        if self.may_be_plain(collection.documents.len()) {
            self.run(&plain)?;
        }
        if self.leaders[0].kernel_len() < self.text.text_len() {
            self.run(others)?;
        }
        Ok(())
    }

    /// Tries `plans` two at a time. All but the first of the race may be given up.
    fn run(&mut self, plans: &[Plan<'_>]) -> Result<()> {
        let (text, limit, control) = (self.text, self.limit, &self.control);
        for pair in plans.chunks(2) {
            let rival = self.leaders.first().map(Trial::size);
            let (one, other) = (self.rng.fork(), self.rng.fork());
            let start = |plan, rival, rng| Trial::start(text, plan, limit, rival, rng, control);
            let (one, other) = support::join(
                self.is_parallel && pair.len() == 2,
                || start(pair[0], rival, one),
                || pair.get(1).map(|&plan| start(plan, rival.or(Some(usize::MAX)), other)),
            );
            for trial in std::iter::once(one).chain(other) {
                match trial {
                    Ok(trial) => self.leaders.push(trial),
                    Err(Error::Cancelled | Error::OutOfMemory { .. })
                        if !self.leaders.is_empty() => {}
                    Err(error) => return Err(error),
                }
            }
            self.leaders.sort_by_key(Trial::size);
            self.leaders.truncate(2);
        }
        Ok(())
    }

    /// Whether to try without the documents as well, which is slow on a true collection. They may
    /// have saved little, or cost most of the phrases themselves, as in a morphic word.
    fn may_be_plain(&self, documents: usize) -> bool {
        let len = self.text.text_len();
        let is_doubtful =
            |best: &Trial<'_>| best.kernel_len() > len / 4 || best.size() < 4 * documents;
        len <= SHORT || self.leaders.first().is_none_or(is_doubtful)
    }
}
