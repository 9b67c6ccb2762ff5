//! The near-linear measures and their parsers against their definitions, and against other programs.

use std::path::PathBuf;
use std::process::Command;

use lzrr_core::{BidirectionalParser, Control, Error, Measure, Phrase, Result, SuffixIndex};
use lzrr_index::{AnyIndex, IndexKind};
use lzrr_parsers::measures::{
    BijectiveRuns, CdawgEdges, Chi, CyclicRuns, Z76, Z78, ZEnd, ZNoOverlap,
};
use lzrr_parsers::{Bbwt, Lz77NoOverlap};
use lzrr_verify::generate::{Generator, all_texts};
use lzrr_verify::{check_parser, oracle};

const NAMES: [&str; 8] = ["z_no", "z76", "z78", "z_end", "chi", "e", "r_cyclic", "r_b"];

fn measure(name: &str, index: &impl SuffixIndex, control: &Control) -> Result<usize> {
    let value = match name {
        "z_no" => ZNoOverlap.measure(index, control),
        "z76" => Z76.measure(index, control),
        "z78" => Z78.measure(index, control),
        "z_end" => ZEnd.measure(index, control),
        "chi" => Chi.measure(index, control),
        "e" => CdawgEdges.measure(index, control),
        "r_cyclic" => CyclicRuns.measure(index, control),
        "r_b" => BijectiveRuns.measure(index, control),
        _ => panic!("no measure {name}"),
    };
    Ok(value?.amount.count().unwrap())
}

fn measures(index: &impl SuffixIndex) -> [usize; 8] {
    NAMES.map(|name| measure(name, index, &Control::new()).unwrap())
}

fn assert_definitions_hold(index: &impl SuffixIndex) {
    let text = &index.text()[..];
    let phrases = oracle::lz77_no_overlap(text);
    let expected = [
        phrases.len(),
        oracle::z76(text),
        oracle::z78(text),
        oracle::z_end(text),
        oracle::chi(text),
        oracle::cdawg_edges(text),
        oracle::cyclic_runs(text),
        oracle::bijective_runs(text),
    ];
    assert_eq!(measures(index), expected, "{text:?}");
    let parse = Bbwt.parse(index).unwrap();
    assert_eq!(parse.phrases(), oracle::bbwt(text), "{text:?}");
    assert!(oracle::is_parse_of(text, parse.phrases()), "{text:?}");
    let parse = Lz77NoOverlap.parse(index).unwrap();
    assert!(oracle::is_parse_of(text, parse.phrases()), "{text:?}");
    assert!(parse.phrases().iter().map(Phrase::len).eq(phrases.iter().map(Phrase::len)));
    for (start, phrase) in parse.positioned() {
        assert!(phrase.source().is_none_or(|source| source + phrase.len() <= start), "{text:?}");
    }
}

fn index(text: impl AsRef<[u8]>) -> AnyIndex {
    AnyIndex::new(text.as_ref()).unwrap()
}

#[test]
fn the_worked_examples() {
    assert_eq!(measures(&index("abracadabra")), [8, 6, 7, 6, 5, 12, 7, 7]);
    assert_eq!(measures(&index("abbbabbababab"))[6..], [6, 6]);
    assert_eq!(measures(&index("")), [0, 0, 0, 0, 0, 1, 0, 0]);
}

#[test]
fn every_short_text() {
    for text in all_texts(b"ab", 11).chain(all_texts(b"abc", 7)) {
        assert_definitions_hold(&index(text));
    }
}

#[test]
fn repetitive_texts_of_any_symbols_on_both_kinds_of_index() {
    let (mut generator, control) = (Generator::new(1), Control::new());
    for number in 0..200 {
        let kind = [IndexKind::Auto, IndexKind::RunLength][number % 2];
        let max_len = if number % 10 < 2 { 400 } else { 80 };
        let (bytes, wide) = (generator.alphabet::<u8>(), generator.alphabet::<u64>());
        let (bytes, wide) = (generator.text(&bytes, max_len), generator.text(&wide, 60));
        assert_definitions_hold(&AnyIndex::<u8>::with_kind(kind, bytes, &control).unwrap());
        assert_definitions_hold(&AnyIndex::<u64, u16>::with_kind(kind, wide, &control).unwrap());
    }
    let every_byte: Vec<u8> = (0..=255).chain([0, 255, 0, 1, 2]).chain(200..=255).collect();
    assert_definitions_hold(&index(every_byte));
}

/// At this length, quadratic work would never end.
#[test]
fn a_long_run() {
    let len = 1 << 20;
    assert_eq!(measures(&index(vec![0; len])), [21, 2, 1448, 21, 1, 2 * len, 1, 1]);
}

/// Each has many Lyndon factors, or long pieces that differ only at their ends.
#[test]
fn long_texts_of_many_factors() {
    let descending: Vec<u8> =
        (1..500).rev().flat_map(|len| vec![1; len].into_iter().chain([0])).collect();
    let ascending = descending.iter().map(|symbol| 1 - symbol).rev().collect();
    for text in [b"ab".repeat(100_000), b"ba".repeat(100_000), descending, ascending] {
        let index = index(&text);
        let parse = Bbwt.parse(&index).unwrap();
        parse.verify(&text).unwrap();
        let literals = parse.phrases().iter().filter(|phrase| phrase.source().is_none()).count();
        assert_eq!(literals, measure("r_b", &index, &Control::new()).unwrap());
        assert!(parse.len() < 4 * literals.max(2), "{} for {literals}", parse.len());
    }
}

/// Badkobeh, Bannai and Köppl (arXiv 2406.16475). With r in place of r_cyclic it is false.
#[test]
fn some_rotation_has_no_more_bijective_runs_than_the_cyclic_bwt() {
    let value = |name, text: &[u8]| measure(name, &index(text), &Control::new()).unwrap();
    let least = |text: &[u8]| {
        let rotations = (0..text.len()).map(|at| [&text[at..], &text[..at]].concat());
        rotations.map(|rotation| value("r_b", &rotation)).min().unwrap_or(0)
    };
    for text in all_texts(b"abc", 6) {
        assert!(least(&text) <= value("r_cyclic", &text), "{text:?}");
    }
    assert!(least(b"cbaccb") > oracle::bwt_runs(b"cbaccb"));
}

#[test]
fn the_parsers_conform() {
    check_parser(&Bbwt).unwrap();
    check_parser(&Lz77NoOverlap).unwrap();
}

#[test]
fn a_cancellation_is_heeded() {
    let control = Control::new();
    control.cancel();
    for name in NAMES {
        assert!(matches!(measure(name, &index("abab"), &control), Err(Error::Cancelled)), "{name}");
    }
}

#[test]
#[ignore = "needs --release, and the corpus at $LZRR_CORPUS"]
fn real_files_have_the_values_of_other_programs() {
    let folder = PathBuf::from(std::env::var_os("LZRR_CORPUS").expect("LZRR_CORPUS is set"));
    let table = std::fs::read_to_string(folder.join("measures.tsv")).expect("the corpus is there");
    let (header, rows) = table.split_once('\n').unwrap();
    let mut checked = 0;
    for (file, cells) in rows.lines().filter_map(|row| row.split_once('\t')) {
        let packed = folder.join(format!("{file}.xz"));
        let index = index(Command::new("xz").arg("-dc").arg(packed).output().unwrap().stdout);
        for (name, cell) in header.split('\t').skip(1).zip(cells.split('\t')) {
            if NAMES.contains(&name) && !cell.is_empty() {
                let found = measure(name, &index, &Control::new()).unwrap();
                assert_eq!(found.to_string(), cell, "{name} of {file}");
                checked += 1;
            }
        }
    }
    assert!(checked > 0);
}
