//! The laws of `DisjointSets` on many elements, and under the calls that LZRR really makes.

use std::ops::Range;

use lzrr_core::{BidirectionalParser, DisjointSets, Error, Result, SuffixIndex};
use lzrr_index::AnyIndex;
use lzrr_parsers::Lzrr;

use super::long;
use super::sets::{Model, check_batch, check_find, check_stretches};
use crate::Failure;
use crate::failure::{law, same, succeeds};

/// Runs every check with up to about `len` elements, or as many as `D` can hold.
pub(super) fn check<D: DisjointSets>(seed: u64, len: usize) -> Result<(), Failure> {
    let holds = |len| !matches!(D::with_capacity(len), Err(Error::TextTooLong { .. }));
    let len = if holds(len) { len } else { len.min(u16::MAX.into()) };
    check_long_runs::<D>(len)?;
    // A parse takes a union for each symbol, and a first draft's union may take linear time.
    long::for_texts([b"ab", b"abcdefghijklmnop"], seed, len / 4, &|text| {
        let index = law("the text can be indexed", || succeeds(AnyIndex::<u8>::new(text)))?;
        law("each answer that LZRR gets is right", || {
            let lzrr = Lzrr::new().with_sets::<Watched<D>>();
            succeeds(lzrr.parse(&index))?;
            // The paper's algorithm, which makes other calls, is quadratic on runs.
            if text.len() <= len / 32 {
                succeeds(lzrr.plain(true).parse(&index)).map(drop)
            } else {
                Ok(())
            }
        })
    })?;
    if len > 0 && holds(8 * len) { check_last_element::<D>(8 * len) } else { Ok(()) }
}

/// Joins a long run and hundreds of versions, in few unions.
fn check_long_runs<D: DisjointSets>(len: usize) -> Result<(), Failure> {
    let (block, version) = (len / 64, len / 8000);
    if version == 0 {
        return Ok(());
    }
    let mut runs = vec![(0, len - block, block), (block, block + 1, block)];
    runs.extend((0..400).map(|it| (len / 2 + it * version, len / 2 + (it + 1) * version, version)));
    // Every link leads right, so one pass from there finds all the sources.
    let mut model = Model((0..len).collect());
    for &(copy, origin, run) in runs.iter().rev() {
        (0..run).rev().for_each(|offset| model.0[copy + offset] = model.0[origin + offset]);
    }
    let check = || {
        let mut sets = law("many elements can be made and joined", || {
            let mut sets = succeeds(D::singletons(len))?;
            runs.iter().for_each(|&(copy, origin, run)| sets.union_run(copy, origin, run));
            Ok(sets)
        })?;
        check_stretches(&mut sets, &model)?;
        check_batch(&mut sets, &model)?;
        check_find(&mut sets, &model)
    };
    check().map_err(|violation| {
        violation.on(format!("{len} elements, in long runs and many versions"))
    })
}

/// A source that is kept in too few bits shows at the last of very many elements.
fn check_last_element<D: DisjointSets>(len: usize) -> Result<(), Failure> {
    let checked = law("a set's source is the origin's after each union", || {
        let mut sets = succeeds(D::singletons(len))?;
        sets.union(0, len - 1);
        same(format_args!("source(0) after union(0, {})", len - 1), sets.source(0), len - 1)
    });
    checked.map_err(|violation| violation.on(format!("singletons({len})")))
}

/// `D` beside a forest of links. It panics at the first wrong answer, before that can mislead LZRR.
struct Watched<D> {
    sets: D,
    links: Vec<usize>,
}

impl<D> Watched<D> {
    fn true_source(&mut self, mut element: usize) -> usize {
        while self.links[element] != element {
            self.links[element] = self.links[self.links[element]];
            element = self.links[element];
        }
        element
    }

    fn expect_source(&mut self, call: &str, element: usize, found: usize) {
        let expected = self.true_source(element);
        assert!(
            found == expected,
            "`{call}` gives {found} for {element}, whose source is {expected}"
        );
    }
}

impl<D: DisjointSets> DisjointSets for Watched<D> {
    fn with_capacity(capacity: usize) -> Result<Self> {
        Ok(Self { sets: D::with_capacity(capacity)?, links: Vec::new() })
    }

    fn singletons(len: usize) -> Result<Self> {
        Ok(Self { sets: D::singletons(len)?, links: (0..len).collect() })
    }

    fn make_set(&mut self) -> Result<usize> {
        self.links.push(self.links.len());
        self.sets.make_set()
    }

    fn find(&mut self, element: usize) -> usize {
        let (name, source) = (self.sets.find(element), self.true_source(element));
        let is_right = self.true_source(name) == source && self.sets.find(source) == name;
        assert!(is_right, "find({element}) is {name}, which is not the name of its set");
        name
    }

    fn source(&mut self, element: usize) -> usize {
        let found = self.sets.source(element);
        self.expect_source("source", element, found);
        found
    }

    fn union(&mut self, copy: usize, origin: usize) -> bool {
        let (lost, kept) = (self.true_source(copy), self.true_source(origin));
        self.links[lost] = kept;
        let joined = self.sets.union(copy, origin);
        assert!(joined == (lost != kept), "union({copy}, {origin}) is {joined}");
        joined
    }

    fn union_run(&mut self, copy: usize, origin: usize, len: usize) {
        (0..len).for_each(|offset| self.links[copy + offset] = origin + offset);
        self.sets.union_run(copy, origin, len);
    }

    fn sources(&mut self, elements: &mut [usize]) {
        let asked = elements.to_vec();
        self.sets.sources(elements);
        for (element, &found) in asked.into_iter().zip(&*elements) {
            self.expect_source("sources", element, found);
        }
    }

    fn first_leading_into(
        &mut self,
        elements: Range<usize>,
        sources: Range<usize>,
    ) -> Option<(Range<usize>, usize)> {
        let found = self.sets.first_leading_into(elements.clone(), sources.clone());
        let first = elements.clone().find(|&it| sources.contains(&self.true_source(it)));
        let is_right = found.clone().map_or(first.is_none(), |(stretch, source)| {
            let is_within = stretch.end <= elements.end && source + stretch.len() <= sources.end;
            is_within
                && stretch.clone().next() == first
                && stretch
                    .zip(source..)
                    .all(|(element, source)| self.true_source(element) == source)
        });
        assert!(is_right, "first_leading_into({elements:?}, {sources:?}) is {found:?}");
        found
    }

    fn prefetch(&self, element: usize) {
        self.sets.prefetch(element);
    }
}
