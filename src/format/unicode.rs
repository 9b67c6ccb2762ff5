//! The one place where a typed file's bytes become characters and lines.

use std::borrow::Cow;

/// The size of a code unit and whether it is big-endian, if a file starts as UTF-16 or UTF-32 do:
/// with a byte-order mark, or with an ASCII character and its zeros.
pub(crate) fn wide_encoding(file: &[u8]) -> Option<(usize, bool)> {
    match file {
        [0xff, 0xfe, 0, 0, ..] | [1..0x80, 0, 0, 0, ..] => Some((4, false)),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..0x80, ..] => Some((4, true)),
        [0xff, 0xfe, ..] | [1..0x80, 0, ..] => Some((2, false)),
        [0xfe, 0xff, ..] | [0, 1..0x80, ..] => Some((2, true)),
        _ => None,
    }
}

/// The file's characters, with `\n` ending lines and with no byte-order or end-of-file mark.
/// Bytes of a legacy code page become U+FFFD: harmless in a comment, and refused anywhere else.
pub(crate) fn decode(file: &[u8]) -> Cow<'_, str> {
    let text = match wide_encoding(file) {
        Some((width, is_big_endian)) => decode_wide(file, width, is_big_endian).into(),
        None => String::from_utf8_lossy(file),
    };
    if !text.contains(['\r', '\u{feff}', '\x1a']) {
        return text;
    }
    let text = text.trim_end_matches('\x1a').replace("\r\n", "\n").replace('\r', "\n");
    // Files joined with `cat` have a mark at the start of each.
    text.split_inclusive('\n').map(|line| line.trim_start_matches('\u{feff}')).collect()
}

pub(crate) fn decode_wide(file: &[u8], width: usize, is_big_endian: bool) -> String {
    let append = |unit: u32, &byte: &u8| unit << 8 | u32::from(byte);
    let units = file.chunks(width).map(|bytes| match is_big_endian {
        _ if bytes.len() < width => char::REPLACEMENT_CHARACTER.into(),
        true => bytes.iter().fold(0, append),
        false => bytes.iter().rev().fold(0, append),
    });
    let or_replaced = |character: Option<char>| character.unwrap_or(char::REPLACEMENT_CHARACTER);
    if width == 4 {
        return units.map(char::from_u32).map(or_replaced).collect();
    }
    char::decode_utf16(units.map(|unit| unit as u16)).map(Result::ok).map(or_replaced).collect()
}

/// The start of some input, quoted and escaped for a message.
pub(crate) fn excerpt(input: &str) -> String {
    match input.char_indices().nth(40) {
        Some((end, _)) => format!("{:?}...", &input[..end]),
        None => format!("{input:?}"),
    }
}

/// The spreadsheet's `#N/A`, `#REF!` or `#NAME?` that starts what would pass for a comment, if any.
pub(crate) fn failed_cell(comment: &[u8]) -> Option<&[u8]> {
    let word = comment.split(|byte| b" \t\n,;\"()[]{}".contains(byte)).next()?;
    let is_shouted = matches!(word, [_, b'A'..=b'Z', .., b'!' | b'?'])
        && !word.iter().any(u8::is_ascii_lowercase);
    (is_shouted || word == b"#N/A").then_some(word)
}
