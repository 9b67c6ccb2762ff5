//! What every stage of building the run-length index is given.

use std::ops::RangeInclusive;

use lzrr_core::internal::Threads;
use lzrr_core::{Control, Position, Result, support};

pub(super) const WHAT: &str = "the run-length index";

pub(super) struct Build<'a> {
    pub threads: Threads,
    pub control: &'a Control,
    /// The bounds on the length of the blocks in which the text is read.
    pub block_len: RangeInclusive<usize>,
    /// A longer array is sorted at 64 bits.
    pub longest_narrow: usize,
    /// A move table leaves fewer positions than this to its directory, and cuts no piece for them.
    pub worth_a_cut: usize,
    /// A longer run of one symbol is shortened.
    pub longest_run: usize,
}

impl<'a> Build<'a> {
    /// With the measured thresholds. Tests lower them, so that short texts reach every path.
    pub fn new(threads: Threads, control: &'a Control) -> Self {
        Self {
            threads,
            control,
            block_len: 1 << 18..=1 << 23,
            longest_narrow: u32::MAX_LEN,
            worth_a_cut: 32,
            longest_run: 1 << 12,
        }
    }
}

/// The items of all `parts`, in order. Each part is freed once it is copied.
pub(super) fn concatenated<T>(mut parts: Vec<Vec<T>>) -> Result<Vec<T>> {
    if parts.len() == 1 {
        return Ok(parts.remove(0));
    }
    let mut all = support::with_capacity(parts.iter().map(Vec::len).sum(), WHAT)?;
    parts.into_iter().for_each(|part| all.extend(part));
    Ok(all)
}
