//! Link-cut trees (Sleator and Tarjan): a rooted forest in which linking, cutting and finding a root
//! each take O(log n), amortised.
//!
//! Invariant: each tree is split into paths, and each path is a splay tree ordered from the root
//! down. The top node of a splay tree has as its parent the forest's parent of the path, which does
//! not have it as a child.

use lzrr_core::{Position, Result, support};

const NONE: usize = usize::MAX;

/// A node's fields 0 and 1 are its left and its right child.
const PARENT: usize = 2;

pub(super) struct LinkCut<P> {
    /// Each node's left child, right child and parent, plus 1, so that zeroed memory has no links.
    nodes: Vec<[P; 3]>,
}

impl<P: Position> LinkCut<P> {
    /// `len` nodes, each a root.
    pub fn new(len: usize) -> Result<Self> {
        Ok(Self { nodes: support::zeroed(len, "the chains of copies")? })
    }

    /// Hangs the root `node` under `parent`, which is in another tree.
    pub fn link(&mut self, node: usize, parent: usize) {
        self.expose(node);
        self.set(node, PARENT, parent);
    }

    /// Makes `node`, which has a parent, a root.
    pub fn cut(&mut self, node: usize) {
        self.expose(node);
        self.set(self.get(node, 0), PARENT, NONE);
        self.set(node, 0, NONE);
    }

    pub fn root(&mut self, mut node: usize) -> usize {
        self.expose(node);
        while self.get(node, 0) != NONE {
            node = self.get(node, 0);
        }
        self.splay(node);
        node
    }

    /// Makes the way from the root to `node` one path, with `node` at the top of its splay tree.
    fn expose(&mut self, node: usize) {
        let (mut below, mut above) = (NONE, node);
        while above != NONE {
            self.splay(above);
            self.set(above, 1, below);
            (below, above) = (above, self.get(above, PARENT));
        }
        self.splay(node);
    }

    fn splay(&mut self, node: usize) {
        while let Some(side) = self.side(node) {
            let parent = self.get(node, PARENT);
            if let Some(parent_side) = self.side(parent) {
                self.rotate(if side == parent_side { parent } else { node });
            }
            self.rotate(node);
        }
    }

    /// Lifts `node` above its parent in their splay tree.
    fn rotate(&mut self, node: usize) {
        let parent = self.get(node, PARENT);
        let side = usize::from(self.get(parent, 1) == node);
        let (grandparent, inner) = (self.get(parent, PARENT), self.get(node, 1 - side));
        if let Some(parent_side) = self.side(parent) {
            self.set(grandparent, parent_side, node);
        }
        self.set(node, PARENT, grandparent);
        self.set(node, 1 - side, parent);
        self.set(parent, PARENT, node);
        self.set(parent, side, inner);
        if inner != NONE {
            self.set(inner, PARENT, parent);
        }
    }

    /// Which child `node` is, unless it is the top of its splay tree.
    fn side(&self, node: usize) -> Option<usize> {
        let parent = Some(self.get(node, PARENT)).filter(|&parent| parent != NONE)?;
        (0..2).find(|&side| self.get(parent, side) == node)
    }

    fn get(&self, node: usize, field: usize) -> usize {
        self.nodes[node][field].get().wrapping_sub(1)
    }

    fn set(&mut self, node: usize, field: usize, other: usize) {
        self.nodes[node][field] = P::new(other.wrapping_add(1));
    }
}
