//! A back end chosen at run time.

use lzrr_core::internal::Internals;
use lzrr_core::{Control, IntegerSymbol, PhiRun, Position, Result, SuffixIndex, Text};

use crate::sort::{Fastest, Naive, SuffixTable};
use crate::{ArrayIndex, RunCursor, RunLengthIndex};

lzrr_core::named_enum! {
    /// The built-in back ends by name. The choice never changes a parse.
    pub enum IndexKind("index") {
        /// `RunLength` if the text is repetitive enough, and otherwise the fastest sorter built in.
        #[default]
        Auto = "auto",
        /// `LibsaisIndex`. An error without the `libsais` feature.
        Libsais = "libsais",
        /// [`RunLengthIndex`].
        RunLength = "run-length",
        /// [`SuffixTableIndex`](crate::SuffixTableIndex).
        SuffixTable = "suffix",
        /// [`NaiveIndex`](crate::NaiveIndex), or for a word of under 64 letters the same arrays by bit sets.
        Naive = "naive",
    }
}

/// Any built-in back end. [`SuffixIndex::new`] picks the best for the text.
///
/// ```
/// use lzrr_core::{Match, SuffixIndex};
/// use lzrr_index::AnyIndex;
///
/// let index: AnyIndex = AnyIndex::new("abracadabra")?;
/// assert_eq!(index.longest_next(0), Some(Match { source: 7, len: 4 }));
/// # Ok::<(), lzrr_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct AnyIndex<S = u8, P = u32> {
    requested: IndexKind,
    /// [`Self::with_kind`]. Calling it by pointer keeps the builders out of each crate that only
    /// uses an index.
    build: fn(IndexKind, Text<S>, &Control) -> Result<Self>,
    backend: Backend<S, P>,
}

#[derive(Clone, Debug)]
enum Backend<S, P> {
    Arrays(ArrayIndex<S, P, Fastest>),
    Runs(RunLengthIndex<S, P>),
}

/// A place in the sorted order of an [`AnyIndex`].
#[derive(Clone, Copy, Debug)]
pub struct AnyCursor(
    /// For arrays, `piece` holds the rank.
    RunCursor,
);

impl<S: IntegerSymbol> AnyIndex<S> {
    /// Indexes `text` with 32-bit positions. Unlike [`SuffixIndex::new`], it needs no type
    /// annotation.
    pub fn of(text: impl Into<Text<S>>) -> Result<Self> {
        Self::new(text)
    }
}

impl<S: IntegerSymbol, P: Position> AnyIndex<S, P> {
    /// Indexes `text` with the back end `kind`, unless that was left out of this build.
    pub fn with_kind(kind: IndexKind, text: impl Into<Text<S>>, control: &Control) -> Result<Self> {
        let text = text.into();
        let backend = match kind {
            IndexKind::Auto => match RunLengthIndex::if_repetitive(&text, control)? {
                Some(index) => Backend::Runs(index),
                None => Backend::Arrays(ArrayIndex::build(text, control)?),
            },
            IndexKind::Libsais if cfg!(feature = "libsais") => {
                Backend::Arrays(ArrayIndex::build(text, control)?)
            }
            IndexKind::Libsais => {
                let message =
                    "this build has no libsais: turn on the `libsais` feature, or use `auto`";
                return Err(lzrr_core::Error::other(message));
            }
            IndexKind::RunLength => Backend::Runs(RunLengthIndex::build(text, control)?),
            IndexKind::SuffixTable => {
                Backend::Arrays(ArrayIndex::sorted_by::<SuffixTable>(text, control)?)
            }
            IndexKind::Naive => match ArrayIndex::of_short(&text) {
                Some(index) => {
                    control.stage("sorting suffixes")?;
                    Backend::Arrays(index)
                }
                None => Backend::Arrays(ArrayIndex::sorted_by::<Naive>(text, control)?),
            },
        };
        Ok(Self { requested: kind, build: Self::with_kind, backend })
    }

    /// The back end in use; never [`IndexKind::Auto`].
    pub fn kind(&self) -> IndexKind {
        match (&self.backend, self.requested) {
            (Backend::Runs(_), _) => IndexKind::RunLength,
            (_, IndexKind::Auto) if cfg!(feature = "libsais") => IndexKind::Libsais,
            (_, IndexKind::Auto) => IndexKind::SuffixTable,
            (_, kind) => kind,
        }
    }
}

/// Evaluates `$body` with `$index` as the back end in use.
macro_rules! on_backend {
    ($any:expr, $index:ident => $body:expr) => {
        match &$any.backend {
            Backend::Arrays($index) => $body,
            Backend::Runs($index) => $body,
        }
    };
}

macro_rules! dispatch {
    ($index:ident, $wrap:ident, $unwrap:ident;
     $($steps:literal fn $name:ident($($argument:ident: $type:ty),*) -> $output:ty $body:block)*) => {$(
        #[inline(always)]
        #[allow(unused_variables)]
        fn $name(&self, $($argument: $type),*) -> $output {
            match &self.backend {
                Backend::Arrays($index) => {
                    let $wrap = |rank| AnyCursor(RunCursor { position: 0, piece: rank });
                    let $unwrap = |cursor: AnyCursor| cursor.0.piece;
                    $body
                }
                Backend::Runs($index) => {
                    let ($wrap, $unwrap) = (AnyCursor, |cursor: AnyCursor| cursor.0);
                    $body
                }
            }
        }
    )*};
}

impl<S: IntegerSymbol, P: Position> SuffixIndex for AnyIndex<S, P> {
    type Symbol = S;
    type Position = P;
    type Cursor = AnyCursor;

    fn build(text: Text<S>, control: &Control) -> Result<Self> {
        Self::with_kind(IndexKind::Auto, text, control)
    }

    fn rebuild(&self, text: Text<S>, control: &Control) -> Result<Self> {
        (self.build)(self.requested, text, control)
    }

    #[inline]
    fn text(&self) -> &Text<S> {
        on_backend!(self, index => index.text())
    }

    lzrr_core::forward_index!(dispatch, AnyCursor);

    fn phi_runs(&self) -> Box<dyn Iterator<Item = PhiRun> + '_> {
        on_backend!(self, index => index.phi_runs())
    }

    #[inline]
    fn internals(&self) -> Internals<'_, P> {
        on_backend!(self, index => index.internals())
    }
}
