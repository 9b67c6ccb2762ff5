use crate::{DisjointSets, Position, Result, support};

/// One array of links that lead to the source, with path halving.
///
/// Appending a phrase is a sequential sweep with no find, and a position that was never linked
/// touches no memory.
#[derive(Clone, Debug)]
pub struct Links<P = u32> {
    /// Each element's target XOR the element, so that zeroed memory is all singletons.
    links: Vec<P>,
}

const WHAT: &str = "the union-find";

impl<P: Position> Links<P> {
    #[inline]
    fn target(&self, element: usize) -> usize {
        self.links[element].get() ^ element
    }

    #[inline]
    fn link(&mut self, element: usize, target: usize) {
        self.links[element] = P::new(element ^ target);
    }
}

impl<P: Position> DisjointSets for Links<P> {
    fn with_capacity(capacity: usize) -> Result<Self> {
        P::check_len(capacity)?;
        Ok(Self { links: support::with_capacity(capacity, WHAT)? })
    }

    fn singletons(len: usize) -> Result<Self> {
        P::check_len(len)?;
        Ok(Self { links: support::zeroed(len, WHAT)? })
    }

    fn make_set(&mut self) -> Result<usize> {
        P::check_len(self.links.len() + 1)?;
        self.links.push(P::zero());
        Ok(self.links.len() - 1)
    }

    #[inline]
    fn find(&mut self, element: usize) -> usize {
        self.source(element)
    }

    #[inline]
    fn source(&mut self, mut element: usize) -> usize {
        loop {
            let parent = self.target(element);
            let grandparent = self.target(parent);
            if parent == grandparent {
                return parent;
            }
            self.link(element, grandparent);
            element = grandparent;
        }
    }

    fn union(&mut self, copy: usize, origin: usize) -> bool {
        let (copy, origin) = (self.source(copy), self.source(origin));
        self.link(copy, origin);
        copy != origin
    }

    #[inline]
    fn union_run(&mut self, copy: usize, origin: usize, len: usize) {
        for (offset, link) in self.links[copy..copy + len].iter_mut().enumerate() {
            *link = P::new(copy + offset) ^ P::new(origin + offset);
        }
    }

    #[inline]
    fn sources(&mut self, elements: &mut [usize]) {
        // No branch depends on a load here, so the misses of all the first steps overlap.
        for &element in elements.iter() {
            self.prefetch(self.target(element));
        }
        for element in elements {
            let parent = self.target(*element);
            let source = self.source(parent);
            if source != parent {
                self.link(*element, source);
            }
            *element = source;
        }
    }

    #[inline]
    fn prefetch(&self, element: usize) {
        support::prefetch(&self.links, element);
    }
}
