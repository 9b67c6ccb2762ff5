use std::ops::Range;

use lzrr_core::{DisjointSets, Result};
use lzrr_verify::{Failure, check_sets};

crate::flaws! { check; 0;
    union_that_loses_the_source, LOSES_SOURCE => "source", "with_capacity(2); 2 times make_set(); union(1, 0)";
    union_that_always_says_joined, ALWAYS_JOINED => "`union` says", "with_capacity(1); 1 times make_set(); union(0, 0)";
    union_of_elements_and_not_sets, LINKS_ELEMENT => "source", "singletons(3); union(0, 1); union(0, 2)";
    find_that_stops_after_one_link, SHALLOW_FIND => "`find`", "singletons(3); union(0, 1); union(0, 2)";
    find_that_names_a_stranger, FINDS_ZERO => "`find`", "singletons(2)";
    run_one_short, RUN_ONE_SHORT => "source", "singletons(2); union_run(0, 1, 1)";
    batch_that_stops_after_one_link, SHALLOW_BATCH => "`sources`", "singletons(3); union(0, 1); union(0, 2)";
    stretch_that_takes_all_the_rest, LONG_STRETCH => "`first_leading_into`", "singletons(2)";
    numbering_from_one, COUNTS_FROM_ONE => "`make_set`", "with_capacity(1); 1 times make_set()";
    panic_past_the_capacity, FIXED_CAPACITY => "`make_set`", "singletons(0); make_set()";
}

fn check<const FLAW: u8>() -> Result<(), Failure> {
    check_sets::<Flawed<FLAW>>()
}

struct Flawed<const FLAW: u8>(Vec<usize>);

impl<const FLAW: u8> DisjointSets for Flawed<FLAW> {
    fn with_capacity(capacity: usize) -> Result<Self> {
        Ok(Self(Vec::with_capacity(capacity)))
    }

    fn make_set(&mut self) -> Result<usize> {
        assert!(FLAW != FIXED_CAPACITY || self.0.len() < self.0.capacity());
        self.0.push(self.0.len());
        Ok(self.0.len() - usize::from(FLAW != COUNTS_FROM_ONE))
    }

    fn find(&mut self, element: usize) -> usize {
        match FLAW {
            SHALLOW_FIND => self.0[element],
            FINDS_ZERO => 0,
            _ => self.source(element),
        }
    }

    fn source(&mut self, mut element: usize) -> usize {
        while self.0[element] != element {
            element = self.0[element];
        }
        element
    }

    fn union(&mut self, copy: usize, origin: usize) -> bool {
        let (lost, kept) = (self.source(copy), self.source(origin));
        match FLAW {
            LOSES_SOURCE => self.0[lost.min(kept)] = lost.max(kept),
            LINKS_ELEMENT if lost != kept => self.0[copy] = kept,
            _ => self.0[lost] = kept,
        }
        lost != kept || FLAW == ALWAYS_JOINED
    }

    fn union_run(&mut self, copy: usize, origin: usize, len: usize) {
        for offset in usize::from(FLAW == RUN_ONE_SHORT)..len {
            self.0[copy + offset] = origin + offset;
        }
    }

    fn first_leading_into(
        &mut self,
        elements: Range<usize>,
        sources: Range<usize>,
    ) -> Option<(Range<usize>, usize)> {
        let first = elements.clone().find(|&element| sources.contains(&self.source(element)))?;
        let end = if FLAW == LONG_STRETCH { elements.end } else { first + 1 };
        Some((first..end, self.source(first)))
    }

    fn sources(&mut self, elements: &mut [usize]) {
        for element in elements {
            *element = if FLAW == SHALLOW_BATCH { self.0[*element] } else { self.source(*element) };
        }
    }
}
