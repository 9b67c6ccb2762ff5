//! Counting what a parser asks of its index and of its union-find.

use std::convert::identity;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::index::Internals;
use crate::{Control, PhiRun, Result, SuffixIndex, Text};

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

/// The counters of [`Work`] while a parser runs. Clones share them.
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

    /// Runs `work`, and counts it as this many `steps`, whatever it asks of the index.
    pub fn count_as<T>(&self, steps: usize, work: impl FnOnce() -> T) -> T {
        let before = self.0[0].load(Relaxed);
        let result = work();
        self.0[0].store(before + steps as u64, Relaxed);
        result
    }
}

/// The index `I`, which adds its steps to a tally if it has one.
#[derive(Clone, Debug)]
pub struct Counted<I> {
    /// What is asked of this directly is not counted.
    pub index: I,
    /// Where the counts go.
    pub tally: Option<Tally>,
}

macro_rules! count_and_forward {
    ($index:ident, $wrap:ident, $unwrap:ident;
     $($steps:literal fn $name:ident($($argument:ident: $type:ty),*) -> $output:ty $body:block)*) => {$(
        #[inline]
        #[allow(unused_variables)]
        fn $name(&self, $($argument: $type),*) -> $output {
            if let Some(tally) = self.tally.as_ref().filter(|_| $steps > 0) {
                tally.add_steps($steps);
            }
            let ($index, [$wrap, $unwrap]) = (&self.index, [identity::<I::Cursor>; 2]);
            $body
        }
    )*};
}

impl<I: SuffixIndex> SuffixIndex for Counted<I> {
    type Symbol = I::Symbol;
    type Position = I::Position;
    type Cursor = I::Cursor;

    fn build(text: Text<I::Symbol>, control: &Control) -> Result<Self> {
        Ok(Self { index: I::build(text, control)?, tally: None })
    }

    fn rebuild(&self, text: Text<I::Symbol>, control: &Control) -> Result<Self> {
        Ok(Self { index: self.index.rebuild(text, control)?, tally: self.tally.clone() })
    }

    #[inline]
    fn text(&self) -> &Text<I::Symbol> {
        self.index.text()
    }

    crate::forward_index!(count_and_forward, I::Cursor);

    fn phi_runs(&self) -> Box<dyn Iterator<Item = PhiRun> + '_> {
        match &self.tally {
            Some(tally) => Box::new(self.index.phi_runs().inspect(|_| tally.add_steps(1))),
            None => self.index.phi_runs(),
        }
    }

    #[inline]
    fn internals(&self) -> Internals<'_, I::Position> {
        match &self.tally {
            // Without the arrays, parsers take steps, which count the same on every back end.
            Some(tally) => Internals { tally: Some(tally), ..Internals::default() },
            None => self.index.internals(),
        }
    }
}
