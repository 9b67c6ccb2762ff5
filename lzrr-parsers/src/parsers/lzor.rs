use lzrr_core::internal::MatchesOnDemand;
use lzrr_core::{BidirectionalParser, Control, Listing, Pace, Parse, Result, SuffixIndex, Symbol};

use crate::parsers::greedy;

/// LZOR: left to right, the longest phrase that also starts later (the paper, appendix C).
///
/// Its size is z of the reversed text. O(n) time.
///
/// ```
/// # use lzrr_core::{BidirectionalParser, SuffixIndex};
/// let index: lzrr_index::AnyIndex = SuffixIndex::new("abracadabra")?;
/// assert_eq!(lzrr_parsers::Lzor.parse(&index)?.len(), 8);
/// # Ok::<(), lzrr_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Lzor;

impl Lzor {
    /// Its entry in a catalogue.
    pub fn listing() -> Listing<Self> {
        Listing::new("lzor", "the longest phrase that also starts later", || Self)
            .pace(Pace::NearLinear)
            .trusted()
    }
}

impl<S: Symbol> BidirectionalParser<S> for Lzor {
    fn parse_with<I>(&self, index: &I, control: &Control) -> Result<Parse<S>>
    where
        I: SuffixIndex<Symbol = S>,
    {
        greedy::longest_matches(index, &MatchesOnDemand::next, control)
    }
}
