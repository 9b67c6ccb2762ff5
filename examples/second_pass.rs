//! A second pass over LZRR's parse, which turns three phrases into two where it can.
//!
//! `cargo run --release --example second_pass -- [FILE]`

use lzrr::index::AnyIndex;
use lzrr::parsers::Lzrr;
use lzrr::{BidirectionalParser, Match, Result, Scheme, SuffixIndex};

/// Longer phrases take longer to edit and seldom gain, and neither do further sources.
const SHORT: usize = 500;
const SOURCES: usize = 16;

/// Places the longest copy at `start` that one of the nearest sources gives, and returns its end.
fn place_longest(index: &AnyIndex, scheme: &mut Scheme<AnyIndex>, start: usize) -> Result<usize> {
    let mut best = Match { source: start, len: 0 };
    for Match { source, len } in index.candidates(start).take(SOURCES) {
        if len.min(scheme.room(start)) > best.len {
            let offer = Match { source, len: scheme.longest_from(start, source) };
            best = std::cmp::max_by_key(offer, best, |copy| copy.len);
        }
    }
    if best.len > 0 {
        scheme.place(start, best)?;
    }
    Ok(start + best.len)
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let sample = || Ok(include_bytes!("../LICENSE-APACHE").to_vec());
    let index = AnyIndex::new(std::env::args().nth(1).map_or_else(sample, std::fs::read)?)?;
    let first = Lzrr::new().parse(&index)?;
    let mut scheme = Scheme::from_parse(&index, &first)?;

    // LZRR cuts as late as it can. Earlier cuts make other chains, and so allow other sources.
    for (start, _) in scheme.copies().filter(|(_, copy)| copy.len <= SHORT).collect::<Vec<_>>() {
        _ = (1..=start).rev().take(SHORT).try_for_each(|cut| scheme.move_cut(cut, cut - 1));
    }
    let reach = |start: usize| start + index.candidates(start).next().map_or(0, |it| it.len);
    for (start, _) in scheme.copies().collect::<Vec<_>>() {
        let next = |&(start, copy): &(usize, Match)| scheme.copy_at(start + copy.len);
        let three: Vec<_> = std::iter::successors(scheme.copy_at(start), next).take(3).collect();
        let [(start, _), _, (last, copy)] = three[..] else { continue };
        let end = last + copy.len;
        if end - start > 4 * SHORT || reach(reach(start).min(end - 1)) < end {
            continue;
        }
        let (before, size) = (scheme.checkpoint(), scheme.len());
        three.iter().try_for_each(|&(start, _)| scheme.remove(start).map(drop))?;
        let cut = place_longest(&index, &mut scheme, start)?;
        place_longest(&index, &mut scheme, cut.min(end - 1))?;
        if scheme.len() >= size {
            scheme.roll_back(&before)?;
        }
    }
    let second = scheme.finish()?;
    second.verify(index.text())?;
    println!("LZRR has {} phrases, and the second pass leaves {}", first.len(), second.len());
    Ok(())
}
