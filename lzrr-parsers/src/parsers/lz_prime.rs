use lzrr_core::{
    BidirectionalParser, Control, Listing, MatchTable, Pace, Parse, Phrase, Result, SuffixIndex,
    Symbol, support,
};

/// LZ': right to left, the longest phrase ending here that also ends earlier (the paper,
/// appendix C).
///
/// Its size is z. O(n) time.
///
/// ```
/// # use lzrr_core::{BidirectionalParser, SuffixIndex};
/// let index: lzrr_index::AnyIndex = SuffixIndex::new("abracadabra")?;
/// assert_eq!(lzrr_parsers::LzPrime.parse(&index)?.len(), 8);
/// # Ok::<(), lzrr_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct LzPrime;

impl LzPrime {
    /// Its entry in a catalogue.
    pub fn listing() -> Listing<Self> {
        Listing::new(
            "lz-prime",
            "from right to left, the longest phrase that also ends earlier",
            || Self,
        )
        .pace(Pace::NearLinear)
        .trusted()
    }
}

impl<S: Symbol> BidirectionalParser<S> for LzPrime {
    fn parse_with<I>(&self, index: &I, control: &Control) -> Result<Parse<S>>
    where
        I: SuffixIndex<Symbol = S>,
    {
        let matches = MatchTable::previous(index, control)?;
        control.stage("parsing")?;
        let (mut phrases, mut end) = (Vec::new(), index.len());
        while let Some(&symbol) = index.text()[..end].last() {
            control.progress(index.len() - end, index.len())?;
            let phrase = Phrase::copy_or_literal(matches.ending_at(end - 1), symbol);
            end -= phrase.len();
            support::push(&mut phrases, phrase, "the phrases")?;
        }
        phrases.reverse();
        Parse::new(phrases)
    }
}
