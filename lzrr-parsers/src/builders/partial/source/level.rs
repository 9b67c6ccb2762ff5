//! The first valid candidate among those that match exactly so many symbols: a *level*.
//!
//! Within a level the two sides take turns by the number of steps that each has made. So the sides can
//! go step for step from the outset, which lets their cache misses overlap.
//!
//! Each of a text's last few phrases can have millions of invalid candidates before that one, since
//! nearly all chains end there. Neighbours in sorted order that share a window of symbols form a
//! *group*, and a group with a valid member has a valid primary one or a right
//! reference. So a long search checks only those, and then goes back over the groups that are still
//! open. Meanwhile a second thread walks the index, by [leaps](super::leaps) where it can.

use std::sync::mpsc;
use std::thread;

use lzrr_core::internal::Threads;
use lzrr_core::{Control, SuffixIndex};

use super::leaps::Leaps;
use crate::builders::partial::Tuning;
use crate::builders::partial::length::CutMap;

/// With fewer chunks in store, each thread spends much of its time waking the other.
const CHUNKS_AHEAD: usize = 64;

/// The candidates of the suffix at `start` that match exactly `lcp` symbols.
pub(super) struct Level<'a> {
    pub start: usize,
    pub lcp: usize,
    pub cuts: CutMap<'a>,
    pub tuning: &'static Tuning,
    pub control: &'a Control,
}

/// Where the walk stands on one side, as a cursor or as a position in the text.
#[derive(Clone, Copy)]
struct Side<C> {
    at: C,
    /// How far its suffix matches.
    matched: usize,
    steps: usize,
}

/// The side of the smaller suffixes and that of the larger, each until it matches less than the level.
type Sides<C> = [Option<Side<C>>; 2];

fn converted<C: Copy, D>(sides: Sides<C>, convert: impl Fn(C) -> D) -> Sides<D> {
    sides.map(|side| {
        side.map(|Side { at, matched, steps }| Side { at: convert(at), matched, steps })
    })
}

/// The next few candidates of the level.
struct Chunk {
    /// Where the walk stood before them.
    before: Sides<usize>,
    sources: Vec<usize>,
    steps: usize,
    /// For each side, whether a group ended among them.
    ends_group: [bool; 2],
}

/// A [`Walker`] on any index, so that the rest of the search is compiled once.
trait Chunks: Send {
    /// Moves on past about `size` candidates, unless there are none.
    fn next(&mut self, size: usize) -> Option<Chunk>;

    fn sides(&self) -> Sides<usize>;

    /// Goes on from `sides`. With `may_skip` it leaps over the level's own candidates too, and not
    /// only over those that match further.
    fn resume(&mut self, sides: Sides<usize>, may_skip: bool);
}

impl Level<'_> {
    /// The source of the first valid candidate on the `wanted` sides, the smaller and the larger,
    /// unless the search is cancelled.
    ///
    /// `first_valid` picks it from a batch. Each step of the walk adds 1 to `tried`.
    pub fn search<I: SuffixIndex>(
        &self,
        index: &I,
        wanted: [bool; 2],
        leaps: Option<&mut Leaps>,
        first_valid: &mut dyn FnMut(&[usize]) -> Option<usize>,
        tried: &mut usize,
    ) -> Option<usize> {
        let outset = Side { at: index.cursor(self.start), matched: usize::MAX, steps: 0 };
        let sides = wanted.map(|is_wanted| is_wanted.then_some(outset));
        let leaps = leaps.filter(|_| self.has_groups());
        let mut walker = Walker { level: self, index, sides, leaps, may_skip: false };
        // A second thread takes some steps in vain, and counts must not depend on how many.
        let is_parallel = self.control.threads() > 1 && index.internals().tally.is_none();
        self.by_groups(&mut walker, is_parallel, &mut |chunk| {
            *tried += chunk.steps;
            chunk.sources.chunks(self.tuning.batch).find_map(&mut *first_valid)
        })
    }

    /// A level that matches a whole window lies within one group.
    fn has_groups(&self) -> bool {
        self.lcp < self.tuning.window
    }

    fn by_groups(
        &self,
        walker: &mut dyn Chunks,
        is_parallel: bool,
        check: &mut dyn FnMut(&Chunk) -> Option<usize>,
    ) -> Option<usize> {
        let mut early = self.tuning.first_chunks.iter().map_while(|&size| walker.next(size));
        if let Some(source) = early.find_map(|chunk| check(&chunk)) {
            return Some(source);
        }
        if self.has_groups() {
            // `before_groups[side]` is a place before the group that is still open on that side. The
            // walk goes back to the earlier of the two places.
            let (mut before_groups, mut earlier) = ([walker.sides(); 2], 0);
            walker.resume(walker.sides(), true);
            self.find_map(walker, is_parallel, &mut |mut chunk| {
                chunk.sources.retain(|&at| !self.cuts.is_inside_a_phrase(at, self.tuning.window));
                let found = check(&chunk);
                for side in (0..2).filter(|&side| found.is_none() && chunk.ends_group[side]) {
                    (before_groups[side], earlier) = (chunk.before, 1 - side);
                }
                found
            })?;
            walker.resume(before_groups[earlier], false);
        }
        self.find_map(walker, is_parallel, &mut |chunk| check(&chunk))
    }

    /// The first answer that `check` gives to the chunks ahead of `walker`.
    fn find_map(
        &self,
        walker: &mut dyn Chunks,
        is_parallel: bool,
        check: &mut dyn FnMut(Chunk) -> Option<usize>,
    ) -> Option<usize> {
        let mut small = (0..self.tuning.small_chunks).map_while(|_| walker.next(self.tuning.batch));
        if let Some(answer) = small.find_map(&mut *check) {
            return Some(answer);
        }
        let mut chunks = std::iter::from_fn(|| walker.next(self.tuning.large_chunk));
        // The chunks in store take about as much as a thread does.
        let has_room = is_parallel && Threads::have_room(2);
        let in_parallel = || {
            thread::scope(|scope| {
                let ((sender, received), chunks) = (mpsc::sync_channel(CHUNKS_AHEAD), &mut chunks);
                let walk = move || chunks.try_for_each(|chunk| sender.send(chunk).ok());
                thread::Builder::new().spawn_scoped(scope, walk).ok()?;
                Some(received.into_iter().find_map(&mut *check))
            })
        };
        has_room.then(in_parallel).flatten().unwrap_or_else(|| chunks.find_map(check))
    }
}

struct Walker<'a, I: SuffixIndex> {
    level: &'a Level<'a>,
    index: &'a I,
    sides: Sides<I::Cursor>,
    leaps: Option<&'a mut Leaps>,
    may_skip: bool,
}

impl<I: SuffixIndex> Chunks for Walker<'_, I> {
    fn next(&mut self, size: usize) -> Option<Chunk> {
        let (index, &Level { lcp, cuts, tuning, control, .. }) = (self.index, self.level);
        let (mut sides, mut sources) = (self.sides, Vec::with_capacity(size + 1));
        let (mut steps, mut least_shared) = (0, [usize::MAX; 2]);
        while sources.len() < size
            && let Some(fewest) = sides.iter().flatten().map(|side| side.steps).min()
        {
            control.check().ok()?;
            let mut go_on = |side: Side<I::Cursor>, to_larger: bool| {
                // After a leap, a side waits for the other to catch up.
                if side.steps > fewest {
                    return Some(side);
                }
                let step = if to_larger { index.next(side.at) } else { index.previous(side.at) };
                let (mut at, shared) = step.filter(|&(_, shared)| shared >= lcp)?;
                let least = &mut least_shared[usize::from(to_larger)];
                *least = shared.min(*least);
                let matched = shared.min(side.matched);
                if matched == lcp {
                    sources.push(index.position(at));
                }
                let leaps = self.leaps.as_mut().filter(|_| self.may_skip || matched > lcp);
                let taken = 1 + leaps
                    .map_or(0, |it| it.take(index, &mut at, to_larger, tuning.window, cuts));
                steps += taken;
                Some(Side { at, matched, steps: side.steps + taken })
            };
            sides = [
                sides[0].and_then(|side| go_on(side, false)),
                sides[1].and_then(|side| go_on(side, true)),
            ];
        }
        let ends_group = [0, 1].map(|it| sides[it].is_none() || least_shared[it] < tuning.window);
        let before = self.sides();
        self.sides = sides;
        (!sources.is_empty()).then_some(Chunk { before, sources, steps, ends_group })
    }

    fn sides(&self) -> Sides<usize> {
        converted(self.sides, |cursor| self.index.position(cursor))
    }

    fn resume(&mut self, sides: Sides<usize>, may_skip: bool) {
        (self.sides, self.may_skip) = (converted(sides, |at| self.index.cursor(at)), may_skip);
    }
}
