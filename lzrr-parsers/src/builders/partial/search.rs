//! LP with all its shortcuts: find the phrase's length, then let the tie-break choose its source.
//!
//! | Shortcuts | Idea |
//! |---|---|
//! | [`validity`](super::validity) | Check one candidate fast. |
//! | [`length`](super::length) | Try few candidates. |
//! | [`source`](super::source) | Find the source that a given tie-break takes. |
//!
//! The walk and the search among the cuts take turns, each with four times the effort of its last turn,
//! until one ends. No effort depends on the back end, the union-find or the threads, so neither does
//! the phrase.

use lzrr_core::internal::MatchesOnDemand;
use lzrr_core::{Candidates, Control, Match, Phrase, Result, SuffixIndex};

use super::Tuning;
use super::length::{Primary, Walk};
use super::source::{Leaps, TieBreak};
use super::validity::Checker;

/// One phrase in so many is a trial. If the cuts end its search, the phrases up to the next trial get
/// only a brief first turn of the walk.
const PHRASES_PER_TRIAL: usize = 8;

/// The most bytes that one cut takes in all the tables of cuts.
const BYTES_PER_CUT: usize = 256;

/// For each step of the walk's turn, the search may look up or try this many cuts.
const CUTS_PER_STEP: usize = 8;

/// What the searches keep from phrase to phrase, once a walk has turned out long.
pub(super) struct Tables<'a, I: SuffixIndex> {
    pub primary: Primary<I::Position>,
    pub leaps: Option<Leaps>,
    right_matches: MatchesOnDemand<'a, I>,
    /// The effort of all walks that were cut short.
    wasted: usize,
    have_won_trial: bool,
}

impl<'a, I: SuffixIndex> Tables<'a, I> {
    fn new(index: &'a I, tuning: &'static Tuning) -> Box<Self> {
        Box::new(Self {
            primary: Primary::new(tuning),
            leaps: Leaps::new(index, tuning),
            right_matches: MatchesOnDemand::next(index),
            wasted: 0,
            have_won_trial: false,
        })
    }

    /// Forgets all but the first `count` phrases.
    pub fn truncate(&mut self, count: usize) {
        self.primary.cuts.truncate(count);
        self.leaps.iter_mut().for_each(Leaps::clear);
    }
}

/// The search for the phrase that follows `phrases`.
pub(super) struct Search<'s, 'a, I: SuffixIndex> {
    pub index: &'a I,
    pub phrases: &'s [Phrase<I::Symbol>],
    /// The next barrier, which the phrase cannot pass.
    pub end: usize,
    pub checker: Checker<'s>,
    pub tie_break: TieBreak,
    /// How many left references all searches have looked at.
    pub tried: &'s mut usize,
    pub control: &'s Control,
}

impl<'a, I: SuffixIndex> Search<'_, 'a, I> {
    /// The walk through the candidates, in the order of the tie-break.
    pub fn walk(&self) -> Walk<'a, I> {
        Walk::new(self.index, self.candidates(), self.end, &self.checker)
    }

    #[inline(never)]
    pub fn candidates(&self) -> Candidates<'a, I> {
        self.index.candidates(self.checker.start).smaller_first(self.tie_break == TieBreak::Paper)
    }

    /// What the longest valid phrase copies, which is nothing for a literal.
    ///
    /// # Errors
    ///
    /// Cancellation. For [`TieBreak::Any`], also a lack of memory for the tables.
    pub fn longest(&mut self, tables: &mut Option<Box<Tables<'a, I>>>) -> Result<Match> {
        let tuning = self.checker.tuning;
        let is_trial = self.phrases.len().is_multiple_of(PHRASES_PER_TRIAL);
        let is_brief = !is_trial && tables.as_ref().is_some_and(|it| it.have_won_trial);
        let mut effort = if is_brief { tuning.brief_effort } else { tuning.first_effort };
        let (mut walk, mut by_cuts) = (self.walk(), None);
        while by_cuts.is_none() && !walk.advance(effort, &mut self.checker) {
            self.control.check()?;
            let in_use = tables.get_or_insert_with(|| Tables::new(self.index, tuning));
            match self.turn_of_the_cuts(in_use, walk.best, effort) {
                Ok(found) => by_cuts = found,
                Err(error) if self.tie_break == TieBreak::Any => return Err(error),
                // The walk needs no memory, and comes to the same phrase by itself.
                Err(_) => *tables = None,
            }
            effort = effort.saturating_mul(4);
        }
        if is_trial && let Some(tables) = tables {
            tables.have_won_trial = by_cuts.is_some();
        }
        *self.tried += walk.tried;
        let longest = by_cuts.unwrap_or(walk.best);
        Ok(if self.tie_break == TieBreak::Nearest { self.nearest_tie(longest) } else { longest })
    }

    /// The length and then the source, unless they take much more than the `effort` with which the walk
    /// found `walked`.
    #[inline(never)]
    fn turn_of_the_cuts(
        &mut self,
        tables: &mut Tables<'a, I>,
        walked: Match,
        effort: usize,
    ) -> Result<Option<Match>> {
        let Some(longest) = self.longest_by_cuts(tables, walked, effort)? else { return Ok(None) };
        match self.tie_break {
            TieBreak::Any | TieBreak::Nearest => Ok(Some(longest)),
            // The walk's best is the first of its length.
            _ if longest.len == walked.len => Ok(Some(walked)),
            // A walk as long as this one has paid for a pass over the phrases.
            _ if effort >= self.checker.tuning.long_walk.max(self.phrases.len())
                && self.has_only_right_ties(longest.len) =>
            {
                self.first_right_tie(longest.len)
            }
            TieBreak::Authors | TieBreak::Paper => self.first_tie(tables, longest.len),
        }
    }

    /// A longest valid match, unless the search among the cuts runs out of its budget.
    ///
    /// It starts from the walk's best, or from the longest right reference if that is longer. It takes
    /// each primary occurrence that is longer than the best, or as long as that right reference.
    fn longest_by_cuts(
        &mut self,
        Tables { primary, right_matches, wasted, .. }: &mut Tables<'a, I>,
        walked: Match,
        effort: usize,
    ) -> Result<Option<Match>> {
        let (start, tuning, text) = (self.checker.start, self.checker.tuning, self.index.text());
        *wasted += effort;
        primary.budget = effort.max(tuning.first_effort).saturating_mul(CUTS_PER_STEP);
        // The cuts are filed only once the walks have wasted as much time as that takes, which is
        // seldom unless the text is repetitive. If the tables would be k times the size of the parsed
        // text, the walks must waste k times as much.
        let times_the_text = (BYTES_PER_CUT * self.phrases.len()).div_ceil(start + 1);
        let cost = tuning.steps_per_cut * times_the_text * self.phrases.len();
        if *wasted < cost || walked.len > primary.budget {
            return Ok(None);
        }
        primary.cuts.catch_up(self.phrases, text, tuning)?;
        // A left reference wins a tie with the right one, which makes parses about 1 % smaller.
        let right = right_matches.longer_than(walked.len, start, self.control)?;
        let (best, wanted) = right.map_or((walked, walked.len + 1), |right| (right, right.len));
        if best.len == 0 {
            // One symbol crosses no cut.
            return Ok(None);
        }
        let mut valid_len_above = |len, found| self.checker.valid_len_above(len, found);
        primary.maximise(text, start..self.end, (best, wanted), &mut valid_len_above)
    }
}
