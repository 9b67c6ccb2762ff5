//! Incremental cycle detection by levels, on the forest in which each position links to its source.
//!
//! Invariant: levels rise strictly along links. A new link from x to y closes a cycle only if y's
//! chain reaches x, so that chain is followed only while its levels are below x's. Adding the link
//! then raises levels along it as far as needed. Either takes O(chain) steps at worst. But an exact
//! level is the length of the longest chain that ends at the position, which for most is 0 or 1.

use std::ops::Range;

use lzrr_core::{Control, Position, Result, support};

const WHAT: &str = "the forest of references";

/// A pass over the text asks whether to stop once for this many positions.
const STRIDE: usize = 1 << 16;

#[derive(Clone, Copy)]
struct Node<P> {
    /// A literal or a freed position links to itself.
    link: P,
    level: P,
}

pub(super) struct Forest<P> {
    nodes: Vec<Node<P>>,
    /// Each change since the last commit: the position and what it held.
    journal: Vec<(P, Node<P>)>,
    /// Chain steps taken since the levels were exact.
    pub steps: usize,
}

impl<P: Position> Forest<P> {
    /// From each position's link. They must form no cycle. The levels are yet to be computed.
    pub fn new(len: usize, links: impl Iterator<Item = usize>) -> Result<Self> {
        let mut nodes = support::with_capacity(len, WHAT)?;
        links.for_each(|link| nodes.push(Node { link: P::new(link), level: P::zero() }));
        Ok(Self { nodes, journal: Vec::new(), steps: 0 })
    }

    /// Links `range` to the positions from `source`, with no check. They must form no cycle.
    pub fn overwrite(&mut self, range: Range<usize>, source: usize) {
        for (link, node) in (source..).zip(&mut self.nodes[range]) {
            node.link = P::new(link);
        }
    }

    /// Makes the levels exact, by a topological sort in O(n) time. If `control` stops it, the links
    /// may still be read, but no longer changed.
    pub fn recompute_levels(&mut self, control: &Control) -> Result<()> {
        let strict = control.strict();
        let go_on = |at: usize| if at.is_multiple_of(STRIDE) { strict.check() } else { Ok(()) };
        let mut unvisited_children: Vec<P> = support::zeroed(self.nodes.len(), WHAT)?;
        for (position, node) in self.nodes.iter_mut().enumerate() {
            go_on(position)?;
            node.level = P::zero();
            if node.link.get() != position {
                let count = &mut unvisited_children[node.link.get()];
                *count = *count + P::one();
            }
        }
        for first in 0..self.nodes.len() {
            go_on(first)?;
            // A chain is left at a position that the scan has yet to reach, for fewer cache misses.
            let mut position = first;
            while position <= first && unvisited_children[position].is_zero() {
                let Node { link, level } = self.nodes[position];
                if link.get() == position {
                    break;
                }
                position = link.get();
                self.nodes[position].level = self.nodes[position].level.max(level + P::one());
                unvisited_children[position] = unvisited_children[position] - P::one();
            }
        }
        self.steps = 0;
        Ok(())
    }

    #[inline]
    pub fn link(&self, position: usize) -> usize {
        self.nodes[position].link.get()
    }

    /// The chain from `position` to its root.
    pub fn chain(&self, position: usize) -> impl Iterator<Item = usize> + '_ {
        std::iter::successors(Some(position), |&at| Some(self.link(at)).filter(|&link| link != at))
    }

    /// Whether a phrase starts at `position`, which is not the first.
    #[inline]
    pub fn starts_phrase(&self, position: usize) -> bool {
        let link = self.link(position);
        link == position || link != self.link(position - 1) + 1
    }

    /// Makes each position of `range` a root. Returns where the journal keeps their old links.
    pub fn free(&mut self, range: Range<usize>) -> usize {
        let mark = self.mark();
        self.journal.extend(range.clone().zip(&mut self.nodes[range]).map(|(position, node)| {
            let freed = Node { link: P::new(position), level: node.level };
            (freed.link, std::mem::replace(node, freed))
        }));
        mark
    }

    /// The link that the change at `mark` replaced.
    #[inline]
    pub fn old_link(&self, mark: usize) -> usize {
        self.journal[mark].1.link.get()
    }

    /// Whether the chain from `from` reaches the root `root`.
    #[inline]
    pub fn reaches(&mut self, mut from: usize, root: usize) -> bool {
        let level = self.nodes[root].level;
        while self.nodes[from].level < level && self.link(from) != from {
            from = self.link(from);
            self.steps += 1;
        }
        from == root
    }

    /// Links the root `position` to `target`, unless that closes a cycle. It also refuses if a
    /// level would overflow, and then sets `steps` so high that the levels are recomputed.
    #[inline]
    pub fn attach(&mut self, position: usize, target: usize) -> bool {
        if self.reaches(target, position) {
            return false;
        }
        let mark = self.mark();
        let (mut level, mut above) = (self.nodes[position].level, target);
        while self.nodes[above].level <= level {
            let node = self.nodes[above];
            let Some(raised) = level.checked_add(&P::one()) else {
                self.undo_to(mark);
                self.steps = usize::MAX / 2;
                return false;
            };
            level = raised;
            self.journal.push((P::new(above), node));
            self.nodes[above].level = level;
            self.steps += 1;
            if node.link.get() == above {
                break;
            }
            above = node.link.get();
        }
        self.journal.push((P::new(position), self.nodes[position]));
        self.nodes[position].link = P::new(target);
        true
    }

    #[inline]
    pub fn mark(&self) -> usize {
        self.journal.len()
    }

    #[inline]
    pub fn undo_to(&mut self, mark: usize) {
        for (position, node) in self.journal.drain(mark..).rev() {
            self.nodes[position.get()] = node;
        }
    }

    pub fn commit(&mut self) {
        self.journal.clear();
    }
}
