mod chains;
mod runs;

use std::ops::Range;

use super::{Links, first_by_batches};
use crate::pairings::Exit;
use crate::{DisjointSets, Position, Result};
use chains::Chains;
use runs::Runs;

/// Links kept as shifted intervals: a few words for each phrase of a repetitive text, where the
/// other variants take at least one for each symbol. It answers for a stretch at a time.
///
/// It suits runs joined from left to right. A long run is one record, which remembers where the
/// last chain through it led; short runs get a link for each position. When most runs are short, or
/// chains stay long, it turns itself into [`Links`] if there is memory for that.
#[derive(Clone, Debug)]
pub struct Intervals<P = u32> {
    len: usize,
    runs: Runs<P>,
    chains: Chains<P>,
    /// Expanding was tried, and memory was lacking.
    stays: bool,
    /// Once set, this alone counts.
    expanded: Option<Links<P>>,
}

/// Links are faster once long chains have taken this many steps for each element.
const SLOW_STEPS_PER_ELEMENT: usize = 1;

impl<P: Position> Intervals<P> {
    /// Whether [`Links`] would take little more memory than this does. That is so once a quarter of all
    /// positions have a link of their own, or half of those so far if that is a 64th of all.
    fn is_dense(&self) -> bool {
        self.runs.items.len() > (self.len / 4).min((self.len / 64).max(self.runs.frontier / 2))
    }

    /// Expands if that would now be faster, and there is memory for it.
    #[inline]
    fn adapt(&mut self) {
        let is_slow = self.chains.slow_steps / SLOW_STEPS_PER_ELEMENT > self.len;
        if (is_slow || self.is_dense()) && !self.stays {
            self.expand();
        }
    }

    #[cold]
    fn expand(&mut self) {
        self.expanded = self.runs.to_links(self.len).ok();
        self.stays = self.expanded.is_none();
        if !self.stays {
            (self.runs, self.chains) = Default::default();
        }
    }

    fn follow(&mut self, position: usize) -> Exit {
        self.chains.follow(&mut self.runs, position, 0).0
    }

    /// [`DisjointSets::first_leading_into`]. One chain answers for a whole stretch, and where the
    /// sources repeat with a period, one period answers for the rest.
    fn scan(
        &mut self,
        elements: Range<usize>,
        sources: &Range<usize>,
    ) -> Option<(Range<usize>, usize)> {
        let mut next = elements.start;
        while next < elements.end {
            let (exit, repeat) = self.chains.follow(&mut self.runs, next, elements.end - next);
            let len = exit.after.min(elements.end - next);
            let (first, end) = (exit.target.max(sources.start), sources.end.min(exit.target + len));
            if first < end {
                return Some((next + (first - exit.target)..next + (end - exit.target), first));
            }
            next += match repeat.filter(|repeat| repeat.len > len) {
                Some(repeat) => match self.scan(next + len..next + repeat.period, sources) {
                    None => repeat.len,
                    found => return found,
                },
                None => len,
            };
        }
        None
    }
}

impl<P: Position> DisjointSets for Intervals<P> {
    fn with_capacity(capacity: usize) -> Result<Self> {
        P::check_len(capacity)?;
        let runs = Runs::with_capacity(capacity)?;
        Ok(Self { len: 0, runs, chains: Chains::new(), stays: false, expanded: None })
    }

    fn singletons(len: usize) -> Result<Self> {
        Ok(Self { len, ..Self::with_capacity(len)? })
    }

    fn make_set(&mut self) -> Result<usize> {
        P::check_len(self.len + 1)?;
        self.expanded.as_mut().map(Links::make_set).transpose()?;
        self.len += 1;
        Ok(self.len - 1)
    }

    #[inline]
    fn find(&mut self, element: usize) -> usize {
        self.source(element)
    }

    #[inline]
    fn source(&mut self, element: usize) -> usize {
        if let Some(links) = &mut self.expanded {
            return links.source(element);
        }
        let source = self.follow(element).target;
        self.adapt();
        source
    }

    fn union(&mut self, copy: usize, origin: usize) -> bool {
        let (copy, origin) = (self.source(copy), self.source(origin));
        if copy != origin {
            self.union_run(copy, origin, 1);
        }
        copy != origin
    }

    #[inline]
    fn union_run(&mut self, copy: usize, origin: usize, len: usize) {
        if let Some(links) = &mut self.expanded {
            return links.union_run(copy, origin, len);
        }
        self.runs.link(copy, origin, len);
        self.adapt();
    }

    #[inline]
    fn sources(&mut self, elements: &mut [usize]) {
        if let Some(links) = &mut self.expanded {
            return links.sources(elements);
        }
        elements.iter().for_each(|&element| self.runs.prefetch_run(element));
        // Consecutive elements often take the same way, and then need no chain of their own.
        let (mut first, mut exit) = (0, Exit { target: 0, before: 0, after: 0 });
        for element in elements {
            if *element < first || *element - first >= exit.after {
                (first, exit) = (*element, self.follow(*element));
            }
            *element = exit.target + (*element - first);
        }
        self.adapt();
    }

    fn first_leading_into(
        &mut self,
        elements: Range<usize>,
        sources: Range<usize>,
    ) -> Option<(Range<usize>, usize)> {
        if let Some(links) = &mut self.expanded {
            return first_by_batches(links, elements, sources);
        }
        let found = self.scan(elements, &sources);
        self.adapt();
        found
    }

    #[inline]
    fn prefetch(&self, element: usize) {
        match &self.expanded {
            Some(links) => links.prefetch(element),
            None => self.runs.prefetch_block(element),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SHORT_CHAIN: usize = 2;

    /// With thresholds that short runs and chains reach.
    fn eager<P: Position>(len: usize) -> Intervals<P> {
        let mut sets = Intervals::singletons(len).unwrap();
        (sets.runs.long_run, sets.chains.short_chain) = (3, SHORT_CHAIN);
        sets
    }

    #[test]
    fn with_low_thresholds_it_follows_the_model() {
        crate::sets::tests::follows_the_model(eager::<u16>);
    }

    #[test]
    fn long_runs_take_a_record_each_and_remember_their_chains() {
        let mut sets = eager::<u32>(1 << 30);
        (0..100).for_each(|version| sets.union_run(version << 20, (version + 1) << 20, 1 << 20));
        sets.union_run(100 << 20, (100 << 20) + 1, 1 << 28);
        let end = (100 << 20) + (1 << 28);
        assert_eq!((sets.source(5), sets.chains.slow_steps), (end, 101 - SHORT_CHAIN));
        assert_eq!((sets.source((1 << 20) + 5), sets.chains.slow_steps), (end, 101 - SHORT_CHAIN));
        assert!(
            sets.expanded.is_none() && sets.runs.items.is_empty() && sets.runs.records.len() == 102
        );
    }

    #[test]
    fn a_chain_that_winds_through_two_runs_keeps_its_whole_stretch() {
        let mut sets = eager::<u32>(1 << 20);
        sets.union_run(0, 10_000, 10_000);
        sets.union_run(10_000, 100, 9_900);
        sets.source(20);
        // Each of these chains comes to a memo of the one before.
        for position in [120, 220, 320] {
            let exit = sets.follow(position);
            assert_eq!((exit.target, exit.after), (19_920, 80));
        }
    }

    #[test]
    fn a_run_may_start_behind_the_frontier_and_cross_it() {
        let mut sets = eager::<u32>(1 << 12);
        sets.union_run(10, 200, 5);
        sets.union_run(2, 100, 3);
        // Positions that link to themselves, as those passed over do.
        sets.runs.append(15, 2);
        sets.union_run(15, 300, 6);
        assert_eq!(
            [1, 2, 4, 5, 14, 15, 16, 17, 20, 21].map(|at| sets.source(at)),
            [1, 100, 102, 5, 204, 300, 301, 302, 305, 21]
        );
        assert!(sets.expanded.is_none());
    }

    #[test]
    fn short_runs_turn_it_into_links() {
        let mut sets = eager::<u32>(6400);
        for start in 0..101 {
            assert!(sets.expanded.is_none());
            sets.union_run(start, start + 7, 1);
        }
        assert!(sets.expanded.is_some());
        assert_eq!(sets.source(0), 105);
    }

    #[test]
    fn a_chain_longer_than_a_path_is_compressed_in_parts() {
        let mut sets = eager::<u32>(1 << 20);
        (0..40_000).for_each(|run| sets.union_run(4 * run, 4 * run + 4, 4));
        assert_eq!([1, 6, 100_003].map(|at| sets.source(at)), [160_001, 160_002, 160_003]);
        assert!(sets.expanded.is_none());
    }

    #[test]
    fn with_no_memory_for_links_it_stays_as_it_is() {
        let mut sets = Intervals::<u64> { len: 1 << 50, ..Intervals::singletons(100).unwrap() };
        sets.union_run(0, 50, 10);
        sets.expand();
        assert!(sets.stays && sets.source(3) == 53);
    }
}
