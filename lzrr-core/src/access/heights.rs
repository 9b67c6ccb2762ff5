//! Measuring the heights of a parse.

use crate::decode::table::PhraseTable;
use crate::{Parse, Phrase, Position, Result, Symbol, support};

/// How high the positions of a parse are; see [`Parse::heights`].
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Heights {
    /// The parse's height: the greatest of any position, or 0 for the empty text.
    pub max: usize,
    /// The mean over all positions, or 0 for the empty text.
    pub mean: f64,
}

/// An interval costs about as much as this many positions do.
const POSITIONS_PER_INTERVAL: usize = 64;
/// Intervals are given up after this many, which is a fraction of a second.
const MOST_INTERVALS: usize = 1 << 22;

/// The greatest height, and the sum of all.
type Totals = (usize, u128);

pub(super) fn measure<S: Symbol>(parse: &Parse<S>) -> Result<Heights> {
    let (table, len) = (PhraseTable::new(parse)?, parse.text_len());
    let by_intervals = by_intervals(&table, len);
    // Heights stop at a copy of one symbol, so they would miss a cycle through it.
    let is_single_copy = |phrase: &Phrase<S>| matches!(phrase, Phrase::Copy { len: 1, .. });
    if by_intervals.is_none() || parse.phrases().iter().any(is_single_copy) {
        parse.validate()?;
    }
    let (max, sum) = match by_intervals {
        Some(totals) => totals,
        None if len <= u32::MAX_LEN => by_positions::<u32>(&table, len)?,
        None => by_positions::<u64>(&table, len)?,
    };
    Ok(Heights { max, mean: sum as f64 / len.max(1) as f64 })
}

/// Moves all chains at once, a hop a round, unless that takes too many intervals.
///
/// After k rounds, `crowds` tells how many chains stand at each position, of those at least k high.
/// If 1..5 copies from the literal at 0, one round takes a chain at each of 0..5 to four at 0.
fn by_intervals(table: &PhraseTable, len: usize) -> Option<Totals> {
    let mut budget = (len / POSITIONS_PER_INTERVAL).min(MOST_INTERVALS);
    budget = budget.checked_sub(1)?;
    let mut crowds = vec![(0..len, 1)];
    let (mut max, mut sum) = (0, 0);
    loop {
        // Where the number of chains changes. The sums wrap, so a fall is a negated rise.
        let mut changes: Vec<(usize, usize)> = Vec::new();
        for (mut range, chains) in crowds.drain(..) {
            while !range.is_empty() {
                budget = budget.checked_sub(1)?;
                let span = table.at(range.start);
                let (to, in_step) = span.hop(range.start);
                let rest = range.end.min(span.end) - range.start;
                let len = in_step.min(rest);
                let laps = if len == span.period() { rest / len } else { 1 };
                range.start += len * laps;
                if !span.is_single() {
                    sum += (len * laps * chains) as u128;
                    changes.push((to, laps * chains));
                    changes.push((to + len, (laps * chains).wrapping_neg()));
                }
            }
        }
        if changes.is_empty() {
            return Some((max, sum));
        }
        max += 1;
        changes.sort_unstable();
        let mut chains = 0usize;
        for (&(start, change), &(end, _)) in changes.iter().zip(&changes[1..]) {
            chains = chains.wrapping_add(change);
            if start < end && chains > 0 {
                crowds.push((start..end, chains));
            }
        }
    }
}

/// Stores every height of a valid parse. It follows a chain down to a known height, then fills in
/// on the way back, each time as many positions as have known sources.
fn by_positions<P: Position>(table: &PhraseTable, len: usize) -> Result<Totals> {
    // One more than the height, and 0 while it is unknown.
    let mut levels: Vec<P> = support::zeroed(len, "the heights")?;
    let mut chain = Vec::new();
    let (mut max, mut sum) = (0, 0);
    for first in 0..len {
        let mut position = first;
        while levels[position].is_zero() {
            let span = table.at(position);
            if span.is_single() {
                levels[position] = P::one();
            } else {
                let (to, in_step) = span.hop(position);
                support::push(&mut chain, [position, to, in_step].map(P::new), "a chain")?;
                position = to;
            }
        }
        while let Some([from, to, in_step]) = chain.pop().map(|hop| hop.map(P::get)) {
            for (from, to) in (from..from + in_step).zip(to..) {
                if levels[to].is_zero() || !levels[from].is_zero() {
                    break;
                }
                levels[from] = levels[to] + P::one();
            }
        }
        let height = levels[first].get() - 1;
        (max, sum) = (max.max(height), sum + height as u128);
    }
    Ok((max, sum))
}
