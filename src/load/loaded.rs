//! A text with what its file says about it.

use std::io::{self, Write};

use lzrr_catalogue::AnyText;
use lzrr_core::{Control, Error, Parse};

use crate::format::error::Result;
use crate::format::{Notation, Stored, SymbolKind};

/// A text, and how it was read. Cloning it copies no symbols.
#[derive(Clone, Debug)]
pub struct Loaded {
    text: AnyText,
    notation: Notation,
    pub(super) is_fasta: bool,
}

impl Loaded {
    /// A text that is already in memory, whose symbols are in `notation`.
    pub fn new(text: AnyText, notation: Notation) -> Self {
        Self { text, notation, is_fasta: false }
    }

    /// The symbols.
    pub fn text(&self) -> &AnyText {
        &self.text
    }

    /// Their type.
    pub fn kind(&self) -> SymbolKind {
        self.notation.kind()
    }

    /// What they stand for: [`Notation::quote`] shows one, and [`Notation::write`] writes some.
    pub fn notation(&self) -> Notation {
        self.notation
    }

    /// Whether the text is the sequences of a FASTA or FASTQ file.
    pub fn is_fasta(&self) -> bool {
        self.is_fasta
    }

    /// Runs `work`, and fails if the text is [mapped](super::Loader::map_files) and its file changes
    /// meanwhile. Write results only after this returns.
    ///
    /// # Errors
    ///
    /// As [`Text::guard`](lzrr_core::Text::guard).
    pub fn guard<T, E: From<Error>>(
        &self,
        control: &Control,
        work: impl FnOnce() -> std::result::Result<T, E>,
    ) -> std::result::Result<T, E> {
        match self.text.as_bytes() {
            Some(bytes) => bytes.guard(control, work),
            None => work(),
        }
    }

    /// A parse of this text, ready to be written, with no checksum.
    ///
    /// # Errors
    ///
    /// If a literal is not of the text's kind.
    pub fn store(&self, parse: Parse<u64>) -> Result<Stored> {
        Ok(Stored::in_notation(parse, self.notation)?.with_fasta(self.is_fasta))
    }

    /// Gives `stored` the checksum of this text, which takes a pass over it.
    #[must_use]
    pub fn add_checksum(&self, mut stored: Stored) -> Stored {
        if let Some(bytes) = self.text.as_bytes() {
            return stored.with_checksum_of(bytes);
        }
        stored.checksum = Some(stored.notation().checksum(self.text.symbols()));
        stored
    }

    /// The phrases of a parse from elsewhere, with its literals as this text's symbols. It does
    /// not check that they spell the text: [`AnyText::verify`] does.
    ///
    /// # Errors
    ///
    /// If a literal stands for a value that no symbol of this text could.
    pub fn adopt(&self, stored: Stored) -> Result<Parse<u64>> {
        stored.into_parse_in(self.notation)
    }

    /// Writes the text as the file that decoding a parse of it gives.
    ///
    /// # Errors
    ///
    /// Those of `writer`.
    pub fn write(&self, mut writer: impl Write) -> io::Result<()> {
        match self.text.as_bytes().filter(|_| self.kind() == SymbolKind::U8) {
            Some(bytes) => writer.write_all(bytes),
            None => self.notation.write(self.text.symbols(), writer),
        }
    }
}
