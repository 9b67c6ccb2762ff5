//! Counting what a parser asks of its index and of its union-find.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// The work that a parser asked for, in elements: a call that answers for `k` positions counts `k`.
///
/// Unlike times, counts are the same on every run and every machine.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Work {
    /// Steps through the sorted suffixes, and matches or runs that were read from the index.
    pub steps: u64,
    /// Positions whose set or source was asked for.
    pub finds: u64,
    /// Pairs of positions that were joined.
    pub unions: u64,
}

impl std::ops::Add for Work {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            steps: self.steps + other.steps,
            finds: self.finds + other.finds,
            unions: self.unions + other.unions,
        }
    }
}

/// [`Work`] in the making. Clones share them.
#[derive(Clone, Debug, Default)]
pub struct Tally(Arc<[AtomicU64; 3]>);

impl Tally {
    /// Adds to [`Work::steps`].
    pub fn add_steps(&self, count: usize) {
        self.0[0].fetch_add(count as u64, Relaxed);
    }

    /// Adds to [`Work::finds`].
    pub fn add_finds(&self, count: usize) {
        self.0[1].fetch_add(count as u64, Relaxed);
    }

    /// Adds to [`Work::unions`].
    pub fn add_unions(&self, count: usize) {
        self.0[2].fetch_add(count as u64, Relaxed);
    }

    /// The counts so far, which start again from 0.
    pub fn take(&self) -> Work {
        let [steps, finds, unions] = self.0.each_ref().map(|count| count.swap(0, Relaxed));
        Work { steps, finds, unions }
    }
}
