//! A smallest attractor of a short word, by branch and bound on sets of positions held in one `u64`.
//!
//! A row is the positions that the occurrences of one substring cover, and an attractor hits every
//! row. The search takes the narrowest row that is not yet hit, and tries each of its positions.
//! Rows that share no position need one each, which is the bound. A word of twenty symbols takes
//! microseconds, far less than setting up the linear programme and the SAT solver.

use lzrr_core::Symbol;

/// The search gives up after this many branches, which cost about as much as the SAT solver would.
const MOST_BRANCHES: usize = 4000;

/// The positions in increasing order, unless the word has over 64 symbols or is too hard.
pub(super) fn smallest_attractor<S: Symbol>(text: &[S]) -> Option<Vec<usize>> {
    if text.len() > u64::BITS as usize {
        return None;
    }
    let mut rows = rows(text);
    // A position where no row ends may move one to the right, and still hit all that it hit.
    let ends = rows.iter().fold(0, |ends, row| ends | (row & !(row >> 1)));
    rows.iter_mut().for_each(|row| *row &= ends);
    rows.sort_by_key(|row| row.count_ones());
    let mut search = BranchAndBound { rows, best: ends, branches_left: MOST_BRANCHES };
    search.extend(0, 0)?;
    Some(members(search.best).collect())
}

/// The rows of the minimal substrings: those that occur less often than both their longest proper
/// prefix and suffix. Any other row holds one of these.
fn rows<S: Symbol>(text: &[S]) -> Vec<u64> {
    let places = |symbol| text.iter().rev().fold(0, |set, it| set << 1 | u64::from(it == symbol));
    let is_leftmost = |at: usize, starts: u64| starts.trailing_zeros() as usize == at;
    // For each position, the starts of all occurrences of the `len` symbols there.
    let (mut starts, mut len): (Vec<u64>, _) = (text.iter().map(places).collect(), 1);
    let mut rows: Vec<_> =
        (0..text.len()).filter(|&at| is_leftmost(at, starts[at])).map(|at| starts[at]).collect();
    while !starts.iter().all(|starts| starts.is_power_of_two()) {
        len += 1;
        for at in 0..starts.len() - 1 {
            let (prefix, suffix) = (starts[at], starts[at + 1]);
            let own = prefix & (suffix >> 1);
            if own != prefix && own << 1 != suffix && is_leftmost(at, own) {
                rows.push((0..len).fold(0, |row, offset| row | own << offset));
            }
            starts[at] = own;
        }
        starts.pop();
    }
    rows
}

struct BranchAndBound {
    /// A stack with a part for each open branch: the rows that it has yet to hit, each with only the
    /// positions that it may still choose. Narrow rows come first, so that more share no position.
    rows: Vec<u64>,
    /// The smallest attractor so far.
    best: u64,
    branches_left: usize,
}

impl BranchAndBound {
    /// Tries every way for more positions than `chosen` to hit the rows from `first` on. It is `None`
    /// if it gives up.
    fn extend(&mut self, chosen: u64, first: usize) -> Option<()> {
        self.branches_left = self.branches_left.checked_sub(1)?;
        let missed = first..self.rows.len();
        let (mut least, mut disjoint) = (chosen.count_ones(), 0);
        for row in &self.rows[missed.clone()] {
            if row & disjoint == 0 {
                (least, disjoint) = (least + 1, disjoint | row);
            }
        }
        if least >= self.best.count_ones() {
            return Some(());
        }
        // With no position to spare, each must go to one of the disjoint rows.
        let mut allowed = if least + 1 == self.best.count_ones() { disjoint } else { u64::MAX };
        let rows = self.rows[missed.clone()].iter().map(|row| row & allowed);
        let Some(narrowest) = rows.min_by_key(|row| row.count_ones()) else {
            self.best = chosen;
            return Some(());
        };
        for at in members(narrowest) {
            // The later branches leave it out, so no set is tried twice.
            allowed &= !(1 << at);
            for number in missed.clone() {
                let row = self.rows[number];
                self.rows.extend((row >> at & 1 == 0).then_some(row & allowed));
            }
            self.extend(chosen | 1 << at, missed.end)?;
            self.rows.truncate(missed.end);
        }
        Some(())
    }
}

fn members(mut set: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let lowest = set.trailing_zeros() as usize;
        set &= set.checked_sub(1)?;
        Some(lowest)
    })
}
