//! Leaps over the suffixes that a [level](super::level)'s search would step on and not check.
//!
//! In a collection of hundreds of versions, neighbouring positions go the same way through the sorted
//! order for many steps. If 7000 leads to 3000, 5000 and 1000, and so does the block around it, then a
//! later walk that comes to 7012 goes straight on to 1012.

use lzrr_core::{SuffixIndex, support};
use rustc_hash::FxHashMap;

/// A leap holds for an aligned block of positions. Few walks come to the same block if it is shorter
/// than these, and few steps hold for all of it unless the average run of φ spans several blocks.
const BLOCKS: &[usize] = if cfg!(test) { &[2] } else { &[256, 128, 64, 32] };
const BLOCKS_PER_RUN: usize = if cfg!(test) { 0 } else { 8 };

/// The table starts afresh when it has this many leaps for each run.
const LEAPS_PER_RUN: usize = 4;

/// The leaps found so far. Each is over parsed text alone, so later phrases do not spoil it.
pub(super) struct Leaps {
    /// For a block and a side: where the block's first position lands, and after how many steps.
    known: FxHashMap<(usize, bool), (usize, usize)>,
    most: usize,
    block: usize,
}

impl Leaps {
    /// `None` where leaps would not pay.
    pub fn new(index: &impl SuffixIndex) -> Option<Self> {
        let runs = index.known_runs()?;
        let fits = |block: &usize| runs.saturating_mul(BLOCKS_PER_RUN * block) <= index.len();
        let block = BLOCKS.iter().copied().find(fits)?;
        Some(Self { known: FxHashMap::default(), most: LEAPS_PER_RUN * runs, block })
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
            && is_inside_a_phrase(index.position(next) - offset, block + window)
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
