//! The built-in implementations through the public kits.

use lzrr_core::sets::{ByRank, BySize, Intervals, Links, Rollback};
use lzrr_core::{Directed, Direction};
use lzrr_index::{AnyIndex, NaiveIndex, RunLengthIndex, SuffixTableIndex};
use lzrr_parsers::{Algorithm, AnyParser};
use lzrr_verify::{Kit, check_index, check_parser, check_sets};

use crate::rules;

#[test]
fn a_theorem_s_subject_is_still_an_algorithm() {
    for theorem in lzrr_verify::Theorem::ALL {
        assert_eq!(theorem.subject().map(Algorithm::name), theorem.parser());
    }
}

macro_rules! conforms {
    ($($name:ident: $check:expr;)*) => {$(
        #[test]
        fn $name() {
            $check.unwrap();
        }
    )*};
}

conforms! {
    naive_index: Kit::new().check_ranked_index::<NaiveIndex<u8, u16>>();
    suffix_table_index: Kit::new().check_ranked_index::<SuffixTableIndex<u8, u64>>();
    suffix_table_index_of_words: Kit::with_alphabet(["", "a", "an", "b"]).max_len(80).check_index::<SuffixTableIndex<&str>>();
    run_length_index: check_index::<RunLengthIndex>();
    run_length_index_of_wide_symbols: check_index::<RunLengthIndex<u64, u16>>();
    any_index: check_index::<AnyIndex>();
    any_index_of_wide_symbols: check_index::<AnyIndex<u64, u64>>();
    any_index_of_chars: check_index::<AnyIndex<char, u64>>();
    links: check_sets::<Links>().and(check_sets::<Links<u16>>());
    intervals: check_sets::<Intervals>().and(check_sets::<Intervals<u16>>());
    by_rank: check_sets::<ByRank>().and(check_sets::<ByRank<u64>>());
    by_size: check_sets::<BySize>().and(check_sets::<BySize<u16>>());
    rollback: check_sets::<Rollback>().and(check_sets::<Rollback<u64>>());
    every_rule: rules().try_for_each(|algorithm| check_parser(&AnyParser::new(algorithm)));
    bounded_effort: check_parser(&AnyParser::new(Algorithm::Lzrr).effort(1));
    best_direction: check_parser(&Directed::new(Algorithm::Lzrr, Direction::Best));
    refine: Kit::new().max_len(100).check_parser(&AnyParser::new(Algorithm::Refine).moves(100));
    every_theorem: Kit::new().check_theorems::<AnyIndex>();
}
