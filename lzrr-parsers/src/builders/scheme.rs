//! A partial parse in which a copy can be placed anywhere.

use std::collections::BTreeMap;

use lzrr_core::sets::Rollback;
use lzrr_core::support::common_prefix;
use lzrr_core::{Cycle, DisjointSets, Error, Match, Parse, Phrase, Result, SuffixIndex};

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
/// Trying or placing a copy takes O(log n) for each of its symbols.
pub struct Scheme<'a, I: SuffixIndex> {
    index: &'a I,
    /// By start. They do not overlap.
    copies: BTreeMap<usize, Match>,
    covered: usize,
    /// Each set is a literal with all that copies from it. So a copy closes a cycle exactly when
    /// one of its positions and that position's source are in one set already.
    sets: Rollback<I::Position>,
}

impl<'a, I: SuffixIndex> Scheme<'a, I> {
    /// No copies yet.
    ///
    /// # Errors
    ///
    /// If about five words for each symbol cannot fit in memory.
    pub fn new(index: &'a I) -> Result<Self> {
        let sets = Rollback::singletons(index.len())?;
        Ok(Self { index, copies: BTreeMap::new(), covered: 0, sets })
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
        self.sets.source(position)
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
        let before = self.sets.checkpoint();
        let joined = self.join(start, copy);
        if joined < len {
            self.sets.roll_back(before);
            return Err(Error::Cycle(self.cycle(start + joined, start, copy)));
        }
        self.copies.insert(start, copy);
        self.covered += len;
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

    /// Joins the positions of `copy` to their sources up to the first that would close a cycle, and
    /// counts them.
    fn join(&mut self, start: usize, Match { source, len }: Match) -> usize {
        (0..len).take_while(|offset| self.sets.union(start + offset, source + offset)).count()
    }

    fn acyclic_len(&mut self, start: usize, copy: Match) -> usize {
        let before = self.sets.checkpoint();
        let len = self.join(start, copy);
        self.sets.roll_back(before);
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

impl<I: SuffixIndex> std::fmt::Debug for Scheme<'_, I> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("Scheme").field("copies", &self.copies).finish_non_exhaustive()
    }
}
