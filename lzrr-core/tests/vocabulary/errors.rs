use std::error::Error as _;
use std::fmt;

use lzrr_core::Phrase::Copy;
use lzrr_core::{Cycle, Error, Parse};

/// The cycle in which each of `len` positions copies the next, and the last the first.
fn ring(len: usize) -> Cycle {
    let phrases = vec![Copy { source: 1, len: len - 1 }, Copy { source: 0, len: 1 }];
    match Parse::<u8>::new(phrases).unwrap().validate() {
        Err(Error::Cycle(cycle)) => cycle,
        other => panic!("{other:?}"),
    }
}

#[test]
fn a_long_cycle_is_counted_in_full_and_listed_in_part() {
    assert!(ring(16).to_string().ends_with("14 -> 15 -> 0"));
    assert!(ring(20).to_string().ends_with("14 -> 15 -> (4 more) -> 0"));
    let cycle = ring(5000);
    assert!(cycle.positions().iter().copied().eq(0..Cycle::MAX_POSITIONS));
    assert_eq!(cycle.length(), 5000);
}

#[test]
fn a_cycle_of_millions_of_steps_names_one_position() {
    let phrases = vec![Copy { source: 1, len: 1 << 40 }, Copy { source: 0, len: 1 }];
    let message = Parse::<u8>::new(phrases).unwrap().validate().unwrap_err().to_string();
    assert!(message.contains("too long to list: the chain from position"), "{message}");
}

#[derive(Debug)]
struct Outer(fmt::Error);

impl fmt::Display for Outer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("outer")
    }
}

impl std::error::Error for Outer {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(&self.0)
    }
}

#[test]
fn a_parser_s_own_error_keeps_its_words_and_its_cause() {
    let error = Error::other(Outer(fmt::Error));
    assert_eq!(error.to_string(), "outer");
    assert!(error.source().unwrap().is::<fmt::Error>());
    assert!(Error::Cancelled.source().is_none());
}
