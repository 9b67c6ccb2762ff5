//! What every reader of a kind of text provides.

use lzrr_core::Control;

use super::lines::{LineReader, Lines};
use super::loaded::Loaded;
use crate::format::error::Result;

/// What is known of a file when its reader is chosen.
#[derive(Clone, Copy)]
pub(super) struct Start<'a> {
    /// The first block, which the reader is then fed like the others.
    pub head: &'a [u8],
    /// The bytes that the file says it has, or 0. There may turn out to be more or fewer.
    pub size: u64,
}

impl Start<'_> {
    /// How many symbols of `width` bytes to make room for.
    pub fn symbols(self, width: usize) -> usize {
        usize::try_from(self.size).unwrap_or(usize::MAX) / width
    }
}

pub(super) trait Reader {
    /// Takes the next block. The size of each but the last is a multiple of 8.
    fn feed(&mut self, block: &[u8]) -> Result<()>;

    fn finish(self: Box<Self>, control: &Control) -> Result<Loaded>;
}

/// A reader of a typed file, which [`Lines`] makes a [`Reader`].
pub(super) trait TypedReader: LineReader {
    fn finish(self, control: &Control) -> Result<Loaded>;
}

impl<R: TypedReader> Reader for Lines<R> {
    fn feed(&mut self, block: &[u8]) -> Result<()> {
        Lines::feed(self, block)
    }

    fn finish(self: Box<Self>, control: &Control) -> Result<Loaded> {
        Lines::finish(*self)?.finish(control)
    }
}
