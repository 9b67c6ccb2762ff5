//! `Shallow` is valid and within its height however it stops, and keeps the right passages low.

use std::cell::Cell;
use std::time::Duration;

use fastrand::Rng;
use lzrr_core::{BidirectionalParser, Control, Error, Event, Parse, SuffixIndex, Symbol, Text};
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

/// Zeros, of which one in `rarity` is a one.
fn sparse(len: usize, rarity: usize) -> Vec<u8> {
    let mut rng = Rng::with_seed(1);
    (0..len).map(|_| u8::from(rng.usize(..rarity) == 0)).collect()
}

/// Stretches of up to `longest` symbols, each of one of the `periods` and with a defect at its end.
fn periodic(len: usize, periods: &[&[u8]], longest: usize) -> Vec<u8> {
    let (mut text, mut rng) = (Vec::new(), Rng::with_seed(1));
    while text.len() < len {
        text.extend(periods[rng.usize(..periods.len())].iter().cycle().take(rng.usize(..longest)));
        text.push(rng.u8(..4));
    }
    text.truncate(len);
    text
}

fn runs_and_periods(len: usize) -> [(&'static str, Vec<u8>); 5] {
    [
        ("sparse", sparse(len, 500)),
        ("few runs", periodic(len, &[b"a", b"b", b"c"], len / 8)),
        ("many runs", periodic(len, &[b"a", b"b", b"c"], 400)),
        ("periodic", periodic(len, &[b"TTAGGGC", b"CA"], 3000)),
        ("Thue-Morse", (0..len).map(|at| at.count_ones() as u8 % 2).collect()),
    ]
}

/// The size with no moves.
fn first_size<I: SuffixIndex>(index: &I, limit: usize) -> usize {
    let (parser, control) = (Shallow::new().height(limit).moves(0), Control::new().with_threads(1));
    checked(parser.parse_with(index, &control).unwrap(), index.text(), limit).len()
}

thread_local!(static STEPS: Cell<usize> = const { Cell::new(0) });

/// Counts the suffixes that this thread looks at.
struct Counted(AnyIndex);

type Cursor = <AnyIndex as SuffixIndex>::Cursor;

impl SuffixIndex for Counted {
    type Symbol = u8;
    type Position = <AnyIndex as SuffixIndex>::Position;
    type Cursor = Cursor;

    fn build(text: Text<u8>, control: &Control) -> lzrr_core::Result<Self> {
        AnyIndex::build(text, control).map(Self)
    }

    fn text(&self) -> &Text<u8> {
        self.0.text()
    }

    fn cursor(&self, position: usize) -> Cursor {
        self.0.cursor(position)
    }

    fn position(&self, cursor: Cursor) -> usize {
        STEPS.set(STEPS.get() + 1);
        self.0.position(cursor)
    }

    fn previous(&self, cursor: Cursor) -> Option<(Cursor, usize)> {
        self.0.previous(cursor)
    }

    fn next(&self, cursor: Cursor) -> Option<(Cursor, usize)> {
        self.0.next(cursor)
    }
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
fn runs_and_periods_take_a_linear_number_of_steps() {
    for len in [10_000, 100_000] {
        for (name, text) in runs_and_periods(len) {
            let index = Counted::new(text).unwrap();
            STEPS.set(0);
            first_size(&index, 16);
            assert!(STEPS.get() < 100 * len, "{} steps on {len} of {name}", STEPS.get());
        }
    }
}

#[test]
fn more_height_is_never_much_worse_and_comes_close_to_lz77() {
    for (name, text) in runs_and_periods(20_000) {
        let index: AnyIndex = SuffixIndex::new(text).unwrap();
        let mut least = usize::MAX / 2;
        for limit in [1, 2, 3, 4, 16, 250] {
            let size = first_size(&index, limit);
            assert!(size <= least + least / 10 + 4, "{name}: {size} at {limit}, after {least}");
            least = least.min(size);
        }
        assert!(least <= Lz77.parse(&index).unwrap().len() * 11 / 10, "{name}: {least}");
    }
}

#[test]
fn sparse_data_takes_about_a_phrase_for_each_one_at_any_width() {
    let text = sparse(100_000, 500);
    let most = text.iter().filter(|&&symbol| symbol == 1).count() * 11 / 10;
    let wide: Vec<u32> = text.iter().map(|&symbol| u32::MAX - u32::from(symbol)).collect();
    assert!(first_size(&AnyIndex::<u8, u32>::new(text).unwrap(), 16) <= most);
    assert!(first_size(&AnyIndex::<u32, u32>::new(wide).unwrap(), 16) <= most);
}

#[test]
fn a_period_is_spelled_out_once_for_each_stretch_at_height_one() {
    let index: AnyIndex = SuffixIndex::new(periodic(50_000, &[b"TTAGGGC"], 10_000)).unwrap();
    let stretches = index.text().iter().filter(|&&symbol| symbol < 4).count() + 1;
    assert!(first_size(&index, 1) <= 12 * stretches);
}

#[test]
fn a_timed_search_starts_from_the_parse_of_no_moves() {
    for (name, text) in runs_and_periods(8000) {
        let index: AnyIndex = SuffixIndex::new(text).unwrap();
        let plain = Control::new().with_time_limit(Duration::from_secs(3600));
        let control = plain.clone().with_observer(move |event| {
            if event == Event::Stage("annealing") {
                plain.cancel();
            }
        });
        let parser = Shallow::new().height(4);
        let start = parser.moves(0).parse(&index).unwrap();
        assert!(parser.parse_with(&index, &control).unwrap() == start, "{name}");
        assert!(parser.moves(500).parse(&index).unwrap().len() <= start.len(), "{name}");
    }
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
