//! The parse from the bijective BWT.

pub(crate) mod lyndon;
pub(crate) mod rotations;

use lzrr_core::{
    BidirectionalParser, Control, Listing, Pace, Parse, Phrase, Result, SuffixIndex, Symbol,
    support,
};

/// The parse from the runs of the bijective BWT (Badkobeh, Bannai and Köppl, arXiv 2406.16475).
///
/// The bijective BWT is the last symbols of all rotations of the text's Lyndon factors, sorted by
/// their infinite repetitions, and equal ones by position. The first symbol of each run is a
/// literal, and every other copies the one before it there. Neighbours that copy from neighbours
/// form one phrase. It has O(r_b) phrases, and takes O(n) steps and two words a symbol.
///
/// ```
/// # use lzrr_core::{BidirectionalParser, SuffixIndex};
/// let index: lzrr_index::AnyIndex = SuffixIndex::new("aaaaaaab")?;
/// assert_eq!(lzrr_parsers::Bbwt.parse(&index)?.len(), 3);
/// # Ok::<(), lzrr_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Bbwt;

impl Bbwt {
    /// Its entry in a catalogue.
    pub fn listing() -> Listing<Self> {
        Listing::new("bbwt", "copies within the runs of the bijective BWT", || Self)
            .pace(Pace::NearLinear)
            .trusted()
    }
}

impl<S: Symbol> BidirectionalParser<S> for Bbwt {
    fn parse_with<I>(&self, index: &I, control: &Control) -> Result<Parse<S>>
    where
        I: SuffixIndex<Symbol = S>,
    {
        let text = &index.text()[..];
        let sources = rotations::sources(index, control)?;
        control.stage("parsing")?;
        let mut phrases = Vec::new();
        for (from, &symbol) in sources.zip(text) {
            let phrase = match (from, phrases.last_mut()) {
                (None, _) => Phrase::Literal(symbol),
                (Some(from), Some(Phrase::Copy { source, len })) if *source + *len == from => {
                    *len += 1;
                    continue;
                }
                (Some(source), _) => Phrase::Copy { source, len: 1 },
            };
            support::push(&mut phrases, phrase, "the phrases")?;
        }
        control.check()?;
        Parse::new(phrases)
    }
}
