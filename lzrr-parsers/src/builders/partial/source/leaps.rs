//! Leaps over the suffixes that a [level](super::level)'s search would step on and not check.
//!
//! In a collection of hundreds of versions, neighbouring positions go the same way through the sorted
//! order for many steps. If 7000 leads to 3000, 5000 and 1000, and so does the block around it, then a
//! later walk that comes to 7012 goes straight on to 1012.

use lzrr_core::{SuffixIndex, support};
use rustc_hash::FxHashMap;

use crate::builders::partial::Tuning;
use crate::builders::partial::length::CutMap;

/// The table starts afresh when it has this many leaps for each run.
const LEAPS_PER_RUN: usize = 4;

/// The leaps found so far. Each is over parsed text alone, so later phrases do not spoil it.
pub(crate) struct Leaps {
    /// For a block and a side: where the block's first position lands, and after how many steps.
    known: FxHashMap<(usize, bool), (usize, usize)>,
    most: usize,
    /// A leap holds for an aligned block of this many positions.
    block: usize,
}

impl Leaps {
    /// `None` where leaps would not pay.
    pub fn new(index: &impl SuffixIndex, tuning: &Tuning) -> Option<Self> {
        let runs = index.known_runs()?;
        let fits =
            |block: &usize| runs.saturating_mul(tuning.blocks_per_run * block) <= index.len();
        let block = tuning.leap_blocks.iter().copied().find(fits)?;
        Some(Self { known: FxHashMap::default(), most: LEAPS_PER_RUN * runs, block })
    }

    /// Forgets every leap, which is needed when phrases are taken back.
    pub fn clear(&mut self) {
        self.known.clear();
    }

    /// Moves `cursor` on, only to suffixes that share more than `window` symbols with it and whose
    /// windows lie inside a phrase. Returns the number of steps.
    #[inline(never)]
    pub fn take<I: SuffixIndex>(
        &mut self,
        index: &I,
        cursor: &mut I::Cursor,
        to_larger: bool,
        window: usize,
        cuts: CutMap<'_>,
    ) -> usize {
        let (position, block) = (index.position(*cursor), self.block);
        let (key, offset) = ((position / block, to_larger), position % block);
        if let Some(&(landing, steps)) = self.known.get(&key) {
            *cursor = index.cursor(landing + offset);
            return steps;
        }
        let mut steps = 0;
        while let Some((next, shared, alike)) = index.step_in_lockstep(*cursor, to_larger)
            && alike.before >= offset
            && alike.after >= block - offset
            && shared >= block - offset + window
            && cuts.is_inside_a_phrase(index.position(next) - offset, block + window)
        {
            (*cursor, steps) = (next, steps + 1);
        }
        if self.known.len() >= self.most {
            self.clear();
        }
        if steps > 0 && support::make_room(&mut self.known, "the leaps").is_ok() {
            self.known.insert(key, (index.position(*cursor) - offset, steps));
        }
        steps
    }
}
