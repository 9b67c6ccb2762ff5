use lzrr_core::support::common_prefix;
use lzrr_core::{
    BidirectionalParser, Control, Listing, Match, Pace, Parse, Position, Result, SuffixIndex,
    Symbol,
};

use crate::parsers::greedy;

/// Lex-parse (Navarro, Ochoa and Prezza): left to right, copy as much as possible from φ, the
/// suffix just before in sorted order.
///
/// Its size is v. It takes one step of the index for each phrase.
///
/// ```
/// # use lzrr_core::{BidirectionalParser, SuffixIndex};
/// let index: lzrr_index::AnyIndex = SuffixIndex::new("abracadabra")?;
/// assert_eq!(lzrr_parsers::Lex.parse(&index)?.len(), 8);
/// # Ok::<(), lzrr_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Lex;

impl Lex {
    /// Its entry in a catalogue.
    pub fn listing() -> Listing<Self> {
        Listing::new("lex", "copies from the suffix just before in sorted order", || Self)
            .pace(Pace::NearLinear)
            .trusted()
    }
}

impl<S: Symbol> BidirectionalParser<S> for Lex {
    fn parse_with<I>(&self, index: &I, control: &Control) -> Result<Parse<S>>
    where
        I: SuffixIndex<Symbol = S>,
    {
        let text = index.text();
        greedy::left_to_right(text, control, |position| match index.internals().arrays {
            // Comparing the phrase's own symbols saves building the LCP array.
            Some([suffixes, ranks]) => {
                let source = suffixes[ranks[position].get().checked_sub(1)?].get();
                Some(Match { source, len: common_prefix(&text[source..], &text[position..]) })
            }
            None => index.phi(position),
        })
    }
}
