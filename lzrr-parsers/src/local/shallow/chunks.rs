//! Content-defined chunking with a gear hash, in O(n) time: equal passages fall into equal chunks.

use std::hash::BuildHasher;

use lzrr_core::{Control, Result, Symbol, support};
use rustc_hash::{FxBuildHasher, FxHashMap};

/// A cut depends on the last 64 / `SHIFT` symbols.
const SHIFT: u32 = 4;
/// One place in 2^`RARITY` is a cut. Shorter chunks tell documents apart better, in more memory.
const RARITY: u32 = 5;
/// In a run, every place is a cut or none is. These lengths bound its chunks.
const SHORTEST: usize = 4;
const LONGEST: usize = 1 << 12;

#[derive(Clone, Copy)]
pub(super) struct Chunk {
    pub start: usize,
    /// The same for equal chunks, and counting from 0 in order of first appearance. A collision of
    /// hashes can make the parse larger, but never invalid.
    pub id: usize,
}

pub(super) fn cut<S: Symbol>(text: &[S], control: &Control) -> Result<Vec<Chunk>> {
    let (mut chunks, mut ids) = (Vec::new(), FxHashMap::default());
    let (mut start, mut window) = (0, 0u64);
    for (symbol, end) in text.iter().zip(1..) {
        window = (window << SHIFT).wrapping_add(FxBuildHasher.hash_one(symbol));
        let is_cut = window.wrapping_mul(0x9E37_79B9_7F4A_7C15).leading_zeros() >= RARITY;
        if is_cut && end - start >= SHORTEST || end - start == LONGEST || end == text.len() {
            control.check()?;
            if ids.len() == ids.capacity() {
                support::ensure_memory(ids.len() as u64 * 48, "the distinct chunks")?;
            }
            let fresh = ids.len();
            let id = *ids.entry(FxBuildHasher.hash_one(&text[start..end])).or_insert(fresh);
            support::push(&mut chunks, Chunk { start, id }, "the chunks")?;
            start = end;
        }
    }
    Ok(chunks)
}

/// Whether over a quarter of the text is runs and short periods. Those give chunks that repeat one
/// of the last few, or that are many times the usual length.
pub(super) fn is_periodic(chunks: &[Chunk], text_len: usize) -> bool {
    let lens = chunks.windows(2).map(|pair| pair[1].start - pair[0].start).enumerate();
    let repeats = |at: usize| chunks[..at].iter().rev().take(8).any(|it| it.id == chunks[at].id);
    let periodic = lens.filter(|&(at, len)| len > 8 << RARITY || repeats(at));
    periodic.map(|(_, len)| len).sum::<usize>() > text_len / 4
}
