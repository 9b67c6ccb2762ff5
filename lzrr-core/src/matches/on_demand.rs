//! The entries of a match table that a greedy parser reads, without the table where that is cheaper.

use super::nearest::{NearestSearch, TooFar};
use super::{Match, MatchTable, Side};
use crate::{Control, Result, SuffixIndex};

/// A sweep costs about this many steps of a walk for each symbol.
const STEPS_PER_SYMBOL: usize = 16;

/// Indexing a part of the text costs at least as much as sweeping this many symbols.
const SHORTEST_PART: usize = 1 << 10;

/// [`MatchTable::starting_at`], answered by walks until those have cost as much as the table.
pub struct MatchesOnDemand<'a, I: SuffixIndex> {
    index: &'a I,
    text: &'a [I::Symbol],
    search: NearestSearch,
    /// The table of the text from some position on.
    table: Option<(usize, MatchTable<I::Position>)>,
    takes_any_source: bool,
}

impl<'a, I: SuffixIndex> MatchesOnDemand<'a, I> {
    /// As [`MatchTable::previous`].
    pub fn previous(index: &'a I) -> Self {
        Self::new(index, Side::Previous)
    }

    /// As [`MatchTable::next`].
    pub fn next(index: &'a I) -> Self {
        Self::new(index, Side::Next)
    }

    fn new(index: &'a I, side: Side) -> Self {
        let steps_left = index.known_runs().unwrap_or(index.len().saturating_mul(STEPS_PER_SYMBOL));
        let search = NearestSearch { side, steps_left };
        Self { index, text: index.text(), search, table: None, takes_any_source: false }
    }

    /// Lets a match have another source than the table's, which saves about half of the walks.
    #[must_use]
    pub fn any_source(self, takes_any_source: bool) -> Self {
        Self { takes_any_source, ..self }
    }

    /// The table's match at `position`, if that has more than `len` symbols.
    pub fn longer_than(
        &mut self,
        len: usize,
        position: usize,
        control: &Control,
    ) -> Result<Option<Match>> {
        if self.table.is_none()
            && !self.index.internals().prefers_runs
            && let Ok(found) = self.by_walks(len, position)
        {
            return Ok(found);
        }
        loop {
            if let Some(found) = self.by_table(position) {
                return Ok(found.filter(|found| found.len > len));
            }
            self.table = Some(self.table_for(position, &control.silent())?);
        }
    }

    /// The table's match, if the table can tell. A table of a part of the text cannot tell where the
    /// match reaches back to the part's start, since the source would be that of a longer match.
    fn by_table(&self, position: usize) -> Option<Option<Match>> {
        let (first, table) = self.table.as_ref()?;
        let offset = position.checked_sub(*first)?;
        let found = table.starting_at(offset);
        let end = |offset| table.starting_at(offset).map(|found| offset + found.len);
        let is_cut_off = *first > 0 && found.is_some() && end(0) == end(offset);
        (!is_cut_off).then(|| found.map(|found| Match { source: *first + found.source, ..found }))
    }

    /// Next matches do not depend on the text before them. So near the end, where a collection's last
    /// version makes most of the long walks, it is cheaper to index the rest alone.
    fn table_for(
        &self,
        position: usize,
        control: &Control,
    ) -> Result<(usize, MatchTable<I::Position>)> {
        let too_late = self.table.as_ref().map_or(position, |(first, _)| position.min(*first));
        let rest = &self.text[too_late.saturating_sub(self.text.len() - too_late)..];
        let is_short = rest.len()
            < self.index.known_runs().map_or(usize::MAX, |runs| 3 * runs).min(self.text.len() / 8);
        let side = self.search.side;
        if side == Side::Next && is_short {
            let index = self.index.rebuild(rest.into(), control)?;
            return Ok((self.text.len() - rest.len(), MatchTable::of(&index, side, control)?));
        }
        Ok((0, MatchTable::of(self.index, side, control)?))
    }

    /// As [`longer_than`](Self::longer_than), but it never builds the table.
    ///
    /// Of the longest matches that end in one place the table holds the leftmost, and the others
    /// take their source from it. So this extends the match to the left for as long as any can be.
    ///
    /// # Errors
    ///
    /// Once the walks have cost as much as the table.
    pub fn by_walks(&mut self, len: usize, position: usize) -> Result<Option<Match>, TooFar> {
        let (index, text, search) = (self.index, self.text, &mut self.search);
        if search.side == Side::Next {
            let rest = SHORTEST_PART.max(2 * (text.len() - position));
            search.steps_left = search.steps_left.min(rest.saturating_mul(STEPS_PER_SYMBOL));
        }
        if self.takes_any_source {
            return search.find(index, position, len);
        }
        index.prefetch(position.wrapping_sub(1));
        let Some(mut found) = search.find(index, position, len)? else { return Ok(None) };
        let (mut start, end) = (position, position + found.len);
        index.prefetch(end);
        index.prefetch(end - 1);
        loop {
            // While the nearest source goes on to the left, it is the nearest of those that do.
            let pairs = text[..start].iter().rev().zip(text[..found.source].iter().rev());
            let agreed = pairs.take_while(|(a, b)| a == b).count();
            search.spend(agreed / 8)?;
            let source = found.source + (position - start);
            start -= agreed;
            let longer = match start.checked_sub(1) {
                Some(before) => search.find(index, before, end - start)?,
                None => None,
            };
            let Some(longer) = longer else {
                return Ok(Some(Match { source, len: end - position }));
            };
            (start, found) = (start - 1, longer);
        }
    }
}
