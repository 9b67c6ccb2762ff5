//! The part of the text that a sweep reads: all of it, or only the positions near a parse's cuts.
//!
//! If no row is longer than L, a cut's load depends only on the L − 1 symbols to either side. Like
//! any substring, those have an occurrence that crosses a cut of any valid parse. So every load
//! of the text is found within 2L of that parse's cuts, and weights that fit there fit everywhere.

use std::ops::Range;

use lzrr_core::Control;

use crate::near_cuts::near_cuts;

/// A sweep reads the clock at least once for this many positions.
pub(super) const STRIDE: usize = 1 << 14;

/// L: the longest row that counts while sweeps keep near the cuts.
const SHORT: usize = 64;

/// Sweeps keep near the cuts only if the text is this many times as long as that part.
const LEAST_SAVING: usize = 3;

pub(crate) struct Scope {
    /// In order, and none longer than [`STRIDE`].
    stretches: Vec<Range<usize>>,
    pub longest_row: u32,
}

impl Scope {
    pub fn whole(text_len: usize) -> Self {
        Self { stretches: split(0..text_len).collect(), longest_row: u32::MAX }
    }

    /// The positions near the `cuts` of a valid parse, or the whole if that would save little.
    pub fn around(cuts: &[u32], text_len: usize) -> Self {
        let cuts = cuts.iter().map(|&cut| cut as usize);
        let stretches = near_cuts(cuts, 2 * SHORT, 2 * SHORT, text_len).flat_map(split).collect();
        let near = Self { stretches, longest_row: SHORT as u32 };
        if near.len() < text_len / LEAST_SAVING { near } else { Self::whole(text_len) }
    }

    pub fn is_whole(&self) -> bool {
        self.longest_row == u32::MAX
    }

    /// The number of positions.
    pub fn len(&self) -> usize {
        self.stretches.iter().map(Range::len).sum()
    }

    /// The positions at which occurrences are looked for. They run out if `control` stops the work.
    pub fn stretches(&self, control: &Control) -> impl DoubleEndedIterator<Item = Range<usize>> {
        self.stretches.iter().filter(|_| !control.should_stop()).cloned()
    }
}

fn split(range: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    range.clone().step_by(STRIDE).map(move |start| start..range.end.min(start + STRIDE))
}
