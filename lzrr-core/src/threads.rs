//! The threads of one call.
//!
//! rayon's global pool would hang a forked child, which is how Python's `multiprocessing` starts one. So
//! each piece of work has a pool of its own, which ends with it, and short work has none.

use std::cmp::Ordering;
use std::ops::Range;

use rayon::prelude::*;
use rayon::{ThreadPool, ThreadPoolBuilder};

use crate::{Control, support};

/// Work on a shorter text takes less time than starting threads does.
const SHORTEST_TEXT: usize = 1 << 17;

/// Work is cut into this many parts for each thread, since parts of one size differ in cost.
const PARTS_PER_THREAD: usize = 4;

/// What a thread takes for its stack and its first allocations.
const THREAD_BYTES: usize = 4 << 20;

/// A pool of threads, or only the caller's.
#[derive(Debug)]
pub struct Threads(Option<ThreadPool>);

impl Threads {
    /// `count` threads. If the system refuses them, the caller's thread does all the work.
    #[inline]
    pub fn new(count: usize) -> Self {
        Self(if count > 1 { Self::pool(count) } else { None })
    }

    /// Two threads for a [`join`](Self::join), or only the caller's.
    #[inline]
    pub fn two_if(is_parallel: bool) -> Self {
        Self::new(1 + usize::from(is_parallel))
    }

    /// `count` threads for work that other threads may be waiting for, as in a `OnceLock`.
    ///
    /// A worker of another pool gets none. While it waited for them it would take its own pool's next
    /// task, which could wait for this very work.
    pub fn under_a_lock(count: usize) -> Self {
        Self::new(if rayon::current_thread_index().is_some() { 1 } else { count })
    }

    /// Whether there is memory for `count` more threads. One that gets its stack and then runs out
    /// aborts the process.
    pub fn have_room(count: usize) -> bool {
        let rooms = (0..count).map(|_| support::with_capacity::<u8>(THREAD_BYTES, "a thread"));
        std::hint::black_box(rooms.collect::<Result<Vec<_>, _>>()).is_ok()
    }

    fn pool(count: usize) -> Option<ThreadPool> {
        if !Self::have_room(count) {
            return None;
        }
        ThreadPoolBuilder::new().num_threads(count).build().ok()
    }

    /// As many as `control` allows, unless the text is short.
    #[inline]
    pub fn for_text(len: usize, control: &Control) -> Self {
        Self::new(if len < SHORTEST_TEXT { 1 } else { control.threads() })
    }

    /// How many there are.
    #[inline]
    pub fn count(&self) -> usize {
        self.0.as_ref().map_or(1, ThreadPool::current_num_threads)
    }

    /// The length of the parts in which to cut `len` items.
    pub fn part_len(&self, len: usize) -> usize {
        len.div_ceil(if self.0.is_some() { PARTS_PER_THREAD * self.count() } else { 1 }).max(1)
    }

    /// `range`, cut into parts.
    pub fn parts(&self, range: Range<usize>) -> impl Iterator<Item = Range<usize>> + use<> {
        let (len, end) = (self.part_len(range.len()), range.end);
        range.step_by(len).map(move |start| start..end.min(start + len))
    }

    /// What `work` gives for each item, in order.
    pub fn map<T: Send, R: Send>(
        &self,
        items: impl IntoIterator<Item = T>,
        work: impl Fn(T) -> R + Sync,
    ) -> Vec<R> {
        let mut slots: Vec<_> = items.into_iter().map(|item| (Some(item), None)).collect();
        let work = &work;
        let mut tasks: Vec<_> = slots
            .iter_mut()
            .map(|(item, result)| move || *result = item.take().map(work))
            .collect();
        self.run(&mut tasks.iter_mut().map(|task| task as _).collect::<Vec<_>>());
        slots.into_iter().filter_map(|(_, result)| result).collect()
    }

    /// Runs both closures, at the same time if there are two threads.
    pub fn join<A: Send, B: Send>(
        &self,
        first: impl FnOnce() -> A + Send,
        second: impl FnOnce() -> B + Send,
    ) -> (A, B) {
        let (mut first, mut second, mut a, mut b) = (Some(first), Some(second), None, None);
        self.run(&mut [&mut || a = first.take().map(|it| it()), &mut || {
            b = second.take().map(|it| it())
        }]);
        a.zip(b).expect("each closure ran once")
    }

    /// Not generic, so that rayon's code is compiled once.
    fn run(&self, tasks: &mut [&mut (dyn FnMut() + Send)]) {
        match &self.0 {
            Some(pool) => {
                pool.install(|| tasks.par_iter_mut().with_max_len(1).for_each(|task| task()))
            }
            None => tasks.iter_mut().for_each(|task| task()),
        }
    }

    /// Sorts `numbers`, which `compare` tells apart.
    pub fn sort(&self, numbers: &mut [u32], compare: &(dyn Fn(&u32, &u32) -> Ordering + Sync)) {
        match &self.0 {
            Some(pool) => pool.install(|| numbers.par_sort_unstable_by(compare)),
            None => numbers.sort_unstable_by(compare),
        }
    }
}
