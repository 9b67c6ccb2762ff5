//! FASTA or FASTQ, whichever the first record is.

use lzrr_core::{Control, Text};

use super::fasta::{Fasta, is_residue, starts_comment};
use super::fastq::Fastq;
use super::lines::{LineReader, Lines, Piece};
use super::loaded::Loaded;
use super::look::Look;
use super::reader::{Reader, Start, TypedReader};
use crate::format::SymbolKind;
use crate::format::error::Result;

enum Sequences {
    /// Only blank lines and comments have come, which both formats skip.
    Undecided(Fasta),
    Fasta(Fasta),
    Fastq(Fastq),
}

pub(super) fn open(start: Start<'_>) -> Result<Box<dyn Reader>> {
    let is_tar =
        start.head.get(257..263).is_some_and(|magic| magic == b"ustar\0" || magic == b"ustar ");
    let look = match Look::by_magic(start.head) {
        Some(Look::Compressed(_)) => {
            Some(Look::Foreign("an archive in an archive", "unpack it first"))
        }
        None if is_tar && start.head[..257].contains(&0) => {
            Some(Look::Foreign("a tar archive", "`tar -xOf` gives its files"))
        }
        look => look,
    };
    match look {
        Some(look) => Err(look.instead_of("FASTA or FASTQ")),
        None => Ok(Box::new(Lines::new(Sequences::Undecided(Fasta::default()), start.head))),
    }
}

/// Whether a file starts as the text of sequences does, and so as no file of records can.
pub(super) fn is_decoded(head: &[u8]) -> bool {
    head.iter().all(|&byte| byte == b'\n' || is_residue(byte))
}

impl LineReader for Sequences {
    fn take(&mut self, piece: Piece<'_>) -> Result<()> {
        if matches!(self, Self::Undecided(_)) && piece.starts_line {
            match piece.content().first() {
                Some(b'@') => *self = Self::Fastq(Fastq::default()),
                Some(&first) if !starts_comment(first) => *self = Self::Fasta(Fasta::default()),
                _ => {}
            }
        }
        match self {
            Self::Undecided(fasta) | Self::Fasta(fasta) => fasta.take(piece),
            Self::Fastq(fastq) => fastq.take(piece),
        }
    }
}

impl TypedReader for Sequences {
    fn finish(self, control: &Control) -> Result<Loaded> {
        let (text, remark) = match self {
            Self::Undecided(_) => (Vec::new(), "there are no FASTA records, so the text is empty"),
            Self::Fasta(it) => {
                (it.into_text()?, "FASTA headers, line breaks and case are not kept")
            }
            Self::Fastq(it) => {
                (it.into_text(control)?, "FASTQ titles, qualities and case are not kept")
            }
        };
        control.note(remark);
        let mut loaded = Loaded::new(Text::from(text).into(), SymbolKind::U8.into());
        loaded.is_fasta = true;
        Ok(loaded)
    }
}
