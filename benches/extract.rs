//! Times `Reader::extract` on LZRR's parse of each text, and on `shallow`'s at several heights.

use std::time::{Duration, Instant};

use lzrr::index::AnyIndex;
use lzrr::parsers::{Lzrr, Shallow};
use lzrr::verify::family::Family;
use lzrr::{BidirectionalParser, Parse, SuffixIndex};

type Result<T> = std::result::Result<T, Box<dyn std::error::Error>>;

const HEIGHTS: [usize; 3] = [16, 8, 4];
const LENGTHS: [usize; 3] = [1, 64, 4096];

/// Each cell reads this many batches of this many parts, or as many as fit in the time.
const BATCHES: u32 = 256;
const BATCH: u32 = 16;
const TIME: Duration = Duration::from_millis(500);

/// The arguments are the texts. With none, it takes 200 mutated copies of a genome.
fn main() -> Result<()> {
    let files: Vec<_> = std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    println!("| Text | Parser | Phrases | Height | Mean | 1 symbol | 64 | 4,096 |");
    println!("|---|---|--:|--:|--:|--:|--:|--:|");
    if files.is_empty() {
        let mut text = Vec::new();
        Family::MutatedCopies.member(200).write_to(&mut text)?;
        print_rows("mutated-copies", text)?;
    }
    for file in files {
        let text = std::fs::read(&file).map_err(|error| format!("cannot read {file}: {error}"))?;
        print_rows(file.rsplit('/').next().unwrap_or(&file), text)?;
    }
    Ok(())
}

fn print_rows(name: &str, text: Vec<u8>) -> Result<()> {
    let index: AnyIndex = SuffixIndex::new(text)?;
    let mut parses = vec![("lzrr".to_owned(), Lzrr::new().parse(&index)?)];
    for height in HEIGHTS {
        let parse = Shallow::new().height(height).parse(&index)?;
        parses.push((format!("shallow(height={height})"), parse));
    }
    for (parser, parse) in parses {
        let heights = parse.heights()?;
        print!(
            "| `{name}` | `{parser}` | {} | {} | {:.1} |",
            parse.len(),
            heights.max,
            heights.mean
        );
        for len in LENGTHS {
            let time = time_to_read(&parse, index.text(), len.min(index.len()))?;
            print!(" {:.2} µs |", time * 1e6);
        }
        println!();
    }
    Ok(())
}

/// The mean seconds to read `len` symbols from a random place. Each part is checked, off the clock.
/// Each batch gets a new reader, since one that had decoded the text would hide the parse's height.
fn time_to_read(parse: &Parse, text: &[u8], len: usize) -> Result<f64> {
    let mut rng = fastrand::Rng::with_seed(1);
    let (mut spent, mut count) = (Duration::ZERO, 0);
    while spent < TIME && count < BATCHES * BATCH {
        let reader = parse.reader()?;
        let starts: Vec<_> = (0..BATCH).map(|_| rng.usize(..=text.len() - len)).collect();
        let began = Instant::now();
        let parts: Vec<_> = starts.iter().map(|&start| reader.extract(start, len)).collect();
        (spent, count) = (spent + began.elapsed(), count + BATCH);
        for (start, part) in starts.into_iter().zip(parts) {
            assert!(part? == text[start..start + len], "wrong part at {start}");
        }
    }
    Ok(spent.as_secs_f64() / f64::from(count))
}
