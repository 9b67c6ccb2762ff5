//! A partial parse in which a copy can be placed anywhere.

mod chains;
mod link_cut;

use std::collections::{BTreeMap, VecDeque};

use lzrr_core::support::common_prefix;
use lzrr_core::{Cycle, Error, Match, Parse, Phrase, Result, SuffixIndex};

use super::checkpoint::{Checkpoint, Checkpoints};
use chains::Chains;

/// A valid parse in the making, for parsers that do not go from left to right. Copies are placed in
/// any order, and every position that none covers counts as a literal.
///
/// It refuses a copy that would make it invalid, so a parser built on it cannot go wrong. This one
/// takes the longest repeats first, as lcpcomp does, but from either side:
///
/// ```
/// # use lzrr_core::SuffixIndex;
/// use lzrr_parsers::Scheme;
///
/// let index: lzrr_index::AnyIndex = SuffixIndex::new("abracadabra")?;
/// let mut starts: Vec<_> = (0..index.len()).collect();
/// starts.sort_by_key(|&start| std::cmp::Reverse(index.candidates(start).next().map(|it| it.len)));
/// let mut scheme = Scheme::new(&index)?;
/// for start in starts {
///     if let Some(copy) = scheme.longest_at(start) {
///         scheme.place(start, copy)?;
///     }
/// }
/// assert_eq!(scheme.finish()?.len(), 8);
/// # Ok::<(), lzrr_core::Error>(())
/// ```
///
/// Trying, placing, removing or rolling back a copy takes O(log n) for each of its symbols.
pub struct Scheme<'a, I: SuffixIndex> {
    index: &'a I,
    /// By start. They do not overlap.
    copies: BTreeMap<usize, Match>,
    covered: usize,
    chains: Chains<I::Position>,
    checkpoints: Checkpoints,
    /// The changes that a checkpoint can still undo, and how many came before those. Each either
    /// placed or removed its copy, and is undone by doing the other.
    changes: VecDeque<(usize, Match)>,
    forgotten: usize,
}

impl<'a, I: SuffixIndex> Scheme<'a, I> {
    /// No copies yet.
    ///
    /// # Errors
    ///
    /// If about five words for each symbol cannot fit in memory.
    pub fn new(index: &'a I) -> Result<Self> {
        let (chains, (copies, checkpoints, changes)) =
            (Chains::new(index.len())?, Default::default());
        Ok(Self { index, copies, covered: 0, chains, checkpoints, changes, forgotten: 0 })
    }

    /// An independent copy, with no checkpoints.
    ///
    /// # Errors
    ///
    /// Lack of memory, where `clone` would panic.
    pub fn try_clone(&self) -> Result<Self> {
        let mut clone = Self::new(self.index)?;
        for (&start, &copy) in &self.copies {
            clone.chains.join(start, copy);
            clone.insert(start, copy);
        }
        Ok(clone)
    }

    /// The number of phrases that [`finish`](Self::finish) would give.
    pub fn size(&self) -> usize {
        self.copies.len() + self.index.len() - self.covered
    }

    /// How many positions from `start` on are literals still: 0 inside a copy or past the end.
    pub fn room(&self, start: usize) -> usize {
        if self.copy_over(start).is_some() {
            return 0;
        }
        let next = self.copies.range(start..).next();
        next.map_or(self.index.len(), |(&next, _)| next).saturating_sub(start)
    }

    /// The literal at which the chain of copies from `position` ends.
    ///
    /// # Panics
    ///
    /// If `position` is not in the text.
    pub fn source(&mut self, position: usize) -> usize {
        self.index.internals().tally.inspect(|tally| tally.add_finds(1));
        self.chains.source(position)
    }

    /// The length of the longest copy from `source` that could be placed at `start`, or 0.
    pub fn longest_from(&mut self, start: usize, source: usize) -> usize {
        let (text, room) = (self.index.text(), self.room(start));
        let offered = text.get(source..).unwrap_or(&[]);
        let agreed = common_prefix(text.get(start..start + room).unwrap_or(&[]), offered);
        self.acyclic_len(start, Match { source, len: agreed })
    }

    /// The longest copy that could be placed at `start`, if any. Ties go as in LZRR.
    pub fn longest_at(&mut self, start: usize) -> Option<Match> {
        let room = Some(self.room(start)).filter(|&room| room > 0)?;
        let mut best = Match { source: start, len: 0 };
        for candidate in self.index.candidates(start) {
            let offer = Match { len: candidate.len.min(room), ..candidate };
            if offer.len <= best.len {
                break;
            }
            let len = self.acyclic_len(start, offer);
            if len > best.len {
                best = Match { len, ..offer };
            }
        }
        (best.len > 0).then_some(best)
    }

    /// Places `copy` at `start`, or changes nothing if it is not valid there.
    ///
    /// # Errors
    ///
    /// [`Error::Cycle`] if it closes one; if it overlaps a copy; or as [`Phrase::check_against`].
    pub fn place(&mut self, start: usize, copy: Match) -> Result<()> {
        let Match { source, len } = copy;
        Phrase::Copy { source, len }.check_against(self.index.text(), start, self.copies.len())?;
        let room = self.room(start);
        if room < len {
            return Err(Error::other(format!("a copy covers position {} already", start + room)));
        }
        let joined = self.join(start, copy);
        if joined < len {
            self.chains.split(start, joined);
            return Err(Error::Cycle(self.cycle(start + joined, start, copy)));
        }
        self.insert(start, copy);
        self.log(start, copy);
        Ok(())
    }

    /// Removes the copy that starts at `start`, and returns it. Its positions are literals again.
    ///
    /// The first removal of a copy that is not the newest takes a pass over all the copies.
    ///
    /// # Errors
    ///
    /// [`Error::WrongCall`] if no copy starts there, or lack of memory.
    pub fn remove(&mut self, start: usize) -> Result<Match> {
        let Some(&copy) = self.copies.get(&start) else {
            let over =
                self.copy_over(start).map(|(at, _)| format!("; the one over it starts at {at}"));
            let message = format!("no copy starts at position {start}{}", over.unwrap_or_default());
            return Err(Error::wrong_call(message));
        };
        self.take_out(start, copy)?;
        self.log(start, copy);
        Ok(copy)
    }

    /// The present moment, to [roll back](Self::roll_back) to.
    pub fn checkpoint(&mut self) -> Checkpoint {
        self.checkpoints.take(self.forgotten + self.changes.len())
    }

    /// Undoes every placing and removal since `checkpoint`. Later checkpoints become stale.
    ///
    /// # Errors
    ///
    /// [`Error::WrongCall`] if `checkpoint` is stale, or is that of another scheme. Nothing changes
    /// then.
    pub fn roll_back(&mut self, checkpoint: &Checkpoint) -> Result<()> {
        let kept = self.checkpoints.return_to(checkpoint)? - self.forgotten;
        for (start, copy) in self.changes.split_off(kept).into_iter().rev() {
            if self.copies.contains_key(&start) {
                self.take_out(start, copy)?;
            } else {
                self.chains.join(start, copy);
                self.insert(start, copy);
            }
        }
        Ok(())
    }

    /// The parse with these copies, and literals everywhere else.
    ///
    /// # Errors
    ///
    /// If memory is lacking.
    pub fn finish(self) -> Result<Parse<I::Symbol>> {
        Parse::from_copies(self.index.text(), self.copies)
    }

    fn insert(&mut self, start: usize, copy: Match) {
        self.copies.insert(start, copy);
        self.covered += copy.len;
    }

    fn take_out(&mut self, start: usize, copy: Match) -> Result<()> {
        self.chains.prepare_split(start, &self.copies, self.index.len())?;
        self.chains.split(start, copy.len);
        self.copies.remove(&start);
        self.covered -= copy.len;
        Ok(())
    }

    /// Notes a change, and forgets those that no checkpoint can undo.
    fn log(&mut self, start: usize, copy: Match) {
        self.changes.push_back((start, copy));
        let oldest = self.checkpoints.oldest().unwrap_or(self.forgotten + self.changes.len());
        self.changes.drain(..oldest - self.forgotten);
        self.forgotten = oldest;
    }

    fn join(&mut self, start: usize, copy: Match) -> usize {
        let joined = self.chains.join(start, copy);
        if let Some(tally) = self.index.internals().tally {
            tally.add_finds(2 * copy.len.min(joined + 1));
            tally.add_unions(joined);
        }
        joined
    }

    fn acyclic_len(&mut self, start: usize, copy: Match) -> usize {
        let len = self.join(start, copy);
        self.chains.split(start, len);
        len
    }

    fn copy_over(&self, position: usize) -> Option<(usize, Match)> {
        let (&start, &copy) = self.copies.range(..=position).next_back()?;
        (position < start + copy.len).then_some((start, copy))
    }

    /// The cycle through `position` that `copy` would close. Only there is a position on it in no
    /// copy yet.
    fn cycle(&self, position: usize, start: usize, copy: Match) -> Cycle {
        Cycle::trace(position, |position| {
            let (start, copy) = self.copy_over(position).unwrap_or((start, copy));
            copy.source + (position - start)
        })
    }
}

impl<I: SuffixIndex> Clone for Scheme<'_, I> {
    fn clone(&self) -> Self {
        self.try_clone().unwrap_or_else(|error| panic!("{error}"))
    }
}

impl<I: SuffixIndex> std::fmt::Debug for Scheme<'_, I> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Scheme").field("copies", &self.copies).finish_non_exhaustive()
    }
}
