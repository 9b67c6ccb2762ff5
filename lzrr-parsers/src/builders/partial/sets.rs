//! Any union-find behind one type, so that the search is compiled once for all of them. Its calls
//! each do a batch or a stretch, so the indirection costs nothing that can be measured.

use std::ops::Range;
use std::panic::{RefUnwindSafe, UnwindSafe};

use lzrr_core::sets::{ByRank, BySize, Intervals, Links, Rollback, SetsKind};
use lzrr_core::{DisjointSets, Position, Result};

/// The methods of [`DisjointSets`] that a partial parse calls.
pub(super) trait Sets {
    fn find(&mut self, element: usize) -> usize;
    fn union(&mut self, copy: usize, origin: usize) -> bool;
    fn source(&mut self, element: usize) -> usize;
    fn sources(&mut self, elements: &mut [usize]);
    fn union_run(&mut self, copy: usize, origin: usize, len: usize);
    fn first_leading_into(
        &mut self,
        elements: Range<usize>,
        sources: Range<usize>,
    ) -> Option<(Range<usize>, usize)>;
    fn prefetch(&self, element: usize);
}

impl<D: DisjointSets> Sets for D {
    fn find(&mut self, element: usize) -> usize {
        DisjointSets::find(self, element)
    }

    fn union(&mut self, copy: usize, origin: usize) -> bool {
        DisjointSets::union(self, copy, origin)
    }

    fn source(&mut self, element: usize) -> usize {
        DisjointSets::source(self, element)
    }

    fn sources(&mut self, elements: &mut [usize]) {
        DisjointSets::sources(self, elements);
    }

    fn union_run(&mut self, copy: usize, origin: usize, len: usize) {
        DisjointSets::union_run(self, copy, origin, len);
    }

    fn first_leading_into(
        &mut self,
        elements: Range<usize>,
        sources: Range<usize>,
    ) -> Option<(Range<usize>, usize)> {
        DisjointSets::first_leading_into(self, elements, sources)
    }

    fn prefetch(&self, element: usize) {
        DisjointSets::prefetch(self, element);
    }
}

/// With these bounds a partial parse has the auto traits that it would have on any built-in.
type BuiltIn = Box<dyn Sets + Send + Sync + UnwindSafe + RefUnwindSafe>;

pub(super) enum HeldSets<D> {
    Given(D),
    BuiltIn(BuiltIn, SetsKind),
}

impl<D: DisjointSets> HeldSets<D> {
    /// `len` singletons, of a text whose positions fit `P`.
    pub fn built_in<P: Position>(kind: SetsKind, len: usize) -> Result<Self> {
        let is_wide = size_of::<P>() > size_of::<u32>();
        Ok(Self::BuiltIn(if is_wide { wide(kind, len) } else { narrow(kind, len) }?, kind))
    }

    /// `len` singletons, in a union-find of the same kind.
    pub fn afresh<P: Position>(&self, len: usize) -> Result<Self> {
        match *self {
            Self::Given(_) => D::singletons(len).map(Self::Given),
            Self::BuiltIn(_, kind) => Self::built_in::<P>(kind, len),
        }
    }

    #[inline]
    pub fn get(&mut self) -> &mut dyn Sets {
        match self {
            Self::Given(sets) => sets,
            Self::BuiltIn(sets, _) => &mut **sets,
        }
    }
}

// Not being generic, these two are compiled here and not in each crate that parses.
fn narrow(kind: SetsKind, len: usize) -> Result<BuiltIn> {
    singletons::<u32>(kind, len)
}

fn wide(kind: SetsKind, len: usize) -> Result<BuiltIn> {
    singletons::<u64>(kind, len)
}

fn singletons<P>(kind: SetsKind, len: usize) -> Result<BuiltIn>
where
    P: Position + UnwindSafe + RefUnwindSafe,
{
    Ok(match kind {
        SetsKind::ByRank => Box::new(ByRank::<P>::singletons(len)?),
        SetsKind::BySize => Box::new(BySize::<P>::singletons(len)?),
        SetsKind::Rollback => Box::new(Rollback::<P>::singletons(len)?),
        SetsKind::Links => Box::new(Links::<P>::singletons(len)?),
        _ => Box::new(Intervals::<P>::singletons(len)?),
    })
}

#[cfg(test)]
mod tests {
    use lzrr_core::Error;

    use super::*;

    #[test]
    fn each_kind_is_built_at_the_width_of_the_positions() {
        const LEN: usize = 1 << 56;
        let needed = |&kind| match HeldSets::<Links>::built_in::<u64>(kind, LEN) {
            Err(Error::OutOfMemory { needed, .. }) => needed / LEN as u64,
            _ => panic!("{kind}"),
        };
        // Bytes a position, as the table in `lzrr_core::sets` has them.
        assert!(SetsKind::ALL[1..].iter().map(needed).eq([0, 8, 17, 24, 17]));
        let narrow = HeldSets::<Links>::built_in::<u32>(SetsKind::Links, LEN);
        assert!(matches!(narrow, Err(Error::TextTooLong { .. })));
    }
}
