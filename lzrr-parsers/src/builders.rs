//! What a new parser is written on: parses under construction, which are valid at every step.

pub(crate) mod checkpoint;
pub(crate) mod partial;
pub(crate) mod scheme;

use lzrr_core::{Match, Phrase, Symbol};

/// As [`Phrase::copy_or_literal`], but it reads the text, which may be on a disk, only for a literal.
#[inline]
pub(crate) fn phrase_at<S: Symbol>(text: &[S], position: usize, found: Option<Match>) -> Phrase<S> {
    match found {
        Some(Match { source, len }) if len > 0 => Phrase::Copy { source, len },
        _ => Phrase::Literal(text[position]),
    }
}
pub(crate) use partial::Source;
