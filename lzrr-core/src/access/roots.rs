//! Reading symbols whose chains are too long to follow.
//!
//! Three phrases can make a chain that visits every position of a huge text. But a valid parse is a
//! forest with one literal in each tree, so an added edge from a position to a literal closes a cycle
//! exactly if that is the position's own literal. [`pairings`](crate::pairings) finds cycles without
//! following chains, so a binary search over the literals reads a symbol in O(log σ) such tests.

use std::ops::Range;

use crate::pairings::{Pairing, Verdict, find_cycle};
use crate::{Parse, Phrase, Result, Symbol, support};

/// The most steps for one question, so that a refusal comes quickly.
const MOST_STEPS: usize = 1 << 26;

/// The symbols of `range`. `None` if the parse has a cycle, or if it takes more than about `steps`.
pub(super) fn read<S: Symbol>(
    parse: &Parse<S>,
    range: Range<usize>,
    steps: usize,
) -> Result<Option<Vec<S>>> {
    let questions = range.len().saturating_mul(parse.len().ilog2() as usize + 1);
    let steps = (steps / questions.max(1)).min(MOST_STEPS);
    if steps < parse.len().saturating_pow(2) {
        return Ok(None);
    }
    let (mut copies, mut literals) = (Vec::new(), Vec::new());
    for (start, phrase) in parse.positioned() {
        match phrase {
            Phrase::Literal(symbol) => literals.push((start, symbol)),
            Phrase::Copy { source, .. } if source == start => return Ok(None),
            Phrase::Copy { source, len } => copies.push(tie(start, source, len)),
        }
    }
    if find_cycle(&mut copies.clone(), steps) != Verdict::Forest {
        return Ok(None);
    }
    let mut part = support::with_capacity(range.len(), "the extracted text")?;
    for position in range {
        let Some(symbol) = root(&copies, &literals, position, steps) else { return Ok(None) };
        part.push(symbol);
    }
    Ok(Some(part))
}

/// Halves the `literals` until only that of `position` is left.
fn root<S: Copy>(
    copies: &[Pairing],
    mut literals: &[(usize, S)],
    position: usize,
    steps: usize,
) -> Option<S> {
    if let Ok(own) = literals.binary_search_by_key(&position, |literal| literal.0) {
        return Some(literals[own].1);
    }
    while literals.len() > 1 {
        let (tied, others) = literals.split_at(literals.len() / 2);
        let mut pairings = copies.to_vec();
        pairings.extend(tied.iter().map(|literal| tie(position, literal.0, 1)));
        literals = match find_cycle(&mut pairings, steps) {
            Verdict::CycleNear(_) => tied,
            Verdict::Forest => others,
            Verdict::Unknown => return None,
        };
    }
    Some(literals[0].1)
}

fn tie(one: usize, other: usize, len: usize) -> Pairing {
    Pairing { left: one.min(other), right: one.max(other), len }
}
