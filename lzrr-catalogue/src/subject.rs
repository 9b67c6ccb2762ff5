//! A text with the index that parsers and measures share.

use std::fmt;
use std::sync::OnceLock;

use lzrr_core::internal::Tally;
use lzrr_core::{Control, Direction, IntegerSymbol, Match, Parse, Position, Result, SuffixIndex};
use lzrr_parsers::Refine;
use lzrr_parsers::bound::{Bound, Bounds};
use lzrr_parsers::internal::{Complexity, prepare_steps};

use crate::backend::{Backend, Indexed};
use crate::text::{AnyText, Symbols, ranked};

/// What parsers and measures run on: a text, indexed when the first of them needs that.
pub struct Subject {
    text: AnyText,
    pub(crate) backend: Backend,
    /// Boxed, so that a subject is cheap to make and to move.
    index: OnceLock<Box<Index>>,
    /// Several measures are read from it.
    complexity: OnceLock<Box<Complexity>>,
    /// The same text on the built-in index, against which one from outside is checked.
    reference: OnceLock<Box<Subject>>,
    pub(crate) is_index_checked: OnceLock<()>,
}

pub(crate) enum Index {
    Bytes(Indexed<u8>),
    Wide(Indexed<u32>),
}

/// [`with_index!`](crate::with_index) on the index of `$subject`, which is built if need be.
macro_rules! on_index {
    ($subject:expr, $control:expr, $index:ident => $body:expr) => {{
        use $crate::subject::Index;
        match $subject.index($control)? {
            Index::Bytes(indexed) => $crate::with_index!(indexed, $index => $body),
            Index::Wide(indexed) => $crate::with_index!(indexed, $index => $body),
        }
    }};
}
pub(crate) use on_index;

impl Subject {
    /// `text`, on the best back end for it.
    pub fn new(text: impl Into<AnyText>) -> Self {
        Self::unindexed(text.into(), Backend::default())
    }

    #[inline]
    fn unindexed(text: AnyText, backend: Backend) -> Self {
        let (index, complexity, reference, is_index_checked) = Default::default();
        Self { text, backend, index, complexity, reference, is_index_checked }
    }

    /// Uses this back end.
    #[must_use]
    pub fn backend(self, backend: impl Into<Backend>) -> Self {
        let mut backend = backend.into();
        backend.longest_narrow = self.backend.longest_narrow;
        Self::unindexed(self.text, backend)
    }

    /// Takes 64-bit positions for a text longer than `len`, as it always does past 2³² − 1. With
    /// it, a small test reaches the code that a huge text runs.
    #[must_use]
    pub fn wide_past(mut self, len: usize) -> Self {
        self.backend.longest_narrow = len.min(u32::MAX_LEN);
        Self::unindexed(self.text, self.backend)
    }

    /// Counts the work of its parsers in `tally`, if there is one.
    #[doc(hidden)]
    #[must_use]
    pub fn counted(mut self, tally: Option<Tally>) -> Self {
        self.backend.tally = tally;
        Self::unindexed(self.text, self.backend)
    }

    /// The ranks of the symbols of `index`, in the order that `index` gives to the suffixes. It
    /// lets the kits run the catalogue on an index of any type.
    #[doc(hidden)]
    pub fn from_index<I: SuffixIndex>(index: &I) -> Result<Self> {
        let (text, _) = ranked(index.text())?;
        let arrays = lzrr_index::ranked_as::<I, u32, u64>(index, text.clone(), &Control::new())?;
        let index = Box::new(Index::Wide(Backend::default().adopt(arrays)));
        Ok(Self { index: index.into(), ..Self::new(text) })
    }

    /// The text.
    pub fn text(&self) -> &AnyText {
        &self.text
    }

    /// Another text on the same back end, not yet indexed.
    pub fn with_text(&self, text: impl Into<AnyText>) -> Self {
        Self::unindexed(text.into(), self.backend.clone())
    }

    /// The reversed text on the same back end.
    pub fn reversed(&self) -> Result<Self> {
        self.oriented(Direction::Reverse)
    }

    /// The text as a pass in `direction` reads it, not yet indexed.
    #[doc(hidden)]
    pub fn oriented(&self, direction: Direction) -> Result<Self> {
        Ok(self.with_text(self.text.oriented(direction)?))
    }

    /// Builds the whole index, unless that is done, and names its back end; never `auto`.
    pub fn build_index(&self, control: &Control) -> Result<&str> {
        on_index!(self, control, index => prepare_steps(index));
        let kind = match self.index(control)? {
            Index::Bytes(indexed) => indexed.kind,
            Index::Wide(indexed) => indexed.kind,
        };
        Ok(kind.map_or(self.backend.name(), |kind| kind.name()))
    }

    /// Improves `start`, of which only the copies count.
    pub fn refine(
        &self,
        refine: &Refine,
        start: &Parse<u64>,
        control: &Control,
    ) -> Result<Parse<u64>> {
        self.check_index(control)?;
        on_index!(self, control, index => {
            let start = with_literals_of(index.text(), start)?;
            Ok(self.text.widened(refine.improve(index, &start, control)?))
        })
    }

    /// Closes in on b* from both sides.
    pub fn bound(&self, bound: &Bound, control: &Control) -> Result<Bounds<u64>> {
        bound.check_len(self.text.len())?;
        self.check_index(control)?;
        on_index!(self, control, index => {
            Ok(bound.solve(index, control)?.map_parse(|parse| self.text.widened(parse)))
        })
    }

    /// The same text on a built-in index that is not counted. That is this one, if it can be.
    pub(crate) fn on_built_in_index(&self) -> &Self {
        if self.backend.suspect().is_none() && self.backend.tally.is_none() {
            return self;
        }
        self.reference.get_or_init(|| Box::new(Self::new(self.text.clone())))
    }

    pub(crate) fn index(&self, control: &Control) -> Result<&Index> {
        if let Some(index) = self.index.get() {
            return Ok(index);
        }
        let index = Box::new(match &self.text.symbols {
            Symbols::Bytes(text) => Index::Bytes(self.backend.index(text.clone(), control)?),
            Symbols::Wide(text) => Index::Wide(self.backend.index(text.clone(), control)?),
        });
        Ok(self.index.get_or_init(|| index))
    }

    pub(crate) fn complexity(&self, control: &Control) -> Result<&Complexity> {
        if let Some(known) = self.complexity.get() {
            return Ok(known);
        }
        let complexity = on_index!(self, control, index => {
            control.stage("measuring")?;
            Complexity::with(index, control)
        })?;
        Ok(self.complexity.get_or_init(|| Box::new(complexity)))
    }
}

fn with_literals_of<S: IntegerSymbol>(text: &[S], parse: &Parse<u64>) -> Result<Parse<S>> {
    let copies = parse.positioned().filter_map(|(start, phrase)| {
        Some((start, Match { source: phrase.source()?, len: phrase.len() }))
    });
    Parse::from_copies(text, copies)
}

impl fmt::Debug for Subject {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Subject");
        fields.field("text", &self.text).field("backend", &self.backend).finish_non_exhaustive()
    }
}
