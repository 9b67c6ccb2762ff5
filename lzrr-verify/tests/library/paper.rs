//! Worked examples. The paper counts positions from 1, and so do its examples here.

use lzrr_core::Phrase::{self, Literal};
use lzrr_core::{
    BidirectionalParser, Control, Direction, Error, MatchTable, Parse, RankedIndex, SuffixIndex,
};
use lzrr_index::{AnyIndex, NaiveIndex};
use lzrr_parsers::PartialParse;
use lzrr_verify::family::Family;
use lzrr_verify::oracle;

use crate::Rule::{self, Lex, Lz77, Lzrr};

const A: Phrase = Literal(b'a');
const B: Phrase = Literal(b'b');

/// The paper's ⟨position, len⟩.
fn target(position: usize, len: usize) -> Phrase {
    Phrase::Copy { source: position - 1, len }
}

fn index(text: impl AsRef<[u8]>) -> AnyIndex {
    AnyIndex::new(text.as_ref()).unwrap()
}

/// The sizes forward and reversed.
fn sizes(rule: Rule, text: impl AsRef<[u8]>) -> [usize; 2] {
    let index = index(text);
    [Direction::Forward, Direction::Reverse]
        .map(|direction| direction.parse(&rule, &index, &Control::new()).unwrap().len())
}

#[test]
fn arrays_of_section_2_1() {
    let text = b"abababaabb";
    let index: NaiveIndex = NaiveIndex::new(text).unwrap();
    let array = |entry: &dyn Fn(usize) -> usize| (0..10).map(entry).collect::<Vec<_>>();
    assert_eq!(array(&|rank| index.suffix_at(rank) + 1), [7, 5, 3, 1, 8, 10, 6, 4, 2, 9]);
    assert_eq!(array(&|rank| index.suffix_at(rank)), oracle::suffix_array(text));
    assert_eq!(array(&|start| index.rank_of(start) + 1), [4, 9, 3, 8, 2, 7, 1, 5, 10, 6]);
    assert_eq!(array(&|rank| index.lcp_at(rank)), [0, 1, 3, 5, 2, 0, 1, 2, 4, 1]);
    let table = MatchTable::previous(&index, &Control::new()).unwrap();
    let lpf = array(&|start| table.starting_at(start).map_or(0, |found| found.len));
    assert_eq!(lpf, [0, 0, 5, 4, 3, 2, 1, 2, 1, 1]);
    assert_eq!(lpf, oracle::lpf(text));
    let after_itself: Vec<_> = index.candidates(0).map(|found| found.source + 1).collect();
    assert_eq!(after_itself, [3, 5, 8, 7, 10, 6, 4, 2, 9]);
}

#[test]
fn valid_and_invalid_phrases_of_section_2_3() {
    let valid = Parse::new(vec![target(3, 2), A, B, target(2, 3)]).unwrap();
    assert_eq!(valid.decode().unwrap(), b"ababbab");
    assert!(oracle::is_parse_of(b"ababbab", valid.phrases()));
    let invalid = Parse::new(vec![target(3, 2), target(1, 2), B, A, B]).unwrap();
    assert!(matches!(invalid.validate(), Err(Error::Cycle(cycle)) if cycle.positions() == [0, 2]));
    assert_eq!(oracle::decode(invalid.phrases()), None);
}

#[test]
fn partial_parse_of_section_2_3() {
    let index = index("ababbab");
    let mut partial = PartialParse::new(&index).unwrap();
    partial.push(target(3, 2)).unwrap();
    partial.push(target(6, 2)).unwrap();
    assert_eq!(partial.source(0) + 1, 6);
    assert_eq!(oracle::source(partial.phrases(), 0), Some(5));
    assert_eq!(partial.finish().unwrap().phrases(), [target(3, 2), target(6, 2), B, A, B]);
}

#[test]
fn lf_and_lp_of_section_3() {
    let text = b"abababaababa";
    let index = index(text);
    let mut partial = PartialParse::new(&index).unwrap();
    assert_eq!(partial.longest_phrase().map(|first| first.len()), Some(5));
    partial.push(target(3, 5)).unwrap();
    for (source, len) in [0, 0, 0, 0, 0, 0, 0, 0, 2, 0, 2, 0].into_iter().enumerate() {
        assert_eq!(partial.longest_from(source), len);
        assert_eq!(oracle::lf(text, partial.phrases(), source), len);
    }
    assert!([target(9, 2), target(11, 2)].contains(&partial.longest_phrase().unwrap()));
}

#[test]
fn the_tie_break_is_that_of_the_authors_program() {
    let text = "aaaaabbbababbababbabbababababababbbbb";
    let copy = |source, len| Phrase::Copy { source, len };
    let expected =
        [copy(1, 4), copy(31, 4), copy(13, 7), copy(18, 5), copy(22, 11), A, copy(33, 4), B];
    assert_eq!(Lzrr.parse(&index(text)).unwrap().phrases(), expected);
    assert_eq!(oracle::lzrr(text.as_bytes()), expected);
    assert_eq!([sizes(Lz77, text)[0], sizes(Lex, text)[0]], [10, 10]);
}

#[test]
fn the_tie_break_changes_the_size() {
    fn sizes_from(text: &[u8], phrases: &[Phrase]) -> Vec<usize> {
        match oracle::lp(text, phrases) {
            None => vec![phrases.len()],
            Some(Phrase::Copy { len, .. }) => (0..text.len())
                .filter(|&source| oracle::lf(text, phrases, source) == len)
                .flat_map(|source| {
                    sizes_from(text, &[phrases, &[Phrase::Copy { source, len }]].concat())
                })
                .collect(),
            Some(literal) => sizes_from(text, &[phrases, &[literal]].concat()),
        }
    }
    let possible: std::collections::BTreeSet<_> =
        sizes_from(b"aaabaabbab", &[]).into_iter().collect();
    assert_eq!(possible, [6, 7].into());
    assert!(possible.contains(&sizes(Lzrr, "aaabaabbab")[0]));
}

#[test]
fn lzrr_can_lose_to_lz77_but_not_in_its_better_direction() {
    assert_eq!((sizes(Lzrr, "aaabaa"), sizes(Lz77, "aaabaa")[0]), ([5, 4], 4));
}

/// At order 41 these give the paper's row for fib41: 22, 4 and 5 in the better direction.
#[test]
fn fibonacci_words_of_odd_order() {
    for order in [11, 15, 21] {
        let text = Family::Fibonacci.member(order as u64).to_vec().unwrap();
        assert_eq!(sizes(Lz77, &text), [order, (order + 3) / 2]);
        assert_eq!((sizes(Lex, &text), sizes(Lzrr, &text)), ([4, order], [5, order]));
    }
}

#[test]
fn exhaustive_search_finds_the_known_optima() {
    assert_eq!(oracle::optimal(b"abracadabra").len(), 8);
    assert_eq!(oracle::optimal(&Family::Fibonacci.member(9).to_vec().unwrap()).len(), 4);
    assert_eq!(oracle::optimal(&Family::ThueMorse.member(6).to_vec().unwrap()).len(), 7);
}
