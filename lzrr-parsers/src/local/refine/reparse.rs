//! Parsing a gap again: greedily, with random ties and an *ejection chain*.
//!
//! A phrase that would close a cycle may be forced in. A phrase on that cycle is then ejected, and
//! leaves one more gap to fill. Invariant: the forest never has a cycle, and its journal can undo
//! the whole move. A move takes a number of chain steps that is at most linear in its first gap.

use std::ops::Range;

use fastrand::Rng;
use lzrr_core::support::common_prefix;
use lzrr_core::{Control, Match, Parse, Result, SuffixIndex};
use smallvec::SmallVec;

use super::parameters::{Parameters, SHORT};
use super::samples::{Samples, original};
use crate::builders::scheme::boundaries::Boundaries;
use crate::builders::scheme::forest::Forest;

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

/// How many neighbours in suffix order are tried for a short phrase, and for a long one or on a
/// far walk. More find a valid source more often, and make each move slower.
const SHORT_CANDIDATES: usize = 24;
const LONG_CANDIDATES: usize = 64;

/// A far walk draws its first source at random from this many of the longest.
const MOST_TIES: usize = 16;

/// The chance that a position's sample of sources is drawn again, since the parse has moved on.
const RESAMPLE: f64 = 0.001;

/// The result of choosing a phrase.
enum Chosen {
    /// A phrase of this length is in place.
    Placed(usize),
    /// This copy reaches further than the old phrase did, and is to be forced in.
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
    /// The number of phrases after the last accepted move.
    pub size: usize,
    pub parameters: Parameters<'a, I::Position>,
    pub index: &'a I,
    samples: Samples<I::Position>,
    rng: Rng,
    /// Whether the current move frees a long phrase whole.
    is_long: bool,
    step_limit: usize,
    candidates: Vec<Match>,
}

impl<'a, I: SuffixIndex> Reparser<'a, I> {
    /// Starts from the valid parse `start`. It fails with `Cancelled` at `control`'s deadline.
    pub fn new(
        index: &'a I,
        start: &Parse<I::Symbol>,
        parameters: Parameters<'a, I::Position>,
        rng: Rng,
        control: &Control,
    ) -> Result<Self> {
        let mut forest = Forest::new(index.len())?;
        let mut boundaries = Boundaries::new(index.len())?;
        for (position, phrase) in start.positioned() {
            boundaries.set(position, true);
            // A phrase of one symbol may as well be a literal, which is on no cycle.
            if let Some(source) = phrase.source().filter(|_| phrase.len() > 1) {
                forest.overwrite(position..position + phrase.len(), source);
            }
        }
        // Path compression: a phrase whose source lies inside a copy takes that copy's source.
        let (mut end, strict) = (index.len(), control.strict());
        while end > 0 {
            strict.check()?;
            let phrase = boundaries.start(end - 1)..end;
            let found = Match { source: forest.link(phrase.start), len: phrase.len() };
            end = phrase.start;
            forest.overwrite(phrase, original(found, &forest, &boundaries));
        }
        forest.recompute_levels(1, control)?;
        let mut size = 1;
        for (position, _) in start.positioned().skip(1) {
            boundaries.set(position, forest.starts_phrase(position));
            size += usize::from(boundaries.contains(position));
        }
        Ok(Self {
            forest,
            boundaries,
            gaps: SmallVec::new(),
            size,
            parameters,
            index,
            samples: Samples::new(index.len(), size),
            rng,
            is_long: false,
            step_limit: 0,
            candidates: Vec::new(),
        })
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
            let guide = self.parameters.guide;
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

    /// Chooses the phrase at the start of `room`.
    fn choose(&mut self, room: Range<usize>, gap: &Gap, may_eject: bool) -> Chosen {
        if !self.parameters.walks_far {
            return self.choose_among_nearest(room, gap, may_eject);
        }
        let sparse = self.parameters.sparse.filter(|_| !self.is_long || room.len() <= SHORT);
        match sparse.and_then(|sparse| sparse.candidates(room.start)) {
            Some(walk) => self.choose_along(walk, room, gap, may_eject),
            None => self.choose_along(self.index.candidates(room.start), room, gap, may_eject),
        }
    }

    /// Whether `found` reaches past the end of the phrase that held `start`.
    fn gains(&self, start: usize, found: Match) -> bool {
        start + found.len > self.boundaries.end(start)
    }

    fn choose_among_nearest(&mut self, room: Range<usize>, gap: &Gap, may_eject: bool) -> Chosen {
        self.gather(room.clone(), gap);
        match self.candidates.first() {
            Some(&found) if may_eject && self.gains(room.start, found) => Chosen::Force(found),
            _ => {
                let candidates = std::mem::take(&mut self.candidates);
                let len = self.place_longest(room.start, candidates.iter().copied(), |_, _| true);
                self.candidates = candidates;
                Chosen::Placed(len)
            }
        }
    }

    /// Lists sources for a phrase in `room`, longest first. Ties for first place are random.
    fn gather(&mut self, room: Range<usize>, gap: &Gap) {
        self.candidates.clear();
        let is_long = self.is_long && room.len() > SHORT;
        if is_long || !self.samples.is_repetitive() {
            let count = if is_long { LONG_CANDIDATES } else { SHORT_CANDIDATES };
            self.candidates.extend(
                self.index.candidates(room.start).take(count).take_while(|found| found.len > 1),
            );
        } else {
            if self.chance(RESAMPLE) {
                self.samples.forget(room.start);
            }
            let Self { index, forest, boundaries, .. } = self;
            self.candidates.extend(self.samples.sampled(*index, room.start, forest, boundaries));
        }
        for found in &mut self.candidates {
            found.len = found.len.min(room.len());
        }
        if let Some(first) = self.candidates.first() {
            let ties = self.candidates.partition_point(|found| found.len == first.len);
            self.candidates.swap(0, self.rng.usize(..ties.max(1)));
        }
        if let Some(old) = self.old_source(room, gap) {
            let at = self.candidates.partition_point(|found| found.len >= old.len);
            self.candidates.insert(at, old);
        }
    }

    /// What `room` copied before the move. Trying it lets the gap always be filled as it was.
    fn old_source(&self, room: Range<usize>, gap: &Gap) -> Option<Match> {
        let source = self.forest.old_link(gap.mark + (room.start - gap.range.start));
        let text = self.index.text();
        (source != room.start)
            .then(|| Match { source, len: common_prefix(&text[room], &text[source..]) })
    }

    /// Chooses from the sources of a far `walk`, lazily. All the nearest occurrences of a common
    /// word may copy from this one, so the first that closes no cycle can be far along.
    fn choose_along(
        &mut self,
        walk: impl Iterator<Item = Match> + Clone,
        room: Range<usize>,
        gap: &Gap,
        may_eject: bool,
    ) -> Chosen {
        let (start, most) = (room.start, room.len());
        let walk = walk.map(move |found| Match { len: found.len.min(most), ..found });
        let longest = walk.clone().next().map_or(0, |found| found.len);
        let ties = walk.clone().take(MOST_TIES).take_while(|found| found.len == longest);
        let first = self.rng.choice(ties.collect::<SmallVec<[Match; MOST_TIES]>>());
        if let Some(found) = first.filter(|&found| may_eject && self.gains(start, found)) {
            return Chosen::Force(found);
        }
        let old = self.old_source(room, gap);
        let mut walk = first.into_iter().chain(walk).take(LONG_CANDIDATES).peekable();
        // The old source takes its place in the walk by its length.
        let mut waiting = old;
        let candidates = std::iter::from_fn(|| {
            walk.next_if(|found| waiting.is_none_or(|old| found.len >= old.len))
                .or_else(|| waiting.take())
        });
        // A source inside one copy is no better than that copy's source, which the walk has too.
        let is_worth_trying = |boundaries: &Boundaries, found: Match| {
            boundaries.end(found.source) < found.source + found.len || Some(found) == old
        };
        Chosen::Placed(self.place_longest(start, candidates, is_worth_trying))
    }

    /// Places the longest valid candidate at `start`, or leaves a literal. Returns its length.
    fn place_longest(
        &mut self,
        start: usize,
        longest_first: impl Iterator<Item = Match>,
        is_worth_trying: impl Fn(&Boundaries, Match) -> bool,
    ) -> usize {
        let mark = self.forest.mark();
        let mut best = Match { source: start, len: 1 };
        for found in longest_first {
            if found.len <= best.len || self.forest.steps > self.step_limit {
                break;
            }
            if !is_worth_trying(&self.boundaries, found)
                || self.forest.reaches(found.source + best.len, start + best.len)
            {
                continue;
            }
            let len = self.attach(start, found);
            if len == found.len {
                return len;
            }
            self.forest.undo_to(mark);
            if len > best.len {
                best = Match { len, ..found };
            }
        }
        self.attach(start, best).max(1)
    }
}
