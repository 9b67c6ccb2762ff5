//! Texts at the ends of every range.

use lzrr_core::{BidirectionalParser, Control, Error, IntegerSymbol, Position, SuffixIndex};
use lzrr_index::AnyIndex;
use lzrr_verify::generate::{Generator, Shape};

use crate::{RULES, assert_parsers_match, back_ends};

fn assert_right<S: IntegerSymbol, P: Position>(text: &[S]) {
    for kind in back_ends() {
        assert_parsers_match(&AnyIndex::<S, P>::with_kind(kind, text, &Control::new()).unwrap());
    }
}

#[test]
fn awkward_bytes() {
    let all: Vec<u8> = (0..=255).collect();
    let texts: [&[u8]; 7] =
        [b"", b"a", &[0], &[0; 70], &[0, 0, 1, 0, 0, 1, 0], &all, &all.repeat(2)];
    texts.into_iter().for_each(assert_right::<u8, u32>);
}

#[test]
fn symbols_at_the_top_of_their_range() {
    fn text<S: Copy>([zero, high, top]: [S; 3]) -> Vec<S> {
        vec![top, zero, top, high, top, zero, top, top, high, top, zero]
    }
    assert_right::<u8, u16>(&text([0, 128, u8::MAX]));
    assert_right::<u64, u64>(&text([0, 1 << 63, u64::MAX]));
    assert_right::<u64, u64>(&text([u32::MAX.into(), 1 << 32, u64::MAX - 1]));
}

#[test]
fn u16_positions_reach_their_limit_and_name_it() {
    let text = Generator::new(5).shaped(Shape::Uniform, b"ab", 1 << 10).repeat(1 << 6);
    let longest = &text[1..];
    let wide: AnyIndex = AnyIndex::new(longest).unwrap();
    for kind in back_ends() {
        let refusal = AnyIndex::<u8, u16>::with_kind(kind, &text, &Control::new()).unwrap_err();
        assert!(matches!(refusal, Error::TextTooLong { len: 65_536, limit: 65_535, .. }));
        assert!(refusal.to_string().contains("65535"));
        let narrow = AnyIndex::<u8, u16>::with_kind(kind, longest, &Control::new()).unwrap();
        for rule in RULES {
            let parse = rule.parse(&narrow).unwrap();
            assert!(parse.decode().unwrap() == longest, "{rule:?} on {kind}");
            assert_eq!(parse.len(), rule.parse(&wide).unwrap().len(), "{rule:?} on {kind}");
        }
    }
}
