//! The chunks' occurrences in sorted order, grouped so that there are O(r) of them.

use lzrr_core::{IntegerSymbol, Position, Result, support};

use super::build::{Build, WHAT, concatenated};
use super::dictionary::Dictionary;
use crate::AHEAD;
use crate::sort::Fastest;

/// Occurrences of one chunk that are adjacent in sorted order, and follow one same chunk. No BWT
/// run starts between them, so there are O(r) of these however long the text is.
#[derive(Clone, Copy)]
pub(super) struct Occurrences<S, P> {
    /// The chunk's rank by ending.
    pub chunk: u32,
    /// Where in the text the first and the last of them end.
    pub first_end: P,
    pub last_end: P,
    /// The symbol before each of them.
    pub before: Option<S>,
}

/// All occurrences but the tail's, in the order of the text suffixes that start at their closing
/// triggers. `by_ending` lists the chunks in the order of their reverses.
pub(super) fn sorted<S: IntegerSymbol, P: Position>(
    dictionary: &Dictionary<S, P>,
    by_ending: &[u32],
    build: &Build<'_>,
) -> Result<Vec<Occurrences<S, P>>> {
    let Dictionary { chunks, sequence, .. } = dictionary;
    let mut by_start = numbers(chunks.tail() + 1)?;
    build.threads.sort(&mut by_start, &|a, b| chunks.get(a.get()).cmp(chunks.get(b.get())));
    let (rank_by_start, rank_by_ending) = (inverse(&by_start)?, inverse(by_ending)?);
    let following = sequence[1..].iter().map(|chunk| rank_by_start[chunk.get()].get());
    if sequence.len() <= build.longest_narrow {
        grouped(dictionary, &Fastest::sort_ranks::<u32>(following)?, &rank_by_ending, build)
    } else {
        grouped(dictionary, &Fastest::sort_ranks::<u64>(following)?, &rank_by_ending, build)
    }
}

/// Joins the alike neighbours in `order`, which has the places of the sequence in sorted order. A
/// group that is cut in two between threads gives the same runs.
fn grouped<S: IntegerSymbol, P: Position, Q: Position>(
    Dictionary { chunks, sequence, starts, window, .. }: &Dictionary<S, P>,
    order: &[Q],
    rank_by_ending: &[u32],
    build: &Build<'_>,
) -> Result<Vec<Occurrences<S, P>>> {
    // Each chunk's last symbol before the next chunk starts. It is read for every group.
    let mut last_own = support::with_capacity(chunks.tail(), WHAT)?;
    last_own
        .extend((0..chunks.tail()).map(|chunk| chunks.joined[chunks.span(chunk).end - window - 1]));
    let parts = build.threads.map(order.chunks(build.threads.part_len(order.len())), |order| {
        let (mut groups, mut last_context) = (Vec::<Occurrences<S, P>>::new(), None);
        for (rank, place) in order.iter().map(|place| place.get()).enumerate() {
            if let Some(later) = order.get(rank + AHEAD) {
                support::prefetch(sequence, later.get());
                support::prefetch(starts, later.get() + 1);
            }
            let context = Some((sequence[..place].last(), sequence[place]));
            let end = starts[place + 1] + P::new(*window);
            match groups.last_mut().filter(|_| context == last_context) {
                Some(group) => group.last_end = end,
                None => {
                    let chunk = rank_by_ending[sequence[place].get()];
                    let before = sequence[..place].last().map(|chunk| last_own[chunk.get()]);
                    let group = Occurrences { chunk, first_end: end, last_end: end, before };
                    support::push(&mut groups, group, WHAT)?;
                }
            }
            last_context = context;
        }
        Ok(groups)
    });
    concatenated(parts.into_iter().collect::<Result<_>>()?)
}

/// 0, 1, …, `len - 1`.
pub(super) fn numbers(len: usize) -> Result<Vec<u32>> {
    let mut numbers = support::with_capacity(len, WHAT)?;
    numbers.extend((0..len).map(u32::new));
    Ok(numbers)
}

fn inverse(permutation: &[u32]) -> Result<Vec<u32>> {
    let mut inverse = support::zeroed(permutation.len(), WHAT)?;
    for (rank, item) in permutation.iter().enumerate() {
        inverse[item.get()] = u32::new(rank);
    }
    Ok(inverse)
}
