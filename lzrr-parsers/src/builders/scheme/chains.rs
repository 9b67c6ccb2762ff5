//! Where the chains of a scheme's copies end, as copies come and go.

use std::collections::BTreeMap;

use lzrr_core::sets::{Checkpoint, Rollback};
use lzrr_core::{DisjointSets, Match, Position, Result};

use super::link_cut::LinkCut;

/// A copy closes a cycle exactly when one of its positions is the end of its source's chain.
pub(super) enum Chains<P> {
    /// A union-find is the faster, but can only take back the newest copy. With it go the start of
    /// each copy and the moment before it, oldest first.
    Sets(Rollback<P>, Vec<(usize, Checkpoint)>),
    /// From the first removal of any other copy on.
    Forest(LinkCut<P>),
}

impl<P: Position> Chains<P> {
    pub fn new(text_len: usize) -> Result<Self> {
        Ok(Self::Sets(Rollback::singletons(text_len)?, Vec::new()))
    }

    pub fn source(&mut self, position: usize) -> usize {
        match self {
            Self::Sets(sets, _) => sets.source(position),
            Self::Forest(forest) => forest.root(position),
        }
    }

    /// Joins the positions of a copy to their sources, up to the first that would close a cycle, and
    /// counts them.
    pub fn join(&mut self, start: usize, Match { source, len }: Match) -> usize {
        match self {
            Self::Sets(sets, history) => {
                history.push((start, sets.checkpoint()));
                (0..len).take_while(|offset| sets.union(start + offset, source + offset)).count()
            }
            Self::Forest(forest) => {
                let joins = |&offset: &usize| {
                    let is_valid = forest.root(source + offset) != start + offset;
                    is_valid.then(|| forest.link(start + offset, source + offset)).is_some()
                };
                (0..len).take_while(joins).count()
            }
        }
    }

    /// Undoes the join of `len` positions from `start`. Unless it was the newest,
    /// [`prepare_split`](Self::prepare_split) must come first.
    pub fn split(&mut self, start: usize, len: usize) {
        match self {
            Self::Sets(sets, history) => {
                history.pop().into_iter().for_each(|it| sets.roll_back(it.1))
            }
            Self::Forest(forest) => (start..start + len).for_each(|position| forest.cut(position)),
        }
    }

    /// Changes to a forest if the copy at `start` is not the newest of `copies`.
    pub fn prepare_split(
        &mut self,
        start: usize,
        copies: &BTreeMap<usize, Match>,
        text_len: usize,
    ) -> Result<()> {
        if matches!(self, Self::Sets(_, history) if history.last().is_some_and(|it| it.0 != start))
        {
            let mut forest = LinkCut::new(text_len)?;
            for (&start, copy) in copies {
                (0..copy.len).for_each(|offset| forest.link(start + offset, copy.source + offset));
            }
            *self = Self::Forest(forest);
        }
        Ok(())
    }
}
