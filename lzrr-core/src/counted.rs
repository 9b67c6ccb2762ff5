//! An index that counts what it is asked.

use crate::sets::Lockstep;
use crate::{
    Control, Match, MatchTable, NearestSearch, PhiRun, Result, SuffixIndex, Tally, Text, TooFar,
};

/// The index `I`, which adds its steps to a tally if it has one.
#[derive(Clone, Debug)]
pub struct Counted<I> {
    /// What is asked of this directly is not counted.
    pub index: I,
    /// Where the counts go.
    pub tally: Option<Tally>,
}

impl<I> Counted<I> {
    /// The index, for a call that counts as this many steps.
    #[inline]
    fn asked(&self, steps: usize) -> &I {
        if let Some(tally) = &self.tally {
            tally.add_steps(steps);
        }
        &self.index
    }
}

impl<I: SuffixIndex> SuffixIndex for Counted<I> {
    type Symbol = I::Symbol;
    type Position = I::Position;
    type Cursor = I::Cursor;

    fn build(text: Text<I::Symbol>, control: &Control) -> Result<Self> {
        Ok(Self { index: I::build(text, control)?, tally: None })
    }

    fn rebuild(&self, text: Text<I::Symbol>, control: &Control) -> Result<Self> {
        Ok(Self { index: self.index.rebuild(text, control)?, tally: self.tally.clone() })
    }

    #[inline]
    fn text(&self) -> &Text<I::Symbol> {
        self.index.text()
    }

    #[inline]
    fn cursor(&self, position: usize) -> I::Cursor {
        self.index.cursor(position)
    }

    #[inline]
    fn position(&self, cursor: I::Cursor) -> usize {
        self.index.position(cursor)
    }

    #[inline]
    fn previous(&self, cursor: I::Cursor) -> Option<(I::Cursor, usize)> {
        self.asked(1).previous(cursor)
    }

    #[inline]
    fn next(&self, cursor: I::Cursor) -> Option<(I::Cursor, usize)> {
        self.asked(1).next(cursor)
    }

    #[inline]
    fn step_in_lockstep(
        &self,
        cursor: I::Cursor,
        to_larger: bool,
    ) -> Option<(I::Cursor, usize, Lockstep)> {
        self.asked(1).step_in_lockstep(cursor, to_larger)
    }

    fn first(&self) -> Option<I::Cursor> {
        self.asked(1).first()
    }

    #[inline]
    fn prefetch(&self, position: usize) {
        self.index.prefetch(position);
    }

    fn phi(&self, position: usize) -> Option<Match> {
        self.asked(1).phi(position)
    }

    fn longest_previous(&self, position: usize) -> Option<Match> {
        self.asked(1).longest_previous(position)
    }

    fn longest_next(&self, position: usize) -> Option<Match> {
        self.asked(1).longest_next(position)
    }

    fn previous_matches(&self, control: &Control) -> Result<MatchTable<I::Position>> {
        self.asked(self.len()).previous_matches(control)
    }

    fn next_matches(&self, control: &Control) -> Result<MatchTable<I::Position>> {
        self.asked(self.len()).next_matches(control)
    }

    fn known_runs(&self) -> Option<usize> {
        self.index.known_runs()
    }

    fn phi_runs(&self) -> Box<dyn Iterator<Item = PhiRun> + '_> {
        match &self.tally {
            Some(tally) => Box::new(self.index.phi_runs().inspect(|_| tally.add_steps(1))),
            None => self.index.phi_runs(),
        }
    }

    #[inline]
    fn nearest_match(
        &self,
        position: usize,
        len: usize,
        search: &mut NearestSearch,
    ) -> Result<Option<Match>, TooFar> {
        match self.tally {
            Some(_) => search.by_steps(self, position, len),
            None => self.index.nearest_match(position, len, search),
        }
    }

    fn phi_for_phrase(&self, position: usize) -> Option<Match> {
        self.asked(1).phi_for_phrase(position)
    }

    fn prepare_steps(&self) {
        self.index.prepare_steps();
    }

    fn tally(&self) -> Option<&Tally> {
        self.tally.as_ref()
    }
}
