//! The file formats and the pictures, through the library.

#[cfg(feature = "decompress")]
mod archives;
mod damage;
mod decimal;
mod drawing;
mod factorisers;
mod fasta;
mod fastq;
mod hints;
mod lines;
mod loading;
mod negatives;
mod npy;
mod releases;
mod round_trip;
mod stored;
mod table_column;
mod tables;
mod typed;

use lzrr::format::{Format, FormatError, Stored};

const LIMIT: u64 = 1 << 24;
const VERSION_1: &[u8] = include_bytes!("../fixtures/abracadabra-v1.lzrr");

fn written(stored: &Stored, format: Format) -> Vec<u8> {
    let mut file = Vec::new();
    stored.write(format, &mut file).unwrap();
    file
}

fn decoded(file: impl AsRef<[u8]>) -> Result<Vec<u8>, FormatError> {
    Stored::read(file.as_ref())?.decode(LIMIT)
}

#[track_caller]
fn assert_refused(file: impl AsRef<[u8]>, cause: &str) {
    let message = decoded(file).unwrap_err().to_string();
    assert!(message.contains(cause), "{message:?} does not say {cause:?}");
}

/// One typed file, as editors and shells save it.
fn savings(text: &str) -> Vec<Vec<u8>> {
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let utf16 =
        |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect();
    vec![
        text.into(),
        text.trim_end().into(),
        text.replace('\n', "\r").into(),
        text.replace('\n', " \t\n\n").into(),
        format!("\n\n{text}").into(),
        utf16(&marked, u16::to_le_bytes),
        utf16(&marked, u16::to_be_bytes),
        marked.into(),
    ]
}
