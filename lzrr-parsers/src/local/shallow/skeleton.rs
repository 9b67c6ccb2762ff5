//! The long copies between the documents of a collection.
//!
//! Documents are parsed greedily from the lowest level up, and no position gets higher than its
//! document's level. What no long copy covers is left to the kernel, and counts as height 0 here.

use std::ops::Range;

use lzrr_core::{Match, Result, support};

use super::cover::{Cover, laps};
use super::haystack::Haystack;

pub(super) struct Skeleton {
    /// Each reads only from earlier ones and the gaps.
    pub copies: Vec<(usize, Match)>,
    /// What the copies leave, from the lowest level up.
    pub gaps: Vec<Range<usize>>,
    /// The load that the copies put on each position of the gaps.
    pub loads: Vec<u8>,
}

impl Skeleton {
    /// No copies: the whole text is one gap.
    pub fn empty(len: usize) -> Result<Self> {
        let gaps = std::iter::once(0..len).collect();
        Ok(Self { copies: Vec::new(), gaps, loads: support::zeroed(len, "the loads")? })
    }

    /// `go_on` is asked often, and its error ends the work.
    pub fn new(
        text: &dyn Haystack,
        documents: &[Range<usize>],
        levels: &[u8],
        go_on: &dyn Fn() -> Result<()>,
    ) -> Result<Self> {
        let mut cover = Cover::new(text, documents.len())?;
        let mut order: Vec<_> = (0..documents.len()).collect();
        order.sort_by_key(|&document| levels[document]);
        for document in order {
            cover.parse(documents[document].clone(), levels[document], go_on)?;
        }
        let Cover { heights, copies, gaps, .. } = cover;
        let mut skeleton = Self { copies, gaps, loads: Vec::new() };
        skeleton.weigh_gaps(heights)?;
        Ok(skeleton)
    }

    /// Passes loads down the copies, last first. `loads` is scratch, a byte a symbol.
    fn weigh_gaps(&mut self, mut loads: Vec<u8>) -> Result<()> {
        loads.fill(0);
        for &(start, copy) in self.copies.iter().rev() {
            for (lap, source) in laps(start, copy) {
                let [lap, source] = loads.get_disjoint_mut([lap, source]).expect("laps are apart");
                for (load, &above) in source.iter_mut().zip(&*lap) {
                    *load = (above + 1).max(*load);
                }
            }
        }
        self.loads = support::with_capacity(self.gaps.iter().map(Range::len).sum(), "the loads")?;
        for gap in &self.gaps {
            self.loads.extend_from_slice(&loads[gap.clone()]);
        }
        Ok(())
    }
}
