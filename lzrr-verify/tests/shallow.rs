//! `Shallow` is valid and within its height however it stops, and keeps the right passages low.

use std::time::Duration;

use fastrand::Rng;
use lzrr_core::{BidirectionalParser, Control, Error, Event, Parse, SuffixIndex, Symbol};
use lzrr_index::{AnyIndex, NaiveIndex};
use lzrr_parsers::{Lz77, Shallow};

/// The height by its definition: chains are followed one position at a time.
fn height<S: Symbol>(parse: &Parse<S>) -> usize {
    let mut links = Vec::new();
    for (number, phrase) in parse.phrases().iter().enumerate() {
        let source = phrase.source().filter(|_| phrase.len() > 1);
        links.extend((0..phrase.len()).map(|k| (number, source.map(|source| source + k))));
    }
    let mut heights = vec![None; links.len()];
    for first in 0..links.len() {
        let mut chain = vec![first];
        while let Some(&at) = chain.last() {
            match links[at].1.map(|next| (next, heights[next])) {
                Some((next, None)) => {
                    chain.push(next);
                    continue;
                }
                Some((next, Some(below))) => {
                    heights[at] = Some(below + usize::from(links[next].0 != links[at].0));
                }
                None => heights[at] = Some(0),
            }
            chain.pop();
        }
    }
    heights.into_iter().flatten().max().unwrap_or(0)
}

fn checked<S: Symbol>(parse: Parse<S>, text: &[S], limit: usize) -> Parse<S> {
    parse.verify(text).unwrap();
    assert!(height(&parse) <= limit, "height {} at limit {limit}", height(&parse));
    parse
}

fn size(text: &[u8], limit: usize) -> usize {
    let index: AnyIndex = SuffixIndex::new(text).unwrap();
    checked(Shallow::new().height(limit).moves(20_000).parse(&index).unwrap(), text, limit).len()
}

fn random(rng: &mut Rng, len: usize, sigma: u8) -> Vec<u8> {
    (0..len).map(|_| rng.u8(..sigma)).collect()
}

/// Versions that each differ from the last by a replaced passage or an inserted run.
fn history(rng: &mut Rng, len: usize, versions: usize) -> Vec<u8> {
    let (mut version, mut text) = (random(rng, len, 4), Vec::new());
    for _ in 0..versions {
        let (at, added) = (rng.usize(..version.len() - 8), rng.usize(8..90));
        let new = if rng.u8(..4) == 0 { vec![9; added] } else { random(rng, added / 4, 4) };
        version.splice(at..at + rng.usize(..8), new);
        text.extend(&version);
    }
    text
}

/// Copies of earlier passages, often overlapping themselves, between random symbols.
fn tangle(rng: &mut Rng, scale: usize) -> Vec<u8> {
    let sigma = rng.u8(1..5);
    let mut text = random(rng, 1 + scale.min(9), sigma);
    for _ in 0..rng.usize(..24) {
        let back = if rng.bool() { text.len() } else { text.len().min(4) };
        let from = text.len() - rng.usize(1..=back);
        (from..from + rng.usize(..scale)).for_each(|at| text.push(text[at]));
        text.push(rng.u8(..sigma));
    }
    text
}

#[test]
fn it_keeps_the_laws_of_parsers() {
    lzrr_verify::check_parser(&Shallow::new().height(2).moves(300)).unwrap();
}

#[test]
fn it_is_within_its_height_after_any_number_of_moves() {
    let mut rng = Rng::with_seed(1);
    for round in 0..450 {
        let text = match round % 30 {
            0..=2 => history(&mut rng, 700, 12),
            _ => tangle(&mut rng, [3, 12, 60, 500][round % 4]),
        };
        let index: AnyIndex = SuffixIndex::new(&text).unwrap();
        let limit = [0, 1, 1, 2, 2, 3, 4, 6, usize::MAX][rng.usize(..9)];
        let parser = Shallow::new().height(limit).seed(rng.u64(..)).moves(rng.u64(..1500));
        checked(parser.parse(&index).unwrap(), &text, limit);
    }
}

#[test]
fn a_passed_deadline_or_a_cancellation_still_gives_a_low_parse() {
    let text = history(&mut Rng::with_seed(2), 3000, 40);
    let (index, parser): (AnyIndex, _) =
        (SuffixIndex::new(&text).unwrap(), Shallow::new().height(3));
    for limit in [0, 30].map(Duration::from_millis) {
        let parse = parser.parse_with(&index, &Control::new().with_time_limit(limit)).unwrap();
        assert!(checked(parse, &text, 3).len() < 3000);
    }
    let plain = Control::new();
    let control = plain.clone().with_observer(move |event| {
        if matches!(event, Event::Progress { .. }) {
            plain.cancel();
        }
    });
    let endless = parser.moves(u64::MAX);
    assert!(checked(endless.parse_with(&index, &control).unwrap(), &text, 3).len() < 3000);
    assert!(matches!(endless.parse_with(&index, &control), Err(Error::Cancelled)));
}

#[test]
fn the_parse_depends_on_the_seed_and_not_on_the_threads_or_the_index() {
    let text = history(&mut Rng::with_seed(3), 1000, 12);
    let (fast, naive): (AnyIndex, NaiveIndex<u8, u16>) =
        (SuffixIndex::new(&text).unwrap(), SuffixIndex::new(&text).unwrap());
    let parser = Shallow::new().height(4);
    let parse = parser.parse(&fast).unwrap();
    assert!(parse == parser.parse_with(&naive, &Control::new().with_threads(1)).unwrap());
    assert!(parse != parser.seed(1).parse(&fast).unwrap());
}

#[test]
fn words_are_symbols_too() {
    let words: Vec<_> = "to be or not to be or not to be that is".split(' ').collect();
    let index: NaiveIndex<&str, u16> = SuffixIndex::new(&words).unwrap();
    let parse = Shallow::new().height(1).parse(&index).unwrap();
    assert_eq!(checked(parse, &words, 1).len(), 7);
}

#[test]
fn a_run_takes_two_phrases_at_height_one() {
    assert_eq!([0, 1, 16].map(|limit| size(&[7; 50_000], limit)), [50_000, 2, 2]);
    assert_eq!(size(&b"abc".repeat(20_000), 1), 4);
    let runs: Vec<u8> = (0..600).flat_map(|k| [vec![0; 100 + k % 97], vec![1]].concat()).collect();
    assert!(size(&runs, 1) <= 3 * 600);
}

#[test]
fn a_history_gets_a_tree_of_versions() {
    let text = history(&mut Rng::with_seed(4), 4000, 120);
    let index: AnyIndex = SuffixIndex::new(&text).unwrap();
    let unbounded = Lz77.parse(&index).unwrap();
    assert!(height(&unbounded) > 30);
    let (low, high) = (size(&text, 4), size(&text, 8));
    assert!(high < low && low < 2 * unbounded.len(), "{low} and {high} for {}", unbounded.len());
}

#[test]
fn prose_at_height_six_beats_lz77_with_right_references() {
    let text = include_bytes!("../LICENSE-APACHE");
    let index: AnyIndex = SuffixIndex::new(text).unwrap();
    let parse = checked(Shallow::new().height(6).moves(50_000).parse(&index).unwrap(), text, 6);
    assert!(parse.len() < Lz77.parse(&index).unwrap().len(), "{}", parse.len());
    let is_right = |(start, phrase): &(usize, lzrr_core::Phrase)| phrase.source() > Some(*start);
    assert!(parse.positioned().filter(is_right).count() > parse.len() / 5);
}

#[test]
fn a_race_of_two_threads_against_the_clock_keeps_the_height() {
    let text = b"abracadabra, abraxas; ".repeat(40);
    let control = Control::new().with_threads(2).with_time_limit(Duration::from_secs(3600));
    let index: AnyIndex = AnyIndex::new(&text).unwrap();
    checked(
        Shallow::default().height(2).moves(2000).parse_with(&index, &control).unwrap(),
        &text,
        2,
    );
}
