use lzrr_core::{
    BidirectionalParser, Control, Listing, Pace, Parse, Phrase, Result, SuffixIndex, Symbol,
    support,
};

/// The parse from the runs of the BWT (Gagie, Navarro and Prezza, LATIN 2018).
///
/// The text is cut before each suffix that starts a run of the BWT of T$. The last symbol of a
/// piece is a literal, and the rest is copied from φ of its start, so there are at most 2r − 2
/// phrases. O(n) time, or O(r) on a run-length index.
///
/// ```
/// # use lzrr_core::{BidirectionalParser, SuffixIndex};
/// let index: lzrr_index::AnyIndex = SuffixIndex::new("abracadabra")?;
/// assert_eq!(lzrr_parsers::Bwt.parse(&index)?.len(), 10);
/// # Ok::<(), lzrr_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Bwt;

impl Bwt {
    /// Its entry in a catalogue.
    pub fn listing() -> Listing<Self> {
        Listing::new("bwt", "a copy and a literal for each run of the BWT", || Self)
            .pace(Pace::NearLinear)
            .trusted()
    }
}

impl<S: Symbol> BidirectionalParser<S> for Bwt {
    fn parse_with<I>(&self, index: &I, control: &Control) -> Result<Parse<S>>
    where
        I: SuffixIndex<Symbol = S>,
    {
        control.stage("parsing")?;
        let mut phrases = Vec::new();
        for run in index.phi_runs() {
            control.progress(run.start, index.len())?;
            let len = run.len - 1;
            if len > 0 {
                support::push(
                    &mut phrases,
                    Phrase::Copy { source: run.source, len },
                    "the phrases",
                )?;
            }
            support::push(
                &mut phrases,
                Phrase::Literal(index.text()[run.start + len]),
                "the phrases",
            )?;
        }
        Parse::new(phrases)
    }
}
