//! Sorting and searching items by text position.

use super::{prefetch, with_capacity};
use crate::Result;

/// Finds, among items sorted by position, the last one at or before a given position.
///
/// It takes about half a word for each item, and constant time where they are evenly spread.
#[derive(Clone, Debug)]
pub struct Directory {
    shift: u32,
    /// For each bucket of positions, how many items lie before it.
    before: Vec<usize>,
}

impl Directory {
    /// The directory of `items`, whose positions ascend and are at most `limit`.
    pub fn new<T>(items: &[T], limit: usize, position: impl Fn(&T) -> usize) -> Self {
        let shift = (limit / (items.len() / 4 + 1)).max(1).ilog2();
        Self { shift, before: count_before(items, limit, shift, position) }
    }

    /// The index of the last item at or before `target`. There must be one, and `items` and
    /// `position` must be those given to [`new`](Self::new).
    #[inline]
    pub fn find<T>(&self, items: &[T], target: usize, position: impl Fn(&T) -> usize) -> usize {
        let bucket = target >> self.shift;
        let (low, high) = (self.before[bucket], self.before[bucket + 1]);
        low + items[low..high].partition_point(|item| position(item) <= target) - 1
    }

    /// A hint that [`find`](Self::find) will soon be asked for `target`.
    #[inline]
    pub fn prefetch<T>(&self, items: &[T], target: usize) {
        let bucket = target >> self.shift;
        prefetch(items, self.before[bucket].midpoint(self.before[bucket + 1]));
    }
}

fn count_before<T>(
    items: &[T],
    limit: usize,
    shift: u32,
    position: impl Fn(&T) -> usize,
) -> Vec<usize> {
    let mut before = vec![0; (limit >> shift) + 2];
    for item in items {
        before[(position(item) >> shift) + 1] += 1;
    }
    for bucket in 1..before.len() {
        before[bucket] += before[bucket - 1];
    }
    before
}

/// Sorts items with distinct positions, each at most `limit`, in O(`limit`) time.
///
/// # Errors
///
/// If a second copy of the items cannot fit in memory.
pub fn sort_by_position<T: Copy>(
    mut items: Vec<T>,
    limit: usize,
    position: impl Fn(&T) -> usize,
) -> Result<Vec<T>> {
    // A bucket holds a bounded number of items, so sorting each by comparison is still linear.
    const BUCKET_BITS: u32 = 12;
    if limit >> BUCKET_BITS == 0 {
        items.sort_unstable_by_key(position);
        return Ok(items);
    }
    let mut ends = count_before(&items, limit, BUCKET_BITS, &position);
    let mut sorted = with_capacity(items.len(), "sorting by position")?;
    sorted.extend_from_slice(&items);
    for item in items {
        let end = &mut ends[position(&item) >> BUCKET_BITS];
        sorted[*end] = item;
        *end += 1;
    }
    let mut start = 0;
    for end in ends {
        sorted[start..end].sort_unstable_by_key(&position);
        start = end;
    }
    Ok(sorted)
}
