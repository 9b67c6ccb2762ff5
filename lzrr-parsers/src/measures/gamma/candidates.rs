//! The positions to choose an attractor from, once the dominated ones are left out.

use lzrr_core::{Control, Result, support};

use crate::solvers::covering::Relaxation;

const WHAT: &str = "the attractor's positions";

/// A position is dominated if a neighbour is in all of its rows, since the neighbour can take its
/// place in any attractor. So of a stretch that lies in the same rows, one position is kept.
pub(super) struct Candidates {
    /// By their fractions in the linear programme, the least first.
    pub positions: Vec<usize>,
    /// For each position of the text, its rows, if it is a candidate.
    rows_at: Vec<Vec<u32>>,
    rows: usize,
}

impl Candidates {
    /// It is `None` if `control` stops the work.
    pub fn new(relaxation: &Relaxation, control: &Control) -> Result<Option<Self>> {
        let Relaxation { rows, fractions, .. } = relaxation;
        let mut positions = peaks(relaxation);
        let mut rows_at = support::with_capacity(fractions.len(), WHAT)?;
        rows_at.resize(fractions.len(), Vec::new());
        for (number, row) in rows.iter().enumerate() {
            if control.should_stop() {
                return Ok(None);
            }
            for range in row {
                let from = &positions[positions.partition_point(|&at| at < range.start)..];
                for &at in from.iter().take_while(|&&at| at < range.end) {
                    support::push(&mut rows_at[at], number as u32, WHAT)?;
                }
            }
        }
        positions.sort_by(|&one, &other| fractions[one].total_cmp(&fractions[other]));
        Ok(Some(Self { positions, rows_at, rows: rows.len() }))
    }

    /// The `chosen` candidates, which must be an attractor, less each that the others make needless.
    /// The result is in increasing order.
    pub fn pruned(&self, chosen: impl Fn(usize) -> bool) -> Vec<usize> {
        let mut positions: Vec<_> =
            self.positions.iter().copied().filter(|&at| chosen(at)).collect();
        let mut hits = vec![0u32; self.rows];
        let rows_at = |at: usize| self.rows_at[at].iter().map(|&row| row as usize);
        positions.iter().flat_map(|&at| rows_at(at)).for_each(|row| hits[row] += 1);
        positions.retain(|&at| {
            let is_needed = rows_at(at).any(|row| hits[row] == 1);
            if !is_needed {
                rows_at(at).for_each(|row| hits[row] -= 1);
            }
            is_needed
        });
        positions.sort_unstable();
        positions
    }
}

/// The positions that are not dominated. Going right, rows are gained where an occurrence starts
/// and lost after one ends, so these are the first ends after a start.
fn peaks(relaxation: &Relaxation) -> Vec<usize> {
    let len = relaxation.fractions.len();
    let (mut is_first, mut is_last) = (vec![false; len], vec![false; len]);
    for range in relaxation.rows.iter().flatten() {
        (is_first[range.start], is_last[range.end - 1]) = (true, true);
    }
    let mut is_rising = false;
    let is_peak = |&at: &usize| {
        is_rising |= is_first[at];
        is_last[at] && std::mem::take(&mut is_rising)
    };
    (0..len).filter(is_peak).collect()
}
