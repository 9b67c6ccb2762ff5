//! Decoding few phrases, however tangled, in a few long copies.
//!
//! The search for a cycle in [`pairings`](crate::pairings) deletes the positions from the left, each
//! as a leaf that hangs from one further right. Undoing that from the right copies them all back.
//! Each literal hangs from a vertex of its own past the text's end.
//!
//! In the parse `a`, `b`, then 2..6 from 0, first 0..4 go as leaves of 2..6. The literals slide along
//! to 4 and 5, and go last. So decoding writes `ab` at 4, and copies it leftwards.

use crate::pairings::{Pairing, Verdict, eliminate};
use crate::{Parse, Phrase, Symbol};

/// The search gets about a second at most.
const MOST_STEPS: usize = 1 << 26;

/// A search that deletes more ranges than this is too slow a way to decode.
const MOST_RANGES: usize = 1 << 18;

/// Whether `parse` has a cycle, unless that takes over `steps`. If it has none, also the
/// ranges that [`fill`] wants, unless they are too many.
pub(super) fn search<S: Symbol>(parse: &Parse<S>, steps: usize) -> (Verdict, Option<Vec<Pairing>>) {
    let len = parse.text_len();
    let budget = steps.min(MOST_STEPS);
    if parse.len().saturating_pow(2) > budget {
        return (Verdict::Unknown, None);
    }
    let mut pairings = Vec::new();
    for (number, (start, phrase)) in parse.positioned().enumerate() {
        let other = match phrase.source() {
            Some(source) if source == start => return (Verdict::CycleNear(start), None),
            source => source.or(len.checked_add(number)),
        };
        let (left, len) = (start.min(other.unwrap_or(start)), phrase.len());
        pairings.extend(other.map(|other| Pairing { left, right: start.max(other), len }));
    }
    let mut ranges = Vec::new();
    let verdict = eliminate(&mut pairings, budget, |leaves| {
        ranges.extend((ranges.len() < MOST_RANGES).then_some(leaves));
    });
    (
        verdict,
        Some(ranges).filter(|ranges| verdict == Verdict::Forest && ranges.len() < MOST_RANGES),
    )
}

pub(super) fn fill<S: Symbol>(text: &mut [S], parse: &Parse<S>, ranges: &[Pairing]) {
    for &Pairing { left, right, len } in ranges.iter().rev() {
        let hung_from = right.checked_sub(text.len()).map(|number| parse.phrases()[number]);
        if let Some(Phrase::Literal(symbol)) = hung_from {
            text[left] = symbol;
            continue;
        }
        // What is known from `end` on has this period, so the distance can double.
        let (mut end, mut distance) = (left + len, right - left);
        while end > left {
            let start = left.max(end.saturating_sub(distance));
            text.copy_within(start + distance..end + distance, start);
            (end, distance) = (start, 2 * distance);
        }
    }
}
