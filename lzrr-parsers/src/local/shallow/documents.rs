//! Finding the versions or genomes in a collection, with no separator to go by.
//!
//! A document ends where the text starts to repeat it. In chunks `a b c d a b e d`, the second `a`
//! starts a run of repeats, and so a document.

use std::ops::Range;

use lzrr_core::{Control, Result, support};

use super::chunks::Chunk;
use super::distances::Distances;
use super::haystack::Haystack;

/// Past this many, neighbours are taken together: the table of distances is quadratic.
const MOST_DOCUMENTS: usize = 2048;
/// In chunks.
const SHORTEST: usize = 8;

/// Where in its first document a chunk was.
type Half = i8;
const EARLY: Half = 1;
const LATE: Half = -1;
const UNSEEN: Half = 0;

pub(super) struct Collection {
    /// At least two, which cover the text.
    pub documents: Vec<Range<usize>>,
    pub distances: Distances,
}

impl Collection {
    /// None if the text is a single document.
    pub fn find(text: &dyn Haystack, control: &Control) -> Result<Option<Self>> {
        let chunks = text.chunks(control)?;
        let parts = split(&chunks)?;
        if parts.len() < 2 {
            return Ok(None);
        }
        let start = |chunk: usize| chunks.get(chunk).map_or(text.text_len(), |chunk| chunk.start);
        let documents = parts.iter().map(|part| start(part.start)..start(part.end)).collect();
        Ok(Some(Self { documents, distances: Distances::new(&chunks, &parts, control)? }))
    }
}

/// The documents, as ranges of `chunks` that cover them all.
fn split(chunks: &[Chunk]) -> Result<Vec<Range<usize>>> {
    let shortest = SHORTEST.max(chunks.len() / MOST_DOCUMENTS);
    let distinct = chunks.iter().map(|chunk| chunk.id + 1).max().unwrap_or(0);
    let mut halves: Vec<Half> = support::zeroed(distinct, "the chunks' places")?;
    let mut first_seen: Vec<usize> = support::zeroed(distinct, "the chunks' places")?;
    let (mut documents, mut start) = (Vec::new(), 0);
    while let Some(repeats) = first_repeats(chunks, start, shortest, &mut first_seen) {
        let end = align(chunks, start.midpoint(repeats.start), repeats, &halves);
        for (chunk, at) in chunks[start..end].iter().zip(start..) {
            if halves[chunk.id] == UNSEEN {
                halves[chunk.id] = if at < start.midpoint(end) { EARLY } else { LATE };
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
    // `lead` is by how much repeats outnumber other chunks in `stretch`.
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

/// The cut after `earliest` that best parts late chunks from early ones, nearest to the start of
/// `repeats` on a tie. Without it, a document that lacks its head would shift all later cuts.
fn align(chunks: &[Chunk], earliest: usize, repeats: Range<usize>, halves: &[Half]) -> usize {
    let (mut best, mut early_after) = ((0, isize::MIN, repeats.end), 0);
    for cut in (earliest..repeats.end).rev() {
        early_after += isize::from(halves[chunks[cut].id]);
        best = best.max((early_after, -(cut.abs_diff(repeats.start) as isize), cut));
    }
    best.2
}
