//! The first valid candidate among those that match exactly so many symbols: a *level*.
//!
//! Within a level the two sides take turns by the number of steps that each has made. So the sides can
//! go step for step from the outset, which lets their cache misses overlap.
//!
//! Each of a text's last few phrases can have millions of invalid candidates before that one, since
//! nearly all chains end there. Neighbours in sorted order that share a window of symbols form a
//! *group*, and a group with a valid member has a valid [primary](super::primary) one or a right
//! reference. So a long search checks only those, and then goes back over the groups that are still
//! open. Meanwhile a second thread walks the index, by [leaps](super::leaps) where it can.

use std::sync::mpsc;
use std::thread;

use lzrr_core::{Control, SuffixIndex, support};

use super::leaps::Leaps;

/// The sizes of the first chunks of candidates, which are checked in full. The very first candidate is
/// most often valid.
const FIRST_CHUNKS: &[usize] = if cfg!(test) { &[1] } else { &[1, 2, 4, 8, 16, 32, 64] };

/// Then come this many chunks of one batch, so that there is little to go back over.
const SMALL_CHUNKS: usize = if cfg!(test) { 1 } else { 64 };

/// After those the second thread is worth starting, and it hands over chunks of this size.
const LARGE_CHUNK: usize = if cfg!(test) { 2 } else { 2048 };

/// With fewer chunks in store, each thread spends much of its time waking the other.
const CHUNKS_AHEAD: usize = 64;

/// The thread starts only if this many bytes are to spare, for its stack and those chunks.
const THREAD_BYTES: usize = 8 << 20;

/// Checked together, this many have their cache misses overlap, and still fit in the cache.
const BATCH: usize = if cfg!(test) { 2 } else { 128 };

/// Shorter windows cross fewer cuts, but their groups take longer to go back over.
const WINDOW: usize = if cfg!(test) { 3 } else { 12 };

#[derive(Clone, Copy)]
struct Side<C> {
    cursor: C,
    /// How far its suffix matches.
    matched: usize,
    steps: usize,
}

/// The side of the smaller suffixes and that of the larger, each until it matches less than the level.
type Sides<I> = [Option<Side<<I as SuffixIndex>::Cursor>>; 2];

/// Moves a cursor on, to the larger suffixes or the smaller, and returns the number of steps.
type Leap<'a, I> = dyn FnMut(&mut <I as SuffixIndex>::Cursor, bool) -> usize + Send + 'a;

struct Walker<'a, I: SuffixIndex> {
    sides: Sides<I>,
    leap: Option<&'a mut Leap<'a, I>>,
    /// Whether it may leap over the level's own candidates, and not only over those that match further.
    may_skip: bool,
}

pub(super) struct Level<'a, I> {
    pub index: &'a I,
    pub start: usize,
    /// How far the candidates match.
    pub lcp: usize,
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
        may_cross: impl Fn(usize, usize) -> bool + Sync,
        leaps: Option<&mut Leaps>,
        first_valid: &mut dyn FnMut(&[usize]) -> Option<usize>,
        tried: &mut usize,
    ) -> Option<usize> {
        let mut check = |chunk: &Chunk<I>| {
            *tried += chunk.steps;
            chunk.sources.chunks(BATCH).find_map(&mut *first_valid)
        };
        // Any other level lies within one group.
        let has_groups = self.lcp < WINDOW;
        let is_inside_a_phrase = |at, len| at + len <= self.start && !may_cross(at, len);
        let mut leap = leaps.filter(|_| has_groups).map(|leaps| {
            move |cursor: &mut I::Cursor, to_larger| {
                leaps.take(self.index, cursor, to_larger, WINDOW, is_inside_a_phrase)
            }
        });
        let outset = Side { cursor: self.index.cursor(self.start), matched: usize::MAX, steps: 0 };
        let leap = leap.as_mut().map(|leap| leap as _);
        let mut walker = Walker { sides: [Some(outset); 2], leap, may_skip: false };
        let mut early = FIRST_CHUNKS.iter().map_while(|&size| self.chunk(&mut walker, size));
        if let Some(source) = early.find_map(|chunk| check(&chunk)) {
            return Some(source);
        }
        if has_groups {
            // For each side, a place before its open group; and the side whose place is the earlier.
            let (mut before_groups, mut earlier) = ([walker.sides; 2], 0);
            walker.may_skip = true;
            self.find_map(&mut walker, &mut |mut chunk| {
                chunk.sources.retain(|&at| !is_inside_a_phrase(at, WINDOW));
                let found = check(&chunk);
                for side in (0..2).filter(|&side| found.is_none() && chunk.ends_group[side]) {
                    (before_groups[side], earlier) = (chunk.before, 1 - side);
                }
                found
            })?;
            (walker.sides, walker.may_skip) = (before_groups[earlier], false);
        }
        self.find_map(&mut walker, &mut |chunk| check(&chunk))
    }

    /// The first answer that `check` gives to the chunks ahead of `walker`.
    fn find_map(
        &self,
        walker: &mut Walker<'_, I>,
        check: &mut dyn FnMut(Chunk<I>) -> Option<usize>,
    ) -> Option<usize> {
        let mut small = (0..SMALL_CHUNKS).map_while(|_| self.chunk(walker, BATCH));
        if let Some(answer) = small.find_map(&mut *check) {
            return Some(answer);
        }
        let mut chunks = std::iter::from_fn(|| self.chunk(walker, LARGE_CHUNK));
        // The thread takes some steps in vain, and counts must not depend on how many.
        let is_parallel = self.control.threads() > 1
            && self.index.tally().is_none()
            && support::with_capacity::<u8>(THREAD_BYTES, "a thread").is_ok();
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

    /// Moves `walker` on past about `size` candidates, unless there are none.
    fn chunk(&self, walker: &mut Walker<'_, I>, size: usize) -> Option<Chunk<I>> {
        let (mut sides, mut sources) = (walker.sides, Vec::with_capacity(size + 1));
        let (mut steps, mut least_shared) = (0, [usize::MAX; 2]);
        while sources.len() < size
            && let Some(fewest) = sides.iter().flatten().map(|side| side.steps).min()
        {
            self.control.check().ok()?;
            let mut go_on = |side: Side<I::Cursor>, to_larger: bool| {
                // After a leap, a side waits for the other to catch up.
                if side.steps > fewest {
                    return Some(side);
                }
                let (index, cursor) = (self.index, side.cursor);
                let step = if to_larger { index.next(cursor) } else { index.previous(cursor) };
                let (mut cursor, shared) = step.filter(|&(_, shared)| shared >= self.lcp)?;
                let least = &mut least_shared[usize::from(to_larger)];
                *least = shared.min(*least);
                let matched = shared.min(side.matched);
                if matched == self.lcp {
                    sources.push(self.index.position(cursor));
                }
                let leap = walker.leap.as_mut().filter(|_| walker.may_skip || matched > self.lcp);
                let taken = 1 + leap.map_or(0, |leap| leap(&mut cursor, to_larger));
                steps += taken;
                Some(Side { cursor, matched, steps: side.steps + taken })
            };
            sides = [
                sides[0].and_then(|side| go_on(side, false)),
                sides[1].and_then(|side| go_on(side, true)),
            ];
        }
        let ends_group = [0, 1].map(|side| sides[side].is_none() || least_shared[side] < WINDOW);
        let before = std::mem::replace(&mut walker.sides, sides);
        (!sources.is_empty()).then_some(Chunk { before, sources, steps, ends_group })
    }
}
