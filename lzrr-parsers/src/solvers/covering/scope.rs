//! The part of the programme that sweeps take in: all of it, or a repetitive text's kernel.
//!
//! If no row is longer than L, a cut's load depends only on the L − 1 symbols to either side. Like
//! any substring, those have an occurrence that crosses a cut of any valid parse. So every load
//! of the text is found within 2L of that parse's cuts, and weights that fit there fit everywhere.

use std::ops::Range;

use lzrr_core::Control;

/// A sweep reads the clock at least once for this many positions.
pub(super) const STRIDE: usize = 1 << 14;

/// The longest row of a kernel: L.
const SHORT: usize = 64;

/// The text must be this many times as long as its kernel.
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

    /// The kernel around the `cuts` of a valid parse, or the whole if that would save little.
    pub fn around(cuts: &[u32], text_len: usize) -> Self {
        let mut stretches = Vec::new();
        for group in cuts.chunk_by(|&cut, &next| (next - cut) as usize <= 4 * SHORT) {
            let (first, last) = (group[0] as usize, group[group.len() - 1] as usize);
            stretches
                .extend(split(first.saturating_sub(2 * SHORT)..text_len.min(last + 2 * SHORT)));
        }
        let kernel = Self { stretches, longest_row: SHORT as u32 };
        if kernel.len() < text_len / LEAST_SAVING { kernel } else { Self::whole(text_len) }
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
