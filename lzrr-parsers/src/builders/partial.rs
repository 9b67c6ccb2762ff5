//! The paper's partial parse, with `source`, LF and LP. [`search`] has the shortcuts that make LP fast.

mod length;
mod search;
mod sets;
mod source;
mod tentative;
#[cfg(test)]
mod tests;
mod tuning;
mod validity;

use std::borrow::Cow;

use lzrr_core::internal::{Tally, current_control};
use lzrr_core::sets::{AnySets, SetsKind};
use lzrr_core::support::{self, common_prefix};
use lzrr_core::{
    Candidates, Control, Cycle, DisjointSets, Error, Match, Parse, Phrase, Result, SuffixIndex,
};

use super::checkpoint::{Checkpoint, Checkpoints};
use super::phrase_at;
use length::Barriers;
use search::{Search, Tables};
pub(crate) use sets::{Layered, SetsChoice};
pub(crate) use source::TieBreak;
pub(crate) use tuning::Tuning;
use validity::{Checker, Scratch};

const WHAT: &str = "the phrases";

/// A valid parse of a prefix of the text, whose copies may reach into the rest: the paper's partial
/// bidirectional phrases (PBP, section 2.3). Unparsed positions count as literals.
///
/// It refuses any phrase that would make it invalid, so a parser built on it cannot go wrong.
/// This is all of LZRR:
///
/// ```
/// # use lzrr_core::SuffixIndex;
/// use lzrr_parsers::PartialParse;
///
/// let index: lzrr_index::AnyIndex = SuffixIndex::new("abracadabra")?;
/// let mut partial = PartialParse::new(&index)?;
/// while let Some(phrase) = partial.longest_phrase() {
///     partial.push(phrase)?;
/// }
/// assert_eq!(partial.finish()?.len(), 8);
/// # Ok::<(), lzrr_core::Error>(())
/// ```
///
/// A parser that searches can try [every tie](Self::longest_phrases), and take phrases back to a
/// [`checkpoint`](Self::checkpoint).
///
/// Inside a parser that a catalogue or a `Job` runs, it obeys that run's [`Control`]; see
/// [`with_control`](Self::with_control).
#[doc(alias = "PBP")]
pub struct PartialParse<'a, I: SuffixIndex, D = AnySets> {
    index: &'a I,
    phrases: Vec<Phrase<I::Symbol>>,
    /// Where the next phrase starts.
    position: usize,
    sets: Layered<D>,
    sets_choice: SetsChoice<D>,
    checkpoints: Checkpoints,
    /// Up to this number of phrases, which end at this position, no copy is tentative.
    committed: (usize, usize),
    barriers: Barriers<I::Symbol>,
    scratch: Scratch,
    /// Made when a walk first turns out long.
    tables: Option<Box<Tables<'a, I>>>,
    /// How many left references LP has looked at.
    pub(crate) candidates_tried: usize,
    /// The last answer of LP, which `push` need not check again.
    approved: Option<Phrase<I::Symbol>>,
    tuning: &'static Tuning,
    control: Cow<'a, Control>,
}

impl<'a, I: SuffixIndex> PartialParse<'a, I> {
    /// No phrases yet, on the built-in union-find that suits the index.
    pub fn new(index: &'a I) -> Result<Self> {
        Self::on(
            index,
            SetsChoice::built_in(SetsKind::Auto),
            Tuning::MEASURED,
            Cow::Owned(current_control()),
        )
    }
}

impl<'a, I: SuffixIndex, D: DisjointSets> PartialParse<'a, I, D> {
    /// No phrases yet, on the union-find `D`.
    pub fn with_sets(index: &'a I) -> Result<Self> {
        Self::on(index, SetsChoice::Given, Tuning::MEASURED, Cow::Owned(current_control()))
    }

    pub(crate) fn on(
        index: &'a I,
        sets_choice: SetsChoice<D>,
        tuning: &'static Tuning,
        control: Cow<'a, Control>,
    ) -> Result<Self> {
        Self::with_barriers(index, sets_choice, Barriers::of(index), tuning, control)
    }

    fn with_barriers(
        index: &'a I,
        sets_choice: SetsChoice<D>,
        barriers: Barriers<I::Symbol>,
        tuning: &'static Tuning,
        control: Cow<'a, Control>,
    ) -> Result<Self> {
        let mut sets = Layered::new(sets_choice.singletons(index)?, index.internals().tally);
        sets.tentative.short_chain = tuning.short_chain;
        Ok(Self {
            index,
            phrases: Vec::new(),
            position: 0,
            sets,
            sets_choice,
            checkpoints: Checkpoints::default(),
            committed: (0, 0),
            barriers,
            scratch: Scratch::default(),
            tables: None,
            candidates_tried: 0,
            approved: None,
            tuning,
            control,
        })
    }

    /// Takes no more threads than `control` allows, and stops when it is cancelled. From then on a
    /// search gives a literal at once, and [`push`](Self::push) and [`finish`](Self::finish) fail.
    #[must_use]
    pub fn with_control(self, control: &Control) -> Self {
        Self { control: Cow::Owned(control.clone()), ..self }
    }

    /// Where the next phrase starts.
    pub fn position(&self) -> usize {
        self.position
    }

    /// Whether the phrases cover the whole text.
    pub fn is_complete(&self) -> bool {
        self.position() == self.index.len()
    }

    /// The phrases so far.
    pub fn phrases(&self) -> &[Phrase<I::Symbol>] {
        &self.phrases
    }

    /// The literal or unparsed position at which the chain of copies from `position` ends: the
    /// paper's source(P, x) (section 2.3).
    ///
    /// # Panics
    ///
    /// If `position` is not in the text.
    pub fn source(&mut self, position: usize) -> usize {
        self.sets.source(position)
    }

    /// The length of the longest valid next phrase that copies from `source`, or 0 if there is none:
    /// the paper's LF(P, j) (section 3.2). It takes at most as many finds as that length.
    #[doc(alias = "LF")]
    pub fn longest_from(&mut self, source: usize) -> usize {
        let text = self.index.text();
        let (wanted, offered) = (&text[self.position()..], text.get(source..).unwrap_or(&[]));
        // Comparing in growing steps keeps the cost down to the answer, however long the match is.
        let mut limit = 64;
        loop {
            let agreed = common_prefix(&wanted[..limit.min(wanted.len())], offered);
            let valid = self.checker(None).valid_len(Match { source, len: agreed });
            if valid < limit {
                return valid;
            }
            limit *= 4;
        }
    }

    /// The longest valid next phrase, a literal only if no copy is valid: the paper's LP(P)
    /// (section 3.1). `None` once the parse is complete.
    #[doc(alias = "LP")]
    pub fn longest_phrase(&mut self) -> Option<Phrase<I::Symbol>> {
        let literal = Phrase::Literal(*self.index.text().get(self.position)?);
        // Only a cancellation makes it fail, which `push` then reports.
        Some(self.longest(TieBreak::Authors, None).unwrap_or(literal))
    }

    /// A longest valid next phrase, with whichever source is found soonest: that of
    /// [`Ties::Fast`](crate::Ties::Fast). `None` once the parse is complete.
    ///
    /// On a collection of many versions it is faster than [`longest_phrase`](Self::longest_phrase),
    /// and the more so the more versions there are.
    ///
    /// # Errors
    ///
    /// Lack of memory, or cancellation.
    pub fn any_longest_phrase(&mut self, control: &Control) -> Result<Option<Phrase<I::Symbol>>> {
        (!self.is_complete()).then(|| self.longest(TieBreak::Any, Some(control))).transpose()
    }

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

    /// LP with this tie-break, under `control` or else its own. The parse must not be complete.
    pub(crate) fn longest(
        &mut self,
        tie_break: TieBreak,
        control: Option<&Control>,
    ) -> Result<Phrase<I::Symbol>> {
        let (mut search, tables) = self.search(tie_break, control);
        let found = search.longest(tables)?;
        Ok(*self.approved.insert(phrase_at(self.index.text(), self.position, Some(found))))
    }

    /// The longest valid match among the first `effort` left references, and whether that was the
    /// whole search.
    pub(crate) fn longest_within(&mut self, tie_break: TieBreak, effort: usize) -> (Match, bool) {
        let (mut search, _) = self.search(tie_break, None);
        let mut walk = search.walk();
        let is_exact = walk.advance(effort, &mut search.checker);
        (walk.best, is_exact)
    }

    #[inline]
    fn search<'s>(
        &'s mut self,
        tie_break: TieBreak,
        control: Option<&'s Control>,
    ) -> (Search<'s, 'a, I>, &'s mut Option<Box<Tables<'a, I>>>) {
        let Self { index, phrases, sets, scratch, tuning, candidates_tried: tried, .. } = self;
        scratch.begin_phrase();
        let checker = Checker { start: self.position, sets, text: index.text(), scratch, tuning };
        let end = self.barriers.next().unwrap_or(index.len());
        let control = control.unwrap_or(&self.control);
        (Search { index, phrases, end, checker, tie_break, tried, control }, &mut self.tables)
    }

    /// The checker for the next phrase, on `scratch` or else on its own.
    fn checker<'s>(&'s mut self, scratch: Option<&'s mut Scratch>) -> Checker<'s> {
        let (text, scratch) = (self.index.text(), scratch.unwrap_or(&mut self.scratch));
        Checker { start: self.position, sets: &mut self.sets, text, scratch, tuning: self.tuning }
    }

    /// Appends `phrase`, or changes nothing if it is not valid here.
    ///
    /// # Errors
    ///
    /// [`Error::Cycle`] if it closes one, a mismatch as in [`Phrase::check_against`], or cancellation.
    pub fn push(&mut self, phrase: Phrase<I::Symbol>) -> Result<()> {
        self.control.check()?;
        let start = self.position();
        if self.approved != Some(phrase) {
            phrase.check_against(self.index.text(), start, self.phrases.len())?;
            if let Phrase::Copy { source, len } = phrase {
                let valid = self.checker(None).valid_len(Match { source, len });
                if valid < len {
                    return Err(Error::Cycle(self.cycle(start + valid, source)));
                }
            }
        }
        self.append(phrase)
    }

    /// Appends `phrase`, which is known to be valid.
    pub(crate) fn append(&mut self, phrase: Phrase<I::Symbol>) -> Result<()> {
        let (start, is_tentative) = (self.position, self.commit());
        support::push(&mut self.phrases, phrase, WHAT)?;
        match phrase {
            Phrase::Literal(symbol) => self.barriers.lift(symbol),
            Phrase::Copy { source, len } if is_tentative => {
                self.sets.count(Tally::add_unions, len);
                self.sets.tentative.push(start, source, len);
            }
            Phrase::Copy { source, len } => self.sets.union_run(start, source, len),
        }
        self.position += phrase.len();
        self.approved = None;
        Ok(())
    }

    /// The parse, with a literal for each position still unparsed: the paper's B_P.
    ///
    /// # Errors
    ///
    /// If those literals cannot fit in memory, or cancellation.
    pub fn finish(mut self) -> Result<Parse<I::Symbol>> {
        self.control.check()?;
        for &symbol in &self.index.text()[self.position()..] {
            support::push(&mut self.phrases, Phrase::Literal(symbol), WHAT)?;
        }
        Parse::new(self.phrases)
    }

    /// The present moment, to [roll back](Self::roll_back) to. It takes O(1), on any union-find.
    ///
    /// ```
    /// # use lzrr_core::SuffixIndex;
    /// let index: lzrr_index::AnyIndex = SuffixIndex::new("abracadabra")?;
    /// let mut partial = lzrr_parsers::PartialParse::new(&index)?;
    /// let start = partial.checkpoint();
    /// partial.push(lzrr_core::Phrase::Copy { source: 7, len: 4 })?;
    /// assert_eq!(partial.source(0), 7);
    /// partial.roll_back(&start)?;
    /// assert_eq!((partial.position(), partial.source(0)), (0, 0));
    /// # Ok::<(), lzrr_core::Error>(())
    /// ```
    pub fn checkpoint(&mut self) -> Checkpoint {
        self.checkpoints.take(self.phrases.len())
    }

    /// Takes back every phrase since `checkpoint`, in O(1) each. Later checkpoints become stale.
    ///
    /// # Errors
    ///
    /// [`Error::WrongCall`] if `checkpoint` is stale, or is that of another parse. Nothing changes then.
    pub fn roll_back(&mut self, checkpoint: &Checkpoint) -> Result<()> {
        let kept = self.checkpoints.return_to(checkpoint)?;
        for phrase in self.phrases.drain(kept..) {
            self.position -= phrase.len();
            if let Phrase::Literal(symbol) = phrase {
                self.barriers.restore(symbol);
            }
        }
        self.sets.tentative.truncate(self.position);
        self.tables.iter_mut().for_each(|tables| tables.truncate(kept));
        self.approved = None;
        Ok(())
    }

    /// An independent copy, with no checkpoints. It builds a union-find anew, and so costs as much
    /// as pushing the phrases did.
    ///
    /// # Errors
    ///
    /// Lack of memory, where `clone` would panic.
    pub fn try_clone(&self) -> Result<Self> {
        let (barriers, control) = (self.barriers.clone(), self.control.clone());
        let mut copy =
            Self::with_barriers(self.index, self.sets_choice, barriers, self.tuning, control)?;
        copy.phrases = support::with_capacity(self.phrases.len(), WHAT)?;
        for &phrase in &self.phrases {
            if let Phrase::Copy { source, len } = phrase {
                copy.sets.base.union_run(copy.position, source, len);
            }
            copy.phrases.push(phrase);
            copy.position += phrase.len();
        }
        Ok(copy)
    }

    /// Moves the phrases that no checkpoint can take back into the union-find, and says whether any
    /// checkpoint is still held.
    #[inline]
    fn commit(&mut self) -> bool {
        let oldest = self.checkpoints.oldest();
        if self.sets.tentative.is_empty() && oldest.is_none() {
            return false;
        }
        let permanent = oldest.unwrap_or(self.phrases.len());
        let (count, end) = self.committed;
        let end = end + self.phrases[count..permanent].iter().map(Phrase::len).sum::<usize>();
        self.committed = (permanent, end);
        self.sets.tentative.commit(end, &mut self.sets.base);
        oldest.is_some()
    }

    /// The cycle through `position` that a next phrase copied from `source` would close.
    fn cycle(&self, position: usize, source: usize) -> Cycle {
        // Starts are worked out backwards, only as far as the cycle reaches.
        let mut copies = vec![(self.position(), source)];
        let mut earlier = self.phrases.iter().rev();
        Cycle::trace(position, |position| {
            while let Some(&(end, _)) = copies.last().filter(|copy| copy.0 > position)
                && let Some(phrase) = earlier.next()
            {
                copies.push((end - phrase.len(), phrase.source().unwrap_or(0)));
            }
            let (start, source) = copies[copies.partition_point(|copy| copy.0 > position)];
            source + (position - start)
        })
    }
}

impl<I: SuffixIndex, D: DisjointSets> Clone for PartialParse<'_, I, D> {
    fn clone(&self) -> Self {
        self.try_clone().unwrap_or_else(|error| panic!("{error}"))
    }
}

impl<I: SuffixIndex, D> std::fmt::Debug for PartialParse<'_, I, D> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("PartialParse").field("phrases", &self.phrases).finish_non_exhaustive()
    }
}

/// [`PartialParse::longest_phrases`] without the borrow, so that the parse can be tried out in between.
pub struct TieWalk<'a, I: SuffixIndex> {
    moment: Checkpoint,
    /// LP's phrase, unless it is a literal and has been given.
    longest: Option<Phrase<I::Symbol>>,
    candidates: Candidates<'a, I>,
    scratch: Scratch,
}

impl<'a, I: SuffixIndex> TieWalk<'a, I> {
    /// The walk for the next phrase of `partial`, unless that is complete.
    pub fn new<D: DisjointSets>(partial: &mut PartialParse<'a, I, D>) -> Option<Self> {
        Some(Self {
            longest: Some(partial.longest_phrase()?),
            moment: partial.checkpoint(),
            candidates: partial.index.candidates(partial.position),
            scratch: Scratch::default(),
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
        let mut checker = partial.checker(Some(&mut self.scratch));
        let mut long_enough = self.candidates.by_ref().take_while(|found| found.len >= len);
        let tie = long_enough.find(|found| checker.is_valid(found.source, len));
        Ok(tie.map(|found| Phrase::Copy { source: found.source, len }))
    }
}
