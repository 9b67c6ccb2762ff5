//! The moments to which a builder can return.

use std::collections::VecDeque;
use std::sync::Arc;

use lzrr_core::{Error, Result};

/// A moment to which a [`PartialParse`](crate::PartialParse) or a [`Scheme`](crate::Scheme) can roll
/// back, as often as wanted.
///
/// Drop it when you are done with it: the builder then stops keeping what it would need to undo.
#[derive(Clone, Debug)]
#[must_use]
pub struct Checkpoint(
    /// The number of changes before it. The allocation tells it from any other with that number.
    Arc<usize>,
);

/// The checkpoints of one builder that are not stale, oldest first.
#[derive(Default)]
pub(super) struct Checkpoints(VecDeque<Arc<usize>>);

fn is_dropped(checkpoint: &mut Arc<usize>) -> bool {
    Arc::strong_count(checkpoint) == 1
}

impl Checkpoints {
    /// A checkpoint for the present, which comes after this many `changes`.
    pub fn take(&mut self, changes: usize) -> Checkpoint {
        while self.0.pop_back_if(is_dropped).is_some() {}
        if self.0.back().is_none_or(|last| **last != changes) {
            self.0.push_back(Arc::new(changes));
        }
        Checkpoint(Arc::clone(&self.0[self.0.len() - 1]))
    }

    /// The number of changes before the oldest checkpoint that someone still holds.
    #[inline]
    pub fn oldest(&mut self) -> Option<usize> {
        while self.0.pop_front_if(is_dropped).is_some() {}
        self.0.front().map(|oldest| **oldest)
    }

    /// Whether `checkpoint` was taken here after exactly this many `changes`, and is not stale.
    pub fn is_at(&self, checkpoint: &Checkpoint, changes: usize) -> bool {
        *checkpoint.0 == changes && self.place_of(checkpoint).is_some()
    }

    /// Makes every later checkpoint stale, and gives the number of changes to keep.
    pub fn return_to(&mut self, checkpoint: &Checkpoint) -> Result<usize> {
        let place = self.place_of(checkpoint).ok_or_else(|| {
            Error::wrong_call(
                "this checkpoint is stale or foreign: it must come from this very parse, not from a \
                 copy, and rolling back to an earlier one ends it",
            )
        })?;
        self.0.truncate(place + 1);
        Ok(*checkpoint.0)
    }

    fn place_of(&self, checkpoint: &Checkpoint) -> Option<usize> {
        let place = self.0.binary_search(&checkpoint.0).ok()?;
        Arc::ptr_eq(&self.0[place], &checkpoint.0).then_some(place)
    }
}
