//! A partial parse's union-find: how it is made, and the layer that counts its work and lets copies
//! be taken back.

use std::ops::Range;

use lzrr_core::internal::Tally;
use lzrr_core::sets::{AnySets, SetsKind};
use lzrr_core::{DisjointSets, Result, SuffixIndex, support};

use super::tentative::Tentative;
use crate::builders::prepare_steps;

/// Up to this length the links stay in the cache, and nothing is faster.
const SHORT_TEXT: usize = 1 << 16;

/// Which union-find to make.
pub(crate) enum SetsChoice<D> {
    /// This variant of [`AnySets`], which is `D`, with its constructor.
    BuiltIn(SetsKind, fn(SetsKind, usize) -> Result<D>),
    /// `D`, by its own constructors.
    Given,
}

impl SetsChoice<AnySets> {
    pub fn built_in(kind: SetsKind) -> Self {
        Self::BuiltIn(kind, AnySets::of_kind)
    }
}

impl<D: DisjointSets> SetsChoice<D> {
    /// A singleton for each position of the indexed text.
    pub fn singletons<I: SuffixIndex>(self, index: &I) -> Result<D> {
        match self {
            Self::BuiltIn(SetsKind::Auto, make) => make(fastest_kind(index), index.len()),
            Self::BuiltIn(kind, make) => make(kind, index.len()),
            Self::Given => D::singletons(index.len()),
        }
    }

    /// `len` singletons as the paper makes them: by MakeSet, and by default with union by rank.
    pub fn singletons_as_in_the_paper(self, len: usize) -> Result<D> {
        match self {
            Self::BuiltIn(SetsKind::Auto, make) => make(SetsKind::ByRank, len),
            Self::BuiltIn(kind, make) => make(kind, len),
            Self::Given => {
                let mut sets = D::with_capacity(len)?;
                (0..len).try_for_each(|_| sets.make_set().map(drop))?;
                Ok(sets)
            }
        }
    }
}

fn fastest_kind<I: SuffixIndex>(index: &I) -> SetsKind {
    if index.len() <= SHORT_TEXT {
        return SetsKind::Links;
    }
    // The index takes its memory first, since untouched links do not show as taken.
    prepare_steps(index);
    // Links take a word a symbol, which matters little beside an index that takes several.
    let links_size = index.len() as u64 * size_of::<I::Position>() as u64;
    let links_fit = index.known_runs().is_none() && support::ensure_memory(links_size, "").is_ok();
    if links_fit { SetsKind::Links } else { SetsKind::Intervals }
}

impl<D> Clone for SetsChoice<D> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<D> Copy for SetsChoice<D> {}

/// The union-find `D` under the copies that can still be taken back. It counts what it is asked.
pub(crate) struct Layered<D> {
    pub(super) base: D,
    pub(super) tentative: Tentative,
    tally: Option<Tally>,
}

impl<D> Layered<D> {
    pub fn new(base: D, tally: Option<&Tally>) -> Self {
        Self { base, tentative: Tentative::default(), tally: tally.cloned() }
    }

    #[inline]
    pub(super) fn count(&self, add: fn(&Tally, usize), elements: usize) {
        if let Some(tally) = &self.tally {
            add(tally, elements);
        }
    }
}

/// A union here is for good, so there must be no tentative copy then.
impl<D: DisjointSets> DisjointSets for Layered<D> {
    fn with_capacity(capacity: usize) -> Result<Self> {
        Ok(Self::new(D::with_capacity(capacity)?, None))
    }

    fn make_set(&mut self) -> Result<usize> {
        self.base.make_set()
    }

    fn find(&mut self, element: usize) -> usize {
        if !self.tentative.is_empty() {
            return self.source(element);
        }
        self.count(Tally::add_finds, 1);
        self.base.find(element)
    }

    fn source(&mut self, element: usize) -> usize {
        self.count(Tally::add_finds, 1);
        let source = self.base.source(element);
        if self.tentative.is_empty() {
            source
        } else {
            self.tentative.follow(source, &mut self.base)
        }
    }

    fn union(&mut self, copy: usize, origin: usize) -> bool {
        self.count(Tally::add_unions, 1);
        self.base.union(copy, origin)
    }

    fn union_run(&mut self, copy: usize, origin: usize, len: usize) {
        self.count(Tally::add_unions, len);
        self.base.union_run(copy, origin, len);
    }

    fn sources(&mut self, elements: &mut [usize]) {
        self.count(Tally::add_finds, elements.len());
        self.base.sources(elements);
        if !self.tentative.is_empty() {
            for source in elements {
                *source = self.tentative.follow(*source, &mut self.base);
            }
        }
    }

    fn first_leading_into(
        &mut self,
        elements: Range<usize>,
        sources: Range<usize>,
    ) -> Option<(Range<usize>, usize)> {
        let found = if self.tentative.is_empty() {
            self.base.first_leading_into(elements.clone(), sources)
        } else {
            self.tentative.first_leading_into(elements.clone(), sources, &mut self.base)
        };
        let answered_to = found.as_ref().map_or(elements.end, |(stretch, _)| stretch.end);
        self.count(Tally::add_finds, answered_to - elements.start);
        found
    }

    fn prefetch(&self, element: usize) {
        self.base.prefetch(element);
    }
}
