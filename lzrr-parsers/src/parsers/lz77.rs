use lzrr_core::{
    BidirectionalParser, Control, Listing, MatchesOnDemand, Pace, Parse, Result, SuffixIndex,
    Symbol,
};

use crate::parsers::greedy;

/// LZ77: left to right, the longest phrase that also starts earlier (the paper, section 2.3).
///
/// The source may overlap the phrase. Its size is z. O(n) time.
///
/// The source is that of [`SuffixIndex::previous_matches`], on every back end. Extend the phrase to
/// the left for as long as it still occurs earlier. Of the earlier occurrences of that, take the
/// nearest smaller one in suffix order, or if there is none the nearest larger.
///
/// ```
/// # use lzrr_core::{BidirectionalParser, SuffixIndex};
/// let index: lzrr_index::AnyIndex = SuffixIndex::new("abracadabra")?;
/// assert_eq!(lzrr_parsers::Lz77.parse(&index)?.len(), 8);
/// # Ok::<(), lzrr_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Lz77;

impl Lz77 {
    /// Its entry in a catalogue.
    pub fn listing() -> Listing<Self> {
        Listing::new("lz77", "the longest phrase that also starts earlier", || Self)
            .pace(Pace::NearLinear)
            .trusted()
    }
}

impl<S: Symbol> BidirectionalParser<S> for Lz77 {
    fn parse_with<I>(&self, index: &I, control: &Control) -> Result<Parse<S>>
    where
        I: SuffixIndex<Symbol = S>,
    {
        greedy::longest_matches(index, MatchesOnDemand::previous, control)
    }
}
