//! The way out of a copy that may overlap its source.

use std::ops::Range;

/// The first position outside a copy on the chain from a position inside it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Exit {
    /// That position.
    pub target: usize,
    /// The same shift holds for this many positions to the left.
    pub before: usize,
    /// And for this many from the position on.
    pub after: usize,
}

impl Exit {
    /// The exit from `position` of the `copy` whose first symbol comes from `source`.
    ///
    /// A copy at distance d has period d, and all its chains end in the d positions next to it. If
    /// 10..20 copies from 7, then 14 leads by 11 to 8, and 13..16 lead likewise to 7..10.
    #[inline(always)]
    pub fn of(copy: Range<usize>, source: usize, position: usize) -> Self {
        let (before, after) = (position - copy.start, copy.end - position);
        let period = copy.start.abs_diff(source);
        if period >= before + after || period == 0 {
            Self { target: source + before, before, after }
        } else if source < copy.start {
            let phase = before % period;
            Self { target: source + phase, before: phase, after: after.min(period - phase) }
        } else {
            let phase = period - 1 - (after - 1) % period;
            Self { target: copy.end + phase, before: before.min(phase), after: period - phase }
        }
    }

    /// This way and then `next`, for the positions that both hold for.
    #[inline(always)]
    pub fn then(self, next: Self) -> Self {
        Self { before: self.before.min(next.before), after: self.after.min(next.after), ..next }
    }
}
