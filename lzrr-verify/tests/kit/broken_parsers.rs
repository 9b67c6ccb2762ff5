use lzrr_core::{BidirectionalParser, Control, Error, Parse, Phrase, Result, SuffixIndex};
use lzrr_parsers::{Lcpcomp, Lz77, Lzor};
use lzrr_verify::{Claim, Failure, Theorem, check_parser};

use crate::assert_caught;

crate::flaws! { check; 0;
    cycles_ignored, IGNORES_CYCLES => "valid parse", r#""aa""#;
    last_symbol_dropped, DROPS_LAST => "valid parse", r#""a""#;
    source_off_by_one, SOURCE_OFF_BY_ONE => "valid parse", r#""aa""#;
    top_bit_lost, SEVEN_BITS => "valid parse", "[128]";
    long_copy_that_wraps, LENGTH_IN_A_BYTE => "valid parse", format!("{:?}", "a".repeat(257));
    panic_on_a_third_symbol, PANICS => "valid parse", r#""abc""#;
    error_on_the_empty_text, REFUSES_EMPTY => "valid parse", r#""""#;
    every_length_refused, REFUSES_ALL => "`check_len`", r#""""#;
    size_that_depends_on_the_width, WIDTH_MATTERS => "does not depend", r#""aaa""#;
    half_a_parse_when_cancelled, STOPS_WHEN_CANCELLED => "cancellation", r#""a""#;
    half_a_parse_at_the_deadline, STOPS_AT_DEADLINE => "deadline", r#""a""#;
}

fn check<const FLAW: u8>() -> Result<(), Failure> {
    check_parser(&Flawed(FLAW))
}

struct Flawed(u8);

impl BidirectionalParser for Flawed {
    fn parse_with<I: SuffixIndex<Symbol = u8>>(
        &self,
        index: &I,
        control: &Control,
    ) -> Result<Parse> {
        let (text, mut phrases, mut at) = (index.text(), Vec::new(), 0);
        match self.0 {
            PANICS if lzrr_verify::oracle::sigma(text) > 2 => panic!("too many symbols"),
            REFUSES_EMPTY if text.is_empty() => return Err(Error::other("nothing to parse")),
            STOPS_WHEN_CANCELLED if control.check().is_err() => return Parse::new(phrases),
            STOPS_AT_DEADLINE if control.should_stop() => return Parse::new(phrases),
            _ => {}
        }
        while at + usize::from(self.0 == DROPS_LAST) < text.len() {
            let found = match self.0 {
                IGNORES_CYCLES => index.candidates(at).next(),
                WIDTH_MATTERS if size_of::<I::Position>() == 2 => None,
                _ => index.longest_previous(at),
            };
            let phrase = Phrase::copy_or_literal(found, text[at]);
            at += phrase.len();
            phrases.push(match (self.0, phrase) {
                (SEVEN_BITS, Phrase::Literal(symbol)) => Phrase::Literal(symbol & 127),
                (SOURCE_OFF_BY_ONE, Phrase::Copy { source, len }) => {
                    Phrase::Copy { source: source + 1, len }
                }
                (LENGTH_IN_A_BYTE, Phrase::Copy { source, len }) => {
                    Phrase::Copy { source, len: len % 256 }
                }
                _ => phrase,
            });
        }
        Parse::new(phrases)
    }

    fn check_len(&self, len: usize) -> Result<()> {
        if self.0 == REFUSES_ALL {
            Err(Error::text_too_long(len, 0, "it", "give up"))
        } else {
            Ok(())
        }
    }
}

#[test]
fn a_failure_explains_itself() {
    lzrr_verify::quiet_panics();
    let cycle = check::<IGNORES_CYCLES>().unwrap_err().to_string();
    assert!(cycle.contains("parse: (1,1) (0,1)") && cycle.contains("0 -> 1 -> 0"), "{cycle}");
    assert!(
        crate::manual::blocks("guide/extending.md", "text").is_none_or(|shown| shown == [cycle])
    );
    let panic = check::<PANICS>().unwrap_err();
    assert!(panic.details().contains(file!()) && panic.details().contains("too many symbols"));
}

#[test]
fn a_failed_theorem_shows_both_sides_and_the_parses() {
    let failure =
        assert_caught(Theorem::WithinReversedLz77.test(&Lz77), "Theorem 2", r#""aabaaa""#);
    let sides = ["lzrr = 5: a (0,1) b (0,2) (", "rev(lz77) = 4: a (0,2) b ("];
    assert!(sides.iter().all(|side| failure.details().contains(side)), "{failure}");
}

#[test]
fn theorems_fail_for_parsers_that_they_do_not_hold_for() {
    assert_caught(Theorem::LiteralsLast.test(&Lz77), "last occurrences", r#""aa""#);
    assert_caught(Theorem::NoLongerPhrase.test(&Lz77), "longer", r#""aaa""#);
    assert!(Theorem::NoLongerPhrase.test(&Lzor).is_err());
    assert!(Theorem::LzPrimeEqualsLz77.test(&Lzor).is_err());
    assert!(Theorem::BwtBounds.test(&Lcpcomp::new().threshold(9)).is_err());
    for &theorem in Theorem::ALL.iter().filter(|theorem| theorem.parser().is_some()) {
        assert!(theorem.test(&Flawed(DROPS_LAST)).is_err(), "{theorem}");
    }
}

#[test]
fn a_bound_names_its_subject() {
    for theorem in Theorem::ALL.iter().filter(|it| it.statement().parse::<Claim>().is_ok()) {
        assert!(theorem.statement().contains(theorem.parser().unwrap_or("")));
    }
}

#[test]
fn a_parser_with_a_limit_may_refuse_what_is_past_it_but_not_get_it_wrong() {
    struct Short(u8);
    impl BidirectionalParser for Short {
        fn parse_with<I>(&self, index: &I, control: &Control) -> Result<Parse>
        where
            I: SuffixIndex<Symbol = u8>,
        {
            match index.len() {
                ..3 => Lz77.parse_with(index, control),
                _ => Flawed(self.0).parse_with(index, control),
            }
        }

        fn check_len(&self, len: usize) -> Result<()> {
            if len < 3 { Ok(()) } else { Err(Error::text_too_long(len, 2, "it", "cut it")) }
        }
    }
    let kit = lzrr_verify::Kit::new().seed(9).samples(20);
    kit.check_parser(&Short(STOPS_AT_DEADLINE)).unwrap();
    let failure = assert_caught(kit.check_parser(&&Short(DROPS_LAST)), "refuses", r#""aab""#);
    assert_eq!(format!("{failure:?}"), failure.to_string());
}
