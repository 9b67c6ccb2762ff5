use std::marker::PhantomData;

use lzrr_core::sets::SetsKind;
use lzrr_core::{
    BidirectionalParser, Control, DisjointSets, Listing, Match, MatchesOnDemand, Pace, Parse,
    Phrase, Result, SuffixIndex, Symbol,
};

use crate::PartialParse;

/// LZRR (Nishimoto and Tabei): left to right, the longest phrase from either side that closes no
/// cycle.
///
/// Ties go as in [`Candidates`](lzrr_core::Candidates), so the phrases are those of the authors'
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
        LzrrWithSets { effort: self.effort, sets: PhantomData }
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

    /// Its entry in a catalogue.
    pub fn listing() -> Listing<Self> {
        Listing::new("lzrr", "the longest phrase from either side that closes no cycle", Self::new)
            .option(
                "sets",
                "the union-find; it never changes the output [default: auto]",
                Self::sets,
            )
            .option("effort", "try at most this many left references [default: all]", Self::effort)
            .pace(Pace::NearLinear)
            .trusted()
    }
}

impl<S: Symbol> BidirectionalParser<S> for Lzrr {
    fn parse_with<I>(&self, index: &I, control: &Control) -> Result<Parse<S>>
    where
        I: SuffixIndex<Symbol = S>,
    {
        control.stage("parsing")?;
        complete(PartialParse::with_kind(index, self.sets)?, index, self.effort, control)
    }
}

/// [`Lzrr`] on the union-find `D`, from [`Lzrr::with_sets`].
#[derive(Debug)]
pub struct LzrrWithSets<D> {
    effort: Option<usize>,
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
        control.stage("parsing")?;
        complete(PartialParse::<I, D>::with_sets(index)?, index, self.effort, control)
    }
}

fn complete<I: SuffixIndex, D: DisjointSets>(
    mut partial: PartialParse<'_, I, D>,
    index: &I,
    effort: Option<usize>,
    control: &Control,
) -> Result<Parse<I::Symbol>> {
    let effort = effort.unwrap_or(usize::MAX);
    let mut right_matches = MatchesOnDemand::next(index);
    let (mut cut_short, mut first_cut) = (0, None);
    while !partial.is_complete() {
        let start = partial.position();
        control.progress(start, index.len())?;
        let (mut phrase, is_exact) = partial.longest_phrase_within(effort);
        if !is_exact {
            (cut_short, first_cut) = (cut_short + 1, first_cut.or(Some(start)));
            let best = phrase.source().map_or(0, |_| phrase.len());
            if let Some(Match { source, len }) = right_matches.longer_than(best, start, control)? {
                phrase = Phrase::Copy { source, len };
            }
        }
        partial.push(phrase)?;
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
