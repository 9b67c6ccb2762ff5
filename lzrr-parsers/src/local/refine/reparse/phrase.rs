//! Choosing one phrase of a gap: the longest that closes no cycle, or one to be forced in.

use std::ops::Range;

use lzrr_core::support::common_prefix;
use lzrr_core::{Match, SuffixIndex};
use smallvec::SmallVec;

use super::{Boundaries, Chosen, Gap, Reparser, SHORT};

/// How many neighbours in suffix order are tried for a short phrase, and for a long one or on a
/// far walk. More find a valid source more often, and make each move slower.
const SHORT_CANDIDATES: usize = 24;
const LONG_CANDIDATES: usize = 64;

/// A far walk draws its first source at random from this many of the longest.
const MOST_TIES: usize = 16;

/// The chance that a position's sample of sources is drawn again, since the parse has moved on.
const RESAMPLE: f64 = 0.001;

impl<I: SuffixIndex> Reparser<'_, I> {
    /// Chooses the phrase at the start of `room`.
    pub(super) fn choose(&mut self, room: Range<usize>, gap: &Gap, may_eject: bool) -> Chosen {
        if !self.parameters.walks_far {
            return self.choose_among_nearest(room, gap, may_eject);
        }
        let sparse = self.sparse.filter(|_| !self.is_long || room.len() <= SHORT);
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
