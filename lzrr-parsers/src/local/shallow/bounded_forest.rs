//! A parse of the residual text as a forest, which stays within its height through every change.
//!
//! Each position links to the one that it hops to, and a literal to itself. Invariant: loads rise
//! strictly along links and never pass the limit. That rules out both long chains and cycles, and
//! a link is checked or made in at most `limit` steps. At limit 2, with links 5 → 3 → 0 and so loads
//! 0, 1, 2, position 3 may link to any literal but to no copy, which would lift a load to 3.

use std::ops::Range;

use lzrr_core::{Control, Match, Result, support};

use super::residual::Copies;

/// The height of a position that nothing may copy from yet.
const UNPARSED: u8 = u8::MAX;

#[derive(Clone, Copy)]
pub(super) struct Node {
    link: u32,
    /// The height when the node last changed. It may be stale, so it only guides the choice of sources.
    pub height: u8,
    pub load: u8,
    is_start: bool,
}

pub(super) struct BoundedForest {
    /// One for each position, and a last one that ends the last phrase.
    nodes: Vec<Node>,
    pub limit: u8,
    /// The number of phrases.
    pub size: usize,
    /// What [`settle`](Self::settle) may restore, since [`begin`](Self::begin).
    journal: Option<Vec<(usize, Node)>>,
}

/// Where the positions of a copy at `start` hop to: over and over, if it overlaps its `source`.
pub(super) fn hops(start: usize, source: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(source), move |at| {
        Some(if at + 1 == start { source } else { at + 1 })
    })
}

impl BoundedForest {
    /// All literals, with these loads, and unparsed.
    pub fn new(loads: impl ExactSizeIterator<Item = u8>, limit: u8) -> Result<Self> {
        let size = loads.len();
        let mut nodes = support::with_capacity(size + 1, "the residual text's links")?;
        let literal = |(load, link)| Node { link, height: UNPARSED, load, is_start: true };
        nodes.extend(loads.chain([0]).zip(0..=u32::MAX).map(literal));
        Ok(Self { nodes, limit, size, journal: None })
    }

    #[inline]
    pub fn node(&self, position: usize) -> Node {
        self.nodes[position]
    }

    #[inline]
    pub fn link(&self, position: usize) -> usize {
        self.nodes[position].link as usize
    }

    #[inline]
    pub fn prefetch(&self, position: usize) {
        support::prefetch(&self.nodes, position);
    }

    pub fn phrase_start(&self, position: usize) -> usize {
        self.nodes[..=position].iter().rposition(|node| node.is_start).unwrap_or(0)
    }

    pub fn phrase_end(&self, position: usize) -> usize {
        position + 1 + self.nodes[position + 1..].iter().take_while(|node| !node.is_start).count()
    }

    /// Whether both ends of the phrase at `position` are within `reach`. It takes O(`reach`) time.
    pub fn has_starts_within(&self, position: usize, reach: usize) -> bool {
        let (before, after) = self.nodes.split_at(position + 1);
        before.iter().rev().take(reach).any(|node| node.is_start)
            && (after.is_empty() || after.iter().take(reach).any(|node| node.is_start))
    }

    /// Whether the load of `position` lets it be anything but a literal.
    pub fn can_copy(&self, position: usize) -> bool {
        self.nodes[position].load < self.limit
    }

    /// Whether `position` can hop to `source`. The chain is followed only until a load is high enough.
    #[inline]
    pub fn can_link(&self, position: usize, mut source: usize) -> bool {
        let mut load = self.nodes[position].load + 1;
        while self.nodes[source].load < load {
            if load > self.limit || source == position {
                return false;
            }
            if self.link(source) == source {
                break;
            }
            (source, load) = (self.link(source), load + 1);
        }
        true
    }

    /// Makes a phrase of as much of `copy` as fits at `start`, where a phrase starts, or else a
    /// literal, and returns its end. A copy from the right must not overlap itself.
    pub fn place(&mut self, start: usize, copy: Match) -> usize {
        let mut end = start;
        for source in hops(start, copy.source).take(copy.len) {
            if copy.len == 1 || !self.can_link(end, source) {
                break;
            }
            self.set_link(end, source);
            self.set_start(end, end == start);
            end += 1;
        }
        if end <= start + 1 {
            end = start + 1;
            self.set_literal(start);
        }
        self.cut(end);
        end
    }

    /// Gives the phrase at `start` the position before it, if that can be done. The phrase must not
    /// come to overlap its source.
    pub fn grow_leftward(&mut self, start: usize) -> bool {
        let source = self.link(start) - 1;
        let is_possible = self.can_link(start - 1, source);
        if is_possible {
            self.set_link(start - 1, source);
            self.set_start(start, false);
            self.cut_before(start - 1);
        }
        is_possible
    }

    /// Turns `range` into literals.
    pub fn free(&mut self, range: Range<usize>) {
        self.cut_before(range.start);
        for position in range.clone() {
            self.set_literal(position);
        }
        self.cut(range.end);
    }

    /// Ends the phrase before `position` there.
    fn cut_before(&mut self, position: usize) {
        if !self.nodes[position].is_start && self.nodes[position - 1].is_start {
            self.set_literal(position - 1);
        }
        self.set_start(position, true);
    }

    /// Starts a phrase at `position`. If the phrase that is cut overlaps its source, its rest
    /// becomes a phrase for each period, since one phrase would hop to other places.
    fn cut(&mut self, position: usize) {
        if self.nodes[position].is_start {
            return;
        }
        self.set_start(position, true);
        let end = self.phrase_end(position);
        let mut lap = position;
        for next in position + 1..=end {
            if next == end || self.link(next) != self.link(next - 1) + 1 {
                if next - lap == 1 {
                    self.set_literal(lap);
                }
                self.set_start(next, true);
                lap = next;
            }
        }
    }

    #[inline]
    fn set_link(&mut self, position: usize, source: usize) {
        let height = self.nodes[source].height.saturating_add(1).min(self.limit);
        let node = self.edit(position);
        (node.link, node.height) = (source as u32, height);
        self.pass_load_down(position);
    }

    #[inline]
    fn pass_load_down(&mut self, mut position: usize) {
        loop {
            let (source, load) = (self.link(position), self.nodes[position].load);
            if source == position || self.nodes[source].load > load {
                return;
            }
            self.edit(source).load = load + 1;
            position = source;
        }
    }

    fn set_literal(&mut self, position: usize) {
        self.set_start(position, true);
        let node = self.edit(position);
        (node.link, node.height) = (position as u32, 0);
    }

    #[inline]
    fn set_start(&mut self, position: usize, is_start: bool) {
        if self.nodes[position].is_start != is_start {
            self.edit(position).is_start = is_start;
            self.size = if is_start { self.size + 1 } else { self.size - 1 };
        }
    }

    #[inline]
    fn edit(&mut self, position: usize) -> &mut Node {
        if let Some(journal) = &mut self.journal {
            journal.push((position, self.nodes[position]));
        }
        &mut self.nodes[position]
    }

    /// Starts changes that [`settle`](Self::settle) will keep or undo.
    pub fn begin(&mut self) {
        self.journal = Some(Vec::with_capacity(256));
    }

    pub fn settle(&mut self, keep: bool) {
        for &(position, node) in self.journal.take().filter(|_| !keep).iter().flatten().rev() {
            self.set_start(position, node.is_start);
            self.nodes[position] = node;
        }
    }

    /// Makes heights and loads exact again, given the `loads` from the long copies. If `control`
    /// cancels it, no more changes may be made.
    pub fn refresh(&mut self, loads: &[u8], control: &Control) -> Result<()> {
        control.check()?;
        for (node, &load) in self.nodes.iter_mut().zip(loads) {
            (node.height, node.load) = (UNPARSED, load);
        }
        for position in 0..loads.len() {
            if position.is_multiple_of(1 << 16) {
                control.check()?;
            }
            let (mut at, mut steps) = (position, 0);
            while self.nodes[at].height == UNPARSED && self.link(at) != at {
                (at, steps) = (self.link(at), steps + 1);
            }
            let below = if self.link(at) == at { 0 } else { self.nodes[at].height };
            self.nodes[position].height = below + steps;
            self.pass_load_down(position);
        }
        Ok(())
    }

    /// The phrases that are not literals.
    pub fn copies(&self) -> Result<Copies> {
        let (mut copies, mut start) = (Vec::new(), 0);
        while start + 1 < self.nodes.len() {
            let copy = Match { source: self.link(start), len: self.phrase_end(start) - start };
            if copy.len > 1 {
                support::push(&mut copies, (start, copy), "the copies")?;
            }
            start += copy.len;
        }
        Ok(copies)
    }
}
