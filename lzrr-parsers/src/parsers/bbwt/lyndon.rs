//! Lyndon factors, by Duval's algorithm, in O(n) time and no memory.
//!
//! A Lyndon word is smaller than all of its other rotations. Every text is, in just one way, a
//! sequence of Lyndon words that never increase: `banana` is `b an an a`.

use std::cmp::Ordering;

/// The length of the first Lyndon factor of the `len` symbols `symbol(0)`, `symbol(1)`, …, and how
/// many times in a row it occurs. `len` is at least 1.
pub(super) fn first_factor<S: Ord>(len: usize, symbol: impl Fn(usize) -> S) -> (usize, usize) {
    // The symbols read so far repeat a Lyndon word of length `period`, the last time maybe in part.
    let (mut period, mut read) = (1, 1);
    while read < len {
        match symbol(read).cmp(&symbol(read - period)) {
            Ordering::Less => break,
            Ordering::Equal => {}
            Ordering::Greater => period = read + 1,
        }
        read += 1;
    }
    (period, read / period)
}

/// The Lyndon word of which the least rotation of `text` is a power: `ab` for `baba`.
pub(crate) fn root<S: Ord + Copy>(text: &[S]) -> impl ExactSizeIterator<Item = S> {
    // It is the last Lyndon factor of the doubled text that starts in the first half.
    let len = text.len();
    let doubled = move |at: usize| text[if at < len { at } else { at - len }];
    let (mut start, mut last) = (0, 0..0);
    while start < len {
        let (period, repeats) = first_factor(2 * len - start, |at| doubled(start + at));
        last = start..start + period;
        start += period * repeats;
    }
    last.map(doubled)
}
