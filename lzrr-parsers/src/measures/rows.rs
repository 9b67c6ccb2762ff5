//! The rows of the BWT's matrix: the sorted suffixes of T$, one after another.

use lzrr_core::internal::sorted_suffixes;
use lzrr_core::{Control, Result, SuffixIndex};

const BATCH: usize = 4096;

/// A suffix of T$ in its place in the sorted order.
#[derive(Clone, Copy)]
pub(super) struct Row<S> {
    /// Where it starts; n for the $ alone.
    pub start: usize,
    /// Its lcp with the row above.
    pub lcp: usize,
    /// Its symbol in the BWT; `None` for the $.
    pub before: Option<S>,
}

/// Visits all n + 1 rows from the top.
pub(super) fn for_each_row<I: SuffixIndex>(
    index: &I,
    control: &Control,
    mut visit: impl FnMut(Row<I::Symbol>) -> Result<()>,
) -> Result<()> {
    control.stage("reading the sorted suffixes")?;
    let text = &index.text()[..];
    let row = |start: usize, lcp| Row { start, lcp, before: text[..start].last().copied() };
    visit(row(text.len(), 0))?;
    let mut sorted = sorted_suffixes(index);
    let mut batch = Vec::with_capacity(BATCH.min(text.len()));
    for done in (0..text.len()).step_by(BATCH) {
        control.progress(done, text.len())?;
        // Reading the text in a loop of its own lets the cache misses overlap.
        batch.extend(sorted.by_ref().take(BATCH).map(|(start, lcp)| row(start, lcp)));
        batch.drain(..).try_for_each(&mut visit)?;
    }
    Ok(())
}
