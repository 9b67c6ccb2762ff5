use lzrr_core::internal::MatchesOnDemand;
use lzrr_core::{BidirectionalParser, Control, Listing, Pace, Parse, Result, SuffixIndex, Symbol};

use crate::parsers::greedy;

/// LZ77: left to right, the longest phrase that also starts earlier (the paper, section 2.3).
///
/// The source may overlap the phrase. Its size is z. O(n) time.
///
/// The source is that of [`MatchTable::previous`](lzrr_core::MatchTable::previous), on every back end. Extend the phrase to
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
pub struct Lz77 {
    any_source: bool,
}

/// LZ77 with its documented sources, so that it is written like the parsers that have no options.
#[allow(non_upper_case_globals)]
pub const Lz77: Lz77 = Lz77 { any_source: false };

impl Lz77 {
    /// Takes whichever source is found first, which is faster on arrays. The cuts stay the same, but
    /// the sources may then depend on the back end and the number of threads.
    #[must_use]
    pub fn any_source(self, any_source: bool) -> Self {
        Self { any_source }
    }

    /// Its entry in a catalogue.
    pub fn listing() -> Listing<Self> {
        let any_source = "take whichever source is found first [default: false]";
        Listing::new("lz77", "the longest phrase that also starts earlier", Self::default)
            .option("any_source", any_source, Self::any_source)
            .pace(Pace::NearLinear)
            .adjust_metadata(|lz77, metadata| metadata.has_fixed_sources = !lz77.any_source)
            .trusted()
    }
}

impl<S: Symbol> BidirectionalParser<S> for Lz77 {
    fn parse_with<I>(&self, index: &I, control: &Control) -> Result<Parse<S>>
    where
        I: SuffixIndex<Symbol = S>,
    {
        let matches = |index| MatchesOnDemand::previous(index).any_source(self.any_source);
        greedy::longest_matches(index, &matches, control)
    }
}
