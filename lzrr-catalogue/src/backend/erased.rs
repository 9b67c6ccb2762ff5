//! A type-erased index: any back end behind one type, with its own cursor and its own methods.
//!
//! Parsers are generic over the index, and a catalogue compiles them before it knows its back ends.
//! So they are compiled for this type, whose every method is a virtual call to the same method of
//! the back end.

use std::any::Any;
use std::sync::Arc;

use lzrr_core::sets::Lockstep;
use lzrr_core::{
    Control, Error, IntegerSymbol, Match, MatchTable, NearestSearch, PhiRun, Position, Result,
    SuffixIndex, Text, TooFar, support,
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
        let (limit, cure) = (S::MAX_VALUE, "choose another index");
        let too_wide = || format!("this index takes symbols up to {limit}, not {symbol}; {cure}");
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

/// From one list of methods, declares [`DynIndex`], implements it for every back end by the given
/// bodies, and passes each method of [`Erased`] on to it.
macro_rules! methods {
    ($index:ident; $(fn $name:ident($($argument:ident: $type:ty),*) $(-> $output:ty)? $body:block)*) => {
        /// [`SuffixIndex`] without its associated types.
        pub(super) trait DynIndex<P>: Send + Sync {
            fn rebuild(&self, text: &dyn DynText, control: &Control) -> Result<Arc<dyn DynIndex<P>>>;
            $(fn $name(&self, $($argument: $type),*) $(-> $output)?;)*
        }

        impl<I: SuffixIndex<Symbol: IntegerSymbol> + 'static, P: Position> DynIndex<P> for I {
            fn rebuild(&self, text: &dyn DynText, control: &Control) -> Result<Arc<dyn DynIndex<P>>> {
                Ok(Arc::new(SuffixIndex::rebuild(self, converted(text)?, control)?))
            }

            $(fn $name(&self, $($argument: $type),*) $(-> $output)? {
                let $index = self;
                $body
            })*
        }

        impl<S: IntegerSymbol, P: Position> SuffixIndex for Erased<S, P> {
            type Symbol = S;
            type Position = P;
            type Cursor = Opaque;

            fn build(text: Text<S>, control: &Control) -> Result<Self> {
                Ok(Self::over(text.clone(), Arc::new(AnyIndex::<S, P>::build(text, control)?)))
            }

            fn rebuild(&self, text: Text<S>, control: &Control) -> Result<Self> {
                Ok(Self { index: DynIndex::rebuild(&*self.index, &text, control)?, text })
            }

            #[inline]
            fn text(&self) -> &Text<S> {
                &self.text
            }

            $(#[inline]
            fn $name(&self, $($argument: $type),*) $(-> $output)? {
                DynIndex::$name(&*self.index, $($argument),*)
            })*
        }
    };
}

methods! {
    index;
    fn cursor(position: usize) -> Opaque { packed(index, SuffixIndex::cursor(index, position)) }
    fn position(cursor: Opaque) -> usize { SuffixIndex::position(index, unpacked(index, &cursor)) }
    fn previous(cursor: Opaque) -> Option<(Opaque, usize)> {
        let (to, lcp) = SuffixIndex::previous(index, unpacked(index, &cursor))?;
        Some((packed(index, to), lcp))
    }
    fn next(cursor: Opaque) -> Option<(Opaque, usize)> {
        let (to, lcp) = SuffixIndex::next(index, unpacked(index, &cursor))?;
        Some((packed(index, to), lcp))
    }
    fn step_in_lockstep(cursor: Opaque, to_larger: bool) -> Option<(Opaque, usize, Lockstep)> {
        let (to, lcp, reach) =
            SuffixIndex::step_in_lockstep(index, unpacked(index, &cursor), to_larger)?;
        Some((packed(index, to), lcp, reach))
    }
    fn first() -> Option<Opaque> { SuffixIndex::first(index).map(|cursor| packed(index, cursor)) }
    fn prefetch(position: usize) { SuffixIndex::prefetch(index, position) }
    fn phi(position: usize) -> Option<Match> { SuffixIndex::phi(index, position) }
    fn longest_previous(at: usize) -> Option<Match> { SuffixIndex::longest_previous(index, at) }
    fn longest_next(at: usize) -> Option<Match> { SuffixIndex::longest_next(index, at) }
    fn previous_matches(control: &Control) -> Result<MatchTable<P>> {
        SuffixIndex::previous_matches(index, control).map(MatchTable::into_width)
    }
    fn next_matches(control: &Control) -> Result<MatchTable<P>> {
        SuffixIndex::next_matches(index, control).map(MatchTable::into_width)
    }
    fn nearest_match(
        at: usize, len: usize, search: &mut NearestSearch
    ) -> Result<Option<Match>, TooFar> {
        SuffixIndex::nearest_match(index, at, len, search)
    }
    fn phi_for_phrase(at: usize) -> Option<Match> { SuffixIndex::phi_for_phrase(index, at) }
    fn prepare_steps() { SuffixIndex::prepare_steps(index) }
    fn known_runs() -> Option<usize> { SuffixIndex::known_runs(index) }
    fn phi_runs() -> Box<dyn Iterator<Item = PhiRun> + '_> { SuffixIndex::phi_runs(index) }
}
