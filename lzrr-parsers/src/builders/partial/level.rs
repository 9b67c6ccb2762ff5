//! The first valid candidate among those that match exactly so many symbols: a *level*.
//!
//! Within a level the two sides take turns by the number of steps that each has made. So the sides can
//! go step for step from the outset, which lets their cache misses overlap.
//!
//! Each of a text's last few phrases can have millions of invalid candidates before that one, since
//! nearly all chains end there. A second thread then walks the index while this one checks.

use std::ops::Range;
use std::sync::mpsc;
use std::thread;

use lzrr_core::{Control, SuffixIndex};

/// The candidates come in chunks of 2 to these powers, since the very first is most often valid. From
/// there on the chunks stay the same, and the second thread makes them.
const CHUNK_BITS: Range<u32> = if cfg!(test) { 0..2 } else { 0..11 };

/// With fewer chunks in store, each thread spends much of its time waking the other.
const CHUNKS_AHEAD: usize = 64;

/// Checked together, this many have their cache misses overlap, and still fit in the cache.
const BATCH: usize = 128;

/// Gives `first_valid` the sources of the candidates for `start` that match exactly `lcp` symbols, in
/// batches, until it picks one. Cancellation ends the candidates early. Each candidate on the way adds
/// 1 to `tried`.
pub(super) fn search_level<I: SuffixIndex>(
    index: &I,
    start: usize,
    lcp: usize,
    control: &Control,
    tried: &mut usize,
    first_valid: &mut dyn FnMut(&[usize]) -> Option<usize>,
) -> Option<usize> {
    // Each side's cursor, and how far its suffix matches.
    let mut sides = [Some((index.cursor(start), usize::MAX)); 2];
    let mut next_chunk = move |bits: u32| {
        let (mut sources, mut steps) = (Vec::with_capacity((1 << bits) + 1), 0);
        while sources.len() < 1 << bits && sides.iter().any(Option::is_some) {
            control.check().ok()?;
            let mut go_on = |step: Option<(I::Cursor, usize)>, matched: usize| {
                let (cursor, shared) = step.filter(|&(_, shared)| shared >= lcp)?;
                steps += 1;
                if shared.min(matched) == lcp {
                    sources.push(index.position(cursor));
                }
                Some((cursor, shared.min(matched)))
            };
            sides = [
                sides[0].and_then(|(cursor, matched)| go_on(index.previous(cursor), matched)),
                sides[1].and_then(|(cursor, matched)| go_on(index.next(cursor), matched)),
            ];
        }
        (!sources.is_empty()).then_some((sources, steps))
    };
    let mut check = |(sources, steps): (Vec<usize>, usize)| {
        *tried += steps;
        sources.chunks(BATCH).find_map(&mut *first_valid)
    };
    if let Some(source) = CHUNK_BITS.map_while(&mut next_chunk).find_map(&mut check) {
        return Some(source);
    }
    let mut chunks = std::iter::from_fn(|| next_chunk(CHUNK_BITS.end));
    // The thread takes some steps in vain, and counts must not depend on how many.
    let is_parallel = control.threads() > 1 && index.tally().is_none();
    let in_parallel = || {
        thread::scope(|scope| {
            let ((sender, received), chunks) = (mpsc::sync_channel(CHUNKS_AHEAD), &mut chunks);
            let walk = move || chunks.try_for_each(|chunk| sender.send(chunk).ok());
            thread::Builder::new().spawn_scoped(scope, walk).ok()?;
            Some(received.into_iter().find_map(&mut check))
        })
    };
    is_parallel.then(in_parallel).flatten().unwrap_or_else(|| chunks.find_map(check))
}
