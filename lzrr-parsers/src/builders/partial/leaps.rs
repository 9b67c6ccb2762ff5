//! Leaps over the suffixes that a [level](super::level)'s search would step on and not check.
//!
//! In a collection of thousands of versions, neighbouring positions go the same way through the sorted
//! order for many steps. If 7000 leads to 3000, 5000 and 1000, and so does the block around it, then a
//! later walk that comes to 7012 goes straight on to 1012.

use lzrr_core::{SuffixIndex, support};
use rustc_hash::FxHashMap;

/// A leap holds for an aligned block of this many positions.
const BLOCK: usize = if cfg!(test) { 2 } else { 256 };

/// Unless the runs of φ are this long on average, few steps hold for a whole block.
const SHORTEST_RUN: usize = if cfg!(test) { 1 } else { 8 * BLOCK };

/// The table starts afresh when it has this many leaps for each run.
const LEAPS_PER_RUN: usize = 4;

/// The leaps found so far. Each is over parsed text alone, so later phrases do not spoil it.
pub(super) struct Leaps {
    /// For a block and a side: where the block's first position lands, and after how many steps.
    known: FxHashMap<(usize, bool), (usize, usize)>,
    most: usize,
}

impl Leaps {
    /// `None` where leaps would not pay.
    pub fn new(index: &impl SuffixIndex) -> Option<Self> {
        let runs = index.known_runs().filter(|&runs| index.len() / SHORTEST_RUN >= runs)?;
        Some(Self { known: FxHashMap::default(), most: LEAPS_PER_RUN * runs })
    }

    /// Forgets them all, as it must when phrases are taken back.
    pub fn clear(&mut self) {
        self.known.clear();
    }

    /// Moves `cursor` on, only to suffixes that share more than `window` symbols with it and whose
    /// windows lie in a stretch for which `is_inside_a_phrase(start, len)`. Returns the number of steps.
    pub fn take<I: SuffixIndex>(
        &mut self,
        index: &I,
        cursor: &mut I::Cursor,
        to_larger: bool,
        window: usize,
        is_inside_a_phrase: impl Fn(usize, usize) -> bool,
    ) -> usize {
        let position = index.position(*cursor);
        let (key, offset) = ((position / BLOCK, to_larger), position % BLOCK);
        if let Some(&(landing, steps)) = self.known.get(&key) {
            *cursor = index.cursor(landing + offset);
            return steps;
        }
        let mut steps = 0;
        while let Some((next, shared, alike)) = index.step_in_lockstep(*cursor, to_larger)
            && alike.before >= offset
            && alike.after >= BLOCK - offset
            && shared >= BLOCK - offset + window
            && is_inside_a_phrase(index.position(next) - offset, BLOCK + window)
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
