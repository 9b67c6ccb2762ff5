//! The setting that a file seems meant for, by how it starts.

use super::integers::integer;
use super::sequences::is_residue;
use super::unpack::codec_of;
use crate::format::dtype::NPY_MAGIC;
use crate::format::error::{FormatError, Result};
use crate::format::{SymbolKind, native, text_file};

/// How much of a typed file is looked at. In a longer text, a stray symbol hardly matters.
const TYPED_HEAD: usize = 1 << 12;

/// What to tell the user of a file that is taken as it is, worded as an error would be.
pub(super) fn for_raw_text(head: &[u8], is_one_string: bool) -> Option<FormatError> {
    const OUTCOME: &str = "and is parsed as it is";
    if let Some(hint) = by_magic(head, OUTCOME) {
        return Some(hint);
    }
    let typed = text_file::to_string(&head[..head.len().min(TYPED_HEAD)]).ok()?;
    let lines = typed.lines().map(str::trim);
    let lines: Vec<_> =
        lines.filter(|line| !line.is_empty() && !line.starts_with([';', '#'])).collect();
    let is_sequence = |line: &str| line.bytes().all(is_residue);
    let is_cut = head.len() > TYPED_HEAD;
    let format = match lines[..] {
        // A header and a sequence, unlike a quoted mail.
        [header, next, ..] if header.starts_with('>') && is_sequence(next) => "FASTA",
        [title, next, ref rest @ ..] if title.starts_with('@') && is_sequence(next) => {
            let after = rest.iter().find(|line| !is_sequence(line));
            after.map_or(is_cut, |line| line.starts_with('+')).then_some("FASTQ")?
        }
        _ if !is_one_string => return None,
        _ if are_integers(&lines) => {
            let hint = looks_like("a list of integers", OUTCOME);
            return Some(hint.hint("symbols", [SymbolKind::Decimal], "to take each as a symbol"));
        }
        _ => return stray_marks(head, &typed).filter(|_| !is_cut),
    };
    Some(looks_like(format, OUTCOME).hint_switch("fasta", "to take only the sequences"))
}

/// Refuses a file whose magic number shows that its symbols are not of `kind`.
pub(super) fn refuse_other_than(kind: SymbolKind, head: &[u8]) -> Result<()> {
    match by_magic(head, &format!("and not like {kind} symbols")) {
        Some(error) if !(kind == SymbolKind::Npy && head.starts_with(NPY_MAGIC)) => Err(error),
        _ => Ok(()),
    }
}

fn by_magic(head: &[u8], outcome: &str) -> Option<FormatError> {
    if let Some(codec) = codec_of(head) {
        let hint = looks_like(codec, outcome).hint_switch("decompress", "to read what it holds");
        Some(hint.hint_switch("fasta", "if that is FASTA or FASTQ"))
    } else if head.starts_with(NPY_MAGIC) {
        let hint = looks_like("a NumPy array", outcome);
        Some(hint.hint("symbols", [SymbolKind::Npy], "to take its elements"))
    } else {
        let outcome = format!("{outcome}; decode it for its text");
        head.starts_with(&native::MAGIC).then(|| looks_like("a stored parse", &outcome))
    }
}

fn looks_like(format: &str, outcome: &str) -> FormatError {
    FormatError::unsuitable(format!("it looks like {format}, {outcome}"))
}

/// Two or more integers, or three under a header. Strings of digits such as `0110` are not.
fn are_integers(lines: &[&str]) -> bool {
    let has_header = lines.first().is_some_and(|line| line.contains(char::is_alphabetic));
    let words = lines[has_header.into()..]
        .iter()
        .flat_map(|line| line.split([' ', '\t', ',', ';', '[', ']']));
    let mut words = words.filter(|word| !matches!(*word, "" | "-")).map(str::as_bytes);
    words.clone().count() >= 2 + usize::from(has_header)
        && words.all(|word| integer(word).is_some() && !matches!(word, [b'0', _, ..]))
}

/// What `echo` or an editor has added to one typed word, and so to every measure of it.
fn stray_marks(file: &[u8], typed: &str) -> Option<FormatError> {
    let word = typed.trim_end_matches('\n');
    let has_mark = matches!(file, [0xef, 0xbb, 0xbf, ..] | [0xff, 0xfe, ..] | [0xfe, 0xff, ..]);
    let stray = match (has_mark, word.len() < typed.len()) {
        _ if word.is_empty() || word.contains(|it: char| it.is_control() && it != '\t') => {
            return None;
        }
        (true, true) => "its byte-order mark and its last line break (newline) are",
        (true, false) => "its byte-order mark is",
        (false, true) => "its last line break (newline) is",
        (false, false) => return None,
    };
    let hint = format!("{stray} part of the text; `printf` writes a word with nothing added");
    Some(FormatError::unsuitable(hint))
}
