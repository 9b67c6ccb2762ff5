//! What taking phrases back costs: LZRR that tries three phrases ahead at every step, over plain LZRR.
//!
//! `cargo bench -p lzrr-parsers --bench look_ahead -- FILE...`

use std::time::Instant;

use lzrr_core::{Result, SuffixIndex};
use lzrr_index::AnyIndex;
use lzrr_parsers::PartialParse;

fn seconds(index: &AnyIndex, ahead: usize) -> Result<f64> {
    let start = Instant::now();
    let mut partial = PartialParse::new(index)?;
    while !partial.is_complete() {
        if ahead > 0 {
            let before = partial.checkpoint();
            push_longest(&mut partial, ahead)?;
            partial.roll_back(&before)?;
        }
        push_longest(&mut partial, 1)?;
    }
    Ok(start.elapsed().as_secs_f64())
}

fn push_longest(partial: &mut PartialParse<'_, AnyIndex>, count: usize) -> Result<()> {
    (0..count).try_for_each(|_| partial.longest_phrase().map_or(Ok(()), |it| partial.push(it)))
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    for file in std::env::args().skip(1).filter(|argument| !argument.starts_with("--")) {
        let index = AnyIndex::new(std::fs::read(&file)?)?;
        let best = |ahead| {
            (0..5).try_fold(f64::MAX, |best, _| seconds(&index, ahead).map(|it| it.min(best)))
        };
        let (plain, looking) = (best(0)?, best(3)?);
        println!(
            "{file}: {plain:.4} s, {looking:.4} s looking ahead, {:.1} times",
            looking / plain
        );
    }
    Ok(())
}
