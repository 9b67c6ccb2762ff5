//! A union-find chosen at run time.

use std::ops::Range;

use super::{ByRank, BySize, DisjointSets, Intervals, Links, Rollback};
use crate::{Position, Result};

crate::named_enum! {
    /// The built-in variants by name. The choice never changes a parse.
    pub enum SetsKind("union-find") {
        /// [`Intervals`] on a run-length index or if `Links` would not fit, and otherwise [`Links`].
        #[default]
        Auto = "auto",
        /// [`Intervals`].
        Intervals = "intervals",
        /// [`Links`].
        Links = "links",
        /// [`ByRank`].
        ByRank = "rank",
        /// [`BySize`].
        BySize = "size",
        /// [`Rollback`].
        Rollback = "rollback",
    }
}

/// Any built-in union-find. Its calls each do a batch or a stretch, so the virtual call costs
/// nothing that can be measured.
pub struct AnySets(Box<dyn DisjointSets + Send + Sync>);

impl AnySets {
    /// `len` singletons in the variant `kind`, with 32-bit positions if those are enough. Knowing
    /// nothing of the text, it takes [`Intervals`] for `Auto`.
    pub fn of_kind(kind: SetsKind, len: usize) -> Result<Self> {
        if len <= u32::MAX_LEN { Self::at::<u32>(kind, len) } else { Self::at::<u64>(kind, len) }
    }

    fn at<P: Position>(kind: SetsKind, len: usize) -> Result<Self> {
        Ok(Self(match kind {
            SetsKind::Auto | SetsKind::Intervals => Box::new(Intervals::<P>::singletons(len)?),
            SetsKind::Links => Box::new(Links::<P>::singletons(len)?),
            SetsKind::ByRank => Box::new(ByRank::<P>::singletons(len)?),
            SetsKind::BySize => Box::new(BySize::<P>::singletons(len)?),
            SetsKind::Rollback => Box::new(Rollback::<P>::singletons(len)?),
        }))
    }
}

macro_rules! forward {
    ($(fn $name:ident($($argument:ident: $type:ty),*) -> $output:ty;)*) => {$(
        #[inline]
        fn $name(&mut self, $($argument: $type),*) -> $output {
            self.0.$name($($argument),*)
        }
    )*};
}

#[deny(clippy::missing_trait_methods)]
impl DisjointSets for AnySets {
    fn with_capacity(capacity: usize) -> Result<Self> {
        Ok(Self(Box::new(Intervals::<u64>::with_capacity(capacity)?)))
    }

    fn singletons(len: usize) -> Result<Self> {
        Self::of_kind(SetsKind::Auto, len)
    }

    forward! {
        fn make_set() -> Result<usize>;
        fn find(element: usize) -> usize;
        fn source(element: usize) -> usize;
        fn union(copy: usize, origin: usize) -> bool;
        fn union_run(copy: usize, origin: usize, len: usize) -> ();
        fn sources(elements: &mut [usize]) -> ();
        fn first_leading_into(of: Range<usize>, to: Range<usize>) -> Option<(Range<usize>, usize)>;
    }

    #[inline]
    fn prefetch(&self, element: usize) {
        self.0.prefetch(element);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Error;

    #[test]
    fn each_kind_is_built_at_a_width_that_holds_its_elements() {
        const LEN: usize = 1 << 56;
        let needed = |&kind| match AnySets::of_kind(kind, LEN) {
            Err(Error::OutOfMemory { needed, .. }) => needed / LEN as u64,
            _ => panic!("{kind}"),
        };
        // Bytes a position, as the module's table has them.
        assert!(SetsKind::ALL[1..].iter().map(needed).eq([0, 8, 17, 24, 17]));
    }
}
