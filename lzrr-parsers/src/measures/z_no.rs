//! z_no, the size of LZ77 without self-reference.

use lzrr_core::listing::Symmetry;
use lzrr_core::{BidirectionalParser, Control, Listing, Measure, Pace, Result, SuffixIndex, Value};

use crate::Lz77NoOverlap;

/// z_no, the size of the [`Lz77NoOverlap`] parse.
#[derive(Clone, Copy, Debug, Default)]
pub struct ZNoOverlap;

impl ZNoOverlap {
    /// Its entry in a catalogue.
    pub fn listing() -> Listing<Self> {
        Listing::new("z_no", "phrases of LZ77 whose sources do not overlap them", || Self)
            .pace(Pace::NearLinear)
            .symmetric(&[Symmetry::Renaming])
    }
}

impl Measure for ZNoOverlap {
    fn measure<I: SuffixIndex>(&self, index: &I, control: &Control) -> Result<Value> {
        Ok(Lz77NoOverlap.parse_with(index, control)?.into())
    }
}
