//! e, the size of the compact directed acyclic word graph.

use lzrr_core::listing::Symmetry;
use lzrr_core::{Control, Listing, Measure, Pace, Position, Result, SuffixIndex, Value, support};

use super::rows::for_each_row;

/// e, the number of edges in the compact directed acyclic word graph of T$.
///
/// They are the right extensions of the maximal repeats, the empty one included. In `abracadabra`
/// the empty repeat has six, `a` four and `abra` two. O(n) steps.
#[derive(Clone, Copy, Debug, Default)]
pub struct CdawgEdges;

impl CdawgEdges {
    /// Its entry in a catalogue.
    pub fn listing() -> Listing<Self> {
        Listing::new("e", "edges of the compact directed acyclic word graph", || Self)
            .pace(Pace::NearLinear)
            .symmetric(&[Symmetry::Renaming])
    }
}

impl Measure for CdawgEdges {
    fn measure<I: SuffixIndex>(&self, index: &I, control: &Control) -> Result<Value> {
        let mut walk = TreeWalk::<I::Position> { path: Vec::new(), edges: 0 };
        let mut above = None;
        for_each_row(index, control, |row| match above.replace(row.before) {
            Some(above) => walk.step(row.lcp, above != row.before),
            None => Ok(()),
        })?;
        walk.close_from(0);
        // The empty text has no two rows, and one edge: the $.
        Ok(walk.edges.max(1).into())
    }
}

/// A walk over the suffix tree, from leaf to leaf. A node is a maximal repeat if the BWT changes
/// among its leaves.
struct TreeWalk<P> {
    /// The nodes above the current leaf that have an earlier child too, from the root down.
    path: Vec<Node<P>>,
    /// The children of the maximal repeats that were left behind.
    edges: usize,
}

struct Node<P> {
    depth: P,
    /// One less than its children so far.
    forks: P,
    is_maximal: bool,
}

impl<P: Position> TreeWalk<P> {
    /// Goes to the next leaf, whose lcp with the current one is `depth`.
    #[inline]
    fn step(&mut self, depth: usize, changes_bwt: bool) -> Result<()> {
        let is_maximal = self.close_from(depth + 1) | changes_bwt;
        match self.path.last_mut() {
            Some(node) if node.depth.get() == depth => {
                node.forks = node.forks + P::one();
                node.is_maximal |= is_maximal;
                Ok(())
            }
            _ => {
                let node = Node { depth: P::new(depth), forks: P::one(), is_maximal };
                support::push(&mut self.path, node, "a path of the suffix tree")
            }
        }
    }

    /// Leaves the nodes of this depth or more. Returns whether the BWT changed in any of them.
    #[inline]
    fn close_from(&mut self, depth: usize) -> bool {
        let mut is_maximal = false;
        while let Some(node) = self.path.pop_if(|node| node.depth.get() >= depth) {
            is_maximal |= node.is_maximal;
            if is_maximal {
                self.edges += node.forks.get() + 1;
            }
        }
        is_maximal
    }
}
