//! LZRR against the program of the paper's authors, on texts that the repository makes or holds.
//!
//! Each hash is the SHA-256 of the file that `compress.out -i TEXT -o PAIRS` wrote, which is in our
//! `pairs` format. The program is github.com/TNishimoto/lzrr at 46946ff, with its suffix array from
//! the libsais of the `libsais-sys` crate.

use std::io::{Seek, Write};

use lzrr::format::{Format, Stored};
use lzrr::index::{AnyIndex, IndexKind};
use lzrr::parsers::Lzrr;
use lzrr::sets::SetsKind;
use lzrr::verify::family::Family;
use lzrr::{BidirectionalParser, Control, Parse, Position, Text};
use sha2::{Digest, Sha256};

const LICENCE: &[u8] = include_bytes!("../LICENSE-APACHE");

fn parse<P: Position>(text: &Text, kind: IndexKind, sets: SetsKind) -> Parse {
    let index = AnyIndex::<u8, P>::with_kind(kind, text, &Control::new()).unwrap();
    Lzrr::new().sets(sets).parse(&index).unwrap()
}

/// Also by the ways that a huge text takes: mapped, with 64-bit positions, on intervals.
#[track_caller]
fn check(symbols: Vec<u8>, expected: &str) {
    let mut file = tempfile::tempfile().unwrap();
    file.write_all(&symbols).and_then(|()| file.rewind()).unwrap();
    let text = Text::from(symbols);
    // SAFETY: the file has no name, so nothing else can write to it.
    #[allow(unsafe_code)]
    let mapped = unsafe { Text::map_file(&file) }.unwrap_or_else(|| text.clone());
    assert_eq!(mapped.is_mapped(), cfg!(unix));

    let usual = parse::<u32>(&text, IndexKind::Auto, SetsKind::Auto);
    assert!(parse::<u64>(&mapped, IndexKind::RunLength, SetsKind::Intervals) == usual);
    assert!(parse::<u64>(&mapped, IndexKind::Auto, SetsKind::Links) == usual);
    assert!(usual.decode().unwrap() == *text);
    let mut hasher = Sha256::new();
    Stored::new(usual).write(Format::Pairs, &mut hasher).unwrap();
    assert_eq!(format!("{:x}", hasher.finalize()), expected);
}

#[test]
fn the_families() {
    for (member, expected) in [
        (
            Family::DeBruijn.member(14),
            "6ea163c3acc780607d1ded8a5628bcf27ac5b8f3cfbd52d6c18732a0a518db1f",
        ),
        (
            Family::Fibonacci.member(27),
            "f25ce5736727ede47624f048a44754bcc563fbf641ccb2f641e6ac485eadd09a",
        ),
        (
            Family::MutatedCopies.member(20),
            "c94a0e1860a73a7726e0f5d178f8b723e8e75e0d6b6ff3f0b00197b280adf5fd",
        ),
        (
            Family::Paperfolding.member(15),
            "7738fa48fc55124d36d294050098e51d7203cf09831d10549c1c64b6e9506087",
        ),
        (
            Family::PeriodDoubling.member(15),
            "836a0f0e458c1995b8d7b7dd91ec939abceb2e3444f18c3bba78521ec38bd6c1",
        ),
        (
            Family::RunRich.member(9),
            "b0651ac3f7a6f15fc800706214272c87829645d450d01a2350894742e02df438",
        ),
        (
            Family::ThueMorse.member(19),
            "7cd1d5891a000fee602437d57cd0ec62ec141158aaf8ecf72d8f5ccb427f1547",
        ),
        (
            Family::Tribonacci.member(18),
            "3e0bebf1fdd5887aef8989ed612ea206c2df175c3720b21791c1c5e5c9aa5337",
        ),
        (
            Family::MutatedCopies.member(400).genome_len(2000).mutation_rate(0.0002),
            "5e90ea66389ae8da4f7de5b039c6f7e59c44f02e5f001019a8303328a2db5a6e",
        ),
    ] {
        check(member.to_vec().unwrap(), expected);
    }
}

#[test]
fn prose() {
    check(LICENCE.to_vec(), "b872a871c747de0bef0ed7624f0e652fb38d312677b50c6e8678fde9c104f52a");
}

#[test]
fn blocks_padded_with_zeros() {
    let mut text = Vec::new();
    for block in 0..200 {
        text.extend(&LICENCE[block * 7919 % 9000..][..1 + block * block * 37 % 200]);
        text.resize((block + 1) * 1024, 0);
    }
    check(text, "0d38da6ce095de89f8ff2210ff082924925c80c119401e838765d51424ee9408");
}

#[test]
fn runs_of_many_lengths() {
    let mut text = Vec::new();
    for run in 0..200 {
        text.resize(text.len() + 1 + run * run * 31 % 700, b'N');
        text.extend(b"ACGT".iter().skip(run % 4).take(1 + run % 3));
    }
    check(text, "402a413d4a9bbc0102a36997209f9142c3342f70de99021bbe7031af794c983c");
}
