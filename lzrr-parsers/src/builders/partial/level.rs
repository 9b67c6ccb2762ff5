//! The first valid candidate among those that match exactly so many symbols: a *level*.
//!
//! Within a level the two sides take turns by the number of steps that each has made. So the sides can
//! go step for step from the outset, which lets their cache misses overlap.
//!
//! Each of a text's last few phrases can have millions of invalid candidates before that one, since
//! nearly all chains end there. Neighbours in sorted order that share a window of symbols form a
//! *group*, and a group with a valid member has a valid [primary](super::primary) one or a right
//! reference. So a long search checks only those, and then goes back over the groups that are still
//! open. Meanwhile a second thread walks the index.

use std::sync::mpsc;
use std::thread;

use lzrr_core::{Control, SuffixIndex};

/// The sizes of the first chunks of candidates, which are checked in full. The very first candidate is
/// most often valid.
const FIRST_CHUNKS: &[usize] = if cfg!(test) { &[1] } else { &[1, 2, 4, 8, 16, 32, 64] };

/// Then come this many chunks of one batch, so that there is little to go back over.
const SMALL_CHUNKS: usize = if cfg!(test) { 1 } else { 64 };

/// After those the second thread is worth starting, and it hands over chunks of this size.
const LARGE_CHUNK: usize = if cfg!(test) { 2 } else { 2048 };

/// With fewer chunks in store, each thread spends much of its time waking the other.
const CHUNKS_AHEAD: usize = 64;

/// Checked together, this many have their cache misses overlap, and still fit in the cache.
const BATCH: usize = if cfg!(test) { 2 } else { 128 };

/// The least window. Shorter ones cross fewer cuts, but their groups take longer to go back over.
const WINDOW: usize = if cfg!(test) { 3 } else { 12 };

/// Each side's cursor and how far its suffix matches, until it matches less than the level.
type Sides<I> = [Option<(<I as SuffixIndex>::Cursor, usize)>; 2];

pub(super) struct Level<'a, I> {
    pub index: &'a I,
    pub start: usize,
    /// How far the candidates match.
    pub lcp: usize,
    /// The length of the phrase.
    pub len: usize,
    pub control: &'a Control,
}

struct Chunk<I: SuffixIndex> {
    /// Where the walk stood before it.
    before: Sides<I>,
    sources: Vec<usize>,
    steps: usize,
    /// For each side, whether a group ended in it.
    ends_group: [bool; 2],
}

impl<I: SuffixIndex> Level<'_, I> {
    /// The source of the first valid candidate, unless the search is cancelled.
    ///
    /// `first_valid` picks it from a batch. `may_cross(source, window)` is true at least where that
    /// window crosses a cut. Each step of the walk adds 1 to `tried`.
    pub fn search(
        &self,
        may_cross: impl Fn(usize, usize) -> bool,
        first_valid: &mut dyn FnMut(&[usize]) -> Option<usize>,
        tried: &mut usize,
    ) -> Option<usize> {
        let mut check = |chunk: &Chunk<I>| {
            *tried += chunk.steps;
            chunk.sources.chunks(BATCH).find_map(&mut *first_valid)
        };
        let mut sides = [Some((self.index.cursor(self.start), usize::MAX)); 2];
        let mut early = FIRST_CHUNKS.iter().map_while(|&size| self.chunk(&mut sides, size));
        early.find_map(|chunk| check(&chunk)).or_else(|| {
            // For each side, a place before its open group; and the side whose place is the earlier.
            let (mut before_groups, mut earlier) = ([sides; 2], 0);
            self.find_map(sides, &mut |mut chunk| {
                chunk.sources.retain(|&at| at > self.start || may_cross(at, self.window()));
                let found = check(&chunk);
                for side in (0..2).filter(|&side| found.is_none() && chunk.ends_group[side]) {
                    (before_groups[side], earlier) = (chunk.before, 1 - side);
                }
                found
            })?;
            self.find_map(before_groups[earlier], &mut |chunk| check(&chunk))
        })
    }

    fn window(&self) -> usize {
        self.len.max(WINDOW)
    }

    /// The first answer that `check` gives to the chunks after `sides`.
    fn find_map(
        &self,
        mut sides: Sides<I>,
        check: &mut dyn FnMut(Chunk<I>) -> Option<usize>,
    ) -> Option<usize> {
        let mut small = (0..SMALL_CHUNKS).map_while(|_| self.chunk(&mut sides, BATCH));
        if let Some(answer) = small.find_map(&mut *check) {
            return Some(answer);
        }
        let mut chunks = std::iter::from_fn(|| self.chunk(&mut sides, LARGE_CHUNK));
        // The thread takes some steps in vain, and counts must not depend on how many.
        let is_parallel = self.control.threads() > 1 && self.index.tally().is_none();
        let in_parallel = || {
            thread::scope(|scope| {
                let ((sender, received), chunks) = (mpsc::sync_channel(CHUNKS_AHEAD), &mut chunks);
                let walk = move || chunks.try_for_each(|chunk| sender.send(chunk).ok());
                thread::Builder::new().spawn_scoped(scope, walk).ok()?;
                Some(received.into_iter().find_map(&mut *check))
            })
        };
        is_parallel.then(in_parallel).flatten().unwrap_or_else(|| chunks.find_map(check))
    }

    /// Moves `sides` on past about `size` candidates, unless there are none.
    fn chunk(&self, sides: &mut Sides<I>, size: usize) -> Option<Chunk<I>> {
        let (before, mut sources) = (*sides, Vec::with_capacity(size + 1));
        let (mut steps, mut least_shared) = (0, [usize::MAX; 2]);
        while sources.len() < size && sides.iter().any(Option::is_some) {
            self.control.check().ok()?;
            let mut go_on = |side: usize, step: Option<(I::Cursor, usize)>, matched: usize| {
                let (cursor, shared) = step.filter(|&(_, shared)| shared >= self.lcp)?;
                (steps, least_shared[side]) = (steps + 1, shared.min(least_shared[side]));
                if shared.min(matched) == self.lcp {
                    sources.push(self.index.position(cursor));
                }
                Some((cursor, shared.min(matched)))
            };
            *sides = [
                sides[0].and_then(|(at, matched)| go_on(0, self.index.previous(at), matched)),
                sides[1].and_then(|(at, matched)| go_on(1, self.index.next(at), matched)),
            ];
        }
        let ends_group =
            [0, 1].map(|side| sides[side].is_none() || least_shared[side] < self.window());
        (!sources.is_empty()).then_some(Chunk { before, sources, steps, ends_group })
    }
}
