//! Parsing a gap again: greedily, with random ties and an *ejection chain*.
//!
//! A phrase that would close a cycle may be forced in. A phrase on that cycle is then ejected, and
//! leaves one more gap to fill. Invariant: the forest never has a cycle, and its journal can undo
//! the whole move. A move takes a number of chain steps that is at most linear in its first gap.

mod phrase;

use std::ops::Range;

use fastrand::Rng;
use lzrr_core::support::common_prefix;
use lzrr_core::{Match, SuffixIndex};
use smallvec::SmallVec;

use super::boundaries::Boundaries;
use super::cycle_check::Forest;
use super::guide::Guide;
use super::parameters::{Parameters, SHORT};
use super::samples::Samples;
use super::sparse_suffixes::SparseSuffixArray;

/// The most gaps of a move, the first included. More allow longer and slower ejection chains.
const MOST_GAPS: usize = 4;

/// A move is given up after this many chain steps, and [`SHORT`] more for each position it frees.
const MOST_STEPS: usize = 20_000;

/// The chances that a neighbour grows into the first gap, that the gap's first phrase is cut short
/// at random, and that any phrase is cut short where the guide says. Without such variety, a gap
/// would be parsed in the same way each time.
const EXTEND_NEIGHBOUR: f64 = 0.7;
const SHORTEN_FIRST: f64 = 0.1;
const SHORTEN_BY_GUIDE: f64 = 0.3;

/// The chances that a move may force a phrase in, and that an ejected phrase takes its neighbour on
/// one side with it. Higher ones gain more in a move, and take more time.
const EJECT: f64 = 0.75;
const WIDEN_EJECTED: f64 = 0.5;

/// What came of choosing a phrase.
enum Chosen {
    /// A phrase of this length is in place.
    Placed(usize),
    /// This reaches further than the old phrase did, and is to be forced in.
    Force(Match),
}

/// Freed positions, and where the forest's journal keeps their old links.
#[derive(Clone)]
pub(super) struct Gap {
    range: Range<usize>,
    mark: usize,
}

impl Gap {
    /// The positions at which filling the gap can make or remove a boundary.
    pub fn boundaries(&self, text_len: usize) -> Range<usize> {
        self.range.start.max(1)..text_len.min(self.range.end + 1)
    }
}

pub(super) struct Reparser<'a, I: SuffixIndex> {
    pub forest: Forest<I::Position>,
    /// The phrase starts after the last accepted move.
    pub boundaries: Boundaries,
    /// The gaps of the current move. No two touch.
    pub gaps: SmallVec<[Gap; MOST_GAPS]>,
    pub parameters: Parameters,
    pub sparse: Option<&'a SparseSuffixArray<I::Position>>,
    pub guide: Option<&'a Guide>,
    index: &'a I,
    samples: Samples<I::Position>,
    rng: Rng,
    /// Whether the current move frees a long phrase whole.
    is_long: bool,
    step_limit: usize,
    candidates: Vec<Match>,
}

impl<'a, I: SuffixIndex> Reparser<'a, I> {
    pub fn new(
        index: &'a I,
        forest: Forest<I::Position>,
        boundaries: Boundaries,
        phrases: usize,
        parameters: Parameters,
        rng: Rng,
    ) -> Self {
        Self {
            forest,
            boundaries,
            gaps: SmallVec::new(),
            parameters,
            sparse: None,
            guide: None,
            index,
            samples: Samples::new(index.len(), phrases),
            rng,
            is_long: false,
            step_limit: 0,
            candidates: Vec::new(),
        }
    }

    /// Frees `range` and fills it again. False if the move was given up half done.
    pub fn reparse(&mut self, range: Range<usize>, is_long: bool) -> bool {
        self.is_long = is_long;
        self.step_limit = self.forest.steps + MOST_STEPS + SHORT * range.len();
        self.gaps.clear();
        self.open(range);
        let mut filled = 0;
        while let Some(gap) = self.gaps.get(filled).cloned() {
            if !self.fill(&gap, filled == 0) {
                return false;
            }
            filled += 1;
        }
        true
    }

    fn open(&mut self, range: Range<usize>) {
        let mark = self.forest.free(range.clone());
        self.gaps.push(Gap { range, mark });
    }

    fn chance(&mut self, probability: f64) -> bool {
        self.rng.f64() < probability
    }

    /// Parses `gap` greedily. The first gap of a move is varied at random; the rest only repair.
    fn fill(&mut self, gap: &Gap, is_first: bool) -> bool {
        let Range { mut start, mut end } = gap.range;
        let left_first = self.rng.bool();
        for from_left in [left_first, !left_first] {
            match (!is_first || self.chance(EXTEND_NEIGHBOUR), from_left) {
                (true, true) => start += self.extend_rightward(start..end),
                (true, false) => end -= self.extend_leftward(start..end),
                (false, _) => {}
            }
        }
        let mut may_eject = is_first && self.chance(EJECT);
        let mut shorten = is_first && self.chance(SHORTEN_FIRST);
        while start + 1 < end {
            if self.forest.steps > self.step_limit {
                return false;
            }
            let len = match self.choose(start..end, gap, may_eject) {
                Chosen::Placed(len) => len,
                Chosen::Force(found) if self.force(start, found) => {
                    (start, may_eject) = (start + found.len, false);
                    continue;
                }
                Chosen::Force(_) => return false,
            };
            let guide = self.guide;
            let kept = match guide {
                _ if len == 1 || start + len == end => len,
                _ if shorten => self.rng.usize(1..len),
                Some(guide) if self.chance(SHORTEN_BY_GUIDE) => {
                    guide.shorten(start, len, &mut self.rng)
                }
                _ => len,
            };
            self.forest.free(start + kept..start + len);
            (start, shorten) = (start + kept, false);
        }
        true
    }

    /// Lets the phrase before `gap` grow into it, and returns by how much.
    fn extend_rightward(&mut self, gap: Range<usize>) -> usize {
        let Some(before) = gap.start.checked_sub(1) else { return 0 };
        let (text, source) = (self.index.text(), self.forest.link(before) + 1);
        self.attach(
            gap.start,
            Match { source, len: common_prefix(&text[gap.clone()], &text[source..]) },
        )
    }

    /// Lets the phrase after `gap` grow into it, and returns by how much.
    fn extend_leftward(&mut self, gap: Range<usize>) -> usize {
        let text = self.index.text();
        let sources = 0..if gap.end < text.len() { self.forest.link(gap.end) } else { 0 };
        let pairs = gap.rev().zip(sources.rev());
        pairs.take_while(|&(at, source)| text[at] == text[source] && self.link(at, source)).count()
    }

    #[inline]
    fn link(&mut self, position: usize, source: usize) -> bool {
        self.forest.steps <= self.step_limit && self.forest.attach(position, source)
    }

    /// Links as much of `found` as is valid from `start`, and returns how much.
    #[inline]
    fn attach(&mut self, start: usize, found: Match) -> usize {
        (0..found.len).take_while(|offset| self.link(start + offset, found.source + offset)).count()
    }

    /// Places all of `found` at `start`, opening a gap on each cycle that it would close. So two
    /// occurrences of a passage can swap roles, and the copy become the source.
    fn force(&mut self, start: usize, found: Match) -> bool {
        let mut placed = 0;
        loop {
            placed += self.attach(
                start + placed,
                Match { source: found.source + placed, len: found.len - placed },
            );
            if placed == found.len {
                return true;
            }
            if self.forest.steps > self.step_limit || self.gaps.len() == MOST_GAPS {
                return false;
            }
            let chain = || self.forest.chain(found.source + placed);
            let blocker =
                chain().nth(self.rng.usize(..chain().count().max(2) - 1)).unwrap_or(start);
            let range = self.around(blocker, if self.is_long { 4 * found.len } else { SHORT });
            let touches = |gap: &Gap| gap.range.start <= range.end && range.start <= gap.range.end;
            if self.gaps.iter().any(touches) {
                return false;
            }
            self.open(range);
        }
    }

    /// The phrase that holds `position` and maybe its neighbours, within `reach` of it.
    fn around(&mut self, position: usize, reach: usize) -> Range<usize> {
        let (mut start, mut end) = (self.boundaries.start(position), self.boundaries.end(position));
        if self.chance(WIDEN_EJECTED) && start > 0 {
            start = self.boundaries.start(start - 1);
        }
        if self.chance(WIDEN_EJECTED) && end < self.index.len() {
            end = self.boundaries.end(end);
        }
        start.max(position.saturating_sub(reach))..end.min(position + reach)
    }
}
