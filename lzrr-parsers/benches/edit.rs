//! What building and editing a `Scheme` costs, on files and on two kinds of long chain.
//!
//! `cargo bench -p lzrr-parsers --bench edit -- [FILE...]`

use std::cmp::Reverse;
use std::time::Instant;

use fastrand::Rng;
use lzrr_core::{BidirectionalParser, Result, SuffixIndex};
use lzrr_index::AnyIndex;
use lzrr_parsers::{Lzrr, Scheme};

/// 4,000 versions of 1,000 symbols, each one edit away from the one before.
fn versions() -> Vec<u8> {
    let mut rng = Rng::with_seed(1);
    let mut version: Vec<u8> = (0..1000).map(|_| rng.u8(..4)).collect();
    let next = |_| {
        version[rng.usize(..1000)] = rng.u8(..4);
        version.clone()
    };
    (0..4000).flat_map(next).collect()
}

/// The seconds to place the longest repeats first.
fn longest_first(index: &AnyIndex) -> Result<f64> {
    let mut starts: Vec<_> = (0..index.len()).collect();
    starts.sort_by_cached_key(|&start| Reverse(index.candidates(start).next().map(|it| it.len)));
    let began = Instant::now();
    let mut scheme = Scheme::new(index)?;
    for start in starts {
        if let Some(copy) = scheme.longest_at(start) {
            scheme.place(start, copy)?;
        }
    }
    Ok(began.elapsed().as_secs_f64())
}

/// The mean microseconds to remove a copy of LZRR's, and to find and place the longest there.
fn replace_a_copy(index: &AnyIndex) -> Result<f64> {
    let mut scheme = Scheme::from_parse(index, &Lzrr::new().parse(index)?)?;
    let starts: Vec<_> = scheme.copies().map(|(start, _)| start).collect();
    let (mut rng, began, mut edits) = (Rng::with_seed(1), Instant::now(), 0.0);
    while let Some(&start) = rng.choice(&starts).filter(|_| began.elapsed().as_secs() < 1) {
        let old = scheme.remove(start)?;
        let new = scheme.longest_at(start).unwrap_or(old);
        scheme.place(start, new)?;
        edits += 1.0;
    }
    Ok(began.elapsed().as_secs_f64() * 1e6 / edits)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut texts = vec![("a run".into(), vec![0; 1_000_000]), ("versions".into(), versions())];
    for file in std::env::args().skip(1).filter(|argument| !argument.starts_with("--")) {
        texts.push((file.clone(), std::fs::read(file)?));
    }
    for (name, text) in texts {
        let index = AnyIndex::new(text)?;
        let (placing, replacing) = (longest_first(&index)?, replace_a_copy(&index)?);
        println!("{name}: {placing:.3} s longest first, {replacing:.1} µs to replace a copy");
    }
    Ok(())
}
