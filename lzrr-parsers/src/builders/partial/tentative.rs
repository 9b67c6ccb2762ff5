//! Copies that can still be taken back, kept as a layer over a union-find that cannot undo.
//!
//! A chain goes through the union-find to one of its sources. If a tentative copy covers that, the
//! chain goes on from what it copies, and so on. Adding or taking back a copy costs O(1).
//!
//! Long chains are compressed. Invariant: a shortcut carries the stamp of the newest copy that its
//! chain went through. Copies are taken back newest first and no stamp is used twice, so the shortcut
//! is right for exactly as long as that copy stands, and nothing has to be restored.

use std::collections::VecDeque;
use std::ops::Range;

use lzrr_core::DisjointSets;
use lzrr_core::internal::Exit;
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(super) struct Tentative {
    /// See [`Tuning::short_chain`](super::Tuning::short_chain).
    pub short_chain: usize,
    /// By start, and so by stamp.
    copies: VecDeque<Stamped>,
    stamps_used: u64,
    /// For a position, one further along its chain and the stamp on which that depends.
    shortcuts: FxHashMap<usize, (usize, u64)>,
    /// The chain being followed: each position, and the stamp on which its step depends.
    path: Vec<(usize, u64)>,
}

struct Stamped {
    positions: Range<usize>,
    source: usize,
    stamp: u64,
}

impl Tentative {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.copies.is_empty()
    }

    pub fn push(&mut self, start: usize, source: usize, len: usize) {
        self.stamps_used += 1;
        let stamp = self.stamps_used;
        self.copies.push_back(Stamped { positions: start..start + len, source, stamp });
    }

    /// Takes back the copies from `position` on.
    pub fn truncate(&mut self, position: usize) {
        while self.copies.pop_back_if(|copy| copy.positions.start >= position).is_some() {}
    }

    /// Moves the copies before `position` into `sets`, for good.
    pub fn commit(&mut self, position: usize, sets: &mut dyn DisjointSets) {
        while let Some(copy) = self.copies.pop_front_if(|copy| copy.positions.start < position) {
            sets.union_run(copy.positions.start, copy.source, copy.positions.len());
        }
        // At least half of the shortcuts are then for positions that no tentative copy covers.
        if self.shortcuts.len() > 2 * self.span().len() {
            self.shortcuts = FxHashMap::default();
        }
    }

    /// From the first position of a tentative copy to past the last.
    fn span(&self) -> Range<usize> {
        let ends = self.copies.front().zip(self.copies.back());
        ends.map_or(0..0, |(first, last)| first.positions.start..last.positions.end)
    }

    /// Where the chain from `position`, a source of `sets`, ends.
    pub fn follow(&mut self, mut position: usize, sets: &mut dyn DisjointSets) -> usize {
        self.path.clear();
        while let Some((next, stamp)) = self.step(position) {
            self.path.push((position, stamp));
            position = sets.source(next);
        }
        if self.path.len() > self.short_chain {
            let mut newest = 0;
            for &(passed, stamp) in self.path.iter().rev() {
                newest = stamp.max(newest);
                self.shortcuts.insert(passed, (position, newest));
            }
        }
        position
    }

    #[inline]
    fn step(&self, position: usize) -> Option<(usize, u64)> {
        self.span().contains(&position).then_some(())?;
        let stands = |stamp| self.copies.binary_search_by_key(stamp, |copy| copy.stamp).is_ok();
        if let Some(shortcut) = self.shortcuts.get(&position).filter(|(_, stamp)| stands(stamp)) {
            return Some(*shortcut);
        }
        let copy = &self.copies[self.copies.partition_point(|it| it.positions.end <= position)];
        let exit = || Exit::of(copy.positions.clone(), copy.source, position).target;
        copy.positions.contains(&position).then(|| (exit(), copy.stamp))
    }

    /// [`DisjointSets::first_leading_into`], for `sources` that lie past every copy.
    pub fn first_leading_into(
        &mut self,
        mut elements: Range<usize>,
        sources: Range<usize>,
        sets: &mut dyn DisjointSets,
    ) -> Option<(Range<usize>, usize)> {
        let widened = self.span().start..sources.end;
        loop {
            let (stretch, first) = sets.first_leading_into(elements.clone(), widened.clone())?;
            if first >= sources.start {
                return Some((stretch, first));
            }
            elements.start = stretch.end;
            let mut ends =
                stretch.zip(first..).map(|(element, it)| (element, self.follow(it, sets)));
            if let Some((element, end)) = ends.find(|(_, end)| sources.contains(end)) {
                let more = ends.zip(end + 1..sources.end).take_while(|((_, it), next)| it == next);
                return Some((element..element + 1 + more.count(), end));
            }
        }
    }
}
