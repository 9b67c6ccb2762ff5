//! A back end chosen at run time.

use lzrr_core::sets::Lockstep;
use lzrr_core::{
    Control, IntegerSymbol, Match, MatchTable, NearestSearch, PhiRun, Position, Result,
    SuffixIndex, Text, TooFar,
};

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

impl AnyCursor {
    #[inline]
    fn at_rank(rank: usize) -> Self {
        Self(RunCursor { position: 0, piece: rank })
    }
}

impl<S: IntegerSymbol> AnyIndex<S> {
    /// Indexes `text` with 32-bit positions. Unlike [`SuffixIndex::new`], it needs no type
    /// annotation.
    pub fn of(text: impl Into<Text<S>>) -> Result<Self> {
        Self::new(text)
    }
}

impl<S: IntegerSymbol, P: Position> AnyIndex<S, P> {
    /// Indexes `text` with the back end `kind`.
    ///
    /// # Errors
    ///
    /// As [`SuffixIndex::build`], or if that back end was left out of this build.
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
        Ok(Self { requested: kind, backend })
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

/// Passes each of these methods on to the back end in use.
macro_rules! forward {
    ($(fn $name:ident(&self $(, $argument:ident: $type:ty)*) $(-> $output:ty)?;)*) => {$(
        #[inline]
        fn $name(&self $(, $argument: $type)*) $(-> $output)? {
            match &self.backend {
                Backend::Arrays(index) => index.$name($($argument),*),
                Backend::Runs(index) => index.$name($($argument),*),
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
        Self::with_kind(self.requested, text, control)
    }

    forward! {
        fn text(&self) -> &Text<S>;
        fn prefetch(&self, position: usize);
        fn phi(&self, position: usize) -> Option<Match>;
        fn longest_previous(&self, position: usize) -> Option<Match>;
        fn longest_next(&self, position: usize) -> Option<Match>;
        fn previous_matches(&self, control: &Control) -> Result<MatchTable<P>>;
        fn next_matches(&self, control: &Control) -> Result<MatchTable<P>>;
        fn nearest_match(
            &self, position: usize, len: usize, search: &mut NearestSearch
        ) -> Result<Option<Match>, TooFar>;
        fn phi_for_phrase(&self, position: usize) -> Option<Match>;
        fn prepare_steps(&self);
        fn known_runs(&self) -> Option<usize>;
        fn phi_runs(&self) -> Box<dyn Iterator<Item = PhiRun> + '_>;
    }

    #[inline]
    fn cursor(&self, position: usize) -> AnyCursor {
        match &self.backend {
            Backend::Arrays(index) => AnyCursor::at_rank(index.cursor(position)),
            Backend::Runs(index) => AnyCursor(index.cursor(position)),
        }
    }

    #[inline(always)]
    fn position(&self, AnyCursor(cursor): AnyCursor) -> usize {
        match &self.backend {
            Backend::Arrays(index) => index.position(cursor.piece),
            Backend::Runs(index) => index.position(cursor),
        }
    }

    #[inline(always)]
    fn previous(&self, AnyCursor(cursor): AnyCursor) -> Option<(AnyCursor, usize)> {
        match &self.backend {
            Backend::Arrays(index) => {
                index.previous(cursor.piece).map(|(to, lcp)| (AnyCursor::at_rank(to), lcp))
            }
            Backend::Runs(index) => index.previous(cursor).map(|(to, lcp)| (AnyCursor(to), lcp)),
        }
    }

    #[inline(always)]
    fn next(&self, AnyCursor(cursor): AnyCursor) -> Option<(AnyCursor, usize)> {
        match &self.backend {
            Backend::Arrays(index) => {
                index.next(cursor.piece).map(|(to, lcp)| (AnyCursor::at_rank(to), lcp))
            }
            Backend::Runs(index) => index.next(cursor).map(|(to, lcp)| (AnyCursor(to), lcp)),
        }
    }

    #[inline(always)]
    fn step_in_lockstep(
        &self,
        AnyCursor(cursor): AnyCursor,
        to_larger: bool,
    ) -> Option<(AnyCursor, usize, Lockstep)> {
        match &self.backend {
            Backend::Arrays(index) => index
                .step_in_lockstep(cursor.piece, to_larger)
                .map(|(to, lcp, reach)| (AnyCursor::at_rank(to), lcp, reach)),
            Backend::Runs(index) => index
                .step_in_lockstep(cursor, to_larger)
                .map(|(to, lcp, reach)| (AnyCursor(to), lcp, reach)),
        }
    }

    fn first(&self) -> Option<AnyCursor> {
        match &self.backend {
            Backend::Arrays(index) => index.first().map(AnyCursor::at_rank),
            Backend::Runs(index) => index.first().map(AnyCursor),
        }
    }
}
