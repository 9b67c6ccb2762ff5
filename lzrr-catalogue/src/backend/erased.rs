//! A type-erased index: any back end behind one type, with its own cursor and its own methods.
//!
//! Parsers are generic over the index, and a catalogue compiles them before it knows its back ends.
//! So they are compiled for this type, whose every method is a virtual call to the same method of
//! the back end.

use std::any::Any;
use std::sync::Arc;

use lzrr_core::internal::Internals;
use lzrr_core::{
    Control, Error, IntegerSymbol, PhiRun, Position, Result, SuffixIndex, Text, support,
};
use lzrr_index::AnyIndex;

use super::opaque::Opaque;

/// An index of a text of `S`, whose parsers store positions as `P`.
pub struct Erased<S, P> {
    /// The back end may hold the same symbols in another type.
    text: Text<S>,
    index: Arc<dyn DynIndex<P>>,
}

impl<S, P: Position> Erased<S, P> {
    pub(super) fn over(text: Text<S>, index: Arc<dyn DynIndex<P>>) -> Self {
        Self { text, index }
    }
}

/// The back end `I`, as a [`DynIndex`].
pub(super) struct Held<I>(pub I);

/// A text of any integer symbols.
pub(super) trait DynText: Any {
    fn len(&self) -> usize;
    fn symbol(&self, position: usize) -> u64;
}

impl<S: IntegerSymbol> DynText for Text<S> {
    fn len(&self) -> usize {
        self[..].len()
    }

    fn symbol(&self, position: usize) -> u64 {
        self[position].to_u64()
    }
}

/// `text` in the symbols that a back end takes. It is copied only if it has others.
pub(super) fn converted<S: IntegerSymbol>(text: &dyn DynText) -> Result<Text<S>> {
    if let Some(same) = (text as &dyn Any).downcast_ref::<Text<S>>() {
        return Ok(same.clone());
    }
    let mut symbols = support::with_capacity(text.len(), "the text")?;
    for symbol in (0..text.len()).map(|position| text.symbol(position)) {
        let (limit, hint) = (S::MAX_VALUE, "choose another index");
        let too_wide = || format!("this index takes symbols up to {limit}, not {symbol}; {hint}");
        symbols.push(S::from_u64(symbol).ok_or_else(|| Error::other(too_wide()))?);
    }
    Ok(symbols.into())
}

/// A cursor that is too large to hold is replaced by its position.
#[inline(always)]
fn packed<I: SuffixIndex + 'static>(index: &I, cursor: I::Cursor) -> Opaque {
    if Opaque::fits::<I::Cursor>() {
        Opaque::new(cursor)
    } else {
        Opaque::new(index.position(cursor))
    }
}

#[inline(always)]
fn unpacked<I: SuffixIndex + 'static>(index: &I, cursor: &Opaque) -> I::Cursor {
    if Opaque::fits::<I::Cursor>() { cursor.get() } else { index.cursor(cursor.get()) }
}

/// Declares [`DynIndex`], implements it for every back end, and passes each method of [`Erased`] on
/// to it.
macro_rules! erase {
    ($index:ident, $wrap:ident, $unwrap:ident;
     $($steps:literal fn $name:ident($($argument:ident: $type:ty),*) -> $output:ty $body:block)*) => {
        /// [`SuffixIndex`] without its associated types.
        pub(super) trait DynIndex<P>: Send + Sync {
            fn rebuild(&self, text: &dyn DynText, control: &Control) -> Result<Arc<dyn DynIndex<P>>>;
            fn phi_runs(&self) -> Box<dyn Iterator<Item = PhiRun> + '_>;
            fn internals(&self) -> Internals<'_, P>;
            $(fn $name(&self, $($argument: $type),*) -> $output;)*
        }

        impl<I: SuffixIndex<Symbol: IntegerSymbol> + 'static, P: Position> DynIndex<P> for Held<I> {
            fn rebuild(&self, text: &dyn DynText, control: &Control) -> Result<Arc<dyn DynIndex<P>>> {
                Ok(Arc::new(Held(self.0.rebuild(converted(text)?, control)?)))
            }

            fn phi_runs(&self) -> Box<dyn Iterator<Item = PhiRun> + '_> {
                self.0.phi_runs()
            }

            fn internals(&self) -> Internals<'_, P> {
                let Internals { arrays, prefers_runs, tally } = self.0.internals();
                let arrays = arrays.filter(|_| size_of::<I::Position>() == size_of::<P>());
                Internals { arrays: arrays.map(|it| it.map(bytemuck::cast_slice)), prefers_runs, tally }
            }

            $(#[allow(unused_variables)]
            fn $name(&self, $($argument: $type),*) -> $output {
                let $index = &self.0;
                let $wrap = |cursor| packed($index, cursor);
                let $unwrap = |cursor| unpacked($index, &cursor);
                $body
            })*
        }

        impl<S: IntegerSymbol, P: Position> SuffixIndex for Erased<S, P> {
            type Symbol = S;
            type Position = P;
            type Cursor = Opaque;

            fn build(text: Text<S>, control: &Control) -> Result<Self> {
                Ok(Self::over(text.clone(), Arc::new(Held(AnyIndex::<S, P>::build(text, control)?))))
            }

            fn rebuild(&self, text: Text<S>, control: &Control) -> Result<Self> {
                Ok(Self { index: self.index.rebuild(&text, control)?, text })
            }

            #[inline]
            fn text(&self) -> &Text<S> {
                &self.text
            }

            fn phi_runs(&self) -> Box<dyn Iterator<Item = PhiRun> + '_> {
                self.index.phi_runs()
            }

            fn internals(&self) -> Internals<'_, P> {
                self.index.internals()
            }

            $(#[inline]
            fn $name(&self, $($argument: $type),*) -> $output {
                self.index.$name($($argument),*)
            })*
        }
    };
}

lzrr_core::forward_index!(erase, Opaque);
