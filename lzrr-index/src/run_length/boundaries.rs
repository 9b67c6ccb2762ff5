//! From a prefix-free parse to the suffixes that start BWT runs, without visiting the others.
//!
//! Text suffixes whose chunks end in the same way form one *block* of the suffix array. Blocks sort
//! as those chunk suffixes do, and inside a block the suffixes sort by the chunks that follow. A run
//! starts wherever two neighbours are preceded by different symbols. So:
//!
//! 1. `occurrences` sorts the chunks' occurrences by what follows them.
//! 2. `trie` finds the runs that start inside blocks, and each block's first and last suffix.
//! 3. `join_blocks` goes through the blocks in order, and finds the runs that start between them.
//!
//! With the trigger `#`, the text `ab#cb#ab#` has the chunks `ab#`, `#cb#` and `#ab#`, and the tail
//! `#`. The block of `b#` holds the suffixes at 7, 4 and 1, in that order, since what follows them
//! is nothing, `ab#` and `cb#ab#`. They are preceded by `a`, `c` and `a`, so runs
//! start at 4 and at 1, which the trie sees as its node `b#` branching.

use lzrr_core::{Control, IntegerSymbol, Position, Result, support};

use super::WHAT;
use super::dictionary::Dictionary;
use super::trie::{self, Blocks};
use crate::sort::Fastest;
use crate::{AHEAD, SuffixSorter, in_parallel, is_narrow};

/// Each suffix that starts a run of the BWT of T$, with φ of it; and the largest suffix.
pub(super) fn run_starts<S: IntegerSymbol, P: Position>(
    dictionary: &Dictionary<S, P>,
    control: &Control,
) -> Result<(Vec<(P, P)>, usize)> {
    let joined = &dictionary.chunks.joined;
    // The chunks' suffix array, and `Blocks::edge_at`.
    support::ensure_memory(8 * joined.len() as u64, WHAT)?;
    let blocks = || trie::blocks(dictionary, control);
    if !is_narrow(joined.len(), u32::MAX_LEN) {
        return join_blocks(dictionary, blocks()?, &Fastest::sort::<u64>(joined)?, control);
    }
    let parallel = in_parallel(dictionary.text_len(), control);
    let (blocks, order) = support::join(parallel, blocks, || Fastest::sort::<u32>(joined));
    join_blocks(dictionary, blocks?, &order?, control)
}

/// Adds the runs that start at a block's first suffix. `order` is the joined chunks' suffix array.
fn join_blocks<S: IntegerSymbol, P: Position, Q: Position>(
    dictionary: &Dictionary<S, P>,
    Blocks { edges, edge_at, mut run_starts }: Blocks<P>,
    order: &[Q],
    control: &Control,
) -> Result<(Vec<(P, P)>, usize)> {
    let joined = &dictionary.chunks.joined;
    // The last suffix of the block before, and the symbol before that. The $ comes first.
    let mut previous = dictionary.text_len();
    let mut before_previous = dictionary.symbol_before(previous);
    for (rank, offset) in order.iter().map(|offset| offset.get()).enumerate() {
        if let Some(later) = order.get(rank + AHEAD) {
            support::prefetch(&edge_at, later.get());
            support::prefetch(joined, later.get());
        }
        if let Some(sooner) = order.get(rank + AHEAD / 2) {
            support::prefetch(&edges, edge_at[sooner.get()].get().wrapping_sub(1));
        }
        let Some(edge) = edge_at[offset].checked_sub(1) else { continue };
        control.check()?;
        let edge = &edges[edge.get()];
        let len = edge.span.end - offset;
        let (first, last) = (edge.first_end.get() - len, edge.last_end.get() - len);
        // Short of the edge's end, one symbol precedes the whole block.
        let [before_first, before_last] = match offset > edge.span.start {
            true => [Some(joined[offset - 1]); 2],
            false => [first, last].map(|suffix| dictionary.symbol_before(suffix)),
        };
        if before_first != before_previous {
            support::push(&mut run_starts, (P::new(first), P::new(previous)), WHAT)?;
        }
        (previous, before_previous) = (last, before_last);
    }
    Ok((run_starts, previous))
}
