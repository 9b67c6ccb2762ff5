//! Incremental cycle detection by levels, for [`Scheme`](crate::Scheme) and
//! [`Refine`](crate::Refine).
//!
//! Each position links to its source, and a literal is a root. Invariant: levels rise strictly along
//! links. A new link from the root x to y closes a cycle only if y's chain reaches x, so that chain
//! is followed only while its levels are below x's. Adding the link then raises levels along the
//! chain, and cutting a link changes no level.
//!
//! Either walk may take the whole chain. But a position's *exact* level is the length of the longest
//! chain that ends there, which for most positions is 0 or 1. Russo et al. (arXiv 2003.02336) use
//! link-cut trees instead.

use std::mem::replace;
use std::ops::Range;

use lzrr_core::{Control, Position, Result, support};

/// A pass over the text asks whether to stop once for this many positions.
const STRIDE: usize = 1 << 16;

/// A chain that is raised whole gets this many levels for each of its links.
const HEADROOM: usize = 16;

#[derive(Clone, Copy)]
struct Node<P> {
    /// A literal or a freed position links to itself.
    link: P,
    level: P,
}

pub(crate) struct Forest<P> {
    nodes: Vec<Node<P>>,
    /// Each change since the last commit: the position and what it held.
    journal: Vec<(P, Node<P>)>,
    /// The steps that [`reaches`](Self::reaches) and [`attach`](Self::attach) have taken along
    /// chains since the levels were exact. `Refine` limits a move by them, so what a seed gives
    /// depends on their number.
    pub steps: usize,
}

impl<P: Position> Forest<P> {
    /// `len` roots.
    pub fn new(len: usize) -> Result<Self> {
        let mut nodes = support::with_capacity(len, "the forest of references")?;
        nodes.extend((0..len).map(|position| Node { link: P::new(position), level: P::zero() }));
        Ok(Self { nodes, journal: Vec::new(), steps: 0 })
    }

    /// Links `range` to the positions from `source`, with no check. They must form no cycle, and
    /// the levels must be recomputed afterwards.
    pub fn overwrite(&mut self, range: Range<usize>, source: usize) {
        for (link, node) in (source..).zip(&mut self.nodes[range]) {
            node.link = P::new(link);
        }
    }

    /// Makes each position of `range` a root, without an entry in the journal.
    pub fn cut(&mut self, range: Range<usize>) {
        self.overwrite(range.clone(), range.start);
    }

    /// Sets each level to `spacing` times the exact one, by a topological sort in O(n) time and no
    /// extra memory. If `control` stops it, the links may still be read, but no longer changed.
    pub fn recompute_levels(&mut self, spacing: usize, control: &Control) -> Result<()> {
        let (nodes, strict, mut visits) = (&mut self.nodes[..], control.strict(), 0usize);
        let mut go_on = || {
            visits += 1;
            if visits % STRIDE == 1 { strict.check() } else { Ok(()) }
        };
        // Until a position has its level, that field counts its children that have none. When the
        // count is 0, it holds the next position in the list of those that are ready.
        nodes.iter_mut().for_each(|node| node.level = P::zero());
        for position in 0..nodes.len() {
            go_on()?;
            let link = nodes[position].link.get();
            nodes[link].level = nodes[link].level + P::new(usize::from(link != position));
        }
        let end_of_list = P::new(nodes.len());
        let (mut ready, mut level) = (end_of_list, 0);
        for (position, node) in nodes.iter_mut().enumerate().filter(|it| it.1.level.is_zero()) {
            node.level = replace(&mut ready, P::new(position));
        }
        while ready != end_of_list {
            let mut next = replace(&mut ready, end_of_list);
            while next != end_of_list {
                go_on()?;
                let (position, link) = (next, nodes[next.get()].link);
                next = replace(&mut nodes[position.get()].level, P::new(level));
                if link != position {
                    let count = &mut nodes[link.get()].level;
                    *count =
                        if count.is_one() { replace(&mut ready, link) } else { *count - P::one() };
                }
            }
            level += spacing;
        }
        self.steps = 0;
        Ok(())
    }

    #[inline]
    pub fn level(&self, position: usize) -> usize {
        self.nodes[position].level.get()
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
            (freed.link, replace(node, freed))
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

    /// Links the root `position` to `target`, unless that closes a cycle. Unlike
    /// [`attach`](Self::attach), it keeps no journal, and leaves room for later links.
    #[inline]
    pub fn attach_with_headroom(&mut self, position: usize, target: usize) -> bool {
        let is_valid = self.level(target) > self.level(position) || self.lift(target, position);
        if is_valid {
            self.nodes[position].link = P::new(target);
        }
        is_valid
    }

    /// Raises the chain from `target` above the root `position`, unless it ends there.
    ///
    /// In a run, a chain grows at its lower end one link at a time, and raising it by the least
    /// amount each time would take quadratic time. So this goes on until there is about twice the
    /// room that the raised levels need, and leaves half of that room free below them. A chain that
    /// is raised whole gets more room still.
    fn lift(&mut self, target: usize, position: usize) -> bool {
        // The first `count` positions of the chain must rise, and the last of them may reach `top`.
        let (floor, mut count, mut above) = (self.level(position), 0, target);
        let top = loop {
            if above == position {
                return false;
            }
            count += 1;
            if self.link(above) == above {
                break P::MAX_LEN.min(floor + 1 + HEADROOM * (count - 1));
            }
            above = self.link(above);
            if self.level(above) >= floor + 2 * count {
                break self.level(above) - 1;
            }
        };
        if top < floor + count {
            // The levels have outgrown their type. Exact ones are less than the text's length.
            self.recompute_levels(1, &Control::new()).expect("nothing stops a new control");
            return self.attach_with_headroom(position, target);
        }
        let spacing = if count == 1 { 0 } else { ((top - floor) / (2 * count)).max(1) };
        above = target;
        for below_top in (0..count).rev() {
            self.nodes[above].level = P::new(top - below_top * spacing);
            above = self.link(above);
        }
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
