use lzrr::format::{Format, FormatError, Stored, SymbolKind};
use lzrr::{Parse, Phrase};

use crate::{LIMIT, VERSION_1, decoded, written};

fn alphabet(kind: SymbolKind) -> Vec<u64> {
    let top = u64::MAX >> (64 - 8 * kind.width());
    let typed = "\0\t\n\r \"#',7\\a\x1a\x7f".chars().map(u64::from);
    match kind {
        SymbolKind::Utf8 => {
            typed.chain("é’\u{a0}\u{feff}\u{fffd}\u{10ffff}".chars().map(u64::from)).collect()
        }
        _ => typed.chain([top / 2 + 1, top - 1, top]).collect(),
    }
}

fn file_of(text: &[u64], kind: SymbolKind) -> Vec<u8> {
    let bytes = |&symbol: &u64| match kind {
        SymbolKind::Utf8 => char::from_u32(symbol as u32).unwrap().to_string().into_bytes(),
        _ => symbol.to_le_bytes()[..kind.width()].to_vec(),
    };
    text.iter().flat_map(bytes).collect()
}

/// Random literals and left references, in a mirror half of the time.
fn random_parse(random: &mut fastrand::Rng, alphabet: &[u64]) -> Parse<u64> {
    let (mut phrases, mut len) = (Vec::new(), 0);
    for _ in 0..random.usize(..20) {
        let phrase = match len > 0 && random.bool() {
            true => Phrase::Copy { source: random.usize(..len), len: random.usize(1..200) },
            false => Phrase::Literal(*random.choice(alphabet).unwrap()),
        };
        len += phrase.len();
        phrases.push(phrase);
    }
    let parse = Parse::new(phrases).unwrap();
    if random.bool() { parse.mirrored() } else { parse }
}

#[test]
fn every_format_is_detected_and_keeps_every_kind_of_symbol() {
    let mut random = fastrand::Rng::with_seed(1);
    let kinds =
        [SymbolKind::U8, SymbolKind::U16, SymbolKind::U32, SymbolKind::U64, SymbolKind::Utf8];
    for kind in kinds.into_iter().cycle().take(500) {
        let parse = random_parse(&mut random, &alphabet(kind));
        let text = parse.decode().unwrap();
        let stored = Stored::new(parse).with_symbols(kind).unwrap().with_checksum_of(&text);
        for &format in Format::WRITABLE {
            let file = written(&stored, format);
            let detected = if file.is_empty() { format } else { Format::Auto };
            let read = Stored::read_from(detected, &file).unwrap();
            assert_eq!(read.parse(), stored.parse());
            assert_eq!(read.symbols(), (format != Format::Pairs).then_some(kind));
            assert_eq!(
                read.with_symbols(kind).unwrap().decode(LIMIT).unwrap(),
                file_of(&text, kind)
            );
        }
    }
}

#[test]
fn version_1_stays_as_it_is() {
    assert_eq!(decoded(VERSION_1).unwrap(), b"abracadabra");
    let stored = Stored::new(lzrr::parse("abracadabra").unwrap()).with_checksum_of(b"abracadabra");
    assert_eq!(written(&stored, Format::Lzrr), VERSION_1);
    let fasta = stored.with_fasta(true);
    assert_eq!(Stored::read(&written(&fasta, Format::Lzrr)).unwrap(), fasta);
}

#[test]
fn pairs_may_start_like_any_other_format() {
    for start in [&VERSION_1[..8], b"{\"factor", b"[[-1,97]", b"copy 1 2", b"\xff\xfe{\0\"\0f\0"] {
        let symbol = u64::from_le_bytes(start.try_into().unwrap());
        let stored = Stored::new(Parse::new(vec![Phrase::Literal(symbol)]).unwrap());
        assert_eq!(Stored::read(&written(&stored, Format::Pairs)).unwrap().parse(), stored.parse());
    }
}

#[test]
fn a_source_may_spell_the_start_of_the_magic() {
    let source = usize::from_le_bytes(*b"\x89LZRR\0\0\0");
    let phrases = vec![
        Phrase::Copy { source, len: 1 },
        Phrase::Literal(0u8),
        Phrase::Copy { source: 1, len: source },
    ];
    let stored = Stored::new(Parse::new(phrases).unwrap());
    assert_eq!(Stored::read(&written(&stored, Format::Pairs)).unwrap().parse(), stored.parse());
}

#[test]
fn a_literal_is_never_cut_to_fit() {
    let wide = Parse::new(vec![Phrase::Literal(1u32), Phrase::Literal(0xd800)]).unwrap();
    let is_refused =
        |error: FormatError| error.to_string().contains("phrase 1 is the literal 55296");
    assert!(is_refused(Stored::new(wide.clone()).with_symbols(SymbolKind::Utf8).unwrap_err()));
    let bare = Stored::read(&written(&Stored::new(wide), Format::Pairs)).unwrap();
    assert!(written(&bare, Format::Text).starts_with(b"length 2\n"));
    assert!(bare.write(Format::Lzrr, Vec::new()).is_err());
    assert!(is_refused(bare.decode(LIMIT).unwrap_err()));
}

#[test]
fn extensions_name_formats() {
    let formats = ["a.JSON", "a.b.pairs", "a.txt", "a.text", "a.lzrr", "a.gz", "json"];
    let expected = ["json", "pairs", "text", "text", "lzrr", "", ""];
    assert_eq!(formats.map(|path| Format::from_extension(path).map_or("", Format::name)), expected);
}
