//! Candidates that need no check, because they would fare just as the one before them did.
//!
//! In a collection of versions, a passage has a candidate in every version, and they are neighbours
//! in sorted order. Two of them are *twins* for as long as their symbols have the same sources. That
//! lasts for hundreds of symbols and can never be undone, so one answer of the union-find, kept
//! here, serves many later phrases.

use lzrr_core::sets::Lockstep;
use lzrr_core::support;

use super::cache::Cache;
use super::sets::Sets;

/// Questions to the union-find are slow, so they are rationed by credit. One costs `PRICE`. Each twin
/// that is found earns `REWARD`, and each other candidate earns 1. So a text with no twins asks
/// seldom, but still often enough to notice when they begin.
const PRICE: usize = if cfg!(test) { 1 } else { 256 };
const REWARD: usize = PRICE / 4;

/// An entry counts positions from the start of its block in this many bits, so a block is shorter.
const OFFSET_BITS: u32 = 12;
const LONGEST_OFFSET: usize = (1 << OFFSET_BITS) - 1;

const UNKNOWN: Lockstep = Lockstep { before: 0, after: 0 };

const SLOTS_PER_BLOCK: usize = 8;

/// A cache of [`Sets::lockstep`], by the block of the left position and the distance.
///
/// An entry packs the distance, then the range of offsets at which the two are twins. For one
/// distance no two blocks share a slot, so the block need not be stored.
pub(super) struct Twins {
    entries: Cache<u64>,
    slots: usize,
    block_bits: u32,
    credit: usize,
}

impl Twins {
    /// Neighbours in sorted order stay so for a run of φ, so a block is a few of those long.
    pub fn new(text_len: usize, runs: Option<usize>) -> Self {
        let run_len = runs.map_or(usize::MAX, |runs| text_len / runs);
        let block_bits = (run_len.max(1).ilog2() + 2).min(OFFSET_BITS - 1);
        let slots = ((text_len >> block_bits) + 1).next_power_of_two() * SLOTS_PER_BLOCK;
        Self { entries: Cache::new(slots), slots, block_bits, credit: 0 }
    }

    #[inline(always)]
    fn slot(&self, left: usize, distance: usize) -> usize {
        let scattered = (distance as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32;
        (left >> self.block_bits).wrapping_add(scattered as usize) & (self.slots - 1)
    }

    #[inline(always)]
    pub fn prefetch(&self, a: usize, b: usize) {
        support::prefetch(&self.entries, self.slot(a.min(b), a.abs_diff(b)));
    }

    /// How far `a` and `b` are known to be twins.
    #[inline(always)]
    pub fn reach(&mut self, a: usize, b: usize, sets: &mut dyn Sets) -> Lockstep {
        let (left, distance) = (a.min(b), a.abs_diff(b));
        let offset = left & ((1 << self.block_bits) - 1);
        if let Some(&entry) = self.entries.get(self.slot(left, distance))
            && let [first, end] =
                [entry >> OFFSET_BITS, entry].map(|at| at as usize & LONGEST_OFFSET)
            && entry >> (2 * OFFSET_BITS) == distance as u64
            && (first..end).contains(&offset)
        {
            self.credit += REWARD;
            return Lockstep { before: offset - first, after: end - offset };
        }
        self.credit += 1;
        if self.credit < PRICE { UNKNOWN } else { self.learn(left, distance, offset, sets) }
    }

    /// Notes that the walk leapt over `count` twins.
    #[inline]
    pub fn reward(&mut self, count: usize) {
        self.credit += count * REWARD;
    }

    fn learn(
        &mut self,
        left: usize,
        distance: usize,
        offset: usize,
        sets: &mut dyn Sets,
    ) -> Lockstep {
        self.credit -= PRICE;
        let Some(found) = sets.lockstep(left, left + distance) else { return UNKNOWN };
        let (first, end) = (offset.saturating_sub(found.before), offset + found.after);
        let (slot, offsets) =
            (self.slot(left, distance), first << OFFSET_BITS | end.min(LONGEST_OFFSET));
        if let Some(entry) = self.entries.get_mut(slot)
            && let Some(distance) = (distance as u64).checked_mul(1 << (2 * OFFSET_BITS))
        {
            *entry = distance | offsets as u64;
        }
        found
    }
}
