//! The parse as a forest of positions, with cycle checks that do not walk to the root.
//!
//! Each position links to the one it copies, and holds a height that is greater than those of all
//! that copy from it. A new link from x to y closes a cycle only if x is above y, so the chain from
//! y is followed only while it is lower than x. Most positions have few below them, whatever their
//! depth, so a check takes a step or two.

use std::ops::Range;

use lzrr_core::{Position, Result, support};

const WHAT: &str = "the forest of references";

#[derive(Clone, Copy)]
struct Node<P> {
    /// A literal or a freed position links to itself.
    link: P,
    height: P,
}

pub(super) struct Forest<P> {
    nodes: Vec<Node<P>>,
    /// Each change since the last commit: the position and what it held.
    journal: Vec<(P, Node<P>)>,
    /// Chain steps taken since the heights were exact.
    pub steps: usize,
}

impl<P: Position> Forest<P> {
    /// From each position's link. They must not loop. The heights are yet to be computed.
    pub fn new(len: usize, links: impl Iterator<Item = usize>) -> Result<Self> {
        let mut nodes = support::with_capacity(len, WHAT)?;
        links.for_each(|link| nodes.push(Node { link: P::new(link), height: P::zero() }));
        Ok(Self { nodes, journal: Vec::new(), steps: 0 })
    }

    /// Links `range` to the positions from `source`, with no check. They must not loop.
    pub fn overwrite(&mut self, range: Range<usize>, source: usize) {
        for (link, node) in (source..).zip(&mut self.nodes[range]) {
            node.link = P::new(link);
        }
    }

    /// Makes the heights exact. Moves only ever raise them, which lengthens the checks.
    pub fn recompute_heights(&mut self) -> Result<()> {
        let mut unvisited_children: Vec<P> = support::zeroed(self.nodes.len(), WHAT)?;
        for (position, node) in self.nodes.iter_mut().enumerate() {
            node.height = P::zero();
            if node.link.get() != position {
                let count = &mut unvisited_children[node.link.get()];
                *count = *count + P::one();
            }
        }
        for first in 0..self.nodes.len() {
            // Positions not yet reached by the scan wait for it, which keeps access sequential.
            let mut position = first;
            while position <= first && unvisited_children[position].is_zero() {
                let Node { link, height } = self.nodes[position];
                if link.get() == position {
                    break;
                }
                position = link.get();
                self.nodes[position].height = self.nodes[position].height.max(height + P::one());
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

    /// `position` and those above it, up to the root.
    pub fn chain(&self, position: usize) -> impl Iterator<Item = usize> + '_ {
        std::iter::successors(Some(position), |&at| Some(self.link(at)).filter(|&link| link != at))
    }

    /// Whether a phrase starts at `position`, which is not the first.
    #[inline]
    pub fn starts_phrase(&self, position: usize) -> bool {
        let link = self.link(position);
        link == position || link != self.link(position - 1) + 1
    }

    /// Makes each position of `range` a root. Returns the mark at which their old links are kept.
    pub fn free(&mut self, range: Range<usize>) -> usize {
        let mark = self.mark();
        self.journal.extend(range.clone().zip(&mut self.nodes[range]).map(|(position, node)| {
            let freed = Node { link: P::new(position), height: node.height };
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
        let height = self.nodes[root].height;
        while self.nodes[from].height < height && self.link(from) != from {
            from = self.link(from);
            self.steps += 1;
        }
        from == root
    }

    /// Links the root `position` to `target`, unless that closes a cycle. If the heights have crept
    /// up to the width's limit, it refuses too, and asks for new ones by way of `steps`.
    #[inline]
    pub fn attach(&mut self, position: usize, target: usize) -> bool {
        if self.reaches(target, position) {
            return false;
        }
        let mark = self.mark();
        let (mut height, mut above) = (self.nodes[position].height, target);
        while self.nodes[above].height <= height {
            let node = self.nodes[above];
            let Some(raised) = height.checked_add(&P::one()) else {
                self.undo_to(mark);
                self.steps = usize::MAX / 2;
                return false;
            };
            height = raised;
            self.journal.push((P::new(above), node));
            self.nodes[above].height = height;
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
