//! The rows of the BWT's matrix: the sorted suffixes of T$, one after another.
//!
//! On a run-length index each step waits for memory, since only the step before tells where to read.
//! So the sorted order is cut into *segments* at scattered suffixes, and several segments are walked
//! in turn. One such pass finds the segments' lengths and their order, and a second reads their rows.

use lzrr_core::internal::Threads;
use lzrr_core::{Control, Position, Result, SuffixIndex, support};

const WHAT: &str = "the sorted suffixes";

/// An index of fewer runs stays in the cache, where one walk is faster than two passes.
const FEWEST_RUNS: usize = 1 << 14;
/// One suffix in each block of this many positions starts a segment.
const BLOCK: usize = 128;
/// The rows of this many segments, or blocks, are read before any is visited.
const BATCH: usize = 128;
/// How many segments are walked in turn.
const LANES: usize = 16;

/// A suffix of T$ in its place in the sorted order.
#[derive(Clone, Copy, PartialEq, Eq)]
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
    mut visit: impl FnMut(BwtRow<I::Symbol>) -> Result<()> + Send,
) -> Result<()> {
    for_each_batch(index, control, &mut |rows| rows.iter().copied().try_for_each(&mut visit))
}

type Visitor<'a, S> = &'a mut (dyn FnMut(&[BwtRow<S>]) -> Result<()> + Send);

/// The same, many rows at a time.
pub(super) fn for_each_batch<I: SuffixIndex>(
    index: &I,
    control: &Control,
    visit: Visitor<'_, I::Symbol>,
) -> Result<()> {
    control.stage("reading the sorted suffixes")?;
    let text = &index.text()[..];
    visit(&[BwtRow::new(text, text.len(), 0)])?;
    let Some(first) = index.first() else { return Ok(()) };
    if index.known_runs().is_some_and(|runs| runs >= FEWEST_RUNS) {
        return by_segments(index, index.position(first), control, visit);
    }
    let mut rows = Vec::new();
    let mut steps = std::iter::successors(Some((first, 0)), |&(cursor, _)| index.next(cursor));
    for done in (0..text.len()).step_by(BATCH * BLOCK) {
        control.progress(done, text.len())?;
        // Reading the text in a loop of its own lets the cache misses overlap.
        let batch = steps.by_ref().take(BATCH * BLOCK);
        rows.extend(batch.map(|(cursor, lcp)| BwtRow::new(text, index.position(cursor), lcp)));
        visit(&rows)?;
        rows.clear();
    }
    Ok(())
}

/// Visits the rows from that of `smallest` on. One thread visits while the others read ahead.
fn by_segments<I: SuffixIndex>(
    index: &I,
    smallest: usize,
    control: &Control,
    visit: Visitor<'_, I::Symbol>,
) -> Result<()> {
    // The first step may build a table, which all threads would wait for.
    index.next(index.cursor(smallest));
    let threads = Threads::for_text(index.len(), control);
    let segments = sorted_segments(index, smallest, &threads, control)?;
    let batches_per_round = 4 * threads.count();
    let [mut ready, mut ahead] = [(); 2].map(|()| vec![Vec::new(); batches_per_round]);
    let mut visit_all = |batches: &mut [Vec<_>]| {
        batches.iter_mut().try_for_each(|rows| visit(rows).map(|()| rows.clear()))
    };
    let mut done = 0;
    for round in segments.chunks(batches_per_round * BATCH) {
        control.progress(done, segments.len())?;
        let batches = round.chunks(BATCH).zip(&mut ahead);
        let (visited, read) = threads.join(
            || visit_all(&mut ready),
            || threads.map(batches, |(batch, rows)| read_segments(index, batch, rows)),
        );
        visited.and(read.into_iter().collect::<Result<()>>())?;
        std::mem::swap(&mut ready, &mut ahead);
        done += round.len();
    }
    visit_all(&mut ready)
}

#[derive(Clone, Copy, Default)]
struct Segment<P> {
    /// Where its first suffix starts.
    start: P,
    len: P,
    /// The first suffix of the next segment, and its lcp with the last of this one.
    next: Option<(P, P)>,
}

/// A segment, and the lcp of its first row.
type PlacedSegment<P> = (Segment<P>, P);

/// All segments in sorted order. `smallest` starts the first.
fn sorted_segments<I: SuffixIndex>(
    index: &I,
    smallest: usize,
    threads: &Threads,
    control: &Control,
) -> Result<Vec<PlacedSegment<I::Position>>> {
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
    let measure = |batch: &mut [Segment<I::Position>]| {
        control.check()?;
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
        Ok(())
    };
    threads.map(segments.chunks_mut(8 * BATCH), measure).into_iter().collect::<Result<()>>()?;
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
    segments: &[PlacedSegment<I::Position>],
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
            let index =
                AnyIndex::<u8>::with_kind(IndexKind::RunLength, &text[..len], &control).unwrap();
            let first = index.first().unwrap();
            let steps = std::iter::successors(Some((first, 0)), |&(cursor, _)| index.next(cursor));
            let expected: Vec<_> = steps
                .map(|(cursor, lcp)| BwtRow::new(&text, index.position(cursor), lcp))
                .collect();
            for threads in [1, 3] {
                let (mut rows, control) = (Vec::new(), Control::new().with_threads(threads));
                let mut keep = |batch: &[_]| {
                    batch.iter().try_for_each(|&row| support::push(&mut rows, row, WHAT))
                };
                by_segments(&index, index.position(first), &control, &mut keep).unwrap();
                assert!(rows == expected && rows.len() == len, "{len} on {threads}");
            }
        }
    }
}
