//! A type-erased index, so that the search is compiled once.

use std::ops::{ControlFlow, Range};

use lzrr_core::support::{self, common_prefix};
use lzrr_core::{Control, Match, Result, SuffixIndex};

use super::chunks::{self, Chunk};

type Visitor<'a> = &'a mut dyn FnMut(Match) -> ControlFlow<()>;
pub(super) type Boxed<'a> = Box<dyn ErasedIndex + 'a>;

pub(super) trait ErasedIndex: Send + Sync {
    fn text_len(&self) -> usize;

    /// The length of the longest common prefix of two suffixes, up to `most`.
    fn lcp(&self, one: usize, other: usize, most: usize) -> usize;

    /// Shows `visit` the `most` longest matches of `position`, longest first.
    fn each_match(&self, position: usize, most: usize, visit: Visitor<'_>);

    fn chunks(&self, control: &Control) -> Result<Vec<Chunk>>;

    /// Indexes `parts` of the text, joined end to end.
    fn excerpt(&self, parts: &[Range<usize>], control: &Control) -> Result<Boxed<'_>>;
}

impl<I: SuffixIndex> ErasedIndex for I {
    fn text_len(&self) -> usize {
        self.len()
    }

    fn lcp(&self, one: usize, other: usize, most: usize) -> usize {
        common_prefix(&self.text()[one..one + most], &self.text()[other..])
    }

    fn each_match(&self, position: usize, most: usize, visit: Visitor<'_>) {
        let _ = self.candidates(position).take(most).try_for_each(visit);
    }

    fn chunks(&self, control: &Control) -> Result<Vec<Chunk>> {
        chunks::cut(self.text(), control)
    }

    fn excerpt(&self, parts: &[Range<usize>], control: &Control) -> Result<Boxed<'_>> {
        let mut text = support::with_capacity(parts.iter().map(Range::len).sum(), "the excerpt")?;
        parts.iter().for_each(|part| text.extend_from_slice(&self.text()[part.clone()]));
        Ok(Box::new(self.rebuild(text.into(), &control.silent())?))
    }
}
