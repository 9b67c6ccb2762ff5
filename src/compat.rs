//! Deprecated types and calls, kept so that programs written for earlier releases go on working.
#![allow(deprecated)]

use std::fmt;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

use lzrr_catalogue::{Backend, with_index};
use lzrr_core::{BidirectionalParser, Control, IntegerSymbol, Parse, Result, Text, support};
use lzrr_index::IndexKind;
pub use lzrr_parsers::Algorithm;
use lzrr_parsers::Refine;
use lzrr_parsers::measures::Measures;
#[cfg(feature = "sat")]
use lzrr_parsers::{Optimal, Solution, measures, measures::SmallestAttractor};

use crate::load::{Loader, SMALLEST_MAPPED};

/// A text indexed once, for many parsers. Each call fails as the one that it names does, or if a
/// mapped file has changed.
#[deprecated(since = "0.1.1", note = "use `Job` for one parser, and `catalogue::Subject` for many")]
#[derive(Clone)]
pub struct Indexed<S = u8>(Arc<AssertUnwindSafe<lzrr_catalogue::Indexed<S>>>);

impl<S: IntegerSymbol> Indexed<S> {
    /// Indexes `text` with the back end `kind`.
    pub fn new(kind: IndexKind, text: impl Into<Text<S>>, control: &Control) -> Result<Self> {
        Ok(Self(Arc::new(AssertUnwindSafe(Backend::from(kind).index(text.into(), control)?))))
    }

    /// The indexed text.
    pub fn text(&self) -> &Text<S> {
        &self.0.text
    }

    /// The back end in use; never [`IndexKind::Auto`].
    pub fn kind(&self) -> IndexKind {
        self.0.kind.unwrap_or_default()
    }

    /// [`BidirectionalParser::parse_with`].
    pub fn parse(
        &self,
        parser: &impl BidirectionalParser<S>,
        control: &Control,
    ) -> Result<Parse<S>> {
        with_index!(&**self.0, control, index => parser.parse_with(index, control))
    }

    /// [`Refine::improve`].
    pub fn refine(&self, refine: &Refine, start: &Parse<S>, control: &Control) -> Result<Parse<S>> {
        with_index!(&**self.0, control, index => refine.improve(index, start, control))
    }

    /// [`Optimal::solve`].
    #[cfg(feature = "sat")]
    pub fn optimal(&self, control: &Control) -> Result<Solution<S>> {
        with_index!(&**self.0, control, index => Optimal::new().solve(index, control))
    }

    /// [`measures::smallest_attractor`].
    #[cfg(feature = "sat")]
    pub fn smallest_attractor(&self, control: &Control) -> Result<SmallestAttractor> {
        with_index!(&**self.0, control, index => measures::smallest_attractor(index, control))
    }

    /// [`Measures::of`].
    pub fn measures(&self, control: &Control) -> Result<Measures> {
        with_index!(&**self.0, control, index => Measures::of(index, control))
    }
}

impl<S: fmt::Debug> fmt::Debug for Indexed<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Indexed").field(&self.0.text).finish()
    }
}

impl Loader {
    /// [`map_from`](Self::map_from) 1 MiB on, or not at all.
    #[deprecated(since = "0.1.1", note = "a file can change under its mapping: use `map_files`")]
    #[must_use]
    pub fn map(mut self, map: bool) -> Self {
        self.smallest_mapped = None;
        if map { self.map_from(SMALLEST_MAPPED) } else { self }
    }

    /// [`map_files`](Self::map_files) without the caller's promise, as [`Text::map`].
    #[deprecated(since = "0.1.1", note = "a file can change under its mapping: use `map_files`")]
    #[must_use]
    pub fn map_from(mut self, bytes: u64) -> Self {
        support::catch_file_faults();
        self.smallest_mapped = Some(bytes);
        self
    }
}
