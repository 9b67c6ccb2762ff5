//! LF inside runs and periodic stretches, where checking position by position is quadratic.
//!
//! There, thousands of candidates overlap one another and each fails thousands of symbols in. But
//! which positions of the stretch share a source takes only a few shifted intervals to say. Those
//! are worked out once, and each candidate is then decided on intervals alone, by the
//! [orbit-counting](find_cycle) test for a cycle.
//!
//! Invariant: a stretch's pairings join exactly those of its positions whose sources are the same and
//! lie in the new phrase. Working them out is put off until the failures have cost as much.

use std::collections::BTreeMap;
use std::ops::Range;

use lzrr_core::internal::{Pairing, find_cycle};
use lzrr_core::{DisjointSets, Match};

use super::Checker;
use super::stretches::longest_valid;

/// What the search for one phrase has learnt about periodic stretches of the parsed text.
#[derive(Default)]
pub(super) struct Periods {
    /// By start.
    known: Vec<Stretch>,
    /// Candidates that failed only after many symbols. Each has the finds that were spent on it and on
    /// the earlier ones that overlap it.
    slow: BTreeMap<usize, usize>,
    working: Vec<Pairing>,
}

struct Stretch {
    start: usize,
    end: usize,
    /// The pairings are for a phrase of at most this length. Candidates need not come by length.
    phrase_len: usize,
    /// Each position whose source lies in the phrase, paired with a later one of the same source,
    /// or else with that source. In text order; `None` if there are too many to be of use.
    pairings: Option<Vec<Pairing>>,
}

impl Periods {
    #[inline]
    pub(super) fn clear(&mut self) {
        if !self.slow.is_empty() {
            self.known.clear();
            self.slow.clear();
        }
    }
}

impl Checker<'_> {
    /// The greater of `best` and the valid length of `found`, if a known stretch can tell.
    pub(super) fn by_periods(&mut self, best: usize, found: Match) -> Option<usize> {
        let (start, Periods { known, working, .. }) = (self.start, &mut self.scratch.periods);
        let pairings = holding(known, found, start)?.pairings.as_deref()?;
        let pairings =
            &pairings[pairings.partition_point(|pairing| pairing.end() <= found.source)..];
        let mut is_valid = |len: usize| {
            if is_trapped(pairings, found.source..start.min(found.source + len), start + len) {
                return Some(false);
            }
            working.clear();
            working.extend(pairings.iter().map(|pairing| pairing.from(found.source)));
            working.push(Pairing { left: found.source, right: start, len });
            find_cycle(working, found.len).is_forest()
        };
        longest_valid(best, found.len, &mut is_valid)
    }

    /// Notes that `found` failed after `work` finds. Once overlapping candidates have cost as much
    /// as describing their stretch would, it is described.
    pub(super) fn note_slow_failure(&mut self, found: Match, work: usize) {
        let (start, Periods { known, slow, .. }) = (self.start, &mut self.scratch.periods);
        let agree = |one, other| self.text.agree(one, other);
        let Match { source, len } = found;
        if holding(known, found, start).is_some() {
            return;
        }
        let near = slow.range(source.saturating_sub(len / 2)..source + len / 2).next();
        let near = near.map(|(&other, &spent)| (other, spent));
        let spent = work + near.map_or(0, |(_, spent)| spent);
        slow.insert(source, spent);
        let Some((other, _)) = near else { return };
        slow.remove(&other);
        if spent < len {
            return;
        }
        slow.insert(source, 0);
        // Both match the phrase, so their distance is a period. The stretch reaches at most `len`
        // further each way, which keeps its cost within a few times what was spent.
        let (period, first) = (source.abs_diff(other), source.min(other));
        let before = (0..first).rev().take(len).take_while(|&at| agree(at, at + period)).count();
        let horizon = start.min(first + period + 2 * len);
        let end = (first + period..horizon).find(|&at| !agree(at - period, at)).unwrap_or(horizon);
        let pairings =
            describe(first - before..end, start..start + len, self.sets, &mut self.scratch.trial);
        let at = known.partition_point(|stretch| stretch.start <= first - before);
        known.insert(at, Stretch { start: first - before, end, phrase_len: len, pairings });
    }
}

/// The known stretch that holds all that `found` would copy from the parsed text.
#[inline]
fn holding(known: &[Stretch], found: Match, start: usize) -> Option<&Stretch> {
    let nearest = known[..known.partition_point(|stretch| stretch.start <= found.source)].last();
    let end = start.min(found.source + found.len);
    nearest.filter(|stretch| stretch.end >= end && stretch.phrase_len >= found.len)
}

/// Whether all of `window` has its sources in the phrase before `end`. Then no chain can leave the
/// phrase, which is the commonest way to fail.
#[inline]
fn is_trapped(pairings: &[Pairing], window: Range<usize>, end: usize) -> bool {
    let mut paired_to = window.start;
    for pairing in pairings {
        if pairing.right + pairing.len > end {
            return false;
        }
        if pairing.left <= paired_to {
            paired_to = pairing.end();
        }
    }
    paired_to >= window.end
}

/// The pairings of `stretch`. A position whose source is outside `phrase` can be on no cycle.
fn describe(
    stretch: Range<usize>,
    phrase: Range<usize>,
    sets: &mut dyn DisjointSets,
    nearest: &mut Vec<usize>,
) -> Option<Vec<Pairing>> {
    let most = 8 + phrase.len().isqrt();
    nearest.clear();
    nearest.extend(phrase.clone());
    let mut pairings: Vec<Pairing> = Vec::new();
    for left in stretch.clone().rev() {
        let source = sets.source(left);
        let Some(slot) = nearest.get_mut(source.wrapping_sub(phrase.start)) else { continue };
        let right = std::mem::replace(slot, left);
        // Any partner with the same source will do. Taking the one that continues the last pairing
        // lets one pairing cover a whole period.
        let mut serves = |partner| {
            partner == right
                || partner == source
                || (stretch.contains(&partner) && sets.source(partner) == source)
        };
        if let Some(last) =
            pairings.last_mut().filter(|last| last.left == left + 1 && serves(last.right - 1))
        {
            *last = Pairing { left, right: last.right - 1, len: last.len + 1 };
        } else if pairings.len() < most {
            pairings.push(Pairing { left, right, len: 1 });
        } else {
            return None;
        }
    }
    pairings.reverse();
    Some(pairings)
}
