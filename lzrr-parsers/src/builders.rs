//! What a new parser is written on: parses under construction, which are valid at every step.

pub(crate) mod checkpoint;
pub(crate) mod partial;
pub(crate) mod scheme;

use lzrr_core::{Match, Phrase, SuffixIndex, Symbol};

/// As [`Phrase::copy_or_literal`], but it reads the text, which may be on a disk, only for a literal.
#[inline]
pub(crate) fn phrase_at<S: Symbol>(text: &[S], position: usize, found: Option<Match>) -> Phrase<S> {
    match found {
        Some(Match { source, len }) if len > 0 => Phrase::Copy { source, len },
        _ => Phrase::Literal(text[position]),
    }
}

/// Makes a lazy index compute now what its first step would, for a caller that measures time or free
/// memory. It counts as no work.
pub fn prepare_steps(index: &impl SuffixIndex) {
    let Some(cursor) = index.len().checked_sub(1).map(|last| index.cursor(last)) else { return };
    let step = || _ = (index.previous(cursor), index.next(cursor));
    index.internals().tally.map_or_else(step, |tally| tally.count_as(0, step));
}
