//! The longest matches from one pass in sorted order.

use super::{Entry, Side, WHAT};
use crate::index::sorted_suffixes;
use crate::{Control, Position, Result, SuffixIndex, support};

const BATCH: usize = 4096;

/// A suffix on the stack, with its lcp to the one below it.
#[derive(Clone, Copy)]
struct Open<P, S> {
    start: P,
    lcp: P,
    symbol_before: Option<S>,
}

/// The entries of a [`MatchTable`](super::MatchTable), in no order. A suffix's best source is the
/// nearest allowed one in either direction, which a monotone stack finds.
pub(super) fn entries<I: SuffixIndex<Position = P>, P: Position>(
    index: &I,
    side: Side,
    control: &Control,
) -> Result<Vec<Entry<P>>> {
    let text = &index.text()[..];
    let mut entries = Vec::new();
    let mut close = |open: Open<P, I::Symbol>, source: Open<P, I::Symbol>, len: P| {
        let continues = open.symbol_before.is_some() && open.symbol_before == source.symbol_before;
        if len.is_zero() || continues {
            return Ok(());
        }
        support::push(&mut entries, Entry { start: open.start, source: source.start, len }, WHAT)
    };
    let mut stack: Vec<Open<P, I::Symbol>> = Vec::new();
    let mut sorted = sorted_suffixes(index);
    let mut batch = Vec::with_capacity(BATCH.min(text.len()));
    for done in (0..text.len()).step_by(BATCH) {
        control.progress(done, text.len())?;
        // Reading the text in a loop of its own lets the cache misses overlap.
        batch.clear();
        batch.extend(sorted.by_ref().take(BATCH).map(|(start, lcp)| {
            let symbol_before = text[..start].last().copied();
            Open { start: P::new(start), lcp: P::new(lcp), symbol_before }
        }));
        for &(mut new) in &batch {
            while let Some(top) = stack.pop_if(|top| side.allows(new.start.get(), top.start.get()))
            {
                match stack.last() {
                    Some(&below) if top.lcp >= new.lcp => close(top, below, top.lcp)?,
                    _ => close(top, new, new.lcp)?,
                }
                new.lcp = new.lcp.min(top.lcp);
            }
            support::push(&mut stack, new, WHAT)?;
        }
    }
    for pair in stack.windows(2) {
        close(pair[1], pair[0], pair[1].lcp)?;
    }
    Ok(entries)
}
