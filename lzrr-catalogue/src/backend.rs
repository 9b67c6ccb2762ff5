//! Index back ends by name. Every way of running a parser gets its index here, so this alone
//! decides the position width.

mod erased;
mod opaque;

use std::fmt;
use std::sync::Arc;

use lzrr_core::internal::{Counted, Tally};
use lzrr_core::{Control, IntegerSymbol, Position, Result, SuffixIndex, Text};
use lzrr_index::{AnyIndex, IndexKind};

use erased::{DynText, Erased, Held, converted};
use opaque::Opaque;

/// Up to this length, the naive index is the quickest to build.
const SHORT_TEXT: usize = 256;

/// An index back end: a built-in [`IndexKind`], or one that was added to a catalogue.
#[derive(Clone)]
pub struct Backend {
    source: Source,
    /// A built-in takes 64-bit positions for a longer text.
    pub(crate) longest_narrow: usize,
    pub(crate) tally: Option<Tally>,
    pub(crate) is_trusted: bool,
}

#[derive(Clone)]
enum Source {
    BuiltIn(IndexKind),
    Outside { name: Arc<str>, build: fn(&dyn DynText, &Control) -> Result<Built> },
}

/// A back end whose type is erased, at the width of its positions.
enum Built {
    Narrow(Arc<dyn erased::DynIndex<u32>>),
    Wide(Arc<dyn erased::DynIndex<u64>>),
}

impl Built {
    fn of<I: SuffixIndex<Symbol: IntegerSymbol> + 'static>(index: I) -> Self {
        if const { size_of::<I::Position>() > size_of::<u32>() } {
            Self::Wide(Arc::new(Held(index)))
        } else {
            Self::Narrow(Arc::new(Held(index)))
        }
    }
}

/// A text with its index. Use it through [`with_index!`](crate::with_index).
pub struct Indexed<S> {
    /// The back end in use, if it is built in; never [`IndexKind::Auto`].
    pub kind: Option<IndexKind>,
    /// The index.
    pub width: Width<S>,
}

/// The three index types for which each parser is compiled.
pub enum Width<S> {
    /// A built-in with 32-bit positions, called directly.
    Usual(AnyIndex<S, u32>),
    /// Any other index with positions of up to 32 bits.
    Narrow(Counted<Erased<S, u32>>),
    /// Any index with 64-bit positions.
    Wide(Counted<Erased<S, u64>>),
}

/// Evaluates `$body` with `$index` as the index of `$indexed`.
#[doc(hidden)]
#[macro_export]
macro_rules! with_index {
    ($indexed:expr, $index:ident => $body:expr) => {
        match &$indexed.width {
            $crate::Width::Usual($index) => $body,
            $crate::Width::Narrow($index) => $body,
            $crate::Width::Wide($index) => $body,
        }
    };
}

impl Backend {
    /// The back end `I`, with its own cursor, position width and overridden methods. A text of other
    /// symbols than its own is converted, if they fit.
    ///
    /// A cursor of more than 64 bytes is made anew at each step, with a warning.
    pub fn new<I>(name: &str) -> Self
    where
        I: SuffixIndex<Symbol: IntegerSymbol> + 'static,
    {
        let build = |text: &dyn DynText, control: &Control| {
            if !Opaque::fits::<I::Cursor>() {
                control.warn(&format!(
                    "this index is slowed down: its cursor is made anew at each step, unless it \
                     takes at most {} bytes",
                    Opaque::CAPACITY
                ));
            }
            I::build(converted(text)?, control).map(Built::of)
        };
        Self { source: Source::Outside { name: name.into(), build }, ..Self::default() }
    }

    /// Skips the check of an outside index or union-find against the built-in ones.
    #[must_use]
    pub fn trust(self, is_trusted: bool) -> Self {
        Self { is_trusted, ..self }
    }

    /// The same for one of many texts, which has this length: where the naive index is the quickest
    /// to build, it takes the place of `auto`.
    #[must_use]
    pub fn for_len(&self, len: usize) -> Self {
        let is_naive = len <= SHORT_TEXT && matches!(self.source, Source::BuiltIn(IndexKind::Auto));
        let source = if is_naive { Source::BuiltIn(IndexKind::Naive) } else { self.source.clone() };
        Self { source, tally: self.tally.clone(), ..*self }
    }

    /// Its name in a message, if it is from outside and not trusted.
    pub(crate) fn suspect(&self) -> Option<String> {
        let Source::Outside { name, .. } = &self.source else { return None };
        (!self.is_trusted).then(|| format!("the index `{name}`"))
    }

    /// As `--index` takes it.
    pub fn name(&self) -> &str {
        match &self.source {
            Source::BuiltIn(kind) => kind.name(),
            Source::Outside { name, .. } => name,
        }
    }

    /// Indexes `text`.
    #[doc(hidden)]
    pub fn index<S: IntegerSymbol>(&self, text: Text<S>, control: &Control) -> Result<Indexed<S>> {
        match self.source {
            Source::BuiltIn(kind) if text.len() <= self.longest_narrow => {
                let index = AnyIndex::<S, u32>::with_kind(kind, &text, control)?;
                let kind = Some(index.kind());
                Ok(match self.tally {
                    None => Indexed { kind, width: Width::Usual(index) },
                    Some(_) => self.erased(kind, &text, Built::of(index)),
                })
            }
            Source::BuiltIn(kind) => {
                let index = AnyIndex::<S, u64>::with_kind(kind, &text, control)?;
                Ok(self.erased(Some(index.kind()), &text, Built::of(index)))
            }
            Source::Outside { build, .. } => Ok(self.erased(None, &text, build(&text, control)?)),
        }
    }

    /// Takes an index that is built already.
    pub(crate) fn adopt<I: SuffixIndex<Symbol = u32> + 'static>(&self, index: I) -> Indexed<u32> {
        self.erased(None, &index.text().clone(), Built::of(index))
    }

    fn erased<S: Clone>(
        &self,
        kind: Option<IndexKind>,
        text: &Text<S>,
        built: Built,
    ) -> Indexed<S> {
        let (shared, tally) = (text.clone(), self.tally.clone());
        let width = match built {
            Built::Narrow(it) => Width::Narrow(Counted { index: Erased::over(shared, it), tally }),
            Built::Wide(it) => Width::Wide(Counted { index: Erased::over(shared, it), tally }),
        };
        Indexed { kind, width }
    }
}

impl From<IndexKind> for Backend {
    fn from(kind: IndexKind) -> Self {
        Self {
            source: Source::BuiltIn(kind),
            longest_narrow: u32::MAX_LEN,
            tally: None,
            is_trusted: false,
        }
    }
}

impl Default for Backend {
    fn default() -> Self {
        IndexKind::default().into()
    }
}

impl fmt::Debug for Backend {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Backend").field(&self.name()).finish()
    }
}
