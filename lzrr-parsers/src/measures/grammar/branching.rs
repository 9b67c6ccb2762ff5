//! Branch and bound over the leaves of a grammar's tree, which settles tiny texts at once.

use std::ops::Range;

use lzrr_core::Control;

use super::repeats::Repeats;

/// Bounds on the fewest leaves.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Leaves {
    pub lower: usize,
    pub upper: usize,
}

/// Tries leaves from the left, longest first, for at most `steps` steps.
pub(super) fn fewest_leaves(repeats: &Repeats, steps: u64, control: &Control) -> Leaves {
    let len = repeats.text_len();
    let mut still_needed = vec![0; len + 1];
    for at in (0..len).rev() {
        let longest = repeats.longest_earlier(at).max(1);
        still_needed[at] = 1 + still_needed[at + 1..=at + longest].iter().min().unwrap_or(&0);
    }
    let lower = still_needed[0];
    let is_cut = vec![false; len + 1];
    let mut search = BranchAndBound {
        repeats,
        control,
        still_needed,
        is_cut,
        nodes: Vec::new(),
        best: len,
        steps,
    };
    search.extend(0, 0);
    Leaves { lower: if search.steps > 0 { search.best } else { lower }, upper: search.best }
}

struct BranchAndBound<'a> {
    repeats: &'a Repeats,
    control: &'a Control,
    /// The bound: the leaves needed from each position on, if a leaf could repeat any earlier stretch.
    still_needed: Vec<usize>,
    is_cut: Vec<bool>,
    /// The stretches that the leaves so far repeat. No two cross.
    nodes: Vec<Range<usize>>,
    best: usize,
    /// The steps left. It is 0 once the search is cut short.
    steps: u64,
}

impl BranchAndBound<'_> {
    /// Goes on from `leaves` leaves that end at `at`.
    fn extend(&mut self, at: usize, leaves: usize) {
        if self.steps == 0 || leaves + self.still_needed[at] >= self.best {
            return;
        }
        if at == self.repeats.text_len() {
            self.best = leaves;
            return;
        }
        self.steps -= 1;
        if self.steps % 1024 == 1 && self.control.should_stop() {
            self.steps = 0;
        }
        self.is_cut[at] = true;
        for len in (2..=self.repeats.longest_earlier(at)).rev() {
            if self.steps > 0 && leaves + 1 + self.still_needed[at + len] < self.best {
                self.repeat(at, len, leaves);
            }
        }
        self.extend(at + 1, leaves + 1);
        self.is_cut[at] = false;
    }

    /// Goes on with each way to make `len` symbols from `at` one leaf.
    fn repeat(&mut self, at: usize, len: usize, leaves: usize) {
        let sources = || self.repeats.earlier(at, len).map(move |start| start..start + len);
        // Reusing a node adds no constraint, so no other source can do better.
        if sources().any(|source| self.nodes.contains(&source)) {
            return self.extend(at + len, leaves + 1);
        }
        for source in sources() {
            let is_aligned = self.is_cut[source.start] && self.is_cut[source.end];
            if is_aligned && !self.nodes.iter().any(|node| cross(node, &source)) {
                self.nodes.push(source);
                self.extend(at + len, leaves + 1);
                self.nodes.pop();
            }
        }
    }
}

/// Whether the two overlap, with neither inside the other.
fn cross(one: &Range<usize>, other: &Range<usize>) -> bool {
    let (left, right) = if one.start < other.start { (one, other) } else { (other, one) };
    left.start < right.start && right.start < left.end && left.end < right.end
}
