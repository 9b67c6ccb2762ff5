//! A parser that searches: before each phrase, it runs a beam search a few phrases ahead.
//!
//! `cargo run --release --example beam_search -- FILE` compares it with LZRR and with `refine`.

use std::cmp::Reverse;
use std::time::Instant;

use lzrr::parsers::{Lzrr, Refine};
use lzrr::{BidirectionalParser, Control, Job, Parse, PartialParse, Phrase, SuffixIndex, Symbol};

struct Beam {
    width: usize,
    depth: usize,
}

impl<S: Symbol> BidirectionalParser<S> for Beam {
    fn parse_with<I>(&self, index: &I, control: &Control) -> lzrr::Result<Parse<S>>
    where
        I: SuffixIndex<Symbol = S>,
    {
        let mut partial = PartialParse::new(index)?;
        while !partial.is_complete() {
            control.progress(partial.position(), index.len())?;
            let here = partial.checkpoint();
            // Ways to go on from here, each with the position that it reaches. The best is first.
            let mut beam = vec![(partial.position(), Vec::new())];
            while beam[0].1.len() < self.depth && beam[0].0 < index.len() {
                for (end, way) in std::mem::take(&mut beam) {
                    way.iter().try_for_each(|&phrase| partial.push(phrase))?;
                    let mut phrases: Vec<_> = partial.longest_phrases().take(self.width).collect();
                    // A shorter phrase can leave a source free for the next.
                    if let Phrase::Copy { source, len: len @ 2.. } = phrases[0] {
                        phrases.push(Phrase::Copy { source, len: len - 1 });
                    }
                    beam.extend(
                        phrases.iter().map(|&it| (end + it.len(), [&way[..], &[it]].concat())),
                    );
                    partial.roll_back(&here)?;
                }
                beam.sort_by_key(|&(end, _)| Reverse(end));
                beam.truncate(self.width);
            }
            partial.push(beam[0].1[0])?;
        }
        partial.finish()
    }
}

const BEAM: Beam = Beam { width: 4, depth: 3 };

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let text = std::fs::read(std::env::args().nth(1).unwrap_or("LICENSE-APACHE".into()))?;
    let start = Instant::now();
    let lzrr = Job::new().run(&Lzrr::new(), &text)?.parse;
    println!("lzrr: {} phrases in {:.2?}", lzrr.len(), start.elapsed());

    let start = Instant::now();
    let (beam, time) = (Job::new().run(&BEAM, &text)?.parse, start.elapsed());
    println!("beam: {} phrases in {time:.2?}", beam.len());

    let job = Job::new().control(Control::new().with_threads(1).with_time_limit(time));
    println!("refine: {} phrases in that time", job.run(&Refine::new(), &text)?.parse.len());
    Ok(())
}

#[test]
fn the_beam_keeps_the_laws_and_can_beat_lzrr() {
    lzrr::verify::check_parser(&BEAM).unwrap();
    let text = "bbcabcbabcbbcbaabbccb";
    assert!(Job::new().run(&BEAM, text).unwrap().parse.len() < lzrr::parse(text).unwrap().len());
}
