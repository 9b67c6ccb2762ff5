//! Checking for a cancellation in a loop whose steps are too short to check each one.

use lzrr_core::Control;

/// The steps between two checks.
const STRIDE: usize = 1 << 12;

/// The `items`, which end early if `control` is cancelled. So the caller must call
/// [`Control::check`] before it trusts what it made of them.
pub(crate) fn interruptible<T>(
    items: impl Iterator<Item = T>,
    control: &Control,
) -> impl Iterator<Item = T> {
    let goes_on = |done: usize| done % STRIDE < STRIDE - 1 || control.check().is_ok();
    items.enumerate().map_while(move |(done, item)| goes_on(done).then_some(item))
}
