//! LZ77 whose sources end before their phrases start.

use lzrr_core::{
    BidirectionalParser, Control, Listing, Match, MatchTable, Pace, Parse, Position, Result,
    SuffixIndex, Symbol,
};

use crate::parsers::greedy;

/// LZ77 without self-reference: left to right, the longest phrase that occurs wholly before it.
///
/// A new symbol is a literal. Its size is z_no. O(n) steps.
///
/// ```
/// # use lzrr_core::{BidirectionalParser, SuffixIndex};
/// let index: lzrr_index::AnyIndex = SuffixIndex::new("aaaaaaaa")?;
/// assert_eq!(lzrr_parsers::Lz77NoOverlap.parse(&index)?.len(), 4);
/// # Ok::<(), lzrr_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Lz77NoOverlap;

impl Lz77NoOverlap {
    /// Its entry in a catalogue.
    pub fn listing() -> Listing<Self> {
        Listing::new("lz77-no-overlap", "as lz77, but a source ends before its phrase", || Self)
            .pace(Pace::NearLinear)
            .trusted()
    }
}

impl<S: Symbol> BidirectionalParser<S> for Lz77NoOverlap {
    fn parse_with<I>(&self, index: &I, control: &Control) -> Result<Parse<S>>
    where
        I: SuffixIndex<Symbol = S>,
    {
        let matches = MatchTable::previous(index, control)?;
        greedy::left_to_right(index.text(), control, |position| longest_before(&matches, position))
    }
}

/// A longest match at `position` that ends by there, from the table of previous matches.
///
/// While the longest match overlaps `position`, only a source further left can do better, and the
/// best of those is the source's own previous match. So `found` always matches at least as well as
/// any source to its left. Each step gains a symbol, which bounds the steps by the result's length.
///
/// At position 4 of `abababab`, source 2 matches 4 symbols but has room for 2. Its own source, 0,
/// matches 4 too and has room for them all.
pub(crate) fn longest_before<P: Position>(
    matches: &MatchTable<P>,
    position: usize,
) -> Option<Match> {
    let mut found = matches.starting_at(position)?;
    loop {
        let room = position - found.source;
        if found.len <= room {
            return Some(found);
        }
        match matches.starting_at(found.source) {
            Some(earlier) if earlier.len > room => {
                found = Match { source: earlier.source, len: earlier.len.min(found.len) };
            }
            _ => return Some(Match { source: found.source, len: room }),
        }
    }
}
