//! LZRR's options. [`paper`] has the algorithm as published, and [`PartialParse`] makes it fast.

mod effort;
mod extremes;
mod paper;

use std::borrow::Cow;
use std::cmp::Ordering;
use std::fmt;

use lzrr_core::sets::{AnySets, SetsKind};
use lzrr_core::{
    BidirectionalParser, Control, DisjointSets, Error, Listing, Pace, Parse, Result, SuffixIndex,
    Symbol,
};

use crate::PartialParse;
use crate::builders::partial::{Layered, SetsChoice, TieBreak, Tuning};
use effort::Effort;

/// A search is slow only if it tries this many candidates for each phrase.
const SLOW_PER_PHRASE: usize = 64;

/// LZRR (Nishimoto and Tabei): left to right, the longest phrase from either side that closes no
/// cycle.
///
/// By default ties go as in [`Candidates`](lzrr_core::Candidates), so the phrases are those of the authors'
/// program. There are at most as many as LZ77 has on the reversed text (Theorem 2). The worst case
/// is quadratic, but real texts, long runs and periodic stretches take near-linear time. `D` is the
/// union-find.
///
/// ```
/// # use lzrr_core::{BidirectionalParser, Phrase, SuffixIndex};
/// let index: lzrr_index::AnyIndex = SuffixIndex::new("abracadabra")?;
/// let parse = lzrr_parsers::Lzrr::new().parse(&index)?;
/// assert_eq!(parse.phrases()[0], Phrase::Copy { source: 7, len: 4 });
/// # Ok::<(), lzrr_core::Error>(())
/// ```
pub struct Lzrr<D = AnySets> {
    sets: SetsChoice<D>,
    effort: Option<usize>,
    ties: Ties,
    is_plain: bool,
    pub(crate) tuning: &'static Tuning,
}

lzrr_core::named_enum! {
    /// Which of several longest phrases [`Lzrr`] takes. The paper leaves that open, and the size of
    /// the parse depends on it.
    pub enum Ties("tie-break") {
        /// The first in the order of [`Candidates`](lzrr_core::Candidates), as in the authors' program.
        #[default]
        Authors = "authors",
        /// The source that is nearest in the text; of two, the left one.
        Nearest = "nearest",
        /// Those that give the fewest phrases in all. This is an exact search, for short texts. At
        /// the deadline it gives the best so far, and [bounds](lzrr_core::Event::Bounds).
        Fewest = "fewest",
        /// Those that give the most phrases in all, by the same search.
        Most = "most",
        /// Whichever is found soonest, by [`PartialParse::any_longest_phrase`]. It is the same on
        /// every back end, union-find and number of threads.
        Fast = "fast",
        /// The first in the order of the authors' first program, which made the paper's tables; see
        /// [`Candidates::smaller_first`](lzrr_core::Candidates::smaller_first).
        Paper = "paper",
    }
}

impl Ties {
    /// For a search, how a better size compares to a worse one.
    fn goal(self) -> Option<Ordering> {
        match self {
            Self::Fewest => Some(Ordering::Less),
            Self::Most => Some(Ordering::Greater),
            _ => None,
        }
    }

    /// The rule for each phrase. A search starts from the authors' parse.
    fn tie_break(self) -> TieBreak {
        match self {
            Self::Authors | Self::Fewest | Self::Most => TieBreak::Authors,
            Self::Paper => TieBreak::Paper,
            Self::Nearest => TieBreak::Nearest,
            Self::Fast => TieBreak::Any,
        }
    }
}

impl Lzrr {
    /// The exact parse, on the union-find that suits the text.
    pub fn new() -> Self {
        let (sets, tuning) = (SetsChoice::built_in(SetsKind::Auto), Tuning::MEASURED);
        Self { sets, effort: None, ties: Ties::Authors, is_plain: false, tuning }
    }

    /// Uses a built-in union-find.
    #[must_use]
    pub fn sets(self, kind: SetsKind) -> Self {
        Self { sets: SetsChoice::built_in(kind), ..self }
    }

    /// Its entry in a catalogue.
    pub fn listing() -> Listing<Self> {
        Listing::new("lzrr", "the longest phrase from either side that closes no cycle", Self::new)
            .option(
                "sets",
                "the union-find; it never changes the output [default: auto]",
                Self::sets,
            )
            .option("effort", "try at most this many left references [default: all]", Self::effort)
            .option("ties", "which longest phrase to take [default: authors]", Self::ties)
            .option(
                "plain",
                "the paper's algorithm, with no shortcut [default: false]",
                Self::plain,
            )
            .pace(Pace::NearLinear)
            .adjust_metadata(|lzrr, metadata| {
                if lzrr.ties.goal().is_some() {
                    (metadata.pace, metadata.is_directed_search) = (Pace::Exact, true);
                }
            })
            .check(Self::check_options)
            .trusted()
    }
}

impl<D: DisjointSets> Lzrr<D> {
    /// Uses any union-find, such as your own.
    pub fn with_sets<E: DisjointSets>(self) -> Lzrr<E> {
        let Self { effort, ties, is_plain, tuning, .. } = self;
        Lzrr { sets: SetsChoice::Given, effort, ties, is_plain, tuning }
    }

    /// Tries at most `candidates` left references for each phrase, and always the longest right
    /// one, so Theorem 2 still holds and the work is O(`candidates` · n) finds.
    ///
    /// If that cuts a search short, an [`Event::Note`](lzrr_core::Event::Note) says how often and
    /// where first. With no note, the parse is the exact one.
    #[must_use]
    pub fn effort(mut self, candidates: usize) -> Self {
        self.effort = Some(candidates);
        self
    }

    /// Breaks ties in this way. Only [`Ties::Authors`] and [`Ties::Paper`] go with
    /// [`effort`](Self::effort) or [`plain`](Self::plain).
    #[must_use]
    pub fn ties(mut self, ties: Ties) -> Self {
        self.ties = ties;
        self
    }

    /// Runs the paper's algorithm with none of our shortcuts, through the required methods of the
    /// index and the union-find alone. The parse is the same, and [`SetsKind::Auto`] is the paper's
    /// union-find. Use it to compare union-finds on the operations that the paper's Theorem 1 counts.
    #[must_use]
    pub fn plain(mut self, is_plain: bool) -> Self {
        self.is_plain = is_plain;
        self
    }

    fn check_options(&self) -> Result<()> {
        let is_by_candidates = matches!(self.ties, Ties::Authors | Ties::Paper);
        if is_by_candidates || !(self.is_plain || self.effort.is_some()) {
            return Ok(());
        }
        let (ties, other) = (self.ties, if self.is_plain { "plain" } else { "effort" });
        Err(Error::wrong_call(format!("lzrr: ties={ties} does not go with {other}; leave one out")))
    }

    /// Appends the longest phrase until `partial` is complete.
    fn complete<I: SuffixIndex>(
        &self,
        mut partial: PartialParse<'_, I, D>,
        text_len: usize,
        control: &Control,
    ) -> Result<Parse<I::Symbol>> {
        let mut may_advise = self.ties == Ties::Authors;
        while !partial.is_complete() {
            control.progress(partial.position(), text_len)?;
            let phrase = partial.longest(self.ties.tie_break(), None)?;
            partial.append(phrase)?;
            let slow = self.tuning.slow_search.max(SLOW_PER_PHRASE * partial.phrases().len());
            if may_advise && partial.candidates_tried > slow {
                may_advise = false;
                control.note(
                    "phrases have many candidates here; `lzrr(ties=fast)` finds phrases that are \
                     just as long, and on a collection far sooner",
                );
            }
        }
        partial.finish()
    }
}

impl<S: Symbol, D: DisjointSets> BidirectionalParser<S> for Lzrr<D> {
    fn parse_with<I>(&self, index: &I, control: &Control) -> Result<Parse<S>>
    where
        I: SuffixIndex<Symbol = S>,
    {
        BidirectionalParser::<S>::check_len(self, index.len())?;
        control.stage("parsing")?;
        let tie_break = self.ties.tie_break();
        let effort = self.effort.map(|limit| Effort::new(index, limit, tie_break, control));
        if self.is_plain {
            let sets = self.sets.singletons_as_in_the_paper(index.len())?;
            let sets = &mut Layered::new(sets, index.internals().tally);
            return match effort {
                Some(effort) => effort.parse_plainly(sets),
                None => paper::lzrr(index, sets, self.ties == Ties::Paper, control),
            };
        }
        let blank = |control| PartialParse::on(index, self.sets, self.tuning, control);
        let parse = match effort {
            Some(effort) => effort.parse(blank(Cow::Borrowed(control))?)?,
            None => self.complete(blank(Cow::Borrowed(control))?, index.len(), control)?,
        };
        let Some(better) = self.ties.goal() else { return Ok(parse) };
        // The search answers a cancellation with its best parse, so its builder must not fail.
        let partial = blank(Cow::Owned(Control::new().with_threads(control.threads())))?;
        extremes::search(partial, index, better, parse, control)
    }

    fn check_len(&self, len: usize) -> Result<()> {
        self.check_options()?;
        self.ties.goal().map_or(Ok(()), |_| extremes::check_len(len))
    }
}

impl Default for Lzrr {
    fn default() -> Self {
        Self::new()
    }
}

// Deriving these would ask the same of `D`.
impl<D> Clone for Lzrr<D> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<D> Copy for Lzrr<D> {}

impl<D> fmt::Debug for Lzrr<D> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Lzrr");
        fields.field("ties", &self.ties).field("effort", &self.effort).finish_non_exhaustive()
    }
}
