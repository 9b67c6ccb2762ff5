//! The paper's partial parse, with `source`, LF and LP.

mod barriers;
mod check;
mod cuts;
mod layers;
mod leaps;
mod level;
mod periodic;
mod plain;
mod primary;
mod search;
mod sets;
mod stretches;
mod tentative;
#[cfg(test)]
mod tests;
mod ties;
mod turns;
mod undo;

use std::sync::LazyLock;

use lzrr_core::sets::{Links, SetsKind};
use lzrr_core::support::{self, common_prefix};
use lzrr_core::{Control, Cycle, DisjointSets, Error, Match, Parse, Phrase, Result, SuffixIndex};

use super::checkpoint::Checkpoints;
use super::phrase_at;
use barriers::Barriers;
use check::Checker;
use layers::Layers;
use search::Walk;
use sets::HeldSets;
pub use ties::TieWalk;
pub(crate) use turns::Source;
use turns::Turns;

/// Up to this length the links stay in the cache, and nothing is faster.
const SHORT_TEXT: usize = 1 << 16;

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
#[doc(alias = "PBP")]
pub struct PartialParse<'a, I: SuffixIndex, D = Links<<I as SuffixIndex>::Position>> {
    index: &'a I,
    phrases: Vec<Phrase<I::Symbol>>,
    /// Where the next phrase starts.
    position: usize,
    sets: Layers<D>,
    checkpoints: Checkpoints,
    /// Up to this number of phrases, which end at this position, no copy is tentative.
    committed: (usize, usize),
    /// Whether a copy is joined symbol by symbol, as in the paper.
    is_plain: bool,
    checker: Checker,
    /// How many left references LP has looked at.
    tried: usize,
    /// Made when a walk first turns out long.
    turns: Option<Box<Turns<'a, I>>>,
    barriers: Barriers<I::Symbol>,
    /// The last answer of LP, which `push` need not check again.
    approved: Option<Phrase<I::Symbol>>,
}

impl<'a, I: SuffixIndex> PartialParse<'a, I> {
    /// No phrases yet, on the union-find that [`SetsKind::Auto`] chooses, whatever `D` says.
    ///
    /// # Errors
    ///
    /// Lack of memory.
    pub fn new(index: &'a I) -> Result<Self> {
        Self::with_kind(index, SetsKind::Auto)
    }

    pub(crate) fn with_kind(index: &'a I, kind: SetsKind) -> Result<Self> {
        // The index takes its memory first, since untouched links do not show as taken.
        index.prepare_steps();
        // Beside an index of arrays, a word more for each symbol matters little.
        let has_arrays = index.known_runs().is_none() || index.len() <= SHORT_TEXT;
        let links_size = index.len() as u64 * size_of::<I::Position>() as u64;
        let takes_links = kind == SetsKind::Auto && has_arrays;
        let takes_links = takes_links && support::ensure_memory(links_size, "").is_ok();
        let kind = if takes_links { SetsKind::Links } else { kind };
        Ok(Self::on(index, HeldSets::built_in::<I::Position>(kind, index.len())?))
    }
}

impl<'a, I: SuffixIndex, D: DisjointSets> PartialParse<'a, I, D> {
    /// No phrases yet, on the union-find `D`.
    ///
    /// # Errors
    ///
    /// As [`DisjointSets::singletons`].
    pub fn with_sets(index: &'a I) -> Result<Self> {
        Ok(Self::on(index, HeldSets::Given(D::singletons(index.len())?)))
    }

    fn on(index: &'a I, sets: HeldSets<D>) -> Self {
        Self::with_parts(index, sets, Barriers::of(index))
    }

    fn with_parts(index: &'a I, sets: HeldSets<D>, barriers: Barriers<I::Symbol>) -> Self {
        Self {
            index,
            phrases: Vec::new(),
            position: 0,
            sets: Layers::new(sets, index.tally().cloned()),
            checkpoints: Checkpoints::default(),
            committed: (0, 0),
            is_plain: false,
            checker: Checker::default(),
            tried: 0,
            turns: None,
            barriers,
            approved: None,
        }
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
        self.sets.get().source(position)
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
            let valid = self.checker.valid_len(
                self.sets.get(),
                self.position,
                Match { source, len: agreed },
            );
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
        static UNINTERRUPTED: LazyLock<Control> = LazyLock::new(Control::new);
        self.longest_by_turns(Source::First, &UNINTERRUPTED).expect("only cancellation fails")
    }

    /// LP among the first `effort` left references, and whether that was the whole search.
    pub(crate) fn longest_phrase_within(&mut self, effort: usize) -> (Phrase<I::Symbol>, bool) {
        let mut walk = self.walk();
        let is_exact = walk.advance(effort, self.sets.get(), &mut self.checker);
        (self.approve(walk.best), is_exact)
    }

    /// Starts the search for the next phrase.
    #[inline(always)]
    fn walk(&mut self) -> Walk<'a, I> {
        self.checker.periods.clear();
        let room = self.barriers.next().unwrap_or(self.index.len()) - self.position;
        Walk::new(self.index, self.position, room)
    }

    /// The next phrase for `found`, which is known to be valid.
    fn approve(&mut self, found: Match) -> Phrase<I::Symbol> {
        *self.approved.insert(phrase_at(self.index.text(), self.position, Some(found)))
    }

    /// How many left references LP has looked at so far.
    pub(crate) fn candidates_tried(&self) -> usize {
        self.tried
    }

    /// Appends `phrase`, or changes nothing if it is not valid here.
    ///
    /// # Errors
    ///
    /// [`Error::Cycle`] if it closes one, or as [`Phrase::check_against`].
    pub fn push(&mut self, phrase: Phrase<I::Symbol>) -> Result<()> {
        let start = self.position();
        if self.approved != Some(phrase) {
            phrase.check_against(self.index.text(), start, self.phrases.len())?;
            if let Phrase::Copy { source, len } = phrase {
                let valid = self.checker.valid_len(self.sets.get(), start, Match { source, len });
                if valid < len {
                    return Err(Error::Cycle(self.cycle(start + valid, source)));
                }
            }
        }
        self.append(phrase)
    }

    /// Appends a longest valid phrase. The parse must not be complete.
    pub(crate) fn push_longest(&mut self, source: Source, control: &Control) -> Result<()> {
        let found = self.longest_match(source, control)?;
        self.append(phrase_at(self.index.text(), self.position, Some(found)))
    }

    /// Appends `phrase`, which is known to be valid.
    #[inline(always)]
    fn append(&mut self, phrase: Phrase<I::Symbol>) -> Result<()> {
        let (start, is_tentative) = (self.position, self.commit());
        support::push(&mut self.phrases, phrase, "the phrases")?;
        match phrase {
            Phrase::Literal(symbol) => self.barriers.lift(symbol),
            Phrase::Copy { source, len } if is_tentative => {
                self.sets.push_tentative(start, source, len);
            }
            Phrase::Copy { source, len } if self.is_plain => {
                (0..len).for_each(|at| _ = self.sets.get().union(start + at, source + at));
            }
            Phrase::Copy { source, len } => self.sets.get().union_run(start, source, len),
        }
        self.position += phrase.len();
        self.approved = None;
        Ok(())
    }

    /// The parse, with a literal for each position still unparsed: the paper's B_P.
    ///
    /// # Errors
    ///
    /// If those literals cannot fit in memory.
    pub fn finish(mut self) -> Result<Parse<I::Symbol>> {
        for &symbol in &self.index.text()[self.position()..] {
            support::push(&mut self.phrases, Phrase::Literal(symbol), "the phrases")?;
        }
        Parse::new(self.phrases)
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

impl<I: SuffixIndex, D> std::fmt::Debug for PartialParse<'_, I, D> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("PartialParse").field("phrases", &self.phrases).finish_non_exhaustive()
    }
}
