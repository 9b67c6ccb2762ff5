//! The built-in implementations through the public kits.

use lzrr_core::Direction;
use lzrr_core::sets::{ByRank, BySize, Intervals, Links, Rollback};
use lzrr_index::{AnyIndex, NaiveIndex, RunLengthIndex, SuffixTableIndex, parser_fn};
use lzrr_parsers::{Lzrr, Refine};
use lzrr_verify::{Kit, check_index, check_parser, check_sets};

use crate::RULES;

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
    every_rule: RULES.iter().try_for_each(check_parser);
    bounded_effort: check_parser(&Lzrr::new().effort(1));
    best_direction: check_parser(&parser_fn(|index, control| {
        Direction::Best.parse(&Lzrr::new(), index, control)
    }));
    refine: Kit::new().max_len(100).check_parser(&Refine::new().moves(100));
    every_theorem: Kit::new().check_theorems::<AnyIndex>();
}
