//! What must hold of any file that a reader accepts. Run a target with `cargo +nightly fuzz run json`.
//! The files in `tests/fixtures/inputs` make good seeds, but for `zeros.*`, which take long to unpack.

use lzrr::draw::Drawing;
use lzrr::format::{Format, Stored, SymbolKind};
use lzrr::load::{Loaded, Loader};
use lzrr::{Control, Parse, Phrase};

const LIMIT: u64 = 1 << 14;

/// Reads `file`. If it is accepted, it must survive every format, be drawn, and decode to a text
/// that it is a parse of, unless it has a cycle.
pub fn check_reader(format: Format, file: &[u8]) {
    let stored = match Stored::read_from(format, file) {
        Ok(stored) => stored,
        Err(error) => return assert!(!error.to_string().contains(char::is_control)),
    };
    let is_signed = stored.notation().value(0) < 0;
    let kind =
        stored.symbols().unwrap_or(if is_signed { SymbolKind::Decimal } else { SymbolKind::U64 });
    let stored = stored.with_symbols(kind).unwrap();
    let parse = stored.parse();
    let has_literal = parse.phrases().iter().any(|phrase| matches!(phrase, Phrase::Literal(_)));
    for &format in Format::WRITABLE {
        // `pairs` marks a literal by this length, and is not told from other pairs without one.
        if format == Format::Pairs && (parse.text_len() == usize::MAX || !has_literal) {
            continue;
        }
        let mut written = Vec::new();
        stored.write(format, &mut written).unwrap();
        let read = Stored::read_from(format, &written).unwrap();
        let read = if is_signed { read.with_symbols(kind).unwrap() } else { read };
        assert_eq!(read.parse(), parse);
        if has_literal && parse.text_len() < 1 << 60 {
            assert_eq!(
                Stored::read(&written).unwrap(),
                Stored::read_from(format, &written).unwrap()
            );
        }
    }
    let drawing = Drawing::new().symbols(kind).panel("", parse);
    if stored.validate(LIMIT).is_ok() {
        parse.verify(&parse.decode().unwrap()).unwrap();
        assert!(drawing.is_ok());
        let has_checksum = stored.checksum().is_some();
        assert!(stored.decode(LIMIT).is_ok() || has_checksum);
    } else {
        assert!(stored.decode(LIMIT).is_err());
    }
}

/// The text of `file`, unless it is refused, which must be with a message fit for a terminal.
pub fn load(loader: Loader, file: &[u8]) -> Option<Loaded> {
    let result = loader.read(file, &Control::new());
    result.map_err(|error| assert!(!error.to_string().contains(char::is_control))).ok()
}

pub fn file_of(loaded: &Loaded) -> Vec<u8> {
    let mut file = Vec::new();
    loaded.write(&mut file).unwrap();
    file
}

/// Numbers that are accepted must come back from their own file and from a stored parse.
pub fn check_numbers(kind: SymbolKind, file: &[u8]) {
    let loader = Loader::new().symbols(kind);
    let Some(loaded) = load(loader, file) else { return };
    let written = file_of(&loaded);
    let literals = Parse::new(loaded.text().symbols().map(Phrase::Literal).collect()).unwrap();
    let stored = loaded.add_checksum(loaded.store(literals).unwrap());
    let again = load(loader.like(&stored), &written).unwrap();
    assert!(
        again.notation() == loaded.notation() && again.text().symbols().eq(loaded.text().symbols())
    );
    for format in [Format::Lzrr, Format::Json, Format::Text] {
        let mut file = Vec::new();
        stored.write(format, &mut file).unwrap();
        assert_eq!(Stored::read(&file).unwrap().decode(u64::MAX).unwrap(), written);
    }
}

/// A file that starts with `magic` must be read or refused, with no panic and no hang.
pub fn check_archive(magic: &[u8], file: &[u8]) {
    if file.starts_with(magic) {
        load(Loader::new().decompress(true), file);
    }
}
