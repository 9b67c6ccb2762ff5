//! A cache of shortcuts through the sorted order, by which the walk skips rows of
//! [twins](super::twins) without visiting them. It takes O(1) to store or take one.
//!
//! One position in some dozen is *sampled*. When a walk goes from one sampled position to the next
//! through twins alone, that way is kept as a *leap*. Invariant: a stored leap holds for each position
//! of its entry, because every step of it does. Twins stay twins, so later phrases can take it too.
//!
//! Say that a walk goes by the twins 7000, 3000, 5000 and 1000, of which the first and the last are
//! sampled, and that each step holds for 30 positions. Then a later walk that comes to 7012 goes
//! straight on to 1012.

use lzrr_core::Position;
use lzrr_core::sets::Lockstep;

use super::cache::Cache;

/// Whole regions of 2 to this power positions are sampled, so that neighbours share their leaps.
const REGION_BITS: u32 = if cfg!(test) { 3 } else { 12 };

/// With shorter runs of φ than this, a leap would seldom hold for a second phrase.
const SHORTEST_RUN: usize = if cfg!(test) { 1 } else { 64 };

/// Bounds on the bits of the sampling rate, and of the positions that share a slot.
const SPACING_BITS: [u32; 2] = if cfg!(test) { [1, 2] } else { [3, 6] };
const BLOCK_BITS: [u32; 2] = if cfg!(test) { [1, 3] } else { [5, 7] };

/// A leap is stored for at most this many blocks on each side of where it was found.
const MOST_BLOCKS: usize = 8;

/// A way through the sorted order: one step, or many.
#[derive(Clone, Copy, Default)]
pub(super) struct Way {
    pub from: usize,
    pub to: usize,
    pub steps: usize,
    /// The least lcp on the way.
    pub lcp: usize,
    /// For how many symbols all on the way are known to be twins.
    pub twin_len: usize,
    /// How many positions before `from`, and from it on, go the same way among twins.
    pub before: usize,
    pub after: usize,
}

impl Way {
    /// This way, given how far its two ends are twins. It then holds only where both do.
    #[inline]
    pub fn among(self, twins: Lockstep) -> Self {
        let (before, after) = (self.before.min(twins.before), self.after.min(twins.after));
        Self { twin_len: twins.after, before, after, ..self }
    }

    #[inline]
    fn then(self, next: Self) -> Self {
        Self {
            from: self.from,
            to: next.to,
            steps: self.steps + next.steps,
            lcp: self.lcp.min(next.lcp),
            twin_len: self.twin_len.min(next.twin_len),
            before: self.before.min(next.before),
            after: self.after.min(next.after),
        }
    }
}

/// A leap from the offsets `first..end` of a block, as seen from `first`.
#[derive(Clone, Copy, Default)]
struct Leap {
    to: usize,
    lcp: u32,
    first: u8,
    end: u8,
    steps: u8,
    /// For how many symbols past `end` all on the way are twins, at least.
    spare: u8,
}

pub(super) struct Leaps {
    /// For each block of sampled positions, the leap to each side.
    table: Cache<[Leap; 2]>,
    spacing_bits: u32,
    block_bits: u32,
    /// On each side, the way from the last sampled position, if it has met only twins.
    open: [Option<Way>; 2],
}

impl Leaps {
    /// `None` unless the runs of φ are long. The longer they are, the further a leap can go.
    pub fn new(text_len: usize, runs: Option<usize>) -> Option<Self> {
        let run_bits = Some(text_len / runs?).filter(|&len| len >= SHORTEST_RUN)?.ilog2();
        let spacing_bits = (run_bits / 3).clamp(SPACING_BITS[0], SPACING_BITS[1]);
        let block_bits = (run_bits / 2).saturating_sub(1).clamp(BLOCK_BITS[0], BLOCK_BITS[1]);
        let blocks = ((text_len >> (REGION_BITS + spacing_bits)) + 1) << (REGION_BITS - block_bits);
        Some(Self { table: Cache::new(blocks), spacing_bits, block_bits, open: [None; 2] })
    }

    /// The block of `position` in the table, if it is sampled. In each group of regions one is
    /// picked by a hash, so no two blocks share a slot.
    #[inline(always)]
    fn block_of(&self, position: usize) -> Option<usize> {
        let region = position >> REGION_BITS;
        let group = region >> self.spacing_bits;
        let hash = (group as u64).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let picked =
            (hash ^ hash >> 29).wrapping_mul(0xbf58_476d_1ce4_e5b9) >> (64 - self.spacing_bits);
        let in_group = group << REGION_BITS | position & ((1 << REGION_BITS) - 1);
        (region - (group << self.spacing_bits) == picked as usize)
            .then_some(in_group >> self.block_bits)
    }

    /// The leap from `from` to `side`, if one is known.
    #[inline(always)]
    pub fn get(&self, from: usize, side: usize) -> Option<Way> {
        let leap = self.table.get(self.block_of(from)?)?[side];
        let offset = from & ((1 << self.block_bits) - 1);
        let shift = offset.checked_sub(leap.first.into()).filter(|_| offset < leap.end.into())?;
        let (lcp, twin_len) =
            (leap.lcp.get() - shift, usize::from(leap.end) + usize::from(leap.spare) - offset);
        Some(Way {
            from,
            to: leap.to + shift,
            steps: leap.steps.into(),
            lcp,
            twin_len,
            before: 0,
            after: 0,
        })
    }

    /// Forgets the ways so far, since the next step will not follow on from them.
    #[inline]
    pub fn interrupt(&mut self) {
        self.open = [None; 2];
    }

    /// Notes that the walk on `side` went along `way`.
    #[inline]
    pub fn note(&mut self, way: Way, side: usize) {
        let joined = self.open[side].filter(|_| way.after > 0).map(|open| open.then(way));
        self.open[side] = joined;
        if self.block_of(way.to).is_some() {
            let (from, unbounded) = (way.to, usize::MAX);
            let [lcp, twin_len, before, after] = [unbounded; 4];
            self.open[side] = Some(Way { from, to: from, steps: 0, lcp, twin_len, before, after });
            if let Some(way) = joined {
                self.store(way, side);
                self.store(Way { from: way.to, to: way.from, ..way }, 1 - side);
            }
        }
    }

    /// Stores `way` in each block that it holds for. In its own block it replaces the old leap, since
    /// the next phrase may well come there. Elsewhere it does so only if it covers more positions.
    fn store(&mut self, way: Way, side: usize) {
        let (block_len, most) = (1 << self.block_bits, MOST_BLOCKS << self.block_bits);
        let (mut first, last_end) =
            (way.from - way.before.min(most), way.from + way.after.min(most));
        while first < last_end {
            let block_start = first & !(block_len - 1);
            let end = last_end.min(block_start + block_len);
            let slots = self.block_of(first).and_then(|block| self.table.get_mut(block));
            if let Some(slot) = slots.map(|slots| &mut slots[side])
                && ((first..end).contains(&way.from)
                    || end - first > usize::from(slot.end - slot.first))
                && let (Ok(lcp), Ok(steps)) =
                    ((way.lcp + way.from - first).try_into(), way.steps.try_into())
            {
                let spare = (way.from + way.twin_len - end).try_into().unwrap_or(u8::MAX);
                let [first_offset, end] = [first, end].map(|at| (at - block_start) as u8);
                *slot = Leap {
                    to: way.to + first - way.from,
                    lcp,
                    first: first_offset,
                    end,
                    steps,
                    spare,
                };
            }
            first = end;
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_way_holds_only_where_both_the_step_and_the_twins_do() {
        let step = Way { before: 9, after: 2, ..Way::default() };
        let way = step.among(Lockstep { before: 3, after: 7 });
        assert_eq!((way.before, way.after, way.twin_len), (3, 2, 7));
    }
}
