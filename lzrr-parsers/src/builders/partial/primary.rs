//! LP by primary occurrences: a longest valid phrase, without trying it in every version of a collection.
//!
//! An occurrence that lies inside one copy has the same sources as the symbols that this copies. So if
//! a left reference is valid for ℓ symbols, then so is a right reference, or an occurrence that crosses
//! a cut. LZ indexes call those *primary*, and a collection has few, however many versions it has.
//!
//! The walk through the candidates is still the faster way for most phrases. So the two take turns,
//! each with four times the effort of its last turn, until one ends. No effort depends on the back end
//! or the union-find, so neither does the phrase.

use lzrr_core::support::common_prefix;
use lzrr_core::{Control, DisjointSets, Match, MatchesOnDemand, Phrase, Result, SuffixIndex};

use super::PartialParse;
use super::check::Checker;
use super::cuts::Cuts;
use crate::builders::phrase_at;

/// The left references that the walk tries in its first turn.
const FIRST_EFFORT: usize = if cfg!(test) { 1 } else { 16 };

/// Filing a cut costs about as much as this many steps of the walk. The cuts are left alone until
/// walks have been cut short for that long, which on a text that is not repetitive is never.
const STEPS_PER_CUT: usize = if cfg!(test) { 0 } else { 8 };

/// Comparing this many symbols costs about one step of the walk.
const SYMBOLS_PER_STEP: usize = 64;

pub(super) struct Primary<'a, I: SuffixIndex> {
    pub cuts: Cuts<I::Position>,
    right_matches: MatchesOnDemand<'a, I>,
    checker: Checker,
    /// The effort of all walks that were cut short.
    wasted: usize,
}

impl<I: SuffixIndex, D: DisjointSets> PartialParse<'_, I, D> {
    /// A longest valid next phrase, with whichever source is found soonest: that of
    /// [`Ties::Fast`](crate::Ties::Fast). `None` once the parse is complete.
    ///
    /// On a collection of many versions it is far faster than [`longest_phrase`](Self::longest_phrase).
    ///
    /// # Errors
    ///
    /// Lack of memory, or cancellation.
    pub fn any_longest_phrase(&mut self, control: &Control) -> Result<Option<Phrase<I::Symbol>>> {
        if self.is_complete() {
            return Ok(None);
        }
        let mut effort = FIRST_EFFORT;
        loop {
            let (phrase, is_exact) = self.longest_phrase_within(effort);
            if is_exact {
                return Ok(Some(phrase));
            }
            let len = phrase.source().map_or(0, |_| phrase.len());
            let best = Match { source: phrase.source().unwrap_or(0), len };
            if let Some(best) = self.improve(best, effort, control)? {
                self.approved = Some(phrase_at(self.index.text(), self.position, Some(best)));
                return Ok(self.approved);
            }
            control.check()?;
            effort = effort.saturating_mul(4);
        }
    }

    /// The longest valid match, given that the walk has found `best` with this `effort`, unless that
    /// takes much more effort than the walk had.
    fn improve(
        &mut self,
        mut best: Match,
        effort: usize,
        control: &Control,
    ) -> Result<Option<Match>> {
        let (index, start, text) = (self.index, self.position, &self.index.text()[..]);
        let Primary { cuts, right_matches, checker, wasted } =
            &mut **self.primary.get_or_insert_with(|| {
                let (cuts, checker) = Default::default();
                Box::new(Primary {
                    cuts,
                    right_matches: MatchesOnDemand::next(index),
                    checker,
                    wasted: 0,
                })
            });
        *wasted += effort;
        let mut budget = 8 * effort;
        if *wasted < STEPS_PER_CUT * self.phrases.len() || best.len > budget {
            return Ok(None);
        }
        self.phrases[cuts.len()..].iter().try_for_each(|phrase| cuts.push(phrase.len(), text))?;
        // A left reference wins a tie with the right one, which makes parses about 1 % smaller.
        let right = right_matches.longer_than(best.len, start, control)?;
        let mut wanted = right.map_or(best.len + 1, |right| right.len);
        best = right.unwrap_or(best);
        if best.len == 0 {
            // One symbol crosses no cut.
            return Ok(None);
        }
        let pattern = &text[start..self.barriers.next().unwrap_or(text.len())];
        let agree = |a: usize, b: usize| text[a] == text[b];
        checker.periods.clear();
        // Invariant: no valid occurrence that is longer than `best` has a cut before this offset.
        let mut offset = 1;
        while offset <= best.len && wanted.max(offset + 1) <= pattern.len() {
            let mut spend =
                |steps: usize| budget.checked_sub(steps).map(|left| budget = left).is_some();
            for cut in cuts.like(start + offset, [offset, (wanted - offset).max(1)], text)? {
                let Some(source) = cut.checked_sub(offset) else { continue };
                let found = Match { source, len: common_prefix(&text[source..], pattern) };
                if !spend(1 + found.len / SYMBOLS_PER_STEP) {
                    return Ok(None);
                }
                if found.len >= wanted {
                    let len =
                        checker.valid_len_above(wanted - 1, self.sets.get(), start, found, &agree);
                    if len >= wanted {
                        (best, wanted) = (Match { source, len }, len + 1);
                    }
                }
            }
            if !spend(1) {
                return Ok(None);
            }
            offset += 1;
        }
        Ok(Some(best))
    }
}
