//! Which part of a search one process does.

use std::fmt;
use std::ops::Range;

use serde::{Deserialize, Serialize};

/// One of `count` parts of a search.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(super) struct Shard {
    pub index: usize,
    pub count: usize,
}

impl Default for Shard {
    fn default() -> Self {
        Self { index: 0, count: 1 }
    }
}

impl Shard {
    pub fn is_whole(self) -> bool {
        self.count == 1
    }

    /// Whether it has the item of this number, of those that are dealt in turn.
    pub fn owns(self, number: u64) -> bool {
        number % self.count as u64 == self.index as u64
    }

    /// Its stretch of `total` items.
    pub fn share_of(self, total: u64) -> Range<u64> {
        let bound = |index: usize| (u128::from(total) * index as u128 / self.count as u128) as u64;
        bound(self.index)..bound(self.index + 1)
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}
