//! What a stored parse knows beside its phrases.

use std::error::Error as _;

use lzrr::format::SymbolKind::{Decimal, Npy, U8, U16, U32, U64, Utf8};
use lzrr::format::{Format, FormatError, Stored};
use lzrr::{IntegerSymbol, Parse, Phrase};

use crate::{LIMIT, VERSION_1, assert_refused, decoded, written};

fn typed(file: &str) -> Stored {
    Stored::read(file.as_bytes()).unwrap()
}

#[test]
fn the_type_of_the_literals_gives_the_kind() {
    fn kind<S: IntegerSymbol>(symbol: S) -> Option<lzrr::format::SymbolKind> {
        Stored::new(Parse::new(vec![Phrase::Literal(symbol)]).unwrap()).symbols()
    }
    let kinds = [kind(0u8), kind(0u16), kind(0u32), kind(0u64), kind('a')];
    assert_eq!(kinds, [U8, U16, U32, U64, Utf8].map(Some));
}

#[test]
fn a_checksum_lasts_as_long_as_the_kind() {
    let stored = Stored::read(VERSION_1).unwrap();
    assert!(!stored.is_fasta());
    let [same, other] =
        [U8, U16].map(|kind| stored.clone().with_fasta(true).with_symbols(kind).unwrap());
    assert_eq!([same.checksum(), other.checksum()], [Some(crc32fast::hash(b"abracadabra")), None]);
    assert!(same.is_fasta() && other.is_fasta());
    assert_eq!(other.into_parse(), *stored.parse());
}

#[test]
fn each_dtype_holds_its_range_and_no_more() {
    let ranges = [("|b1", 0, 1), ("i1", -128, 127), (">u2", 0, 65_535), ("=i2", -32_768, 32_767)];
    for (dtype, least, most) in ranges {
        let holds = |value: i32| decoded(format!("symbols npy {dtype}\nliteral {value}")).is_ok();
        assert_eq!([least - 1, least, most, most + 1].map(holds), [false, true, true, false]);
    }
    let elements =
        |dtype| decoded(format!("symbols npy {dtype}\nliteral 1")).unwrap().split_off(128);
    assert_eq!([">u2", "<u2", "u2"].map(elements), [[0, 1], [1, 0], [1, 0]]);
    assert_eq!(typed("symbols npy >u1\na"), typed("symbols npy |u1\na"));
    assert_refused("symbols npy <i88\na", "is no dtype");
    assert_refused("{\"symbol_type\": \"npy\",\n\"dtype\": \"8\", \"factors\": []}", "is no dtype");
}

#[test]
fn a_vector_with_no_dtype_gets_one_that_holds_it() {
    for (literal, dtype) in [("1", "<i8"), ("-1", "<i8"), ("9223372036854775808", "<u8")] {
        let stored = typed(&format!("literal 0\nliteral {literal}")).with_symbols(Npy).unwrap();
        assert!(
            written(&stored, Format::Text).starts_with(format!("symbols npy {dtype}").as_bytes())
        );
    }
    assert_eq!(lzrr::format::Notation::from(Npy).symbol(1 << 63), None);
    let narrow = typed("symbols npy <u2\na");
    assert_eq!(narrow.clone().with_symbols(Npy).unwrap(), narrow);
}

#[test]
fn a_part_is_written_as_the_whole_would_be_and_is_limited_in_bytes() {
    let stored = typed("symbols u16\nliteral 258\nliteral 3\ncopy 0 4");
    assert_eq!(stored.clone().extract(3, 3, 6).unwrap(), [3, 0, 2, 1, 3, 0]);
    assert!(matches!(stored.clone().extract(3, 3, 5), Err(FormatError::TooLarge { size: 6, .. })));
    assert!(stored.extract(3, 4, 5).unwrap_err().to_string().contains("of a text of 6"));
    assert!(typed("literal 258").extract(0, 1, LIMIT).is_err());
}

#[test]
fn a_symbol_is_quoted_only_if_it_can_be_seen_and_typed() {
    let quoted = |kind: lzrr::format::SymbolKind, text: &str| {
        text.chars()
            .map(|it| lzrr::format::Notation::from(kind).quote(it.into()))
            .collect::<Vec<_>>()
            .join(" ")
    };
    assert_eq!(quoted(U8, "a\n '\"\x1bé"), r#"'a' '\n' ' ' '\'' '"' 27 233"#);
    assert_eq!(quoted(Utf8, "\"\té\u{a0}\u{301}\u{fffd}"), r#"'"' '\t' 'é' 160 769 65533"#);
    assert_eq!([U16, Decimal].map(|kind| quoted(kind, "a\n")), ["97 10"; 2]);
    assert!(
        Format::WRITABLE.iter().map(|format| format.is_binary()).eq([true, true, false, false])
    );
}

#[test]
fn a_file_may_be_longer_than_the_writer_s_blocks() {
    let text: Vec<u64> = (0..20_000u64).map(|at| at.wrapping_mul(0x9e37_79b9_7f4a_7c15)).collect();
    let stored = Stored::new(Parse::from_copies(&text, []).unwrap()).with_checksum_of(&text);
    let file: Vec<u8> = text.iter().flat_map(|symbol| symbol.to_le_bytes()).collect();
    assert!(decoded(written(&stored, Format::Lzrr)).unwrap() == file);
}

#[test]
fn errors_that_wrap_another_pass_on_its_cause() {
    use lzrr::Error;
    use lzrr::certificate::CertificateError;

    #[derive(Debug)]
    struct Caused(Error);
    impl std::fmt::Display for Caused {
        fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
            f.write_str("caused")
        }
    }
    impl std::error::Error for Caused {
        fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
            Some(&self.0)
        }
    }
    let caused = || Caused(Error::Cancelled);
    let errors: [Box<dyn std::error::Error>; 3] = [
        FormatError::from(Error::other(caused())).into(),
        FormatError::from(std::io::Error::other(caused())).into(),
        CertificateError::from(Error::other(caused())).into(),
    ];
    for error in errors {
        assert_eq!(format!("{error}: {}", error.source().unwrap()), "caused: cancelled");
    }
    assert!(CertificateError::ZeroScale.source().is_none());
    assert!(decoded("?").unwrap_err().source().is_none());
}
