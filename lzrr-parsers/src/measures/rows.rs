//! The rows of the BWT's matrix: the sorted suffixes of T$, one after another.
//!
//! On a run-length index each step waits for memory, since only the step before tells where to read.
//! So the sorted order is cut into *segments* at scattered suffixes, and several segments are walked
//! in turn. One such pass finds the segments' lengths and their order, and a second reads their rows.

use lzrr_core::{Control, Position, Result, SuffixIndex, support};

const WHAT: &str = "the sorted suffixes";

/// One suffix in each block of this many positions starts a segment.
const BLOCK: usize = 128;
/// The rows of this many segments, or blocks, are read before any is visited.
const BATCH: usize = 128;
/// How many segments are walked in turn.
const LANES: usize = 16;

/// A suffix of T$ in its place in the sorted order.
#[derive(Clone, Copy)]
pub(super) struct BwtRow<S> {
    /// Where it starts; n for the $ alone.
    pub start: usize,
    /// Its lcp with the row above.
    pub lcp: usize,
    /// Its symbol in the BWT; `None` for the $.
    pub before: Option<S>,
}

impl<S: Copy> BwtRow<S> {
    #[inline]
    fn new(text: &[S], start: usize, lcp: usize) -> Self {
        Self { start, lcp, before: text[..start].last().copied() }
    }
}

/// Visits all n + 1 rows from the top.
pub(super) fn for_each_row<I: SuffixIndex>(
    index: &I,
    control: &Control,
    mut visit: impl FnMut(BwtRow<I::Symbol>) -> Result<()>,
) -> Result<()> {
    control.stage("reading the sorted suffixes")?;
    let text = &index.text()[..];
    visit(BwtRow::new(text, text.len(), 0))?;
    let Some(first) = index.first() else { return Ok(()) };
    let mut rows = Vec::new();
    if index.known_runs().is_some() {
        let segments = sorted_segments(index, index.position(first), control)?;
        for (batch, done) in segments.chunks(BATCH).zip((0..).step_by(BATCH)) {
            control.progress(segments.len() + done, 2 * segments.len())?;
            read_segments(index, batch, &mut rows)?;
            rows.drain(..).try_for_each(&mut visit)?;
        }
        return Ok(());
    }
    let mut steps = std::iter::successors(Some((first, 0)), |&(cursor, _)| index.next(cursor));
    for done in (0..text.len()).step_by(BATCH * BLOCK) {
        control.progress(done, text.len())?;
        // Reading the text in a loop of its own lets the cache misses overlap.
        let batch = steps.by_ref().take(BATCH * BLOCK);
        rows.extend(batch.map(|(cursor, lcp)| BwtRow::new(text, index.position(cursor), lcp)));
        rows.drain(..).try_for_each(&mut visit)?;
    }
    Ok(())
}

#[derive(Clone, Copy, Default)]
struct Segment<P> {
    /// Where its first suffix starts.
    start: P,
    len: P,
    /// The first suffix of the next segment, and its lcp with the last of this one.
    next: Option<(P, P)>,
}

/// All segments in sorted order, each with the lcp of its first row. `smallest` starts the first.
fn sorted_segments<I: SuffixIndex>(
    index: &I,
    smallest: usize,
    control: &Control,
) -> Result<Vec<(Segment<I::Position>, I::Position)>> {
    let (blocks, last) = (index.len().div_ceil(BLOCK), index.len() - 1);
    let start_in = |block: usize| {
        if block == smallest / BLOCK { smallest } else { scattered_position(block).min(last) }
    };
    let mut segments = support::with_capacity(blocks, WHAT)?;
    segments.extend(
        (0..blocks).map(|block| Segment {
            start: I::Position::new(start_in(block)),
            ..Segment::default()
        }),
    );
    for (batch, done) in segments.chunks_mut(8 * BATCH).zip((0..).step_by(8 * BATCH)) {
        control.progress(done, 2 * blocks)?;
        let walks = batch.iter_mut().map(|segment| (index.cursor(segment.start.get()), 0, segment));
        interleave(walks, |(cursor, len, segment)| {
            *len += 1;
            if let Some((next, lcp)) = index.next(*cursor) {
                let position = index.position(next);
                if position != start_in(position / BLOCK) {
                    *cursor = next;
                    return true;
                }
                segment.next = Some((Position::new(position), Position::new(lcp)));
            }
            segment.len = Position::new(*len);
            false
        });
    }
    let starting = |(start, lcp): (I::Position, _)| (segments[start.get() / BLOCK], lcp);
    let first = starting((Position::new(smallest), Position::new(0)));
    let mut sorted = support::with_capacity(blocks, WHAT)?;
    sorted.extend(std::iter::successors(Some(first), |(segment, _)| segment.next.map(starting)));
    Ok(sorted)
}

/// A position in `block` that follows no period of the text, so that segments are of like length.
#[inline]
fn scattered_position(block: usize) -> usize {
    let hash = (block as u64).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    block * BLOCK + (hash.wrapping_mul(hash) >> (u64::BITS - BLOCK.ilog2())) as usize
}

/// Fills `rows`, which is empty, with those of `segments`.
fn read_segments<I: SuffixIndex>(
    index: &I,
    segments: &[(Segment<I::Position>, I::Position)],
    rows: &mut Vec<BwtRow<I::Symbol>>,
) -> Result<()> {
    let text = &index.text()[..];
    let count = segments.iter().map(|(segment, _)| segment.len.get()).sum();
    support::reserve(rows, count, WHAT)?;
    rows.resize(count, BwtRow::new(text, 0, 0));
    let mut rest = &mut rows[..];
    let walks = segments.iter().filter_map(|&(segment, lcp)| {
        let (first, others) = rest.split_off_mut(..segment.len.get())?.split_first_mut()?;
        *first = BwtRow::new(text, segment.start.get(), lcp.get());
        Some((index.cursor(first.start), first.before, others.iter_mut()))
    });
    interleave(walks, |(cursor, before, rows)| {
        let Some(row) = rows.next() else { return false };
        let (next, lcp, lockstep) =
            index.step_in_lockstep(*cursor, true).expect("the first pass made this step");
        let start = index.position(next);
        // If the positions just before these two are neighbours too, they hold the same symbol.
        if lockstep.before == 0 {
            *before = text[..start].last().copied();
        }
        (*cursor, *row) = (next, BwtRow { start, lcp, before: *before });
        true
    });
    Ok(())
}

/// Calls `step` on each of `walks` until it returns false, taking [`LANES`] of them in turn.
#[inline]
fn interleave<W>(mut walks: impl Iterator<Item = W>, mut step: impl FnMut(&mut W) -> bool) {
    let mut lanes: Vec<W> = walks.by_ref().take(LANES).collect();
    while !lanes.is_empty() {
        for lane in (0..lanes.len()).rev() {
            if !step(&mut lanes[lane]) {
                lanes.swap_remove(lane);
                lanes.extend(walks.next());
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use lzrr_index::{AnyIndex, IndexKind};

    use super::*;

    #[test]
    fn segments_give_the_same_rows_as_one_walk() {
        let (mut rng, control) = (fastrand::Rng::with_seed(1), Control::new());
        for len in [1, BLOCK - 1, BLOCK, BLOCK + 1, 5000, 150_001] {
            let mut text = vec![0];
            while text.len() < len {
                let source = rng.usize(..text.len());
                text.extend_from_within(source..text.len().min(source + 900));
                text.push(rng.u8(..3));
            }
            let [by_segments, by_one_walk] = [IndexKind::RunLength, IndexKind::Auto].map(|kind| {
                let index = AnyIndex::<u8>::with_kind(kind, &text[..len], &control).unwrap();
                assert_eq!(index.known_runs().is_some(), kind == IndexKind::RunLength);
                let mut rows = Vec::new();
                let keep = |row: BwtRow<u8>| {
                    support::push(&mut rows, (row.start, row.lcp, row.before), WHAT)
                };
                for_each_row(&index, &control, keep).unwrap();
                rows
            });
            assert!(by_segments == by_one_walk && by_segments.len() == len + 1, "{len}");
        }
    }
}
