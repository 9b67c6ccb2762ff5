mod extremes;

use std::cmp::Ordering;
use std::marker::PhantomData;

use lzrr_core::sets::SetsKind;
use lzrr_core::{
    BidirectionalParser, Control, DisjointSets, Error, Listing, Match, MatchesOnDemand, Pace,
    Parse, Phrase, Result, SuffixIndex, Symbol,
};

use crate::PartialParse;
use crate::builders::Source;

/// A search is slow once it has tried this many candidates in all, which takes seconds, and this many
/// for each phrase.
const SLOW_IN_ALL: usize = if cfg!(test) { 2000 } else { 1 << 24 };
const SLOW_PER_PHRASE: usize = 64;

/// LZRR (Nishimoto and Tabei): left to right, the longest phrase from either side that closes no
/// cycle.
///
/// By default ties go as in [`Candidates`](lzrr_core::Candidates), so the phrases are those of the authors'
/// program. There are at most as many as LZ77 has on the reversed text (Theorem 2). The worst case
/// is quadratic, but real texts, long runs and periodic stretches take near-linear time.
///
/// ```
/// # use lzrr_core::{BidirectionalParser, Phrase, SuffixIndex};
/// let index: lzrr_index::AnyIndex = SuffixIndex::new("abracadabra")?;
/// let parse = lzrr_parsers::Lzrr::new().parse(&index)?;
/// assert_eq!(parse.phrases()[0], Phrase::Copy { source: 7, len: 4 });
/// # Ok::<(), lzrr_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Lzrr {
    sets: SetsKind,
    effort: Option<usize>,
    ties: Ties,
    is_plain: bool,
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
    }
}

impl Ties {
    /// For a search, how a better size compares to a worse one.
    fn goal(self) -> Option<Ordering> {
        match self {
            Self::Fewest => Some(Ordering::Less),
            Self::Most => Some(Ordering::Greater),
            Self::Authors | Self::Nearest | Self::Fast => None,
        }
    }
}

impl Lzrr {
    /// The exact parse, on the union-find that suits the text.
    pub fn new() -> Self {
        Self::default()
    }

    /// Uses a built-in union-find, at the index's position width.
    #[must_use]
    pub fn sets(mut self, sets: SetsKind) -> Self {
        self.sets = sets;
        self
    }

    /// Uses any union-find, such as your own.
    pub fn with_sets<D: DisjointSets>(self) -> LzrrWithSets<D> {
        LzrrWithSets { options: self, sets: PhantomData }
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

    /// Breaks ties in this way. Only the default goes with [`effort`](Self::effort) or
    /// [`plain`](Self::plain).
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
            .exact_when(|lzrr| lzrr.ties.goal().is_some())
            .trusted()
    }

    /// Parses on the empty partial parses that `blank` makes.
    fn run<'a, I: SuffixIndex, D: DisjointSets>(
        &self,
        index: &'a I,
        blank: impl Fn() -> Result<PartialParse<'a, I, D>>,
        control: &Control,
    ) -> Result<Parse<I::Symbol>> {
        if self.ties != Ties::Authors && (self.is_plain || self.effort.is_some()) {
            let other = if self.is_plain { "plain" } else { "effort" };
            let message =
                format!("lzrr: ties={} does not go with {other}; leave one out", self.ties);
            return Err(Error::wrong_call(message));
        }
        BidirectionalParser::<I::Symbol>::check_len(self, index.len())?;
        control.stage("parsing")?;
        let parse = self.complete(blank()?, index, control)?;
        match self.ties.goal() {
            Some(better) => extremes::search(blank()?, index, better, parse, control),
            None => Ok(parse),
        }
    }

    fn complete<I: SuffixIndex, D: DisjointSets>(
        &self,
        mut partial: PartialParse<'_, I, D>,
        index: &I,
        control: &Control,
    ) -> Result<Parse<I::Symbol>> {
        let effort = self.effort.unwrap_or(usize::MAX);
        let source = if self.ties == Ties::Fast { Source::Any } else { Source::First };
        let mut right_matches = None;
        let (mut cut_short, mut first_cut) = (0, None);
        let mut may_advise = self.ties == Ties::Authors && self.effort.is_none();
        while !partial.is_complete() {
            let start = partial.position();
            control.progress(start, index.len())?;
            if self.is_plain || self.effort.is_some() {
                let (mut phrase, is_exact) = match self.is_plain {
                    true => partial.plain_longest_phrase(effort, control)?,
                    false => partial.longest_phrase_within(effort),
                };
                if !is_exact {
                    (cut_short, first_cut) = (cut_short + 1, first_cut.or(Some(start)));
                    let best = phrase.source().map_or(0, |_| phrase.len());
                    let right_matches =
                        right_matches.get_or_insert_with(|| MatchesOnDemand::next(index));
                    if let Some(Match { source, len }) =
                        right_matches.longer_than(best, start, control)?
                    {
                        phrase = Phrase::Copy { source, len };
                    }
                }
                partial.push(phrase)?;
            } else if self.ties == Ties::Nearest {
                let Some(phrase) = partial.longest_by_turns(source, control)? else { break };
                let phrase = partial.nearest_tie(phrase);
                partial.push(phrase)?;
            } else {
                partial.push_longest(source, control)?;
            }
            let slow = SLOW_IN_ALL.max(SLOW_PER_PHRASE * partial.phrases().len());
            if may_advise && partial.candidates_tried() > slow {
                may_advise = false;
                control.note(
                    "phrases have many candidates here; `--ties fast`, or `lzrr(ties=fast)`, finds \
                     phrases that are just as long, and on a collection far sooner",
                );
            }
        }
        if let Some(first_cut) = first_cut {
            control.note(&format!(
            "the effort bound of {effort} cut the search short for {cut_short} of {} phrases, first at \
             position {first_cut}; from there the parse may differ from exact LZRR",
            partial.phrases().len()
        ));
        }
        partial.finish()
    }
}

impl<S: Symbol> BidirectionalParser<S> for Lzrr {
    fn parse_with<I>(&self, index: &I, control: &Control) -> Result<Parse<S>>
    where
        I: SuffixIndex<Symbol = S>,
    {
        let blank = || match self.is_plain {
            true => PartialParse::plain(index, Some(self.sets)),
            false => PartialParse::with_kind(index, self.sets),
        };
        self.run(index, blank, control)
    }

    fn check_len(&self, len: usize) -> Result<()> {
        self.ties.goal().map_or(Ok(()), |_| extremes::check_len(len))
    }
}

/// [`Lzrr`] on the union-find `D`, from [`Lzrr::with_sets`].
#[derive(Debug)]
pub struct LzrrWithSets<D> {
    options: Lzrr,
    sets: PhantomData<fn() -> D>,
}

impl<D> Clone for LzrrWithSets<D> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<D> Copy for LzrrWithSets<D> {}

impl<S: Symbol, D: DisjointSets> BidirectionalParser<S> for LzrrWithSets<D> {
    fn parse_with<I>(&self, index: &I, control: &Control) -> Result<Parse<S>>
    where
        I: SuffixIndex<Symbol = S>,
    {
        let blank = || match self.options.is_plain {
            true => PartialParse::<I, D>::plain(index, None),
            false => PartialParse::with_sets(index),
        };
        self.options.run(index, blank, control)
    }

    fn check_len(&self, len: usize) -> Result<()> {
        BidirectionalParser::<S>::check_len(&self.options, len)
    }
}
