//! z76, Lempel and Ziv's complexity of 1976.

use lzrr_core::listing::Symmetry;
use lzrr_core::{Control, Listing, MatchTable, Measure, Pace, Result, SuffixIndex, Value};

/// z76, the "Lempel–Ziv complexity" of signal analysis.
///
/// Each phrase is the longest earlier match, which may overlap it, and one more symbol. An
/// unfinished last phrase counts, so `abracadabra` has six: `a b r ac ad abra`. O(n) steps.
#[derive(Clone, Copy, Debug, Default)]
pub struct Z76;

impl Z76 {
    /// Its entry in a catalogue.
    pub fn listing() -> Listing<Self> {
        Listing::new("z76", "phrases of LZ76: an earlier match and one more symbol", || Self)
            .pace(Pace::NearLinear)
            .symmetric(&[Symmetry::Renaming])
    }
}

impl Measure for Z76 {
    fn measure<I: SuffixIndex>(&self, index: &I, control: &Control) -> Result<Value> {
        let matches = MatchTable::previous(index, control)?;
        control.stage("parsing")?;
        let (mut start, mut phrases) = (0, 0);
        while start < index.len() {
            control.progress(start, index.len())?;
            start += matches.starting_at(start).map_or(0, |found| found.len) + 1;
            phrases += 1;
        }
        Ok(phrases.into())
    }
}
