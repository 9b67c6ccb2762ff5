//! Guiding the search by a relaxation: a penalty for each cut, from the lower bound's linear
//! programme. A cut is cheap if its dual constraint is tight and the fractional solution uses it.
//! That advice fades as the search cools, because the programme ignores cycles.

use fastrand::Rng;
use lzrr_core::{Result, support};

pub(crate) struct Guide {
    /// For the cut before each position, in units of 1 / [`UNIT`] of a phrase.
    penalties: Vec<u8>,
}

const UNIT: f32 = 128.0;

/// About the mean penalty of a good parse's cuts.
const USUAL: u8 = 32;

impl Guide {
    /// With no penalties.
    pub fn new(text_len: usize) -> Result<Self> {
        Ok(Self { penalties: support::zeroed(text_len + 1, "the guide to cuts")? })
    }

    /// Sets a cut's dual load and its share of the fractional solution, each from 0 to 1.
    #[inline]
    pub fn set(&mut self, cut: usize, load: f32, fraction: f32) {
        let lack = |value: f32| (1.0 - value).max(0.0);
        self.penalties[cut] = (UNIT * (lack(load) + lack(fraction) / 2.0)) as u8;
    }

    /// How much worse than usual the cut is, in phrases.
    #[inline]
    pub(super) fn penalty(&self, cut: usize) -> f64 {
        (f64::from(self.penalties[cut]) - f64::from(USUAL)) / f64::from(UNIT)
    }

    /// A length of `len` or a little less, for the phrase at `start` to end at a cheap cut.
    pub(super) fn shorten(&self, start: usize, len: usize, rng: &mut Rng) -> usize {
        const MOST_SYMBOLS: usize = 4;
        const PER_SYMBOL: usize = 8;
        let cost = |&kept: &usize| {
            let noise = rng.u8(..USUAL);
            usize::from(self.penalties[start + kept])
                + usize::from(noise)
                + PER_SYMBOL * (len - kept)
        };
        (len.saturating_sub(MOST_SYMBOLS).max(1)..=len).min_by_key(cost).unwrap_or(len)
    }
}
