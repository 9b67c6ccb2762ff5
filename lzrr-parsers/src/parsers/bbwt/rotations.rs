//! The order of the bijective BWT, made by moving some positions in the order of the suffixes.
//!
//! A position in a Lyndon factor w stands for an infinite word: the rest of w, and then w for ever.
//! That word is greater than the position's suffix, which goes on with smaller factors. So the
//! position moves up, to just after its *anchor*: the greatest suffix that is less than its word,
//! and does not start in an earlier factor. Of two positions with one anchor, the one in the later
//! factor is less. So the factors are taken from the left, and an anchor has not moved yet.
//!
//! The anchors of a factor come from its end backwards, as in backward search. To put a symbol c
//! before a word, walk down from its anchor to a suffix that follows c, and take that c. Once a
//! position is its own anchor, so is the rest of its factor. The walks of one factor pass each
//! suffix between the factor's end and the word www… at most once, so all take O(n) steps.
//!
//! `abaaa` has the factors `ab a a a`. The word of position 1 is `baba…`, and its own suffix `baaa`
//! is the anchor, so `ab` stays. Positions 2, 3 and 4 all have the word `aaa…` and the anchor 2, so
//! the suffixes' order 4 3 2 0 1 becomes 2 3 4 0 1.

use std::ops::Range;

use lzrr_core::support::{self, common_prefix};
use lzrr_core::{Control, Position, Result, SuffixIndex};

use super::lyndon;
use crate::interruptible::interruptible;

const WHAT: &str = "the sorted rotations";

/// For each position in text order, the one before it in its run of the bijective BWT, if any.
/// They end early if `control` is cancelled.
pub(crate) fn sources<I: SuffixIndex>(
    index: &I,
    control: &Control,
) -> Result<impl Iterator<Item = Option<usize>>> {
    control.stage("sorting the rotations")?;
    let text = &index.text()[..];
    let (mut order, mut powers) = (Order::of_suffixes(index, control)?, Vec::new());
    let mut start = 0;
    while start < text.len() {
        let (period, repeats) = lyndon::first_factor(text.len() - start, |at| text[start + at]);
        let power = start..start + period * repeats;
        move_to_anchors(&mut order, index, power.clone(), period, control)?;
        start = power.end;
        support::push(&mut powers, (power, period), WHAT)?;
    }
    // `after` takes each position to the next in its factor, and the last to the first.
    let Order { smaller, larger: mut after } = order;
    for (at, next) in after[..text.len()].iter_mut().zip(1..) {
        *at = Position::new(next);
    }
    for (power, period) in powers {
        power.step_by(period).for_each(|first| after[first + period - 1] = Position::new(first));
    }
    // Two symbols are neighbours in the BWT if the rotations that start after them are. If they
    // are equal, the rotations that start at them are neighbours too.
    Ok(interruptible(0..text.len(), control).map(move |at| {
        let source = smaller[at].get();
        let is_in_run =
            smaller[after[at].get()] == after[source] && text.get(source) == Some(&text[at]);
        is_in_run.then_some(source)
    }))
}

/// Moves the positions of `power`, which is all the copies of a Lyndon factor of length `period`.
fn move_to_anchors<I: SuffixIndex>(
    order: &mut Order<I::Position>,
    index: &I,
    power: Range<usize>,
    period: usize,
    control: &Control,
) -> Result<()> {
    let text = &index.text()[..];
    let mut anchor = first_anchor(index, power.start, period, control)?;
    for position in (power.start..power.start + period).rev() {
        let mut cursor = index.cursor(anchor);
        while anchor <= power.start || text[anchor - 1] != text[position] {
            control.check()?;
            // The empty suffix, at n, is less than all others.
            let Some((smaller, _)) = index.previous(cursor) else {
                anchor = text.len();
                break;
            };
            (cursor, anchor) = (smaller, index.position(smaller));
        }
        anchor -= 1;
        if anchor == position && power.len() == period {
            break;
        }
        // Equal rotations end up in text order.
        let copies = (position..power.end).step_by(period).rev().filter(|&copy| copy != anchor);
        interruptible(copies, control).for_each(|copy| order.move_after(copy, anchor));
        control.check()?;
    }
    Ok(())
}

/// The greatest suffix that is less than www…, where w is the Lyndon factor at `start`.
fn first_anchor<I: SuffixIndex>(
    index: &I,
    start: usize,
    period: usize,
    control: &Control,
) -> Result<usize> {
    let text = &index.text()[..];
    let factor = &text[start..start + period];
    // How far a suffix agrees with www…, given that it does for `known` symbols, at least one w.
    let agreement = |suffix: &[I::Symbol], known: usize| {
        known + common_prefix(&suffix[known..], &suffix[known - period..])
    };
    let (mut anchor, mut agreed) = (index.cursor(start), agreement(&text[start..], period));
    while let Some((larger, _)) = index.next(anchor).filter(|&(_, lcp)| lcp >= agreed) {
        control.check()?;
        let suffix = &text[index.position(larger)..];
        agreed = agreement(suffix, agreed);
        if suffix.get(agreed) > Some(&factor[agreed % period]) {
            break;
        }
        anchor = larger;
    }
    Ok(index.position(anchor))
}

/// The positions in sorted order, as a doubly linked list. Past either end is n.
struct Order<P> {
    smaller: Vec<P>,
    larger: Vec<P>,
}

impl<P: Position> Order<P> {
    fn of_suffixes<I: SuffixIndex<Position = P>>(index: &I, control: &Control) -> Result<Self> {
        let len = index.len();
        let mut smaller = support::with_capacity(len + 1, WHAT)?;
        let mut larger = support::with_capacity(len + 1, WHAT)?;
        larger.resize(len + 1, P::new(len));
        for run in interruptible(index.phi_runs(), control) {
            smaller.extend((run.source..run.source + run.len).map(P::new));
            for (link, position) in larger[run.source..][..run.len].iter_mut().zip(run.start..) {
                *link = P::new(position);
            }
        }
        smaller.push(P::new(len));
        control.check().map(|()| Self { smaller, larger })
    }

    fn move_after(&mut self, position: usize, anchor: usize) {
        self.link(self.smaller[position].get(), self.larger[position].get());
        self.link(position, self.larger[anchor].get());
        self.link(anchor, position);
    }

    fn link(&mut self, low: usize, high: usize) {
        (self.larger[low], self.smaller[high]) = (P::new(high), P::new(low));
    }
}
