//! Path compression beside a [`Forest`], for asking many times where a long chain ends.
//!
//! In a run, or in thousands of versions, every candidate source may lie on one chain that ends at
//! the position being parsed. Following each of them link by link would take quadratic time.

use lzrr_core::{Position, Result, support};

use super::forest::Forest;

/// The first positions of a walk all get a shortcut, since the next candidate often copies from one
/// of them. Further on, one in this many does, so that no walk can flush the cache.
const SPACING: usize = 32;

const BLOCK: usize = 64;

/// A cache, by hash, of positions further along a chain. It takes a byte for each symbol.
pub(super) struct Shortcuts {
    /// The generation in which a slot was written, a position, and where that leads.
    slots: Vec<[usize; 3]>,
    generation: usize,
    /// The positions of the current walk that are to get a shortcut.
    passed: Vec<usize>,
}

impl Shortcuts {
    pub fn new(text_len: usize) -> Result<Self> {
        let slots = support::zeroed(text_len / size_of::<[usize; 3]>() + BLOCK, "the shortcuts")?;
        Ok(Self { slots, generation: 1, passed: Vec::new() })
    }

    /// Forgets all shortcuts in O(1) time. Cutting a link calls for this.
    pub fn clear(&mut self) {
        self.generation += 1;
    }

    /// Follows the chain from `position` to its root, or until its level is at least `ceiling`.
    #[inline]
    pub fn follow<P: Position>(
        &mut self,
        forest: &Forest<P>,
        mut position: usize,
        ceiling: usize,
    ) -> usize {
        let mut steps = 0;
        while forest.level(position) < ceiling && forest.link(position) != position {
            if steps < SPACING || steps % SPACING == 0 {
                self.passed.push(position);
            }
            let [generation, from, to] = *self.slot(position);
            let is_hit = (generation, from) == (self.generation, position);
            position = if is_hit { to } else { forest.link(position) };
            steps += 1;
        }
        while let Some(passed) = self.passed.pop() {
            *self.slot(passed) = [self.generation, passed, position];
        }
        position
    }

    /// The positions of a block have adjacent slots, since their chains are followed side by side.
    #[inline]
    fn slot(&mut self, position: usize) -> &mut [usize; 3] {
        let hash = ((position / BLOCK) as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let first = (u128::from(hash) * (self.slots.len() - BLOCK) as u128) >> 64;
        &mut self.slots[first as usize + position % BLOCK]
    }
}
