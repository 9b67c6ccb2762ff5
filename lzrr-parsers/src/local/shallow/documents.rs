//! Finding the versions or genomes in a collection, with no separator to go by.
//!
//! A document ends where the text starts to repeat it. In chunks `a b c d a b e d`, the second `a`
//! starts a stretch of repeats, and so a new document. It takes time linear in the chunks.

use std::ops::Range;

use lzrr_core::{Control, Result, support};

use super::chunks::Chunk;
use super::distances::Distances;

/// The table of distances is quadratic. So past this many documents, or past 2√n, neighbours are
/// taken together.
const MOST_DOCUMENTS: usize = 2048;
/// A repeat at a distance of fewer chunks than this is taken to be within one document.
const SHORTEST: usize = 8;

pub(super) struct Collection {
    /// At least two, which cover the text.
    pub documents: Vec<Range<usize>>,
    pub distances: Distances,
}

impl Collection {
    /// None if the text is a single document.
    pub fn find(chunks: &[Chunk], text_len: usize, control: &Control) -> Result<Option<Self>> {
        let most = MOST_DOCUMENTS.min(2 * text_len.isqrt());
        let mut parts = split(chunks, SHORTEST.max(chunks.len() / MOST_DOCUMENTS))?;
        if parts.len() > most {
            parts = split(chunks, SHORTEST.max(2 * chunks.len().div_ceil(most)))?;
        }
        if parts.len() < 2 {
            return Ok(None);
        }
        let start = |chunk: usize| chunks.get(chunk).map_or(text_len, |chunk| chunk.start);
        let documents = parts.iter().map(|part| start(part.start)..start(part.end)).collect();
        Ok(Some(Self { documents, distances: Distances::new(chunks, &parts, control)? }))
    }
}

/// The documents, as ranges that cover all `chunks`. All but the last have `shortest` / 2 or more.
fn split(chunks: &[Chunk], shortest: usize) -> Result<Vec<Range<usize>>> {
    let distinct = chunks.iter().map(|chunk| chunk.id + 1).max().unwrap_or(0);
    // For each chunk, 1 if it was early in its first document, -1 if late, and 0 if it is unseen.
    let mut halves: Vec<i8> = support::zeroed(distinct, "the chunks' places")?;
    let mut first_seen: Vec<usize> = support::zeroed(distinct, "the chunks' places")?;
    let (mut documents, mut start) = (Vec::new(), 0);
    while let Some(repeats) = first_repeats(chunks, start, shortest, &mut first_seen) {
        let end = align(chunks, start.midpoint(repeats.start), repeats, &halves);
        for (chunk, at) in chunks[start..end].iter().zip(start..) {
            if halves[chunk.id] == 0 {
                halves[chunk.id] = if at < start.midpoint(end) { 1 } else { -1 };
            }
        }
        documents.push(start..end);
        start = end;
    }
    documents.push(start..chunks.len());
    Ok(documents)
}

/// The first long stretch that mostly repeats chunks from `start` on, at a distance of `shortest`
/// or more. `first_seen` is scratch, and all zeros between calls.
fn first_repeats(
    chunks: &[Chunk],
    start: usize,
    shortest: usize,
    first_seen: &mut [usize],
) -> Option<Range<usize>> {
    // `lead` is the number of repeated chunks in `stretch`, less the number of new ones.
    let (mut stretch, mut lead) = (start..start, 0);
    while lead < shortest.max(stretch.start - start).div_ceil(4) {
        let seen = &mut first_seen[chunks.get(stretch.end)?.id];
        stretch.end += 1;
        if *seen == 0 {
            *seen = stretch.end;
            lead = lead.saturating_sub(1);
        } else if stretch.end - *seen >= shortest {
            lead += 1;
        }
        if lead == 0 {
            stretch.start = stretch.end;
        }
    }
    for chunk in &chunks[start..stretch.end] {
        first_seen[chunk.id] = 0;
    }
    Some(stretch)
}

/// The cut after `earliest` that best separates chunks that usually end a document from those that
/// usually start one, nearest to the start of `repeats` on a tie. Without this, one document that
/// lacks its beginning would shift all later cuts.
fn align(chunks: &[Chunk], earliest: usize, repeats: Range<usize>, halves: &[i8]) -> usize {
    let (mut best, mut early_after) = ((0, isize::MIN, repeats.end), 0);
    for cut in (earliest..repeats.end).rev() {
        early_after += isize::from(halves[chunks[cut].id]);
        best = best.max((early_after, -(cut.abs_diff(repeats.start) as isize), cut));
    }
    best.2
}
