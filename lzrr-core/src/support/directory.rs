//! Sorting and searching items by text position.

use super::{prefetch, with_capacity};
use crate::Result;
use crate::threads::Threads;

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
pub fn sort_by_position<T: Copy + Send + Sync>(
    mut items: Vec<T>,
    limit: usize,
    position: impl Fn(&T) -> usize + Sync,
    threads: &Threads,
) -> Result<Vec<T>> {
    // A bucket holds a bounded number of items, so sorting each by comparison is still linear.
    const BUCKET_BITS: u32 = 12;
    if limit >> BUCKET_BITS == 0 {
        items.sort_unstable_by_key(&position);
        return Ok(items);
    }
    let before = count_before(&items, limit, BUCKET_BITS, &position);
    let mut sorted = with_capacity(items.len(), "sorting by position")?;
    sorted.extend_from_slice(&items);
    // Each thread reads all the items, and takes those of its own share of the buckets.
    let (mut rest, mut first) = (&mut sorted[..], 0);
    let shares = (1..=threads.count()).map(|share| {
        let end = before.partition_point(|&it| it <= items.len() * share / threads.count()) - 1;
        let slots = rest.split_off_mut(..before[end] - before[first]).unwrap_or_default();
        (std::mem::replace(&mut first, end)..end, slots)
    });
    threads.map(shares, |(buckets, slots)| {
        let mut ends =
            Vec::from_iter(before[buckets.clone()].iter().map(|it| it - before[buckets.start]));
        for item in &items {
            if let Some(end) =
                ends.get_mut((position(item) >> BUCKET_BITS).wrapping_sub(buckets.start))
            {
                slots[*end] = *item;
                *end += 1;
            }
        }
        let mut start = 0;
        for end in ends {
            slots[start..end].sort_unstable_by_key(&position);
            start = end;
        }
    });
    Ok(sorted)
}
