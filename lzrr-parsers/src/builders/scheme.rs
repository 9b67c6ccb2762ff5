//! A parse in which copies can be placed, removed and resized anywhere.

pub(crate) mod boundaries;
pub(crate) mod forest;
mod shortcuts;

use std::cmp::Ordering;
use std::collections::VecDeque;

use lzrr_core::support::common_prefix;
use lzrr_core::{Control, Cycle, Error, Match, Parse, Phrase, Position, Result, SuffixIndex};

use super::checkpoint::{Checkpoint, Checkpoints};
use boundaries::Boundaries;
use forest::Forest;
use shortcuts::Shortcuts;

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
/// It takes two words a symbol. An edit takes time in the number of positions that it changes.
/// Linking a position to its source usually takes a step or two, and at worst follows the source's
/// whole chain of copies.
pub struct Scheme<'a, I: SuffixIndex> {
    index: &'a I,
    forest: Forest<I::Position>,
    /// Both ends of each copy. Adjacent literals have no boundary between them.
    boundaries: Boundaries,
    copy_count: usize,
    covered: usize,
    shortcuts: Shortcuts,
    checkpoints: Checkpoints,
    /// The changes that a checkpoint can still undo, and how many came before those.
    changes: VecDeque<Change>,
    forgotten: usize,
}

/// A step of an edit. Making it a second time undoes it.
#[derive(Clone, Copy)]
enum Change {
    /// The copy at this start is placed, or removed.
    Copy(usize, Match),
    /// A copy is split in two at this position, or its two parts are merged.
    Cut(usize),
}

impl<'a, I: SuffixIndex> Scheme<'a, I> {
    /// No copies yet.
    ///
    /// # Errors
    ///
    /// If two words for each symbol cannot fit in memory.
    pub fn new(index: &'a I) -> Result<Self> {
        Ok(Self {
            index,
            forest: Forest::new(index.len())?,
            boundaries: Boundaries::new(index.len())?,
            copy_count: 0,
            covered: 0,
            shortcuts: Shortcuts::new(index.len())?,
            checkpoints: Checkpoints::default(),
            changes: VecDeque::new(),
            forgotten: 0,
        })
    }

    /// The copies of `parse`, for a pass that improves it. It takes linear time.
    ///
    /// ```
    /// # use lzrr_core::{BidirectionalParser, SuffixIndex};
    /// use lzrr_parsers::{Lz77, Scheme};
    ///
    /// let index: lzrr_index::AnyIndex = SuffixIndex::new("abcabcab")?;
    /// let mut scheme = Scheme::from_parse(&index, &Lz77.parse(&index)?)?;
    /// let (start, copy) = scheme.copy_at(5).unwrap();
    /// assert_eq!((start, copy.source, copy.len), (3, 0, 5));
    /// scheme.remove(start)?;
    /// assert_eq!(scheme.len(), 8);
    /// # Ok::<(), lzrr_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If `parse` is not a valid parse of the indexed text, or memory is lacking.
    pub fn from_parse(index: &'a I, parse: &Parse<I::Symbol>) -> Result<Self> {
        parse.verify(index.text())?;
        let copies = parse.positioned().filter_map(|(start, phrase)| {
            Some((start, Match { source: phrase.source()?, len: phrase.len() }))
        });
        Self::with_copies(index, copies)
    }

    /// An independent copy, with no checkpoints.
    ///
    /// # Errors
    ///
    /// Lack of memory, where `clone` would panic.
    pub fn try_clone(&self) -> Result<Self> {
        Self::with_copies(self.index, self.copies())
    }

    fn with_copies(index: &'a I, copies: impl Iterator<Item = (usize, Match)>) -> Result<Self> {
        let mut scheme = Self::new(index)?;
        for (start, copy) in copies {
            scheme.forest.overwrite(start..start + copy.len, copy.source);
            scheme.update_boundaries(start, copy.len);
        }
        // Gaps between levels let an edit raise part of a long chain and leave the rest.
        let spacing = (I::Position::MAX_LEN / index.len().max(1)).min(64);
        scheme.forest.recompute_levels(spacing, &Control::new())?;
        Ok(scheme)
    }

    /// The number of phrases that [`finish`](Self::finish) would give.
    pub fn size(&self) -> usize {
        self.copy_count + self.index.len() - self.covered
    }

    /// The same as [`size`](Self::size), under the name that [`Parse`] has for it.
    pub fn len(&self) -> usize {
        self.size()
    }

    /// Whether there are no phrases, which is so only for the empty text.
    pub fn is_empty(&self) -> bool {
        self.size() == 0
    }

    /// The copies from left to right, each with its start.
    pub fn copies(&self) -> impl Iterator<Item = (usize, Match)> {
        let first_from = |position| self.copy_at(position + self.room(position));
        std::iter::successors(first_from(0), move |&(start, copy)| first_from(start + copy.len))
    }

    /// The copy that covers `position`, with its start. `None` at a literal or past the end.
    pub fn copy_at(&self, position: usize) -> Option<(usize, Match)> {
        (position < self.index.len() && !self.is_literal(position)).then(|| {
            let (start, end) = (self.boundaries.start(position), self.boundaries.end(position));
            (start, Match { source: self.forest.link(start), len: end - start })
        })
    }

    /// How many positions from `start` on are literals still: 0 inside a copy or past the end.
    pub fn room(&self, start: usize) -> usize {
        if self.is_literal(start) { self.boundaries.end(start) - start } else { 0 }
    }

    /// The literal at which the chain of copies from `position` ends.
    ///
    /// # Panics
    ///
    /// If `position` is not in the text.
    pub fn source(&mut self, position: usize) -> usize {
        self.count(1, 0);
        self.shortcuts.follow(&self.forest, position, usize::MAX)
    }

    /// The length of the longest copy from `source` that could be placed at `start`, or 0.
    pub fn longest_from(&mut self, start: usize, source: usize) -> usize {
        let (text, room) = (self.index.text(), self.room(start));
        let offered = text.get(source..).unwrap_or(&[]);
        let agreed = common_prefix(text.get(start..start + room).unwrap_or(&[]), offered);
        if agreed == 0 || self.is_blocked(start, source) {
            return 0;
        }
        self.acyclic_len(start, Match { source, len: agreed })
    }

    /// The longest copy that could be placed at `start`, if any. Ties go as in LZRR.
    pub fn longest_at(&mut self, start: usize) -> Option<Match> {
        let room = Some(self.room(start)).filter(|&room| room > 0)?;
        let (mut best, mut last_len) = (Match { source: start, len: 0 }, 0);
        for candidate in self.index.candidates(start) {
            let offer = Match { len: candidate.len.min(room), ..candidate };
            if offer.len <= best.len {
                break;
            }
            // Candidates tend to close a cycle where the last one did, or where the best one did.
            let mut is_blocked = |offset| self.is_blocked(start + offset, offer.source + offset);
            if is_blocked(last_len) || (best.len != last_len && is_blocked(best.len)) {
                continue;
            }
            last_len = self.acyclic_len(start, offer);
            if last_len > best.len {
                best = Match { len: last_len, ..offer };
            }
        }
        (best.len > 0).then_some(best)
    }

    /// Places `copy` at `start`, or changes nothing if it is not valid there.
    ///
    /// # Errors
    ///
    /// [`Error::Cycle`] if it closes one. Also if it is empty, leaves the text, differs from the
    /// text or overlaps another copy.
    pub fn place(&mut self, start: usize, copy: Match) -> Result<()> {
        let Match { source, len } = copy;
        Phrase::Copy { source, len }.check_against(self.index.text(), start, self.copy_count)?;
        let room = self.room(start);
        if room < len {
            return Err(Error::other(format!("a copy covers position {} already", start + room)));
        }
        let joined = self.counted_join(start, copy);
        if joined < len {
            let next =
                |at| if at == start + joined { source + joined } else { self.forest.link(at) };
            let cycle = Cycle::trace(start + joined, next);
            self.forest.cut(start..start + joined);
            return Err(Error::Cycle(cycle));
        }
        self.update_boundaries(start, len);
        self.log(Change::Copy(start, copy));
        Ok(())
    }

    /// Removes the copy that starts at `start`, and returns it. Its positions are literals again.
    ///
    /// # Errors
    ///
    /// [`Error::WrongCall`] if no copy starts there.
    pub fn remove(&mut self, start: usize) -> Result<Match> {
        let found = self.copy_at(start);
        let Some((_, copy)) = found.filter(|&(at, _)| at == start) else {
            let over = found.map(|(at, _)| format!("; the one over it starts at {at}"));
            let message = format!("no copy starts at position {start}{}", over.unwrap_or_default());
            return Err(Error::wrong_call(message));
        };
        self.make(Change::Copy(start, copy));
        Ok(copy)
    }

    /// Moves the cut before `position` to before `to`, or changes nothing if that is not valid.
    ///
    /// The copy on one side of the cut grows. Its neighbour shrinks or goes, and so do any literals
    /// beyond, so there are never more phrases than before. The time goes by how far the cut moves.
    ///
    /// ```
    /// # use lzrr_core::{Match, SuffixIndex};
    /// let index: lzrr_index::AnyIndex = SuffixIndex::new("abcabcabc")?;
    /// let mut scheme = lzrr_parsers::Scheme::new(&index)?;
    /// scheme.place(3, Match { source: 0, len: 3 })?;
    /// scheme.place(6, Match { source: 0, len: 3 })?;
    /// scheme.move_cut(6, 8)?;
    /// assert_eq!(scheme.finish()?.to_string(), "a b c (0,5) (2,1)");
    /// # Ok::<(), lzrr_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::WrongCall`] if there is no cut at `position`, or no copy to grow: a literal cannot.
    /// Otherwise what [`place`](Self::place) says of the grown copy, which may not reach into any
    /// copy but its neighbour.
    pub fn move_cut(&mut self, position: usize, to: usize) -> Result<()> {
        let refuse = |reason: &str| {
            Error::wrong_call(format!("cannot move a cut from {position} to {to}: {reason}"))
        };
        let is_inside_copy = self.copy_at(position).is_some_and(|(start, _)| start < position);
        if is_inside_copy || !(1..self.index.len()).contains(&position) {
            return Err(refuse("no two phrases meet there"));
        }
        // The positions beside the cut, in the phrase that grows and in the one that shrinks.
        let (growing, shrinking) = match to.cmp(&position) {
            Ordering::Equal => return Ok(()),
            Ordering::Greater => (position - 1, position),
            Ordering::Less => (position, position - 1),
        };
        if self.is_literal(growing) {
            return Err(refuse("a literal cannot grow"));
        }
        let first = position.min(to);
        let source = (self.forest.link(growing) + first).checked_sub(growing);
        let source = source.ok_or_else(|| refuse("the source would start before the text"))?;

        // The positions that change sides are split off, placed again, and merged with the rest.
        let before = self.checkpoint();
        if let Some((start, neighbour)) = self.copy_at(shrinking) {
            if start < to && to < start + neighbour.len {
                self.make(Change::Cut(to));
            }
            self.remove(start.max(first))?;
        }
        let placed = self.place(first, Match { source, len: position.abs_diff(to) });
        match placed {
            Ok(()) => self.make(Change::Cut(position)),
            Err(_) => self.roll_back(&before)?,
        }
        placed
    }

    /// The present moment, to [roll back](Self::roll_back) to.
    pub fn checkpoint(&mut self) -> Checkpoint {
        self.checkpoints.take(self.forgotten + self.changes.len())
    }

    /// Undoes every edit since `checkpoint`. Later checkpoints become stale.
    ///
    /// # Errors
    ///
    /// [`Error::WrongCall`] if `checkpoint` is stale, or is that of another scheme. Nothing changes
    /// then.
    pub fn roll_back(&mut self, checkpoint: &Checkpoint) -> Result<()> {
        let kept = self.checkpoints.return_to(checkpoint)? - self.forgotten;
        for change in self.changes.split_off(kept).into_iter().rev() {
            self.toggle(change);
        }
        Ok(())
    }

    /// The parse with these copies, and literals everywhere else.
    ///
    /// # Errors
    ///
    /// If memory is lacking.
    pub fn finish(self) -> Result<Parse<I::Symbol>> {
        Parse::from_copies(self.index.text(), self.copies())
    }

    fn is_literal(&self, position: usize) -> bool {
        position < self.index.len() && self.forest.link(position) == position
    }

    /// Makes a change that is known to be valid, or undoes it.
    fn toggle(&mut self, change: Change) {
        match change {
            Change::Copy(start, copy) => {
                if self.is_literal(start) {
                    self.join(start, copy);
                } else {
                    self.forest.cut(start..start + copy.len);
                    self.shortcuts.clear();
                }
                self.update_boundaries(start, copy.len);
            }
            Change::Cut(position) => {
                let splits = !self.boundaries.contains(position);
                self.boundaries.set(position, splits);
                self.copy_count = if splits { self.copy_count + 1 } else { self.copy_count - 1 };
            }
        }
    }

    /// Brings the boundaries and counts up to date, once a copy has been linked or cut.
    fn update_boundaries(&mut self, start: usize, len: usize) {
        for end in [start, start + len] {
            let is_among_literals = end > 0 && self.is_literal(end - 1) && self.is_literal(end);
            self.boundaries.set(end, !is_among_literals);
        }
        (self.copy_count, self.covered) = if self.is_literal(start) {
            (self.copy_count - 1, self.covered - len)
        } else {
            (self.copy_count + 1, self.covered + len)
        };
    }

    fn make(&mut self, change: Change) {
        self.toggle(change);
        self.log(change);
    }

    /// Notes a change, and forgets those that no checkpoint can undo.
    fn log(&mut self, change: Change) {
        self.changes.push_back(change);
        let oldest = self.checkpoints.oldest().unwrap_or(self.forgotten + self.changes.len());
        self.changes.drain(..oldest - self.forgotten);
        self.forgotten = oldest;
    }

    /// Whether the chain from `source` ends at the literal `position`.
    fn is_blocked(&mut self, position: usize, source: usize) -> bool {
        let ceiling = self.forest.level(position);
        let is_blocked = self.shortcuts.follow(&self.forest, source, ceiling) == position;
        // A position that passes is counted when it is joined.
        self.count(if is_blocked { 2 } else { 0 }, 0);
        is_blocked
    }

    fn acyclic_len(&mut self, start: usize, copy: Match) -> usize {
        let len = self.counted_join(start, copy);
        self.forest.cut(start..start + len);
        len
    }

    /// Links the positions of `copy` up to the first that would close a cycle. Returns how many.
    fn join(&mut self, start: usize, Match { source, len }: Match) -> usize {
        (0..len).take_while(|at| self.forest.attach_with_headroom(start + at, source + at)).count()
    }

    fn counted_join(&mut self, start: usize, copy: Match) -> usize {
        let joined = self.join(start, copy);
        self.count(2 * copy.len.min(joined + 1), joined);
        joined
    }

    fn count(&self, finds: usize, unions: usize) {
        if let Some(tally) = self.index.internals().tally {
            tally.add_finds(finds);
            tally.add_unions(unions);
        }
    }
}

impl<I: SuffixIndex> Clone for Scheme<'_, I> {
    fn clone(&self) -> Self {
        self.try_clone().unwrap_or_else(|error| panic!("{error}"))
    }
}

impl<I: SuffixIndex> std::fmt::Debug for Scheme<'_, I> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        let copies: Vec<_> = self.copies().collect();
        f.debug_struct("Scheme").field("copies", &copies).finish_non_exhaustive()
    }
}
