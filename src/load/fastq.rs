//! FASTQ: `@title`, a sequence, `+`, and one quality character for each residue.
//!
//! Sequence and qualities may be wrapped, and a quality line may start with `@` or `+`. So only
//! the count of qualities tells where a record ends.

use lzrr_core::{Control, support};

use super::fasta::{append_residues, starts_comment, stray};
use super::lines::{LineReader, Piece};
use crate::format::error::{FormatError, Result};

#[derive(Default)]
pub(super) struct Fastq {
    text: Vec<u8>,
    /// The part of a record that the next line belongs to.
    part: Part,
    /// What the current line is, for its later pieces; `Title` for any line that is skipped.
    line_part: Part,
    title: Vec<u8>,
    title_line: usize,
    /// The record's residues that have no quality yet.
    owed: usize,
    /// The first `+` line that names another read than its title does.
    misnamed: Option<usize>,
}

#[derive(Clone, Copy, Default, PartialEq)]
enum Part {
    #[default]
    Title,
    Sequence,
    Qualities,
}

impl LineReader for Fastq {
    fn take(&mut self, piece: Piece<'_>) -> Result<()> {
        if piece.starts_line {
            self.line_part = self.begin_line(piece)?;
        }
        match self.line_part {
            Part::Title => Ok(()),
            Part::Sequence => self.take_sequence(piece),
            Part::Qualities => self.take_qualities(piece),
        }
    }
}

impl Fastq {
    pub fn into_text(mut self, control: &Control) -> Result<Vec<u8>> {
        let missing = match self.part {
            Part::Title => None,
            Part::Sequence => Some("its `+` line".into()),
            Part::Qualities => Some(format!("the last {} of its qualities", self.owed)),
        };
        if let Some(missing) = missing {
            let cause = format!("the FASTQ file is truncated: this record lacks {missing}");
            return Err(FormatError::syntax(self.title_line, cause));
        }
        if let Some(line) = self.misnamed {
            control.warn(&format!("line {line}: the `+` line names another read than its title"));
        }
        self.text.shrink_to_fit();
        Ok(self.text)
    }

    /// Deals with a `@` or `+` line, and says what the line is.
    fn begin_line(&mut self, piece: Piece<'_>) -> Result<Part> {
        match (self.part, piece.content()) {
            (Part::Title, [b'@', title @ ..]) => {
                title.clone_into(&mut self.title);
                (self.part, self.title_line) = (Part::Sequence, piece.line);
            }
            (Part::Title, [first, ..]) if !starts_comment(*first) => {
                let fault = "is not followed by a `@` title; it has too many qualities, or too few";
                return Err(self.faulty(piece, fault));
            }
            (Part::Sequence, [b'+', repeated @ ..]) => {
                if !name(repeated).is_empty() && name(repeated) != name(&self.title) {
                    self.misnamed.get_or_insert(piece.line);
                }
                support::push(&mut self.text, b'\n', "the text")?;
                self.part = if self.owed == 0 { Part::Title } else { Part::Qualities };
            }
            (Part::Sequence, [b'@', ..]) => return Err(self.faulty(piece, "has no `+` line")),
            (part, _) => return Ok(part),
        }
        Ok(Part::Title)
    }

    fn take_sequence(&mut self, piece: Piece<'_>) -> Result<()> {
        let before = self.text.len();
        if let Some(&byte) = append_residues(&mut self.text, piece.bytes)?.first() {
            return Err(FormatError::syntax(piece.line, stray(byte, "FASTQ")));
        }
        self.owed += self.text.len() - before;
        Ok(())
    }

    fn take_qualities(&mut self, piece: Piece<'_>) -> Result<()> {
        let qualities = piece.bytes.trim_ascii();
        if !qualities.iter().fold(true, |all, byte| all & byte.is_ascii_graphic()) {
            let fault = "has too few qualities, or one that is not a character from ! to ~";
            return Err(self.faulty(piece, fault));
        }
        let unequal = || self.faulty(piece, "has not as many qualities as residues");
        self.owed = self.owed.checked_sub(qualities.len()).ok_or_else(unequal)?;
        if self.owed == 0 {
            self.part = Part::Title;
        }
        Ok(())
    }

    fn faulty(&self, piece: Piece<'_>, fault: &str) -> FormatError {
        let cause = format!("the FASTQ record at line {} {fault}", self.title_line);
        FormatError::syntax(piece.line, cause)
    }
}

/// A title's first word, as far as it is sure to be in the line's first piece.
fn name(title: &[u8]) -> &[u8] {
    title[..title.len().min(1024)].split(u8::is_ascii_whitespace).next().unwrap_or_default()
}
