//! Path compression on intervals: following a chain of runs, and leaving shortcuts along it.
//!
//! Invariant: an item, a shortcut or a memo leads from a position to a later one on its own chain.
//! Links are only ever added at the end of a chain, so that stays true.
//!
//! Say 0..100 copies from 100, and 100..150 from 300. The chain from 20 goes by 120 to 320, and
//! 0..50 come along the whole way. So the first run gets the shortcut 0..50 → 300, and the answer is
//! "320, for 30 positions": one chain settles a whole stretch.

use super::runs::Runs;
use crate::Position;
use crate::pairings::Exit;

/// A chain is compressed in stretches of this many steps, to bound the memory for it.
const LONGEST_PATH: usize = 1 << 14;

const MEMOS: usize = 1 << 15;

#[derive(Clone, Debug, Default)]
pub(super) struct Chains<P> {
    /// This many steps of each chain are not worth counting, nor worth a memo.
    pub short_chain: usize,
    /// The steps of the chain being followed since its last item, and the slots of its items.
    path: Vec<Step>,
    passed: Vec<usize>,
    /// A hash table of further shortcuts: a position, a later one on its chain, and how many positions
    /// after it take the same way. A chain can pass through one run thousands of times, if two runs
    /// copy each other with a small shift, and the run's single shortcut is then not enough.
    memos: Vec<[P; 3]>,
    /// Steps taken on long chains.
    pub slow_steps: usize,
}

#[derive(Clone, Copy, Debug)]
struct Step {
    run: usize,
    position: usize,
    exit: Exit,
}

/// The positions from some position on repeat their sources with this `period`, for `len` of them.
#[derive(Clone, Copy)]
pub(super) struct Repeat {
    pub period: usize,
    pub len: usize,
}

impl<P: Position> Chains<P> {
    pub fn new() -> Self {
        Self { short_chain: 8, ..Self::default() }
    }

    /// Follows the chain from `position` to its source. The exit also says how many neighbours of
    /// `position` take the same way; for those after it, the way ends at their sources too.
    ///
    /// The second result is the first self-overlapping run on the way whose period fits twice into
    /// `wanted` positions, since a scan then needs to look at one period only.
    #[inline(always)]
    pub fn follow(
        &mut self,
        runs: &mut Runs<P>,
        position: usize,
        wanted: usize,
    ) -> (Exit, Option<Repeat>) {
        let mut end = Exit { target: position, before: position, after: usize::MAX };
        let mut repeat = None;
        while end.target < runs.frontier {
            let (position, run) = (end.target, runs.run_at(end.target));
            if let Some(slot) = runs.slot(run, position) {
                self.compress_path(runs, position);
                end = Exit { target: runs.items[slot].get(), before: 0, after: 1 };
                if end.target == position {
                    break;
                }
                self.passed.push(slot);
                continue;
            }
            let exit = runs.shortcut(run, position).or_else(|| self.memo(position));
            let exit = exit.unwrap_or_else(|| runs.exit(run, position));
            let len = wanted.min(end.after).min(runs.end(run) - position);
            let period = runs.records[run].start.get().abs_diff(runs.records[run].target.get());
            if repeat.is_none() && period <= len / 2 {
                repeat = Some(Repeat { period, len });
            }
            end = end.then(exit);
            self.path.push(Step { run, position, exit });
            if self.path.len() == LONGEST_PATH {
                self.compress_path(runs, end.target);
            }
        }
        self.compress_path(runs, end.target);
        for slot in self.passed.drain(..) {
            runs.items[slot] = P::new(end.target);
        }
        (end, repeat)
    }

    /// Gives each run on the path a shortcut to `end`, for as many positions as came along.
    #[inline]
    fn compress_path(&mut self, runs: &mut Runs<P>, end: usize) {
        if self.path.len() > 1 {
            let (mut before, mut after) = (usize::MAX, usize::MAX);
            for step in self.path.iter_mut().rev() {
                (before, after) = (before.min(step.exit.before), after.min(step.exit.after));
                step.exit = Exit { target: end, before, after };
                let run = &mut runs.records[step.run];
                run.shortcut_start = P::new(step.position - before);
                run.shortcut_len = P::new(before + after);
                run.shortcut_target = P::new(end - before);
            }
            if self.path.len() > self.short_chain {
                self.remember_long_path(runs);
            }
        }
        self.path.clear();
    }

    /// A run keeps only the shortcut of the first step through it. Each other step gets a memo.
    fn remember_long_path(&mut self, runs: &Runs<P>) {
        self.slow_steps += self.path.len() - self.short_chain;
        for &Step { run, position, exit } in &self.path[self.short_chain..] {
            if runs.shortcut(run, position).is_none() {
                self.memos.resize(MEMOS, [P::max_value(); 3]);
                self.memos[memo_slot(position)] = [position, exit.target, exit.after].map(P::new);
            }
        }
    }

    #[inline(always)]
    fn memo(&self, position: usize) -> Option<Exit> {
        let memos = (self.path.len() >= self.short_chain).then_some(&self.memos)?;
        let [from, target, after] = memos.get(memo_slot(position))?.map(P::get);
        (from == position).then_some(Exit { target, before: 0, after })
    }
}

/// Neighbours get neighbouring slots, since they are asked for together.
#[inline(always)]
fn memo_slot(position: usize) -> usize {
    position.wrapping_add((position / MEMOS).wrapping_mul(0x9e37)) % MEMOS
}
