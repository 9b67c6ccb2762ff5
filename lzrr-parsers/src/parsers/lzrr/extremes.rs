//! The fewest and the most phrases that LZRR can have, over all its ties: branch and bound.
//!
//! A state is the source of each parsed position, since nothing else bears on later phrases. Ties
//! with the same sources lead to one state, and so do many longer ways. A state is searched again
//! only if it is reached in a better number of phrases.
//!
//! Two greedy parses bound what is left. Each phrase is at most as long as the longest match on either
//! side, and at least as long as the longest to the right. The time is exponential in the worst case.

use std::cmp::Ordering;

use lzrr_core::{
    Control, DisjointSets, Error, Event, MatchTable, Parse, Result, SuffixIndex, support,
};
use rustc_hash::FxHashMap;

use crate::builders::partial::TieWalk;
use crate::{Checkpoint, PartialParse};

/// Positions are stored in 16 bits.
const MAX_LEN: usize = 1 << 16;

/// States past this many bytes are not stored, which costs time and nothing else.
const STATE_BYTES: usize = 1 << 30;

/// What a state takes beside its positions.
const ENTRY_BYTES: usize = 64;

pub(super) fn check_len(len: usize) -> Result<()> {
    if len > MAX_LEN {
        let hint = "use `ties=authors` or `ties=nearest`, which take any length";
        return Err(Error::text_too_long(len, MAX_LEN, "a search over LZRR's ties", hint));
    }
    Ok(())
}

/// The best parse that LZRR can give from the empty `partial`, or the best found in time. `better` is
/// how a better size compares to a worse one, and `best` is any parse of LZRR's.
pub(super) fn search<I: SuffixIndex, D: DisjointSets>(
    mut partial: PartialParse<'_, I, D>,
    index: &I,
    better: Ordering,
    mut best: Parse<I::Symbol>,
    control: &Control,
) -> Result<Parse<I::Symbol>> {
    let rest = best_conceivable_rest(index, better, control)?;
    let is_better = |size: usize, other: usize| size.cmp(&other) == better;
    let report = |found: usize, bound: usize| control.bounds(found.min(bound), found.max(bound));
    control.report(Event::Stage("searching the ties"));
    report(best.len(), rest[0]);
    let mut seen = Seen { states: FxHashMap::default(), bytes_left: STATE_BYTES };
    // For each phrase of `partial`, the moment before it and its ties that are still to be tried.
    let mut stack: Vec<(Checkpoint, TieWalk<'_, I>)> = Vec::new();
    loop {
        let size = partial.phrases().len();
        if is_better(size + rest[partial.position()], best.len()) {
            if partial.is_complete() {
                best = Parse::new(partial.phrases().to_vec())?;
                report(best.len(), rest[0]);
            } else if seen.improves(&mut partial, is_better) {
                stack.extend(TieWalk::new(&mut partial).map(|ties| (partial.checkpoint(), ties)));
            }
        }
        if !advance(&mut partial, &mut stack)? || best.len() == rest[0] {
            report(best.len(), best.len());
            return Ok(best);
        }
        if control.should_stop() {
            let (size, bound) = (best.len(), rest[0]);
            let (least, most) = (size.min(bound), size.max(bound));
            control.note(&format!(
                "not proven: the search stopped between {least} and {most} phrases"
            ));
            return Ok(best);
        }
    }
}

/// Pushes the next tie of the last phrase that has one left. False if none has.
fn advance<'a, I: SuffixIndex, D: DisjointSets>(
    partial: &mut PartialParse<'a, I, D>,
    stack: &mut Vec<(Checkpoint, TieWalk<'a, I>)>,
) -> Result<bool> {
    while let Some((before, ties)) = stack.last_mut() {
        partial.roll_back(before)?;
        if let Some(phrase) = ties.next(partial)? {
            return partial.push(phrase).map(|()| true);
        }
        stack.pop();
    }
    Ok(false)
}

/// For each position, a number of phrases from there on that no tie-break can better.
fn best_conceivable_rest<I: SuffixIndex>(
    index: &I,
    better: Ordering,
    control: &Control,
) -> Result<Vec<usize>> {
    let right = MatchTable::next(index, &control.silent())?;
    let mut rest = vec![0; index.len() + 1];
    for start in (0..index.len()).rev() {
        let found = match better {
            Ordering::Less => index.candidates(start).next(),
            _ => right.starting_at(start),
        };
        rest[start] = 1 + rest[start + found.map_or(1, |found| found.len.max(1))];
    }
    Ok(rest)
}

/// The states so far, each with the best number of phrases that led to it.
struct Seen {
    states: FxHashMap<Box<[u16]>, usize>,
    bytes_left: usize,
}

impl Seen {
    /// Notes the state of `partial`, and says whether it is new or was reached in a worse way.
    fn improves<I: SuffixIndex, D: DisjointSets>(
        &mut self,
        partial: &mut PartialParse<'_, I, D>,
        is_better: impl Fn(usize, usize) -> bool,
    ) -> bool {
        let size = partial.phrases().len();
        let state: Box<[u16]> =
            (0..partial.position()).map(|at| partial.source(at) as u16).collect();
        if let Some(known) = self.states.get_mut(&state) {
            return is_better(size, *known).then(|| *known = size).is_some();
        }
        let bytes = size_of_val(&*state) + ENTRY_BYTES;
        // When the table grows, the states that will fill it must fit too.
        let is_full = self.states.len() == self.states.capacity();
        let needed = if is_full { 2 * (STATE_BYTES - self.bytes_left) } else { 0 };
        if bytes <= self.bytes_left
            && support::ensure_memory(needed as u64, "").is_ok()
            && support::make_room(&mut self.states, "").is_ok()
        {
            self.bytes_left -= bytes;
            self.states.insert(state, size);
        } else {
            self.bytes_left = 0;
        }
        true
    }
}
