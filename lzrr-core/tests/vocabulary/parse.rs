use std::hash::{BuildHasher, RandomState};

use lzrr_core::Phrase::{Copy, Literal};
use lzrr_core::{IntegerSymbol, Match, Parse, Phrase, Symbol, Text};

#[test]
fn only_a_byte_or_a_char_is_shown_as_a_letter() {
    fn shown<S: Symbol>(symbols: &[S]) -> String {
        Parse::from_copies(symbols, []).unwrap().to_string()
    }
    assert_eq!(shown(b"a7"), "a 55");
    assert_eq!(shown(&['a', '7', 'é']), "a '7' 'é'");
    assert_eq!(shown(&[97u16]), "97");
}

#[test]
fn copies_may_touch_but_not_overlap_or_pass_the_end() {
    let of = |copies: &[(usize, usize)]| {
        let copies = copies.iter().map(|&(start, len)| (start, Match { source: 0, len }));
        Parse::from_copies(b"aaaaa", copies).map_err(|error| error.to_string())
    };
    let phrases = of(&[(3, 2), (1, 2)]).unwrap().into_phrases();
    assert_eq!(phrases, [Literal(b'a'), Copy { source: 0, len: 2 }, Copy { source: 0, len: 2 }]);
    assert_eq!(of(&[(1, 2), (2, 2)]).unwrap_err(), "two copies both cover position 2");
    assert_eq!(of(&[(7, 1)]).unwrap_err(), "the phrases cover 8 symbols, but the text has 5");
}

#[test]
fn a_phrase_that_is_wrong_says_where() {
    let check = |phrase: Phrase| phrase.check_against(b"abcabd", 3, 7).unwrap_err().to_string();
    assert_eq!(check(Copy { source: 0, len: 3 }), "phrase 7 differs from the text at position 5");
    assert_eq!(check(Literal(b'b')), "phrase 7 differs from the text at position 3");
    assert!(check(Copy { source: 0, len: 4 }).starts_with("the phrases cover 7 symbols"));
    assert!(check(Copy { source: 5, len: 2 }).starts_with("phrase 7 has its source out of range"));
}

#[test]
fn a_text_is_its_symbols_whoever_holds_them() {
    let (lent, owned, other) = (Text::from_owner("ab"), Text::from("ab"), Text::from("ba"));
    let lent = Text::from(&lent);
    assert!(lent == owned && lent != other && !lent.is_mapped());
    let state = RandomState::new();
    let [lent, owned, other] = [lent, owned, other].map(|text| state.hash_one(text));
    assert!(lent == owned && lent != other);
}

#[test]
fn a_number_that_is_no_symbol_is_refused() {
    assert_eq!([0xe9, 0xd800, (1 << 32) + 97].map(char::from_u64), [Some('é'), None, None]);
    assert_eq!([255, 256].map(u8::from_u64), [Some(255), None]);
}
