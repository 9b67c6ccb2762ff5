//! The number of distinct substrings of each length, from the runs of PLCP.

use std::fmt;

use lzrr_core::{Control, PhiRun, Result, SuffixIndex};
use rustc_hash::FxHashMap;

use crate::interruptible::interruptible;

/// δ as an exact fraction, `substrings / k`. It is 0 / 1 for the empty text.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Delta {
    /// The number of distinct substrings of length `k`.
    pub substrings: usize,
    /// The shortest length at which the ratio is greatest.
    pub k: usize,
}

impl Delta {
    /// δ, to the nearest `f64`.
    pub fn value(self) -> f64 {
        self.substrings as f64 / self.k as f64
    }

    /// ⌊δ⌋.
    pub fn floor(self) -> usize {
        self.substrings / self.k
    }

    /// ⌈δ⌉.
    pub fn ceil(self) -> usize {
        self.substrings.div_ceil(self.k)
    }

    fn exceeds(self, other: Self) -> bool {
        self.substrings as u128 * other.k as u128 > other.substrings as u128 * self.k as u128
    }
}

impl fmt::Display for Delta {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}/{}", self.substrings, self.k)
    }
}

/// d(k), the number of distinct substrings of length k, at the corners of its graph.
///
/// d(k + 1) − d(k) is one less than the number of PLCP values equal to k, so d is linear between
/// the lengths at which a run of PLCP starts or ends: the corners. A ratio of two linear functions
/// is monotone, so δ and the lower bound are both reached at a corner. O(r log r) time.
pub struct Complexity {
    /// By increasing k, from 1. The lengths 1 and 2 are always among them.
    corners: Vec<Delta>,
    text_len: usize,
    /// r.
    pub bwt_runs: usize,
}

impl Complexity {
    /// That of the indexed text.
    pub fn of<I: SuffixIndex>(index: &I) -> Self {
        Self::of_runs(index.phi_runs(), index.len())
    }

    /// The same, unless `control` is cancelled.
    pub fn with<I: SuffixIndex>(index: &I, control: &Control) -> Result<Self> {
        let complexity = Self::of_runs(interruptible(index.phi_runs(), control), index.len());
        control.check().map(|()| complexity)
    }

    fn of_runs(runs: impl Iterator<Item = PhiRun>, text_len: usize) -> Self {
        let mut slope_changes: FxHashMap<usize, isize> = [(1, 0), (2, 0)].into_iter().collect();
        let mut bwt_runs = 1;
        for run in runs {
            *slope_changes.entry(run.lcp + 1 - run.len).or_default() += 1;
            *slope_changes.entry(run.lcp + 1).or_default() -= 1;
            bwt_runs += 1;
        }
        let mut slope_changes: Vec<_> = slope_changes.into_iter().collect();
        slope_changes.sort_unstable();
        let (mut last, mut slope) = (Delta { substrings: 1, k: 0 }, -1);
        let mut corners = Vec::new();
        for (k, change) in slope_changes {
            let substrings =
                last.substrings.saturating_add_signed(slope * (k - last.k).cast_signed());
            (last, slope) = (Delta { substrings, k }, slope + change);
            corners.extend((k > 0).then_some(last));
        }
        Self { corners, text_len, bwt_runs }
    }

    fn sigma(&self) -> usize {
        self.corners[0].substrings
    }

    /// δ.
    pub fn delta(&self) -> Delta {
        self.corners
            .iter()
            .fold(self.corners[0], |best, &next| if next.exceeds(best) { next } else { best })
    }

    /// The bound from counting substrings that [`lower_bound`](super::lower_bound) explains.
    pub fn lower_bound(&self) -> usize {
        let sigma = self.sigma();
        let copies =
            |corner: &Delta| (corner.substrings + 1).saturating_sub(sigma).div_ceil(corner.k - 1);
        let lengths = self.corners[1..].iter().filter(|corner| corner.k <= self.text_len);
        let least_copies = lengths.map(copies).fold(usize::from(self.text_len > sigma), usize::max);
        self.delta().ceil().max(sigma + least_copies)
    }
}
