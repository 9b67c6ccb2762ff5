//! A union-find whose every answer is held against a plain forest of links.

use std::ops::Range;

use lzrr_core::{DisjointSets, Result};

use crate::failure::same;
use crate::quiet::abandon_unless;

/// Each element's link towards its source, which links to itself.
#[derive(Clone)]
pub(super) struct Forest(pub Vec<usize>);

impl Forest {
    pub fn singletons(len: usize) -> Self {
        Self((0..len).collect())
    }

    pub fn source(&mut self, mut element: usize) -> usize {
        while self.0[element] != element {
            self.0[element] = self.0[self.0[element]];
            element = self.0[element];
        }
        element
    }

    pub fn union(&mut self, copy: usize, origin: usize) -> bool {
        let (lost, kept) = (self.source(copy), self.source(origin));
        self.0[lost] = kept;
        lost != kept
    }
}

/// `D`, which abandons the work at its first wrong answer, before that can mislead a parser.
pub(super) struct Watched<D> {
    sets: D,
    pub forest: Forest,
}

impl<D: DisjointSets> DisjointSets for Watched<D> {
    fn with_capacity(capacity: usize) -> Result<Self> {
        Ok(Self { sets: D::with_capacity(capacity)?, forest: Forest::singletons(0) })
    }

    fn singletons(len: usize) -> Result<Self> {
        Ok(Self { sets: D::singletons(len)?, forest: Forest::singletons(len) })
    }

    fn make_set(&mut self) -> Result<usize> {
        let element = self.forest.0.len();
        self.forest.0.push(element);
        abandon_unless(same(format_args!("make_set()"), self.sets.make_set()?, element));
        Ok(element)
    }

    fn find(&mut self, element: usize) -> usize {
        let (name, source) = (self.sets.find(element), self.forest.source(element));
        if name >= self.forest.0.len() || self.forest.source(name) != source {
            abandon_unless(Err(format!("find({element}) is {name}, which is not in its set")));
        }
        abandon_unless(same(format_args!("find({element})"), name, self.sets.find(source)));
        name
    }

    fn source(&mut self, element: usize) -> usize {
        let source = self.forest.source(element);
        abandon_unless(same(format_args!("source({element})"), self.sets.source(element), source));
        source
    }

    fn union(&mut self, copy: usize, origin: usize) -> bool {
        let (found, joins) = (self.sets.union(copy, origin), self.forest.union(copy, origin));
        abandon_unless(same(format_args!("union({copy}, {origin})"), found, joins));
        joins
    }

    fn union_run(&mut self, copy: usize, origin: usize, len: usize) {
        (0..len).for_each(|offset| self.forest.0[copy + offset] = origin + offset);
        self.sets.union_run(copy, origin, len);
    }

    fn sources(&mut self, elements: &mut [usize]) {
        let asked = elements.to_vec();
        self.sets.sources(elements);
        for (element, &found) in asked.into_iter().zip(&*elements) {
            let call = format_args!("what `sources` gives for {element}");
            abandon_unless(same(call, found, self.forest.source(element)));
        }
    }

    fn first_leading_into(
        &mut self,
        elements: Range<usize>,
        sources: Range<usize>,
    ) -> Option<(Range<usize>, usize)> {
        let call = format_args!("first_leading_into({elements:?}, {sources:?})");
        let found = self.sets.first_leading_into(elements.clone(), sources.clone());
        let mut pairs = elements.clone().map(|element| (element, self.forest.source(element)));
        let first = pairs.find(|(_, source)| sources.contains(source));
        abandon_unless(same(call, found.as_ref().map(|(it, source)| (it.start, *source)), first));
        let (stretch, source) = found?;
        let rest = stretch.clone().zip(source..sources.end).skip(1);
        if 1 + rest.take_while(|&it| pairs.next() == Some(it)).count() != stretch.len() {
            abandon_unless(Err(format!("{call} is {stretch:?}, whose sources do not follow on")));
        }
        Some((stretch, source))
    }

    fn prefetch(&self, element: usize) {
        self.sets.prefetch(element);
    }
}
