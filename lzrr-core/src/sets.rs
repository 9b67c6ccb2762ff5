//! Union-find over text positions: the trait and its variants.
//!
//! | Variant | Words a position | A find costs |
//! |---|---|---|
//! | [`AnySets`] | as the variant that it takes at run time | |
//! | [`Intervals`] | far below 1 on repetitive texts | as `Links`, but for a whole stretch |
//! | [`Links`] | 1 | O(log n) amortised; fastest where phrases are short |
//! | [`ByRank`] | 2, and a byte | O(α(n)) amortised; the paper's |
//! | [`BySize`] | 3 | O(α(n)) amortised |
//! | [`Rollback`] | 2, a byte, and 3 for each union | O(log n); unions can be undone |

mod any;
mod by_rank;
mod by_size;
mod forest;
mod intervals;
mod links;
mod rollback;
#[cfg(test)]
mod tests;

use std::ops::Range;

pub use any::{AnySets, SetsKind};
pub use by_rank::ByRank;
pub use by_size::BySize;
pub use intervals::Intervals;
pub use links::Links;
pub use rollback::{Checkpoint, Rollback};

use crate::Result;

/// Disjoint sets of positions, each with one member marked as its source (the paper's section 2.2
/// and appendix A). In a partial parse, a set is all the positions that copy from its source.
///
/// Elements are `0, 1, 2, …` in the order made. One that was never made may cause a panic.
pub trait DisjointSets {
    /// No sets yet, with room for `capacity` elements.
    ///
    /// # Errors
    ///
    /// [`Error::TextTooLong`](crate::Error::TextTooLong) if that many do not fit the position
    /// width, or lack of memory.
    fn with_capacity(capacity: usize) -> Result<Self>
    where
        Self: Sized;

    /// Adds the next element, as a set of its own and its own source, and returns it: MakeSet.
    /// It may go past the capacity first asked for.
    ///
    /// # Errors
    ///
    /// [`Error::TextTooLong`](crate::Error::TextTooLong) past the position width.
    fn make_set(&mut self) -> Result<usize>;

    /// A member of `element`'s set, the same for all its members until the next union: Find.
    fn find(&mut self, element: usize) -> usize;

    /// The source of `element`'s set.
    fn source(&mut self, element: usize) -> usize;

    /// Joins the sets of `copy` and `origin`, keeping the source of `origin`'s: Union. Returns
    /// false, and changes nothing, if they are one set already.
    fn union(&mut self, copy: usize, origin: usize) -> bool;

    /// `len` elements, each a set of its own.
    fn singletons(len: usize) -> Result<Self>
    where
        Self: Sized,
    {
        let mut sets = Self::with_capacity(len)?;
        for _ in 0..len {
            sets.make_set()?;
        }
        Ok(sets)
    }

    /// Does `union(copy + k, origin + k)` for each `k < len`.
    ///
    /// The caller promises that each `copy + k` is the source of its set, and that every one of
    /// these unions joins two sets. A variant can then do without finds.
    fn union_run(&mut self, copy: usize, origin: usize, len: usize) {
        for offset in 0..len {
            self.union(copy + offset, origin + offset);
        }
    }

    /// Replaces each element by its source. A variant can follow the chains side by side.
    fn sources(&mut self, elements: &mut [usize]) {
        for element in elements {
            *element = self.source(*element);
        }
    }

    /// The first of `elements` whose source is in `sources`, and that source. With it may come any
    /// number of the next elements, if their sources follow on from it and are in `sources` too.
    ///
    /// By default it takes a find for each element. A variant can take a whole stretch at once.
    fn first_leading_into(
        &mut self,
        elements: Range<usize>,
        sources: Range<usize>,
    ) -> Option<(Range<usize>, usize)> {
        first_by_batches(self, elements, sources)
    }

    /// A hint that `element` will be asked about soon.
    #[inline]
    fn prefetch(&self, _element: usize) {}
}

/// How far something that holds for two positions, `a` and `b`, goes on: it holds for `a + k` and
/// `b + k`, for each `k` in `-before..after`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Lockstep {
    /// How many pairs before `a` and `b`.
    pub before: usize,
    /// How many pairs from `a` and `b` on.
    pub after: usize,
}

fn first_by_batches(
    sets: &mut (impl DisjointSets + ?Sized),
    elements: Range<usize>,
    sources: Range<usize>,
) -> Option<(Range<usize>, usize)> {
    const BATCH: usize = 16;
    for first in elements.clone().step_by(BATCH) {
        let mut found: [usize; BATCH] = std::array::from_fn(|offset| first + offset);
        let found = &mut found[..BATCH.min(elements.end - first)];
        sets.sources(found);
        if let Some(hit) = found.iter().position(|source| sources.contains(source)) {
            let pairs = found[hit..].iter().zip(found[hit]..sources.end);
            let len = pairs.take_while(|&(&source, expected)| source == expected).count();
            return Some((first + hit..first + hit + len, found[hit]));
        }
    }
    None
}
