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

use std::sync::atomic::Ordering::Relaxed;

use lzrr_core::{IntegerSymbol, Position, Result, support};

use super::build::{Build, WHAT, concatenated};
use super::dictionary::Dictionary;
use super::trie::{self, Blocks};
use crate::sort::Fastest;
use crate::{AHEAD, SuffixSorter};

/// Each suffix that starts a run of the BWT of T$, with φ of it; and the largest suffix.
pub(super) fn run_starts<S: IntegerSymbol, P: Position>(
    dictionary: &Dictionary<S, P>,
    build: &Build<'_>,
) -> Result<(Vec<(P, P)>, usize)> {
    let joined = &dictionary.chunks.joined;
    // The chunks' suffix array, and the number of each suffix's edge.
    support::ensure_memory(8 * joined.len() as u64, WHAT)?;
    let blocks = || trie::blocks(dictionary, build);
    if joined.len() > build.longest_narrow {
        return join_blocks(dictionary, blocks()?, Fastest::sort::<u64>(joined)?, build);
    }
    let (blocks, order) = build.threads.join(blocks, || Fastest::sort::<u32>(joined));
    join_blocks(dictionary, blocks?, order?, build)
}

/// A suffix of the text, and the symbol before it.
#[derive(Clone, Copy)]
struct Suffix<S> {
    start: usize,
    before: Option<S>,
}

/// Consecutive blocks: their first and last suffix, and the runs that start between them.
struct Joined<S, P> {
    ends: Option<[Suffix<S>; 2]>,
    run_starts: Vec<(P, P)>,
}

impl<S: IntegerSymbol, P: Position> Joined<S, P> {
    fn new() -> Self {
        Self { ends: None, run_starts: Vec::new() }
    }

    /// Appends the blocks from the suffix `first` to the suffix `last`.
    #[inline]
    fn append(&mut self, [first, last]: [Suffix<S>; 2]) -> Result<()> {
        let [_, previous] = self.ends.get_or_insert([first; 2]);
        if first.before != previous.before {
            support::push(
                &mut self.run_starts,
                (P::new(first.start), P::new(previous.start)),
                WHAT,
            )?;
        }
        *previous = last;
        Ok(())
    }
}

/// Adds the runs that start at a block's first suffix. `order` is the joined chunks' suffix array.
fn join_blocks<S: IntegerSymbol, P: Position, Q: Position>(
    dictionary: &Dictionary<S, P>,
    blocks: Blocks<S, P>,
    order: Vec<Q>,
    build: &Build<'_>,
) -> Result<(Vec<(P, P)>, usize)> {
    let (joined, edges) = (&dictionary.chunks.joined, &blocks.edges);
    let edge_numbers = blocks.edge_numbers(joined.len(), build)?;
    let edge_at = |offset: &Q| edge_numbers[offset.get()].load(Relaxed).get().wrapping_sub(1);
    let parts = build.threads.map(order.chunks(build.threads.part_len(order.len())), |order| {
        let mut part = Joined::new();
        for (rank, offset) in order.iter().enumerate() {
            if let Some(later) = order.get(rank + AHEAD) {
                support::prefetch(&edge_numbers, later.get());
                support::prefetch(joined, later.get());
            }
            if let Some(sooner) = order.get(rank + AHEAD / 2) {
                support::prefetch(edges, edge_at(sooner));
            }
            let Some(edge) = edges.get(edge_at(offset)) else { continue };
            build.control.check()?;
            let (offset, ends) = (offset.get(), [edge.first_end, edge.last_end]);
            let starts = ends.map(|end| end.get() - (edge.span.end - offset));
            // Short of the edge's end, one symbol precedes the whole block.
            let before =
                if offset > edge.span.start { [Some(joined[offset - 1]); 2] } else { edge.before };
            part.append([0, 1].map(|end| Suffix { start: starts[end], before: before[end] }))?;
        }
        Result::Ok(part)
    });
    drop((order, edge_numbers, blocks.edges));
    // The $ comes first.
    let (mut all, mut run_starts) = (Joined::new(), vec![blocks.run_starts]);
    let start = dictionary.text_len();
    all.append([Suffix { start, before: dictionary.symbol_before(start) }; 2])?;
    for part in parts {
        let part = part?;
        part.ends.map(|ends| all.append(ends)).transpose()?;
        run_starts.push(part.run_starts);
    }
    run_starts.push(all.run_starts);
    Ok((concatenated(run_starts)?, all.ends.map_or(0, |[_, largest]| largest.start)))
}
