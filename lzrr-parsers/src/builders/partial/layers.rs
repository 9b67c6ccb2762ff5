//! A partial parse's union-find, with the two layers that it may need: copies that can be taken
//! back, and counting. While it needs neither, the search gets the union-find itself.

use std::ops::Range;

use lzrr_core::{DisjointSets, Tally};

use super::sets::{HeldSets, Sets};
use super::tentative::Tentative;

pub(super) struct Layers<D> {
    pub base: HeldSets<D>,
    pub tentative: Tentative,
    tally: Option<Tally>,
}

impl<D: DisjointSets> Layers<D> {
    pub fn new(base: HeldSets<D>, tally: Option<Tally>) -> Self {
        Self { base, tentative: Tentative::default(), tally }
    }

    #[inline]
    pub fn get(&mut self) -> &mut dyn Sets {
        if self.tentative.is_empty() && self.tally.is_none() { self.base.get() } else { self }
    }

    /// As [`Sets::union_run`], but it can be taken back.
    pub fn push_tentative(&mut self, copy: usize, origin: usize, len: usize) {
        self.count(Tally::add_unions, len);
        self.tentative.push(copy, origin, len);
    }

    fn count(&self, add: fn(&Tally, usize), elements: usize) {
        self.tally.iter().for_each(|tally| add(tally, elements));
    }
}

/// A union here is for good, so there must be no tentative copy then.
impl<D: DisjointSets> Sets for Layers<D> {
    fn find(&mut self, element: usize) -> usize {
        if !self.tentative.is_empty() {
            return self.source(element);
        }
        self.count(Tally::add_finds, 1);
        self.base.get().find(element)
    }

    fn union(&mut self, copy: usize, origin: usize) -> bool {
        self.count(Tally::add_unions, 1);
        self.base.get().union(copy, origin)
    }

    fn source(&mut self, element: usize) -> usize {
        self.count(Tally::add_finds, 1);
        let base = self.base.get();
        self.tentative.follow(base.source(element), base)
    }

    fn sources(&mut self, elements: &mut [usize]) {
        self.count(Tally::add_finds, elements.len());
        let base = self.base.get();
        base.sources(elements);
        elements.iter_mut().for_each(|source| *source = self.tentative.follow(*source, base));
    }

    fn union_run(&mut self, copy: usize, origin: usize, len: usize) {
        self.count(Tally::add_unions, len);
        self.base.get().union_run(copy, origin, len);
    }

    fn first_leading_into(
        &mut self,
        elements: Range<usize>,
        sources: Range<usize>,
    ) -> Option<(Range<usize>, usize)> {
        let found = if self.tentative.is_empty() {
            self.base.get().first_leading_into(elements.clone(), sources)
        } else {
            self.tentative.first_leading_into(elements.clone(), sources, self.base.get())
        };
        let answered_to = found.as_ref().map_or(elements.end, |(stretch, _)| stretch.end);
        self.count(Tally::add_finds, answered_to - elements.start);
        found
    }

    fn prefetch(&self, element: usize) {
        match &self.base {
            HeldSets::Given(sets) => Sets::prefetch(sets, element),
            HeldSets::BuiltIn(sets, _) => sets.prefetch(element),
        }
    }
}
