//! The chunks' occurrences in sorted order, grouped so that there are O(r) of them.

use lzrr_core::{IntegerSymbol, Position, Result, support};

use super::WHAT;
use super::dictionary::Dictionary;
use crate::is_narrow;
use crate::sort::Fastest;

/// Occurrences of one chunk that are adjacent in sorted order, and follow one same chunk. No BWT
/// run starts between them, so there are O(r) of these however long the text is.
#[derive(Clone, Copy)]
pub(super) struct Occurrences<P> {
    /// The chunk's rank by ending.
    pub chunk: u32,
    /// Where in the text the first and the last of them end.
    pub first_end: P,
    pub last_end: P,
}

/// All occurrences but the tail's, in the order of the text suffixes that start at their closing
/// triggers. `by_ending` lists the chunks in the order of their reverses.
pub(super) fn sorted<S: IntegerSymbol, P: Position>(
    dictionary: &Dictionary<S, P>,
    by_ending: &[u32],
) -> Result<Vec<Occurrences<P>>> {
    let Dictionary { chunks, sequence, starts, window, .. } = dictionary;
    let mut by_start = numbers(chunks.tail() + 1)?;
    by_start.sort_unstable_by_key(|chunk| chunks.get(chunk.get()));
    let rank_by_ending = inverse(by_ending)?;
    let alike = alike_neighbours(sequence, &inverse(&by_start)?)?;
    let end = |place: usize| starts[place + 1] + P::new(*window);
    let mut occurrences = support::with_capacity(alike.len(), WHAT)?;
    occurrences.extend(alike.into_iter().map(|[first, last]| Occurrences {
        chunk: rank_by_ending[sequence[first].get()],
        first_end: end(first),
        last_end: end(last),
    }));
    Ok(occurrences)
}

/// The first and last place in `sequence` of each [`Occurrences`]. `ranks` orders the chunks.
fn alike_neighbours(sequence: &[u32], ranks: &[u32]) -> Result<Vec<[usize; 2]>> {
    let following = sequence[1..].iter().map(|chunk| ranks[chunk.get()].get());
    if is_narrow(sequence.len(), u32::MAX_LEN) {
        join_alike(sequence, &Fastest::sort_ranks::<u32>(following)?)
    } else {
        join_alike(sequence, &Fastest::sort_ranks::<u64>(following)?)
    }
}

fn join_alike<Q: Position>(sequence: &[u32], order: &[Q]) -> Result<Vec<[usize; 2]>> {
    let context = |place: &Q| (sequence[..place.get()].last(), sequence[place.get()]);
    let mut alike = Vec::new();
    for places in order.chunk_by(|a, b| context(a) == context(b)) {
        support::push(&mut alike, [places[0].get(), places[places.len() - 1].get()], WHAT)?;
    }
    Ok(alike)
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
