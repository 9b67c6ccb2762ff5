//! What `echo` or an editor adds to a typed word, and so to every measure of it.

use super::loaded::Loaded;
use super::look::Look;
use crate::format::{SymbolKind, unicode};

/// In a longer text, a symbol or two more hardly matter.
const LONGEST: usize = 1 << 12;

/// A hint, if the text is one short line and has symbols that its user may not have meant.
pub fn stray_marks(text: &Loaded) -> Option<String> {
    let is_characters = matches!(text.kind(), SymbolKind::U8 | SymbolKind::Utf8);
    if !is_characters || text.is_fasta() || text.text().len() > LONGEST {
        return None;
    }
    let mut file = Vec::new();
    text.write(&mut file).ok()?;
    let typed = unicode::decode(&file);
    let word = typed.trim_end_matches('\n');
    let is_binary = word.contains(|it: char| it.is_control() && it != '\t');
    // A file that looks like something else has had its hint.
    if word.is_empty() || is_binary || Look::of(&file).is_some() {
        return None;
    }
    let marks: [&[u8]; 3] = [b"\xef\xbb\xbf", b"\xff\xfe", b"\xfe\xff"];
    let stray = match (marks.iter().any(|mark| file.starts_with(mark)), word.len() < typed.len()) {
        (true, true) => "its byte-order mark and its last line break (newline) are",
        (true, false) => "its byte-order mark is",
        (false, true) => "its last line break (newline) is",
        (false, false) => return None,
    };
    Some(format!("{stray} part of the text; `printf` writes a word with nothing added"))
}
