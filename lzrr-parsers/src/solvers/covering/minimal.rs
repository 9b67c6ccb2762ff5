//! The minimal substrings, by a bottom-up walk of the suffix tree in O(n) steps.
//!
//! A substring aXb is minimal if it occurs less often than both aX and Xb. It is rarer than aX if aX
//! is a node of the suffix tree. It is rarer than Xb if Xb also occurs after a symbol other than a.
//! Then, among the suffixes that start with Xb, one that follows an a is next in sorted order to one
//! that does not. Such neighbours meet only at the ends of the BWT's runs, so those are noted first.
//!
//! In `abcabdbc`, `abc` is minimal: `ab` also occurs at 3, and `bc` at 6. `cab` is not, since `ca`
//! occurs nowhere else.

use lzrr_core::internal::sorted_suffixes;
use lzrr_core::{Control, Result, SuffixIndex, support};

use super::rows::{NO_ROW, Rows, Sites, Substring, WHAT};
use crate::interruptible::interruptible;

/// Suffixes are read this many at a time, which lets their cache misses overlap.
const BATCH: usize = 4096;

/// The minimal substrings of the indexed text, which has fewer than 2³² symbols, or `None` if
/// `control` stops the work.
pub(super) fn substrings<I: SuffixIndex>(
    index: &I,
    sites: Sites,
    control: &Control,
) -> Result<Option<Rows>> {
    let mut walk = Walk::new(index.len(), sites)?;
    // If this ends early, so does the loop after it.
    for run in interruptible(index.phi_runs(), control) {
        walk.note_neighbours(run.start, run.source, run.lcp);
    }
    let (mut sorted, mut batch) = (sorted_suffixes(index).peekable(), Vec::new());
    while sorted.peek().is_some() {
        if control.should_stop() {
            return Ok(None);
        }
        batch.clear();
        while let Some((start, _)) = sorted.next_if(|_| batch.len() < BATCH) {
            let lcp = sorted.peek().map_or(0, |&(_, lcp)| lcp as u32);
            batch.push(Suffix { start: start as u32, lcp, reach: 0 });
        }
        walk.visit(&mut batch)?;
    }
    Ok(Some(walk.rows))
}

struct Suffix {
    start: u32,
    /// Its lcp with the next suffix in sorted order.
    lcp: u32,
    /// If this suffix is aY: the greatest lcp of Y with a neighbour that does not follow an a.
    reach: u32,
}

/// A node of the suffix tree, with what has been seen below it so far.
#[derive(Clone, Copy, Default)]
struct Node {
    depth: u32,
    /// The leftmost occurrence.
    start: u32,
    /// The greatest [`Suffix::reach`].
    reach: u32,
    /// Where its share of [`Walk::loose_positions`] and of [`Walk::loose_rows`] begins.
    first_position: u32,
    first_row: u32,
}

impl Node {
    fn absorb(&mut self, later: Self) {
        self.start = self.start.min(later.start);
        self.reach = self.reach.max(later.reach);
    }
}

/// Closes the suffix tree's nodes bottom up, so each row comes before the rows that are its prefixes.
struct Walk {
    /// To save an array, a position's entry of `longest` holds its [`Suffix::reach`] until the walk
    /// gets there.
    rows: Rows,
    /// The nodes above the current suffix. The root stands for all that are too short to be rows.
    open: Vec<Node>,
    /// Visited positions that start no row yet, and rows that have no prefix yet.
    loose_positions: Vec<u32>,
    loose_rows: Vec<u32>,
}

impl Walk {
    fn new(text_len: usize, sites: Sites) -> Result<Self> {
        let root = Node { depth: sites.skipped() as u32, ..Node::default() };
        let rows = Rows::none(text_len, sites)?;
        Ok(Self { rows, open: vec![root], loose_positions: Vec::new(), loose_rows: Vec::new() })
    }

    /// Records two neighbouring suffixes that follow different symbols.
    fn note_neighbours(&mut self, one: usize, other: usize, lcp: usize) {
        for before in [one, other].into_iter().filter_map(|start| start.checked_sub(1)) {
            self.rows.longest[before] = self.rows.longest[before].max(lcp as u32);
        }
    }

    fn visit(&mut self, batch: &mut [Suffix]) -> Result<()> {
        for suffix in &mut *batch {
            suffix.reach = std::mem::replace(&mut self.rows.longest[suffix.start as usize], NO_ROW);
        }
        for &mut Suffix { start, lcp, reach } in batch {
            let leaf = Node {
                depth: self.rows.longest.len() as u32 - start,
                start,
                reach,
                first_position: self.loose_positions.len() as u32,
                first_row: self.loose_rows.len() as u32,
            };
            support::push(&mut self.loose_positions, start, WHAT)?;
            self.close(leaf, lcp.max(self.open[0].depth))?;
        }
        Ok(())
    }

    /// Closes `node` and every open node deeper than `lcp`.
    fn close(&mut self, mut node: Node, lcp: u32) -> Result<()> {
        while let Some(mut parent) = self.open.pop_if(|parent| parent.depth > lcp) {
            self.add_if_minimal(node, parent.depth)?;
            parent.absorb(node);
            node = parent;
        }
        self.add_if_minimal(node, lcp)?;
        match self.open.last_mut() {
            Some(parent) if parent.depth == lcp => parent.absorb(node),
            _ => support::push(&mut self.open, Node { depth: lcp, ..node }, WHAT)?,
        }
        Ok(())
    }

    #[inline]
    fn add_if_minimal(&mut self, node: Node, parent_depth: u32) -> Result<()> {
        let is_minimal = node.reach >= parent_depth || parent_depth == self.open[0].depth;
        if !is_minimal || node.depth <= parent_depth {
            return Ok(());
        }
        let Rows { substrings, longest, .. } = &mut self.rows;
        let row = substrings.len() as u32;
        for position in self.loose_positions.drain(node.first_position as usize..) {
            longest[position as usize] = row;
        }
        for longer in self.loose_rows.drain(node.first_row as usize..) {
            substrings[longer as usize].prefix = row;
        }
        let substring = Substring { start: node.start, len: parent_depth + 1, prefix: NO_ROW };
        support::push(substrings, substring, WHAT)?;
        support::push(&mut self.loose_rows, row, WHAT)
    }
}
