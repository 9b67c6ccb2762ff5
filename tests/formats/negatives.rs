//! Stored parses of NumPy and decimal texts.

use lzrr::format::SymbolKind::{Decimal, Npy, U64};
use lzrr::format::{Format, Stored, SymbolKind};
use lzrr::load::Loaded;
use lzrr::{Job, parsers::Lzrr};

use crate::loading::{clean, file_of, fixture, of};
use crate::{LIMIT, assert_refused, decoded, written};

const VERSION_2: &[u8] = include_bytes!("../fixtures/negatives-v2.lzrr");

fn stored(loaded: &Loaded) -> Stored {
    let text: Vec<u64> = loaded.text().symbols().collect();
    let parse = Job::new().run(&Lzrr::new(), text).unwrap().parse;
    loaded.add_checksum(loaded.store(parse).unwrap())
}

fn texts() -> Vec<Loaded> {
    let names = ["i1", "i4-big-endian", "i8", "u2", "u8", "bool", "empty"];
    let typed = [
        "",
        "1 2 1 2",
        "-5 10 -5 10",
        "-9223372036854775808 9223372036854775807 0",
        "1234567 18446744073709551615",
    ];
    let arrays = names.map(|name| clean(of(Npy), fixture(&format!("{name}.npy"))));
    arrays.into_iter().chain(typed.map(|file| clean(of(Decimal), file))).collect()
}

#[test]
fn every_format_that_names_its_symbols_gives_the_file_back() {
    for loaded in texts() {
        for format in [Format::Lzrr, Format::Json, Format::Text] {
            assert_eq!(decoded(written(&stored(&loaded), format)).unwrap(), file_of(&loaded));
        }
    }
}

#[test]
fn a_parse_in_any_format_is_adopted_by_its_text() {
    for loaded in texts() {
        for &format in Format::WRITABLE {
            let read = Stored::read_from(format, &written(&stored(&loaded), format)).unwrap();
            loaded.text().verify(&loaded.adopt(read).unwrap()).unwrap();
        }
    }
    // This literal has the number of the symbol that stands for -1.
    let (loaded, alias) = (clean(of(Decimal), "-1"), format!("[[-1, {}]]", i64::MAX));
    let parse = loaded.adopt(Stored::read(alias.as_bytes()).unwrap()).unwrap();
    assert!(loaded.text().verify(&parse).is_err());
}

#[test]
fn literals_are_written_as_their_values() {
    let stored = stored(&clean(of(Decimal), "-5 10"));
    let json = r#"{"symbol_type":"decimal","factor_size":2,"factors":[[-1,-5],[-1,10]]}"#;
    assert_eq!(written(&stored, Format::Json).trim_ascii_end(), json.as_bytes());
    assert_eq!(
        written(&stored, Format::Text),
        b"symbols decimal\nlength 2\nliteral -5\nliteral 10\n"
    );
    let pairs = written(&stored, Format::Pairs);
    assert_eq!(pairs[..8], (-5i64).to_le_bytes());
    let read = Stored::read(&pairs).unwrap().with_symbols(Decimal).unwrap();
    assert_eq!(read.decode(LIMIT).unwrap(), b"-5\n10\n");
}

#[test]
fn a_literal_must_be_of_the_named_type() {
    assert_refused("[[-1, 7], [-1, -5]]", "phrase 1 is the literal -5, which is no u8 symbol");
    assert_refused("symbols u64\nliteral -5", "-5, which is no u64 symbol");
    assert_refused("symbols npy |i1\nliteral -129", "-129, which is outside the range of the text");
    assert_refused("symbols npy <f8\nliteral 1", "line 1: \"<f8\" is no dtype");
    assert_refused(
        "literal -1\nliteral 9223372036854775808",
        "line 2: 9223372036854775808 does not fit",
    );
    assert!(Stored::read(b"literal -5").unwrap().with_symbols(U64).is_err());
}

#[test]
fn version_2_stays_as_it_is_and_only_numbers_need_it() {
    let file = fixture("i4-big-endian.npy");
    assert_eq!(decoded(VERSION_2).unwrap(), file);
    assert_eq!(written(&stored(&clean(of(Npy), file)), Format::Lzrr), VERSION_2);
    for &kind in SymbolKind::ALL {
        let stored = Stored::read(b"a").unwrap().with_symbols(kind).unwrap();
        let version = if matches!(kind, Npy | Decimal) { 2 } else { 1 };
        assert_eq!(written(&stored, Format::Lzrr)[8], version);
    }
}
