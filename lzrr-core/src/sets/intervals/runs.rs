//! The links themselves, as runs that cover a prefix of the positions.

use crate::pairings::Exit;
use crate::sets::Links;
use crate::{DisjointSets, Position, Result, support};

/// The directory has an entry for this many positions.
const BLOCK: usize = 1024;

#[derive(Clone, Debug, Default)]
pub(super) struct Runs<P> {
    /// Shorter runs are itemised, which lets their chains be compressed for good.
    pub long_run: usize,
    /// Nothing from here on has a link.
    pub frontier: usize,
    /// By start, covering `..frontier`, then one that starts at `frontier`.
    pub records: Vec<Run<P>>,
    /// The targets of the positions in itemised runs. A source is its own target.
    pub items: Vec<P>,
    /// For each block of positions before the frontier, the run that holds its first.
    blocks: Vec<P>,
}

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Run<P> {
    pub start: P,
    /// The target of `start`, or if itemised its slot in `items`.
    pub target: P,
    /// `shortcut_len` positions from `shortcut_start` lead on to those from `shortcut_target`.
    pub shortcut_start: P,
    pub shortcut_len: P,
    pub shortcut_target: P,
    pub is_itemised: bool,
}

impl<P: Position> Runs<P> {
    pub fn with_capacity(capacity: usize) -> Result<Self> {
        let blocks = support::with_capacity(capacity.div_ceil(BLOCK), "the union-find")?;
        Ok(Self { long_run: 48, records: vec![Run::default()], blocks, ..Self::default() })
    }

    /// The run that holds `position`, which is before the frontier.
    #[inline(always)]
    pub fn run_at(&self, position: usize) -> usize {
        let mut run = self.blocks[position / BLOCK].get();
        run += usize::from(self.records[run + 1].start.get() <= position);
        while self.records[run + 1].start.get() <= position {
            run += 1;
        }
        run
    }

    /// The place of `position` in `items`, if its `run` is itemised.
    #[inline(always)]
    pub fn slot(&self, run: usize, position: usize) -> Option<usize> {
        let record = &self.records[run];
        record.is_itemised.then(|| record.target.get() + (position - record.start.get()))
    }

    /// Where `position` leaves its `run`, which is not itemised.
    #[inline(always)]
    pub fn exit(&self, run: usize, position: usize) -> Exit {
        let record = &self.records[run];
        Exit::of(record.start.get()..self.end(run), record.target.get(), position)
    }

    /// Where the shortcut of its `run` takes `position`, if it covers it.
    #[inline(always)]
    pub fn shortcut(&self, run: usize, position: usize) -> Option<Exit> {
        let record = &self.records[run];
        let before = position.wrapping_sub(record.shortcut_start.get());
        let len = record.shortcut_len.get();
        let target = record.shortcut_target.get().wrapping_add(before);
        (before < len).then(|| Exit { target, before, after: len - before })
    }

    #[inline(always)]
    pub fn end(&self, run: usize) -> usize {
        self.records[run + 1].start.get()
    }

    #[inline]
    pub fn prefetch_block(&self, position: usize) {
        support::prefetch(&self.blocks, position / BLOCK);
    }

    #[inline]
    pub fn prefetch_run(&self, position: usize) {
        if let Some(run) = self.blocks.get(position / BLOCK) {
            support::prefetch(&self.records, run.get());
            support::prefetch(&self.records, run.get() + 2);
        }
    }

    /// Links `len` sources from `copy` to the positions from `origin`.
    pub fn link(&mut self, copy: usize, origin: usize, len: usize) {
        // A source before the frontier is an item.
        let behind = len.min(self.frontier.saturating_sub(copy));
        for offset in 0..behind {
            if let Some(slot) = self.slot(self.run_at(copy + offset), copy + offset) {
                self.items[slot] = P::new(origin + offset);
            }
        }
        if behind < len {
            if copy > self.frontier {
                // The positions passed over link to themselves.
                self.append(self.frontier, copy - self.frontier);
            }
            self.append(origin + behind, len - behind);
        }
    }

    /// Appends the links of `len` positions from the frontier to those from `target`.
    pub fn append(&mut self, target: usize, len: usize) {
        let last = self.records.len() - 1;
        let is_itemised = len < self.long_run || target == self.frontier;
        if !(is_itemised && last > 0 && self.records[last - 1].is_itemised) {
            let target = P::new(if is_itemised { self.items.len() } else { target });
            self.records[last] =
                Run { start: P::new(self.frontier), target, is_itemised, ..Run::default() };
            self.records.push(Run::default());
        }
        if is_itemised {
            self.items.extend((target..target + len).map(P::new));
        }
        self.frontier += len;
        let last = self.records.len() - 1;
        self.records[last].start = P::new(self.frontier);
        self.blocks.resize(self.frontier.div_ceil(BLOCK), P::new(last - 1));
    }

    /// The same sets of `len` elements, with a word for each.
    pub fn to_links(&self, len: usize) -> Result<Links<P>> {
        let mut links = Links::singletons(len)?;
        for pair in self.records.windows(2) {
            let (start, target) = (pair[0].start.get(), pair[0].target.get());
            let len = pair[1].start.get() - start;
            if pair[0].is_itemised {
                for (position, target) in (start..).zip(&self.items[target..target + len]) {
                    links.union_run(position, target.get(), 1);
                }
            } else {
                links.union_run(start, target, len);
            }
        }
        Ok(links)
    }
}
