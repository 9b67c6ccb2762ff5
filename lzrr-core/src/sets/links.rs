use crate::{DisjointSets, Position, Result, support};

/// One array of links that lead to the source, with path halving.
///
/// Appending a phrase is a sequential sweep with no find, and a position that was never linked
/// touches no memory.
#[derive(Clone, Debug)]
pub struct Links<P = u32> {
    /// Each element's target XOR the element, so that zeroed memory is all singletons.
    links: Vec<P>,
    /// Steps that batches have taken on long chains since the last sweep.
    slow_steps: usize,
    /// How many runs were joined. A sweep has a cache miss at the start of each.
    runs: usize,
}

const WHAT: &str = "the union-find";

/// A chain of this many double steps is long.
const LONG_CHAIN: usize = 6;

/// The cost of a sweep, in steps along a long chain: one for every `SWEPT_PER_STEP` elements, and
/// `STEPS_PER_RUN` for each run. A sweep is made once long chains have cost as much.
const SWEPT_PER_STEP: usize = 64;
const STEPS_PER_RUN: usize = 4;

impl<P: Position> Links<P> {
    #[inline]
    fn target(&self, element: usize) -> usize {
        self.links[element].get() ^ element
    }

    #[inline]
    fn link(&mut self, element: usize, target: usize) {
        self.links[element] = P::new(element ^ target);
    }

    /// The source of `element`, and the number of double steps to it.
    #[inline]
    fn follow(&mut self, mut element: usize) -> (usize, usize) {
        let mut steps = 0;
        loop {
            let parent = self.target(element);
            let grandparent = self.target(parent);
            if parent == grandparent {
                return (parent, steps);
            }
            self.link(element, grandparent);
            (element, steps) = (grandparent, steps + 1);
        }
    }

    /// Links every element straight to its source. Neighbours have neighbouring chains, so this
    /// streams through memory, where following single chains waits on each step.
    #[cold]
    fn flatten(&mut self) {
        for element in (0..self.links.len()).rev() {
            let grandparent = self.target(self.target(element));
            let source = if self.links[grandparent].is_zero() {
                grandparent
            } else {
                self.source(grandparent)
            };
            self.link(element, source);
        }
        self.slow_steps = 0;
    }
}

impl<P: Position> DisjointSets for Links<P> {
    fn with_capacity(capacity: usize) -> Result<Self> {
        P::check_len(capacity)?;
        Ok(Self { links: support::with_capacity(capacity, WHAT)?, slow_steps: 0, runs: 0 })
    }

    fn singletons(len: usize) -> Result<Self> {
        P::check_len(len)?;
        Ok(Self { links: support::zeroed(len, WHAT)?, slow_steps: 0, runs: 0 })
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
    fn source(&mut self, element: usize) -> usize {
        self.follow(element).0
    }

    fn union(&mut self, copy: usize, origin: usize) -> bool {
        let (copy, origin) = (self.source(copy), self.source(origin));
        self.link(copy, origin);
        copy != origin
    }

    #[inline]
    fn union_run(&mut self, copy: usize, origin: usize, len: usize) {
        self.runs += 1;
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
            let (source, steps) = self.follow(self.target(*element));
            if steps > 0 {
                self.link(*element, source);
            }
            *element = source;
            self.slow_steps += if steps >= LONG_CHAIN { steps } else { 0 };
        }
        if self.slow_steps > self.links.len() / SWEPT_PER_STEP + STEPS_PER_RUN * self.runs {
            self.flatten();
        }
    }

    #[inline]
    fn prefetch(&self, element: usize) {
        support::prefetch(&self.links, element);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn long_chains_bring_on_a_sweep_that_links_everything_to_its_source() {
        let mut sets = Links::<u16>::singletons(6000).unwrap();
        sets.union_run(0, 10, 2990);
        sets.union_run(3000, 2990, 3000);
        sets.sources(&mut [2985, 3005]);
        assert_eq!(sets.target(5999), 5989);
        sets.sources(&mut [0, 1]);
        assert!((0..6000).all(|element| sets.target(element) == 2990 + element % 10));
    }
}
