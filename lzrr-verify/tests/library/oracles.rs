//! Every short text.

use lzrr_core::{BidirectionalParser, Control, SuffixIndex};
use lzrr_index::AnyIndex;
use lzrr_parsers::measures;
use lzrr_parsers::{Attractor, Lcpcomp};
use lzrr_verify::generate::all_texts;
use lzrr_verify::oracle;

use crate::{assert_parsers_match, cuts};

fn indexed(binary_len: usize, ternary_len: usize) -> impl Iterator<Item = (Vec<u8>, AnyIndex)> {
    let texts = all_texts(b"ab", binary_len).chain(all_texts(b"abc", ternary_len));
    texts.map(|text| (text.clone(), AnyIndex::new(text).unwrap()))
}

#[test]
fn parsers_follow_their_rules() {
    for (text, index) in indexed(12, 7) {
        assert_parsers_match(&index);
        for threshold in [2, 3] {
            let parse = Lcpcomp::new().threshold(threshold).parse(&index).unwrap();
            assert_eq!(parse.phrases(), oracle::lcpcomp(&text, threshold), "{text:?}");
        }
    }
}

#[test]
fn measures_follow_their_definitions() {
    for (text, index) in indexed(12, 7) {
        let (delta, control) = (measures::delta(&index), Control::new());
        assert_eq!(measures::sigma(&index), oracle::sigma(&text), "{text:?}");
        assert_eq!(measures::bwt_runs(&index), oracle::bwt_runs(&text), "{text:?}");
        assert_eq!((delta.substrings, delta.k), oracle::delta(&text), "{text:?}");
        let cycle_blind = oracle::cycle_blind(&text);
        assert_eq!(measures::cycle_blind(&index, &control).unwrap(), cycle_blind, "{text:?}");
        let allowed = cycle_blind.max(delta.ceil())..=oracle::optimal(&text).len();
        assert!(allowed.contains(&measures::lower_bound(&index, &control).unwrap()), "{text:?}");
    }
}

#[test]
fn exactly_the_attractors_are_accepted() {
    for (text, index) in indexed(7, 4) {
        for subset in 0..1 << text.len() {
            let positions: Vec<_> = (0..text.len()).filter(|at| subset >> at & 1 == 1).collect();
            let parse = Attractor::with_positions(positions.clone()).parse(&index).ok();
            let expected = oracle::attractor(&text, &positions);
            let found = parse.as_ref().map(|parse| cuts(parse.phrases()));
            assert_eq!(found, expected.as_deref().map(cuts), "{positions:?} in {text:?}");
            assert!(parse.is_none_or(|parse| oracle::is_parse_of(&text, parse.phrases())));
        }
    }
}
