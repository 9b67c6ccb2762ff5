//! Parsers and measures from outside, in claims and kits.

use std::error::Error as _;
use std::sync::atomic::{AtomicUsize, Ordering};

use lzrr_catalogue::{Catalogue, DynParser, Subject, measure_fn};
use lzrr_core::{Control, Error, Listing, Pace, Parse, Phrase, Result, SuffixIndex};
use lzrr_index::AnyIndex;
use lzrr_parsers::Lz77;
use lzrr_verify::{Names, Search, Theorem, check_choice};

use crate::assert_caught;

/// Spells every text as a run of its first symbol.
struct OneRun;

impl DynParser for OneRun {
    fn parse_subject(&self, subject: &Subject, _: &Control) -> Result<Parse<u64>> {
        let rest = subject.text().len().saturating_sub(1);
        let first = subject.text().symbols().take(1).map(Phrase::Literal);
        Parse::new(
            first.chain((rest > 0).then_some(Phrase::Copy { source: 0, len: rest })).collect(),
        )
    }
}

fn with_one_run() -> Catalogue {
    Catalogue::new().parser(Listing::new("one-run", "", || OneRun))
}

fn failure(names: Names, claim: &str) -> Error {
    Search::new().refute(&names.claim(claim).unwrap()).unwrap_err()
}

#[test]
fn an_invalid_parse_is_an_error_and_no_counterexample() {
    let message = failure(with_one_run().into(), "b <= one-run").to_string();
    assert!(
        message.starts_with(r#"one-run failed on the text "ab": its parse is not"#),
        "{message}"
    );
}

#[test]
fn a_panic_names_the_measure_the_text_and_the_place() {
    lzrr_verify::quiet_panics();
    let names = Names::new().measure("third", |text| text[text.len() / 3 * 3].into());
    let message = failure(names, "third > 0").to_string();
    assert!(message.starts_with(r#"third failed on the text "aaa""#), "{message}");
    assert!(message.contains(file!()) && message.contains("out of bounds"), "{message}");
}

#[test]
#[should_panic = r#"on the text "aaa", the score panicked"#]
fn a_panicking_score_names_the_text() {
    let _ = Search::new().maximize_score(|text| text[text.len() / 3 * 3].into());
}

#[test]
fn the_original_error_is_the_source() {
    let broken = || measure_fn(|_, _| Err(Error::other(std::fmt::Error)));
    let names = Catalogue::new().measure(Listing::new("broken", "", broken)).into();
    assert!(failure(names, "max_edit(broken) > 0").source().unwrap().is::<std::fmt::Error>());
}

#[test]
fn a_value_that_does_not_repeat_is_no_counterexample() {
    let calls = AtomicUsize::new(0);
    let names = Names::new().measure("calls", move |_| calls.fetch_add(1, Ordering::Relaxed));
    assert!(failure(names, "calls > 0").to_string().contains("once, but not again"));
}

#[test]
fn own_names_hide_the_exact_measures_and_the_new_words() {
    let names = Names::new().measure("b", |_| 7).measure("k", |_| 8).measure("height", |_| 9);
    let claim = names.claim("b == 7 and k == 8 and height == 9 and optimal == 2").unwrap();
    assert_eq!(claim.holds("aaa").unwrap(), Some(true));
}

#[test]
fn a_real_measure_keeps_its_rounding_out_of_a_claim() {
    let tenths = || measure_fn(|subject, _| Ok((0.1 * subject.text().len() as f64).into()));
    let names = Names::from(Catalogue::new().measure(Listing::new("tenths", "", tenths)));
    let holds = |claim| names.claim(claim).unwrap().holds("aaa").unwrap();
    assert_eq!([holds("tenths <= 0.3"), holds("tenths <= 0.29")], [None, Some(false)]);
}

#[test]
fn another_process_gets_few_texts_by_default() {
    let slow = Listing::new("slow", "", || Lz77).pace(Pace::Process);
    let claim = Names::from(Catalogue::new().parser(slow)).claim("slow == z").unwrap();
    let coverage = Search::new().refute(&claim).unwrap().coverage;
    assert!(coverage.enumerated + coverage.families + coverage.random < 3000, "{coverage}");
    assert!(coverage.exhaustive_len(usize::MAX) >= 5, "{coverage}");
}

#[test]
fn the_kit_checks_a_parser_of_the_catalogue() {
    let catalogue = with_one_run();
    check_choice(&catalogue.get("lcpcomp(threshold=3)").unwrap()).unwrap();
    assert_caught(check_choice(&catalogue.get("one-run").unwrap()), "valid parse", r#""ab""#);
    let measure = check_choice(&catalogue.get("r").unwrap()).unwrap_err();
    assert!(measure.details().contains("not a parser"), "{measure}");
}

#[test]
fn a_theorem_about_no_parser_says_so() {
    let index: AnyIndex = AnyIndex::new("ab").unwrap();
    for &theorem in Theorem::ALL.iter().filter(|theorem| theorem.parser().is_none()) {
        for failure in [theorem.test(&Lz77), theorem.check_with(&Lz77, &index)] {
            assert!(failure.unwrap_err().details().contains("is about no parser"), "{theorem}");
        }
        theorem.check(&index).unwrap();
    }
}
