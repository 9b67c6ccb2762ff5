//! Longest matches on one side of every position: LPF, LPF' and LNF.

mod induction;
mod nearest;
mod on_demand;
mod scan;
mod sweep;

use crate::support::{self, Directory};
use crate::threads::Threads;
use crate::{Control, Position, Result, SuffixIndex};
pub use nearest::TooFar;
pub use on_demand::MatchesOnDemand;

const WHAT: &str = "longest matches";

/// Another occurrence of the symbols at some position.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Match {
    /// Where the other occurrence starts.
    pub source: usize,
    /// How many symbols agree.
    pub len: usize,
}

#[derive(Clone, Copy, Debug, Default)]
struct Entry<P> {
    start: P,
    source: P,
    len: P,
}

impl<P: Position> Entry<P> {
    fn end(&self) -> usize {
        self.start.get() + self.len.get()
    }
}

/// Where a match must start.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Side {
    Previous,
    Next,
}

impl Side {
    #[inline]
    fn allows(self, source: usize, position: usize) -> bool {
        (source < position) == (self == Self::Previous)
    }
}

/// The longest match on one side of every position.
///
/// Only matches that do not continue the one before are stored, so it is small for a repetitive text.
/// Building it takes O(n) steps, or far fewer on an index with [`SuffixIndex::known_runs`].
#[derive(Clone, Debug)]
pub struct MatchTable<P = u32> {
    /// By start. Their ends increase too, since `i + LPF[i]` never decreases.
    entries: Vec<Entry<P>>,
    directory: Directory,
}

impl<P: Position> MatchTable<P> {
    /// The longest earlier match of every position: the paper's LPF and LPF'.
    #[doc(alias = "LPF")]
    pub fn previous<I: SuffixIndex<Position = P>>(index: &I, control: &Control) -> Result<Self> {
        Self::of(index, Side::Previous, control)
    }

    /// The longest later match of every position: the paper's LNF.
    #[doc(alias = "LNF")]
    pub fn next<I: SuffixIndex<Position = P>>(index: &I, control: &Control) -> Result<Self> {
        Self::of(index, Side::Next, control)
    }

    fn from_entries(text_len: usize, entries: Vec<Entry<P>>, control: &Control) -> Result<Self> {
        let start = |entry: &Entry<P>| entry.start.get();
        let threads = Threads::for_text(entries.len(), control);
        let mut entries = support::sort_by_position(entries, text_len, start, &threads)?;
        let mut reach = 0;
        entries.retain(|entry| {
            let end = entry.end();
            let reaches_further = end > reach.max(entry.start.get());
            reach = reach.max(end);
            reaches_further
        });
        let directory = Directory::new(&entries, text_len, start);
        Ok(Self { entries, directory })
    }

    fn of<I: SuffixIndex<Position = P>>(index: &I, side: Side, control: &Control) -> Result<Self> {
        control.stage("finding longest matches")?;
        let len = index.len();
        let find = || match index.known_runs().filter(|_| len < P::MAX_LEN) {
            Some(_) => induction::entries(&mut index.phi_runs(), len, side, control),
            None => sweep::entries(index, side, control),
        };
        // The table answers for n positions, and counts as that on every back end.
        let entries = index.internals().tally.map_or_else(find, |it| it.count_as(len, find))?;
        Self::from_entries(len, entries, control)
    }

    /// A longest match that starts at `position`, unless none has a symbol. Its length is
    /// LPF\[`position`\] or LNF\[`position`\].
    pub fn starting_at(&self, position: usize) -> Option<Match> {
        let entry = self.last_starting_by(position).map(|at| self.entries[at])?;
        let offset = position - entry.start.get();
        let len = entry.len.get().checked_sub(offset).filter(|&len| len > 0)?;
        Some(Match { source: entry.source.get() + offset, len })
    }

    /// A longest match whose last symbol is at `position`, unless none has a symbol. For previous
    /// matches its length is the paper's LPF'\[`position`\] (appendix C).
    ///
    /// It takes time in the logarithm of that length.
    pub fn ending_at(&self, position: usize) -> Option<Match> {
        let covers = |entry: &Entry<P>| entry.end() > position;
        let last = self.last_starting_by(position).filter(|&at| covers(&self.entries[at]))?;
        let mut reach = 1;
        while reach < last && covers(&self.entries[last - reach]) {
            reach *= 2;
        }
        let near = &self.entries[last.saturating_sub(reach)..=last];
        let entry = near[near.partition_point(|entry| !covers(entry))];
        Some(Match { source: entry.source.get(), len: position + 1 - entry.start.get() })
    }

    fn last_starting_by(&self, position: usize) -> Option<usize> {
        let any = self.entries.first()?.start.get() <= position;
        any.then(|| self.directory.find(&self.entries, position, |entry| entry.start.get()))
    }
}
