//! FASTA or FASTQ, whichever the first record is.

use std::io::Read;

use lzrr_core::{Control, support};

use crate::format::error::{FormatError, Result};
use crate::format::text_file::LineReader;

/// How the header of a PIR record starts, before a `;`.
const PIR_TYPES: [&[u8]; 10] =
    [b"P1", b"F1", b"D1", b"DL", b"DC", b"RL", b"RC", b"N1", b"N3", b"XX"];

/// Each record's sequence in upper case, followed by `\n`.
pub(crate) fn read(input: &mut dyn Read, control: &Control) -> Result<Vec<u8>> {
    let mut reader =
        SequenceReader { lines: LineReader::new(input), text: Vec::new(), kept: 0, indent: 0 };
    let remark = match reader.next_uncommented()? {
        None => "there are no FASTA records, so the text is empty",
        Some(b'>') => {
            reader.fasta().map(|()| "FASTA headers, line breaks and case are not kept")?
        }
        Some(b'@') => reader.fastq().map(|()| "FASTQ titles, qualities and case are not kept")?,
        Some(_) => {
            return Err(reader.error("not FASTA or FASTQ: a record starts with a `>` or `@` line"));
        }
    };
    control.note(remark);
    reader.text.shrink_to_fit();
    Ok(reader.text)
}

#[inline]
pub(super) fn is_residue(byte: u8) -> bool {
    byte.is_ascii_alphabetic() | matches!(byte, b'*' | b'-' | b'.' | b'?' | b'~')
}

/// Whether a file starts as the text of sequences does, and so as no file of records can.
pub(super) fn is_decoded(head: &[u8]) -> bool {
    head.iter().all(|&byte| byte == b'\n' || is_residue(byte))
}

/// A line may be as long as a chromosome, so it is read onto the end of the text and tidied there.
struct SequenceReader<'a> {
    lines: LineReader<'a>,
    /// The sequences so far, and from `kept` on, the current line.
    text: Vec<u8>,
    kept: usize,
    /// The bytes before the current line's first character.
    indent: usize,
}

impl SequenceReader<'_> {
    /// Reads on from a header to the end of the file.
    fn fasta(&mut self) -> Result<()> {
        loop {
            let may_be_pir =
                matches!(self.line(), [_, a, b, b';', ..] if PIR_TYPES.contains(&&[*a, *b][..]));
            let (header_line, mut last_line) = (self.lines.number, 0);
            let next = loop {
                match self.next_uncommented()? {
                    next @ (Some(b'>') | None) => break next,
                    Some(_) => self.keep_residues("FASTA")?,
                }
                last_line = self.lines.number;
            };
            if may_be_pir && last_line > header_line + 1 && self.text[..self.kept].ends_with(b"*") {
                let cause =
                    "this is PIR (NBRF), whose description lines are no sequence; convert it";
                return Err(FormatError::syntax(header_line, cause));
            }
            self.end_sequence()?;
            if next.is_none() {
                return Ok(());
            }
        }
    }

    /// Reads on from a title to the end of the file.
    fn fastq(&mut self) -> Result<()> {
        let mut name = Vec::new();
        loop {
            let (title_line, start) = (self.lines.number, self.kept);
            let faulty = |reader: &Self, fault| {
                reader.error(format!("the FASTQ record at line {title_line} {fault}"))
            };
            self.name().clone_into(&mut name);
            loop {
                match self.next()? {
                    Some(b'+') if self.name().is_empty() || self.name() == name => break,
                    Some(b'+') => return Err(faulty(self, "names another read on its `+` line")),
                    Some(b'@') | None => {
                        return Err(faulty(self, "has no `+` line, or is truncated"));
                    }
                    Some(_) => self.keep_residues("FASTQ")?,
                }
            }
            // Qualities may be wrapped and may start with `@`, so only their count ends a record.
            let mut missing = self.kept - start;
            self.end_sequence()?;
            while missing > 0 {
                self.next()?.ok_or_else(|| faulty(self, "lacks qualities, so it is truncated"))?;
                let qualities = self.line();
                if !qualities.iter().fold(true, |all, byte| all & byte.is_ascii_graphic()) {
                    return Err(faulty(
                        self,
                        "has too few qualities, or one that is not from ! to ~",
                    ));
                }
                let unequal = || faulty(self, "has not as many qualities as residues");
                missing = missing.checked_sub(qualities.len()).ok_or_else(unequal)?;
            }
            match self.next_uncommented()? {
                Some(b'@') => {}
                Some(_) => {
                    return Err(faulty(
                        self,
                        "has too many qualities or too few, or no `@` follows",
                    ));
                }
                None => return Ok(()),
            }
        }
    }

    /// Reads the next line that is not blank, and gives its first character.
    #[inline(always)]
    fn next(&mut self) -> Result<Option<u8>> {
        loop {
            self.text.truncate(self.kept);
            if !self.lines.append_to(&mut self.text)? {
                return Ok(None);
            }
            self.text.truncate(self.kept + self.text[self.kept..].trim_ascii_end().len());
            // Files joined with `cat` have a byte-order mark at the start of each.
            let line = &self.text[self.kept..];
            let content =
                line.strip_prefix("\u{feff}".as_bytes()).unwrap_or(line).trim_ascii_start();
            self.indent = line.len() - content.len();
            if let Some(&first) = content.first() {
                return Ok(Some(first));
            }
        }
    }

    #[inline]
    fn next_uncommented(&mut self) -> Result<Option<u8>> {
        loop {
            match self.next()? {
                Some(b';' | b'#' | b'!') => {}
                first => return Ok(first),
            }
        }
    }

    #[inline]
    fn line(&self) -> &[u8] {
        &self.text[self.kept + self.indent..]
    }

    /// The first word of a `@` or `+` line.
    fn name(&self) -> &[u8] {
        self.line()[1..].split(u8::is_ascii_whitespace).next().unwrap_or_default()
    }

    /// Makes the current line part of the text, in upper case and without white space or a comment.
    #[inline]
    fn keep_residues(&mut self, format: &str) -> Result<()> {
        // With no early exit this becomes vector instructions, and nearly every line passes.
        let mut is_clean = true;
        for byte in &mut self.text[self.kept..] {
            is_clean &= is_residue(*byte);
            byte.make_ascii_uppercase();
        }
        if is_clean {
            self.kept = self.text.len();
        }
        for at in self.kept..self.text.len() {
            match self.text[at] {
                byte if is_residue(byte) => {
                    (self.text[self.kept], self.kept) = (byte, self.kept + 1)
                }
                b';' => break,
                b' ' | b'\t' | 0x0b | 0x0c => {}
                b'>' => return Err(self.error("a header starts in the middle of a line")),
                byte => {
                    return Err(self.error(format!(
                        "'{}' is not part of a {format} sequence, which has letters and * - . ? ~",
                        byte.escape_ascii()
                    )));
                }
            }
        }
        Ok(())
    }

    /// Puts the `\n` that ends a sequence before the current line.
    fn end_sequence(&mut self) -> Result<()> {
        support::reserve(&mut self.text, 1, "the text")?;
        self.text.insert(self.kept, b'\n');
        self.kept += 1;
        Ok(())
    }

    fn error(&self, cause: impl ToString) -> FormatError {
        FormatError::syntax(self.lines.number, cause)
    }
}
