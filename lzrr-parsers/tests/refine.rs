//! What a seed promises, and the search against the clock.

use std::time::Duration;

use lzrr_core::{BidirectionalParser, Control, Parse, SuffixIndex};
use lzrr_index::{AnyIndex, IndexKind};
use lzrr_parsers::{Lz77, Refine};

/// Mutated copies of up to `scale` symbols, by a generator that no dependency can change.
fn text(pieces: usize, scale: usize) -> Vec<u8> {
    let mut state = 1u64;
    let mut below = |limit: usize| {
        state = state * 48_271 % 2_147_483_647;
        state as usize % limit
    };
    let mut text = vec![0, 1, 2, 3];
    for _ in 0..pieces {
        let from = below(text.len());
        (from..from + below(scale)).for_each(|at| text.push(text[at]));
        text.push(below(4) as u8);
    }
    text
}

fn checksum(parse: &Parse) -> u64 {
    let numbers = parse.phrases().iter().map(|it| it.source().map_or(0, |at| at * 31 + it.len()));
    numbers.fold(0, |sum, number| sum.wrapping_mul(1_000_003).wrapping_add(number as u64))
}

/// The sizes and checksums are those of release 0.1.0.
#[test]
fn a_seed_and_a_budget_give_the_parse_that_they_always_gave() {
    for (pieces, scale, seed, size, sum) in [
        (40, 4, 0, 31, 0x9056039737fdf462),
        (1500, 6, 1, 854, 0xa04c0dca39554ea1),
        (300, 400, 2, 476, 0x700ad8d2900ed472),
    ] {
        for (kind, threads) in [(IndexKind::RunLength, 1), (IndexKind::SuffixTable, 2)] {
            let control =
                Control::new().with_threads(threads).with_time_limit(Duration::from_secs(3600));
            let index: AnyIndex = AnyIndex::with_kind(kind, text(pieces, scale), &control).unwrap();
            let parse =
                Refine::new().seed(seed).moves(20_000).parse_with(&index, &control).unwrap();
            assert_eq!((parse.len(), checksum(&parse)), (size, sum), "{pieces} pieces on {kind}");
        }
    }
}

/// Its caller tells a result that was cut short by asking the control.
#[test]
fn an_endless_budget_ends_only_once_the_control_stops_it() {
    let index: AnyIndex = AnyIndex::new(text(1500, 6)).unwrap();
    let (start, endless) = (Lz77.parse(&index).unwrap(), Refine::new().moves(u64::MAX));
    for limit in [0, 1, 50].map(Duration::from_millis) {
        let control = Control::new().with_time_limit(limit);
        for control in [control.strict(), control] {
            let parse = endless.improve(&index, &start, &control).unwrap();
            parse.verify(index.text()).unwrap();
            assert!(control.should_stop() && parse.len() <= start.len());
            assert!(!limit.is_zero() || parse == start);
        }
    }
}

#[test]
fn a_timed_search_gives_a_valid_parse_no_larger_than_its_start() {
    for (pieces, scale) in [(0, 1), (1500, 6), (200, 1000)] {
        let index: AnyIndex = AnyIndex::new(text(pieces, scale)).unwrap();
        let start = Lz77.parse(&index).unwrap();
        let control = Control::new().with_time_limit(Duration::from_millis(200));
        let parse = Refine::new().improve(&index, &start, &control).unwrap();
        parse.verify(index.text()).unwrap();
        assert!(parse.len() <= start.len());
    }
}
