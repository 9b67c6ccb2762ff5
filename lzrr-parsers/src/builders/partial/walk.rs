//! The walk through the candidates for one phrase, with leaps where they are known.

use lzrr_core::{Candidates, Match, SuffixIndex};

use super::leaps::{Leaps, Way};

/// A candidate, and what the walk knows of it.
#[derive(Clone, Copy)]
pub(super) struct Stop {
    pub found: Match,
    /// 0 among the smaller suffixes, 1 among the larger.
    pub side: usize,
    /// How the walk came here from the stop before on that side.
    pub way: Way,
    /// If the walk went on from here by a leap: for how many symbols the skipped candidates are twins
    /// of this one.
    pub leapt_twin_len: usize,
}

impl Stop {
    pub fn nowhere() -> Self {
        Self { found: Match { source: 0, len: 0 }, side: 0, way: Way::default(), leapt_twin_len: 0 }
    }
}

pub(super) struct Walk<'a, I: SuffixIndex> {
    index: &'a I,
    candidates: Candidates<'a, I>,
    start: usize,
    /// No phrase can be longer than this.
    room: usize,
    /// How many more left references may be tried, if that is bounded.
    effort: Option<usize>,
    /// The way to the next candidate on each side.
    ways: [Way; 2],
}

impl<I: SuffixIndex> Clone for Walk<'_, I> {
    fn clone(&self) -> Self {
        Self { candidates: self.candidates.clone(), ..*self }
    }
}

impl<'a, I: SuffixIndex> Walk<'a, I> {
    #[inline]
    pub fn new(index: &'a I, start: usize, room: usize, effort: usize) -> Self {
        let (candidates, ways) =
            (index.candidates(start), [Way { from: start, ..Way::default() }; 2]);
        Self {
            index,
            candidates,
            start,
            room,
            effort: Some(effort).filter(|&most| most < start),
            ways,
        }
    }

    /// The next left reference that could beat `best`, or else the candidate that ends the walk.
    /// It leaps only over candidates that are twins for more than `twin_len` symbols.
    #[inline(always)]
    pub fn next(
        &mut self,
        best: Match,
        leaps: Option<&Leaps>,
        twin_len: usize,
    ) -> Result<Stop, Match> {
        let (side, cursor, lcp) = self.candidates.peek().ok_or(best)?;
        let found = Match { source: self.index.position(cursor), len: lcp.min(self.room) };
        // The walk ends at a candidate too short to win (the paper's first lemma), and at a right
        // reference, which is valid in full (its last).
        if found.len <= best.len || found.source > self.start || self.effort == Some(0) {
            return Err(found);
        }
        let way = Way { to: found.source, ..self.ways[side] };
        let leap = leaps.and_then(|leaps| leaps.get(found.source, side));
        let leap = leap.filter(|leap| leap.twin_len > twin_len && self.can_afford(leap, lcp));
        let next = match leap {
            Some(leap) => Some((self.index.cursor(leap.to), leap)),
            None => self.index.step_in_lockstep(cursor, side == 1).map(|(cursor, lcp, reach)| {
                let (from, before, after) = (found.source, reach.before, reach.after);
                (cursor, Way { from, steps: 1, lcp, before, after, ..Way::default() })
            }),
        };
        let steps = leap.map_or(1, |leap| leap.steps);
        self.candidates.advance(side, next.map(|(cursor, way)| (cursor, way.lcp.min(lcp))), steps);
        self.effort = self.effort.map(|effort| effort - steps);
        if let Some((_, way)) = next {
            self.ways[side] = way;
        }
        Ok(Stop { found, side, way, leapt_twin_len: leap.map_or(usize::MAX, |leap| leap.twin_len) })
    }

    /// A bounded effort must run out at the same candidate as it would without the leap. So the skipped
    /// candidates must all match as far as this one, and the effort must also cover as many steps on
    /// the other side, with which they would have alternated.
    #[inline]
    fn can_afford(&self, leap: &Way, lcp: usize) -> bool {
        self.effort.is_none_or(|effort| leap.lcp >= lcp && effort > 2 * leap.steps + 2)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_leap_leaves_effort_for_as_many_steps_on_the_other_side() {
        let index = lzrr_index::NaiveIndex::of(vec![0u8; 30]).unwrap();
        let walk = Walk::new(&index, 20, 10, 12);
        let affords = |steps| walk.can_afford(&Way { steps, lcp: 5, ..Way::default() }, 5);
        assert_eq!([4, 5].map(affords), [true, false]);
    }
}
