//! LF by the stretch: a long copy is checked in time by its pieces, not by its symbols.
//!
//! Only a symbol whose source lies in the new phrase itself can be on a cycle. Those come in
//! stretches, each of which shifts an interval of the phrase onto another. Invariant: the phrase up
//! to `valid` has no cycle, and `shifts` holds all its stretches up to `next`.
//!
//! Say 100..200 would copy 0..100, of which 0..60 lead to 300..360 and 60..100 to 160..200. The
//! first stretch leaves the phrase. The second would make 160 copy from 160, so LF is 60.

use lzrr_core::internal::{Pairing, find_cycle};

use super::Checker;

#[derive(Default)]
pub(super) struct Stretches {
    shifts: Vec<Shift>,
    working: Vec<Pairing>,
}

/// `len` offsets of the phrase lead from `from` on to those from `to` on.
#[derive(Clone, Copy)]
struct Shift {
    from: usize,
    to: usize,
    len: usize,
}

impl Checker<'_> {
    /// How many symbols, up to `limit`, the phrase can copy from `source`, unless the stretches are
    /// too many.
    pub(super) fn by_stretches(&mut self, source: usize, limit: usize) -> Option<usize> {
        let (start, sets, stretches) = (self.start, &mut *self.sets, &mut self.scratch.stretches);
        stretches.shifts.clear();
        let (mut valid, mut next) = (0, 0);
        // A cycle needs a stretch that leads forward and a later one that leads back. Until both have
        // been seen, the phrase is valid without any test.
        let (mut furthest, mut is_in_doubt) = (0, false);
        let upper = loop {
            let found =
                sets.first_leading_into(source + next..source + limit, start..start + limit);
            let Some((elements, end)) = found else { break limit };
            let (from, to, len) = (elements.start - source, end - start, elements.len());
            if to == from {
                break from;
            }
            next = from + len;
            if to > from {
                furthest = furthest.max(to + len);
            } else if from < furthest {
                is_in_doubt = true;
            }
            if !is_in_doubt {
                valid = next;
            }
            stretches.add(from, to, len);
            if stretches.shifts.len() > self.tuning.most_stretches {
                return None;
            }
        };
        if !is_in_doubt || stretches.is_forest(upper)? {
            return Some(upper);
        }
        longest_valid(valid, upper - 1, &mut |len| stretches.is_forest(len))
    }
}

impl Stretches {
    fn add(&mut self, from: usize, to: usize, len: usize) {
        match self.shifts.last_mut() {
            Some(last) if (last.from + last.len, last.to + last.len) == (from, to) => {
                last.len += len
            }
            _ => self.shifts.push(Shift { from, to, len }),
        }
    }

    /// Whether the first `prefix` symbols close no cycle, if that can be told quickly.
    fn is_forest(&mut self, prefix: usize) -> Option<bool> {
        self.working.clear();
        for &Shift { from, to, len } in self.shifts.iter().take_while(|shift| shift.from < prefix) {
            let len = len.min(prefix - from);
            self.working.push(Pairing { left: from.min(to), right: from.max(to), len });
        }
        find_cycle(&mut self.working, prefix).is_forest()
    }
}

/// The greatest length up to `limit` that `is_valid`, or `valid` if none is greater. It gallops up,
/// then bisects, and gives up when `is_valid` does.
pub(super) fn longest_valid(
    mut valid: usize,
    limit: usize,
    is_valid: &mut dyn FnMut(usize) -> Option<bool>,
) -> Option<usize> {
    let (mut invalid, mut stride) = (limit + 1, 1);
    while invalid - valid > 1 {
        let len = valid + stride.min((invalid - valid) / 2);
        if is_valid(len)? {
            (valid, stride) = (len, stride.saturating_mul(2));
        } else {
            invalid = len;
        }
    }
    Some(valid)
}
