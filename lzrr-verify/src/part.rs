//! Which part of some work one process does.

use std::fmt;
use std::str::FromStr;

use lzrr_core::{Error, Result};
use serde::{Deserialize, Serialize};

/// Which shard: one of `count` disjoint parts of a job, from 0. It is written `index/count`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Part {
    /// Which part it is.
    pub index: usize,
    /// How many parts there are.
    pub count: usize,
}

impl Default for Part {
    fn default() -> Self {
        Self { index: 0, count: 1 }
    }
}

impl Part {
    pub(crate) fn new(index: usize, count: usize) -> Result<Self> {
        if index >= count {
            let hint = "shards count from 0, so the first of four is 0/4 and the last 3/4";
            return Err(Error::wrong_call(format!("there is no shard {index}/{count}: {hint}")));
        }
        Ok(Self { index, count })
    }

    pub(crate) fn is_whole(self) -> bool {
        self.count == 1
    }

    /// Whether it has the item of this number, of those that are dealt in turn.
    pub(crate) fn owns(self, number: u64) -> bool {
        number % self.count as u64 == self.index as u64
    }

    /// Checks that `parts` make up one whole job.
    ///
    /// # Errors
    ///
    /// [`Error::WrongCall`] if one is missing, comes twice or is of another division.
    pub fn check_each_once(mut parts: Vec<Self>) -> Result<()> {
        parts.sort_unstable();
        let count = parts.first().map_or(1, |part| part.count);
        let is_missing = |part: &Self| parts.binary_search(part).is_err();
        let cause = if let Some(other) = parts.iter().find(|part| part.count != count) {
            format!("{} and {other} are parts of different divisions", parts[0])
        } else if let Some(pair) = parts.windows(2).find(|pair| pair[0] == pair[1]) {
            format!("{} is given twice", pair[0])
        } else if parts.is_empty() {
            "none is given".into()
        } else if let Some(part) = (0..count).map(|index| Self { index, count }).find(is_missing) {
            format!("{part} is missing")
        } else if parts.len() > count {
            format!("there is no shard {}", parts[count])
        } else {
            return Ok(());
        };
        Err(Error::wrong_call(format!("merging needs each shard once, but {cause}")))
    }
}

impl FromStr for Part {
    type Err = Error;

    fn from_str(written: &str) -> Result<Self> {
        let part = written.split_once('/').and_then(|(index, count)| {
            Some(Self { index: index.parse().ok()?, count: count.parse().ok()? })
        });
        part.ok_or_else(|| Error::wrong_call("expected two whole numbers, as in 0/4"))
    }
}

impl fmt::Display for Part {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.index, self.count)
    }
}
