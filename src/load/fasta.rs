//! FASTA files as texts.

use std::io::Read;

use lzrr_core::support;

use super::lines::{END_MARK, LineReader, Lines, Piece, is_blank};
use crate::format::error::{FormatError, Result};

const BLOCK: u64 = 1 << 16;
/// How the header of a PIR record starts, before a `;`.
const PIR_TYPES: [&[u8]; 10] =
    [b"P1", b"F1", b"D1", b"DL", b"DC", b"RL", b"RC", b"N1", b"N3", b"XX"];

/// The text of a FASTA file: each record's sequence in upper case, followed by `\n`.
///
/// Headers, comments and white space are dropped. A sequence holds letters and `*`, `-`, `.`, `?`
/// or `~`. The input is streamed. `lzrr::load::Loader` also reads FASTQ and compressed files.
///
/// ```
/// let text = lzrr::format::read_fasta(&b">a\nACGT\nAC\n>empty\n>b x\nacgtn"[..])?;
/// assert_eq!(text, b"ACGTAC\n\nACGTN\n");
/// # Ok::<(), lzrr::format::FormatError>(())
/// ```
///
/// # Errors
///
/// [`FormatError::Syntax`] at anything else, the reader's errors, or lack of memory.
pub fn read_fasta(mut reader: impl Read) -> Result<Vec<u8>> {
    let mut block = Vec::new();
    reader.by_ref().take(BLOCK).read_to_end(&mut block)?;
    let mut lines = Lines::new(Fasta::default(), &block);
    while !block.is_empty() {
        lines.feed(&block)?;
        block.clear();
        reader.by_ref().take(BLOCK).read_to_end(&mut block)?;
    }
    lines.finish()?.into_text()
}

#[inline]
pub(super) fn is_residue(byte: u8) -> bool {
    byte.is_ascii_alphabetic() | matches!(byte, b'*' | b'-' | b'.' | b'?' | b'~')
}

/// Whether a line that starts with `byte` is a comment.
pub(super) fn starts_comment(byte: u8) -> bool {
    matches!(byte, b';' | b'#' | b'!')
}

/// Appends the residues that `bytes` starts with in upper case, and returns what follows them and
/// any blanks among them.
pub(super) fn append_residues<'a>(text: &mut Vec<u8>, bytes: &'a [u8]) -> Result<&'a [u8]> {
    support::reserve(text, bytes.len(), "the text")?;
    // With no early exit this becomes vector instructions, and nearly every line passes.
    if bytes.iter().fold(true, |all, &byte| all & is_residue(byte)) {
        text.extend(bytes.iter().map(u8::to_ascii_uppercase));
        return Ok(&[]);
    }
    let len = bytes.iter().take_while(|&&byte| is_residue(byte) || is_blank(byte)).count();
    text.extend(bytes[..len].iter().filter(|&&byte| !is_blank(byte)).map(u8::to_ascii_uppercase));
    Ok(&bytes[len..])
}

/// Says that `byte` cannot stand in a sequence of `format`.
pub(super) fn stray(byte: u8, format: &str) -> String {
    format!(
        "'{}' is not part of a {format} sequence, which has letters and * - . ? ~; remove it",
        byte.escape_ascii()
    )
}

#[derive(Default)]
pub(super) struct Fasta {
    text: Vec<u8>,
    record: Option<Record>,
    /// Whether the rest of this line is a header or a comment.
    is_skipping: bool,
}

struct Record {
    header_line: usize,
    /// The last line that had residues.
    last_line: usize,
    /// Whether the header starts as PIR's do, which a FASTA header may as well.
    may_be_pir: bool,
    /// The line of a DOS end-of-file mark, which no residue may follow.
    end_mark: Option<usize>,
}

impl LineReader for Fasta {
    fn take(&mut self, piece: Piece<'_>) -> Result<()> {
        if piece.starts_line {
            let content = piece.content();
            self.is_skipping = content.first().is_some_and(|&it| it == b'>' || starts_comment(it));
            if let Some(header) = content.strip_prefix(b">") {
                self.end_record()?;
                self.record = Some(Record::new(header, piece.line));
            }
        }
        if self.is_skipping { Ok(()) } else { self.take_sequence(piece) }
    }
}

impl Fasta {
    pub fn into_text(mut self) -> Result<Vec<u8>> {
        self.end_record()?;
        self.text.shrink_to_fit();
        Ok(self.text)
    }

    fn take_sequence(&mut self, piece: Piece<'_>) -> Result<()> {
        let Some(record) = &mut self.record else {
            let cause = match piece.content().first() {
                None => return Ok(()),
                Some(b'@') => "this is FASTQ, not FASTA",
                Some(_) => "not FASTA or FASTQ: a record starts with a `>` or `@` header line",
            };
            return Err(FormatError::syntax(piece.line, cause));
        };
        let mut bytes = piece.bytes;
        loop {
            let before = self.text.len();
            let rest = append_residues(&mut self.text, bytes)?;
            if self.text.len() > before {
                record.last_line = piece.line;
                record.end_mark.map_or(Ok(()), |line| Err(record.unexpected(END_MARK, line)))?;
            }
            match rest.first() {
                None => return Ok(()),
                Some(b';') => {
                    self.is_skipping = true;
                    return Ok(());
                }
                Some(&END_MARK) => (record.end_mark, bytes) = (Some(piece.line), &rest[1..]),
                Some(&byte) => return Err(record.unexpected(byte, piece.line)),
            }
        }
    }

    fn end_record(&mut self) -> Result<()> {
        let Some(record) = self.record.take() else { return Ok(()) };
        let has_second_line = record.last_line > record.header_line + 1;
        if record.may_be_pir && has_second_line && self.text.ends_with(b"*") {
            return Err(record.is_pir());
        }
        Ok(support::push(&mut self.text, b'\n', "the text")?)
    }
}

impl Record {
    fn new(header: &[u8], line: usize) -> Self {
        let may_be_pir = header.get(2) == Some(&b';') && PIR_TYPES.contains(&&header[..2]);
        Self { header_line: line, last_line: line, may_be_pir, end_mark: None }
    }

    fn is_pir(&self) -> FormatError {
        let cause =
            "this is PIR (NBRF), whose description lines are no sequence; convert it to FASTA";
        FormatError::syntax(self.header_line, cause)
    }

    fn unexpected(&self, byte: u8, line: usize) -> FormatError {
        let cause = match byte {
            _ if self.may_be_pir && line == self.header_line + 1 => return self.is_pir(),
            b'>' => "a header starts in the middle of a line; put a line break before it".into(),
            b'@' => {
                "'@' starts a FASTQ record, and this file began as FASTA; keep them apart".into()
            }
            _ => stray(byte, "FASTA"),
        };
        FormatError::syntax(line, cause)
    }
}
