//! Finding the source that a given tie-break takes, once the phrase's length is known.
//!
//! The authors' source is the first valid candidate, so it is one whose match goes on furthest. Its
//! whole match has a primary occurrence too, so a second search among the cuts finds how far that is.
//! Only that [level] of the candidates then needs checking, and [leaps] skip most of a long level.

mod leaps;
mod level;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use lzrr_core::{Match, Phrase, Result, SuffixIndex};

use super::search::{Search, Tables};
use crate::interruptible::interruptible;
pub(super) use leaps::Leaps;
use level::Level;

/// Which of the sources of a longest phrase is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum TieBreak {
    /// The first among the candidates.
    Authors,
    /// The first among the candidates, if the [smaller go first](lzrr_core::Candidates::smaller_first).
    Paper,
    /// The nearest in the text; of two, the left one.
    Nearest,
    /// The one that came with the length.
    Any,
}

impl<'a, I: SuffixIndex> Search<'_, 'a, I> {
    /// The first candidate that is valid for `len` symbols, unless the budget for the cuts runs out.
    pub(super) fn first_tie(
        &mut self,
        tables: &mut Tables<'a, I>,
        len: usize,
    ) -> Result<Option<Match>> {
        let (Tables { primary, leaps, .. }, checker) = (tables, &mut self.checker);
        let (start, tuning, text) = (checker.start, checker.tuning, self.index.text());
        let mut match_if_valid =
            |_, found: Match| if checker.is_valid(found.source, len) { found.len } else { 0 };
        let known = (Match { source: start, len }, len + 1);
        let furthest = primary.maximise(text, start..text.len(), known, &mut match_if_valid)?;
        let Some(Match { len: lcp, .. }) = furthest else { return Ok(None) };

        let cuts = primary.cuts.map(text.len(), tuning)?;
        let level = Level { start, lcp, cuts, tuning, control: self.control };
        let mut first_valid = |sources: &[usize]| checker.first_valid(sources, len);
        let mut search =
            |sides| level.search(self.index, sides, leaps.as_mut(), &mut first_valid, self.tried);
        let first = match self.tie_break {
            TieBreak::Paper => search([true, false]).or_else(|| search([false, true])),
            _ => search([true, true]),
        };
        // A side that was cut short may have had an earlier source.
        self.control.check()?;
        debug_assert!(first.is_some(), "the level has a valid source");
        Ok(first.map(|source| Match { source, len }))
    }

    /// Whether every parsed occurrence of the phrase's first symbol leads into the phrase itself, if
    /// that has `len` symbols. Then any left reference closes a cycle. It is so in the last runs of a
    /// padded file, where nearly every position of the text is a candidate.
    pub(super) fn has_only_right_ties(&self, len: usize) -> bool {
        let (text, start) = (&self.index.text()[..], self.checker.start);
        let is_way_out = |phrase: &Phrase<I::Symbol>| match *phrase {
            Phrase::Literal(symbol) => symbol == text[start],
            Phrase::Copy { source, len: copied } => {
                let beyond = text.get(source.max(start + len)..source + copied);
                beyond.is_some_and(|beyond| beyond.contains(&text[start]))
            }
        };
        !self.phrases.iter().any(is_way_out)
    }

    /// The first right reference among the candidates, which is a longest one.
    pub(super) fn first_right_tie(&self, len: usize) -> Result<Option<Match>> {
        let mut candidates = interruptible(self.candidates(), self.control);
        let first = candidates.find(|found| found.source > self.checker.start);
        self.control.check().map(|()| first.map(|found| Match { len, ..found }))
    }

    /// The tie of `longest` whose source is nearest in the text; of two, the left one.
    pub(super) fn nearest_tie(&mut self, longest: Match) -> Match {
        let (Match { source, len }, checker) = (longest, &mut self.checker);
        let (start, text) = (checker.start, &self.index.text()[..]);
        if len == 0 {
            return longest;
        }
        let (phrase, block) = (&text[start..start + len], checker.tuning.text_block);
        // With no early exit this becomes vector instructions. On a large alphabet few blocks pass.
        let may_match_in_block = |first: usize| {
            let [heads, tails] = [first, first + len - 1].map(|at| &text[at.min(text.len())..]);
            let ends = heads.iter().zip(tails).take(block);
            ends.fold(false, |any, (&a, &z)| any | (a == phrase[0]) & (z == phrase[len - 1]))
        };
        let order = |source: usize| (source.abs_diff(start), source);
        let (mut sources, mut distance) = (vec![Reverse(order(source))], 1);
        // Each step in the index is matched by one outward in the text, and either may end first.
        for found in self.index.candidates(start).take_while(|found| found.len >= len) {
            if len <= checker.tuning.short_phrase {
                let blocks = [(start + 1).saturating_sub(distance + block), start + distance];
                let beside = [start.checked_sub(distance), Some(start + distance)];
                let is_tie = |&at: &usize| {
                    text.get(at..at + len) == Some(phrase) && checker.is_valid(at, len)
                };
                if !blocks.into_iter().any(may_match_in_block) {
                    distance += block;
                } else if let Some(source) = beside.into_iter().flatten().find(is_tie) {
                    return Match { source, len };
                } else {
                    distance += 1;
                }
            }
            sources.extend(Some(order(found.source)).filter(|&it| it < order(source)).map(Reverse));
        }
        // One of the first few is valid as a rule, so the rest need no sorting.
        let mut sources = BinaryHeap::from(sources);
        let mut by_distance = std::iter::from_fn(|| sources.pop().map(|Reverse((_, at))| at));
        Match { source: by_distance.find(|&at| checker.is_valid(at, len)).unwrap_or(source), len }
    }
}
