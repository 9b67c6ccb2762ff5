//! An index with its types erased, so that the search is compiled once.

use std::ops::{ControlFlow, Range};

use lzrr_core::support::{self, common_prefix};
use lzrr_core::{Control, Match, Result, SuffixIndex};

use super::chunks::{self, Chunk};

pub(super) trait Haystack: Send + Sync {
    fn text_len(&self) -> usize;

    fn is_same(&self, one: usize, other: usize) -> bool;

    /// How many symbols from `position` on, up to `most`, equal the one before it.
    fn run_from(&self, position: usize, most: usize) -> usize;

    /// Shows `visit` the `most` longest matches of `position`, longest first.
    fn each_match(
        &self,
        position: usize,
        most: usize,
        visit: &mut dyn FnMut(Match) -> ControlFlow<()>,
    );

    fn chunks(&self, control: &Control) -> Result<Vec<Chunk>>;

    /// Indexes `stretches` of the text, joined end to end.
    fn excerpt(
        &self,
        stretches: &[Range<usize>],
        control: &Control,
    ) -> Result<Box<dyn Haystack + '_>>;
}

impl<I: SuffixIndex> Haystack for I {
    fn text_len(&self) -> usize {
        self.len()
    }

    fn is_same(&self, one: usize, other: usize) -> bool {
        self.text()[one] == self.text()[other]
    }

    fn run_from(&self, position: usize, most: usize) -> usize {
        common_prefix(&self.text()[position..position + most], &self.text()[position - 1..])
    }

    fn each_match(
        &self,
        position: usize,
        most: usize,
        visit: &mut dyn FnMut(Match) -> ControlFlow<()>,
    ) {
        let _ = self.candidates(position).take(most).try_for_each(visit);
    }

    fn chunks(&self, control: &Control) -> Result<Vec<Chunk>> {
        chunks::cut(self.text(), control)
    }

    fn excerpt(
        &self,
        stretches: &[Range<usize>],
        control: &Control,
    ) -> Result<Box<dyn Haystack + '_>> {
        let mut text =
            support::with_capacity(stretches.iter().map(Range::len).sum(), "the kernel")?;
        for stretch in stretches {
            text.extend_from_slice(&self.text()[stretch.clone()]);
        }
        Ok(Box::new(self.rebuild(text.into(), &control.silent())?))
    }
}
