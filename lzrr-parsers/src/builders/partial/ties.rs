//! The phrases that are as long as LP's.

use lzrr_core::{Candidates, DisjointSets, Error, Match, Phrase, Result, SuffixIndex};

use super::PartialParse;
use super::check::Checker;
use crate::Checkpoint;

/// Phrases up to this length can have so many occurrences that the nearest is sooner found in the
/// text than in the index.
const SHORT_PHRASE: usize = if cfg!(test) { 2 } else { 32 };

/// [`PartialParse::longest_phrases`] without the borrow, so that the parse can be tried out in between.
pub struct TieWalk<'a, I: SuffixIndex> {
    moment: Checkpoint,
    /// LP's phrase, unless it is a literal and has been given.
    longest: Option<Phrase<I::Symbol>>,
    candidates: Candidates<'a, I>,
    checker: Checker,
}

impl<'a, I: SuffixIndex> TieWalk<'a, I> {
    /// The walk for the next phrase of `partial`, unless that is complete.
    pub fn new<D: DisjointSets>(partial: &mut PartialParse<'a, I, D>) -> Option<Self> {
        Some(Self {
            longest: Some(partial.longest_phrase()?),
            moment: partial.checkpoint(),
            candidates: partial.index.candidates(partial.position),
            checker: Checker::default(),
        })
    }

    /// The next tie.
    ///
    /// # Errors
    ///
    /// [`Error::WrongCall`] unless `partial` is as it was when the walk began.
    pub fn next<D: DisjointSets>(
        &mut self,
        partial: &mut PartialParse<'a, I, D>,
    ) -> Result<Option<Phrase<I::Symbol>>> {
        if !partial.checkpoints.is_at(&self.moment, partial.phrases.len()) {
            return Err(Error::wrong_call(
                "the parse has changed since its longest phrases were asked for; roll it back \
                 before you take the next, or make a list of them first",
            ));
        }
        let Some(Phrase::Copy { len, .. }) = self.longest else { return Ok(self.longest.take()) };
        let mut long_enough = self.candidates.by_ref().take_while(|found| found.len >= len);
        let tie = long_enough.find(|found| partial.is_valid(found.source, len, &mut self.checker));
        Ok(tie.map(|found| Phrase::Copy { source: found.source, len }))
    }
}

impl<'a, I: SuffixIndex, D: DisjointSets> PartialParse<'a, I, D> {
    /// Every longest valid next phrase, lazily and in the order of [`SuffixIndex::candidates`], so
    /// the first is [`longest_phrase`](Self::longest_phrase). If that is a literal, it is the only one.
    ///
    /// ```
    /// # use lzrr_core::SuffixIndex;
    /// let index: lzrr_index::AnyIndex = SuffixIndex::new("abXabYab")?;
    /// let mut partial = lzrr_parsers::PartialParse::new(&index)?;
    /// let sources: Vec<_> = partial.longest_phrases().map(|tie| tie.source()).collect();
    /// assert_eq!(sources, [Some(6), Some(3)]);
    /// # Ok::<(), lzrr_core::Error>(())
    /// ```
    pub fn longest_phrases(
        &mut self,
    ) -> impl Iterator<Item = Phrase<I::Symbol>> + use<'a, '_, I, D> {
        let mut walk = TieWalk::new(self);
        // The borrow keeps the parse as it is, so the walk cannot fail.
        std::iter::from_fn(move || walk.as_mut()?.next(self).ok()?)
    }

    /// The tie of `longest` whose source is nearest in the text; of two, the left one.
    pub(crate) fn nearest_tie(&mut self, longest: Phrase<I::Symbol>) -> Phrase<I::Symbol> {
        let Phrase::Copy { source, len } = longest else { return longest };
        let (start, text) = (self.position, &self.index.text()[..]);
        let order = |source: usize| (source.abs_diff(start), source);
        let mut checker = Checker::default();
        let mut sources = vec![source];
        let occurrences = self.index.candidates(start).take_while(|found| found.len >= len);
        for (distance, found) in (1..).zip(occurrences) {
            // Each step in the index is matched by one outward in the text, and either may end first.
            let mut beside =
                [start.checked_sub(distance), Some(start + distance)].into_iter().flatten();
            let mut is_tie = |&at: &usize| {
                text.get(at..at + len) == Some(&text[start..start + len])
                    && self.is_valid(at, len, &mut checker)
            };
            if len <= SHORT_PHRASE
                && let Some(nearest) = beside.find(&mut is_tie)
            {
                sources = vec![nearest];
                break;
            }
            sources.extend(Some(found.source).filter(|&other| order(other) < order(source)));
        }
        sources.sort_unstable_by_key(|&source| order(source));
        let nearest = sources.into_iter().find(|&source| self.is_valid(source, len, &mut checker));
        let tie = Phrase::Copy { source: nearest.unwrap_or(source), len };
        self.approved = Some(tie);
        tie
    }

    /// Whether the next phrase can copy the `len` symbols at `source`, which are known to match.
    fn is_valid(&mut self, source: usize, len: usize, checker: &mut Checker) -> bool {
        let (start, text) = (self.position, self.index.text());
        let (found, agree) = (Match { source, len }, |a: usize, b: usize| text[a] == text[b]);
        checker.valid_len_above(len - 1, self.sets.get(), start, found, &agree) == len
    }
}
