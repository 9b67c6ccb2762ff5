//! Which part of some work one process does.

use std::fmt;

use lzrr_core::{Error, Result};
use serde::{Deserialize, Serialize};

/// One of `count` parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Shard {
    pub index: usize,
    pub count: usize,
}

impl Default for Shard {
    fn default() -> Self {
        Self { index: 0, count: 1 }
    }
}

impl Shard {
    pub fn new(index: usize, count: usize) -> Result<Self> {
        if index >= count {
            let cure = "shards count from 0, so the first of four is 0/4 and the last 3/4";
            return Err(Error::wrong_call(format!("there is no shard {index}/{count}: {cure}")));
        }
        Ok(Self { index, count })
    }

    pub fn is_whole(self) -> bool {
        self.count == 1
    }

    /// Whether it has the item of this number, of those that are dealt in turn.
    pub fn owns(self, number: u64) -> bool {
        number % self.count as u64 == self.index as u64
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}
