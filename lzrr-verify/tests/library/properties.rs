//! Seeded random texts, over back ends, union-finds and widths.

use lzrr_core::sets::SetsKind;
use lzrr_core::{
    BidirectionalParser, Control, Direction, Error, IntegerSymbol, Parse, Phrase, Position,
    SuffixIndex,
};
use lzrr_index::AnyIndex;
use lzrr_parsers::{Lzrr, PartialParse, Refine, measures};
use lzrr_verify::generate::{Generator, Sample, Shape, ValidParse, ValidPartial};
use lzrr_verify::oracle;
use quickcheck::{Gen, QuickCheck, Testable};

use crate::{assert_parsers_match, back_ends};

pub fn check(tests: u64, max_len: usize, property: impl Testable) {
    QuickCheck::new().rng(Gen::from_size_and_seed(max_len, 1)).tests(tests).quickcheck(property);
}

fn indexes<S: IntegerSymbol, P: Position>(text: &[S]) -> impl Iterator<Item = AnyIndex<S, P>> {
    back_ends().map(move |kind| AnyIndex::with_kind(kind, text, &Control::new()).unwrap())
}

fn lzrr_matches<S: IntegerSymbol, P: Position>(text: Sample<S>) {
    let expected = oracle::lzrr(&text);
    for index in indexes::<S, P>(&text) {
        for &sets in SetsKind::ALL {
            let parse = Lzrr::new().sets(sets).parse(&index).unwrap();
            assert!(parse.phrases() == expected, "{} and {sets} on {text:?}", index.kind());
        }
    }
}

fn all_match<S: IntegerSymbol, P: Position>(text: Sample<S>) {
    indexes::<S, P>(&text).for_each(|index| assert_parsers_match(&index));
    lzrr_matches::<S, P>(text);
}

macro_rules! widths {
    ($($name:ident: $property:ident, $symbol:ty, $position:ty;)*) => {$(
        #[test]
        fn $name() {
            check(80, 70, $property::<$symbol, $position> as fn(Sample<$symbol>));
        }
    )*};
}

widths! {
    bytes_at_u32_positions: all_match, u8, u32;
    bytes_at_u16_positions: all_match, u8, u16;
    u64_symbols_at_u64_positions: all_match, u64, u64;
    u16_symbols_at_u32_positions: lzrr_matches, u16, u32;
    u32_symbols_at_u16_positions: lzrr_matches, u32, u16;
    chars_at_u64_positions: lzrr_matches, char, u64;
}

/// The tuned paths for runs and periods start at matches of 64 symbols.
#[test]
fn lzrr_is_exact_on_long_runs_and_periods() {
    let mut generator = Generator::new(2);
    for number in 0..120 {
        let shape = [Shape::Runs, Shape::Periodic][number % 2];
        let len = if number < 6 { 2500 } else { 300 + 5 * number };
        let text = generator.shaped(shape, &b"abc"[..2 + number / 2 % 2], len);
        lzrr_matches::<u8, u32>(Sample(text));
    }
}

#[test]
fn every_rule_is_exact_on_long_texts() {
    let mut generator = Generator::new(3);
    for (&shape, len) in Shape::ALL.iter().cycle().zip([400, 700, 1000, 1500].repeat(3)) {
        let alphabet = generator.alphabet();
        let text: Vec<u8> = generator.shaped(shape, &alphabet, len);
        let (runs, delta) = (oracle::bwt_runs(&text), oracle::delta(&text));
        for index in indexes::<u8, u32>(&text) {
            assert_parsers_match(&index);
            let found = measures::delta(&index);
            assert_eq!((measures::bwt_runs(&index), (found.substrings, found.k)), (runs, delta));
        }
    }
}

#[test]
fn a_partial_parse_answers_as_the_definitions_do() {
    fn property(ValidPartial { text, phrases, .. }: ValidPartial) {
        let index: AnyIndex = AnyIndex::new(&text).unwrap();
        let mut partial = PartialParse::new(&index).unwrap();
        phrases.iter().for_each(|&phrase| partial.push(phrase).unwrap());
        let start = partial.position();
        assert_eq!(partial.longest_phrase(), oracle::lp(&text, &phrases));
        for source in 0..text.len() {
            assert_eq!(Some(partial.source(source)), oracle::source(&phrases, source));
            let longest = oracle::lf(&text, &phrases, source);
            assert_eq!(partial.longest_from(source), longest);
            let refusal = partial.push(Phrase::Copy { source, len: longest + 1 }).unwrap_err();
            let spells = longest < oracle::lce(&text, start, source);
            assert_eq!(matches!(refusal, Error::Cycle(_)), spells, "{refusal}");
        }
        assert!(oracle::is_parse_of(&text, partial.finish().unwrap().phrases()));
    }
    check(1000, 50, property as fn(_));
    check(100, 400, property as fn(_));
}

#[test]
fn directions_and_effort_keep_theorem_2() {
    fn property(text: Sample) {
        let index: AnyIndex = AnyIndex::new(&text.0).unwrap();
        let size = |effort, direction: Direction| {
            let parse =
                direction.parse(&Lzrr::new().effort(effort), &index, &Control::new()).unwrap();
            assert!(oracle::is_parse_of(&text, parse.phrases()));
            parse.len()
        };
        let reversed: Vec<_> = text.iter().rev().copied().collect();
        let (forward, reverse) = (oracle::lzrr(&text).len(), oracle::lzrr(&reversed).len());
        assert_eq!(size(usize::MAX, Direction::Reverse), reverse);
        assert_eq!(size(usize::MAX, Direction::Best), forward.min(reverse));
        for effort in 0..3 {
            assert!(size(effort, Direction::Forward) <= oracle::lz77(&reversed).len());
        }
    }
    check(300, 80, property as fn(_));
}

#[test]
fn refining_any_parse_keeps_it_valid_and_no_larger() {
    fn property(ValidParse { text, phrases, .. }: ValidParse, seed: u64) {
        let index: AnyIndex = AnyIndex::new(&text).unwrap();
        let start = Parse::new(phrases).unwrap();
        let refined = Refine::new().seed(seed).moves(200).improve(&index, &start, &Control::new());
        let refined = refined.unwrap();
        assert!(oracle::is_parse_of(&text, refined.phrases()) && refined.len() <= start.len());
    }
    check(300, 200, property as fn(_, _));
}
