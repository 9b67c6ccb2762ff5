//! A text with what its file says about it.

use std::io::{self, Write};

use lzrr_catalogue::AnyText;
use lzrr_core::{Error, Parse, Phrase, Text};

use super::binary;
use crate::format::dtype::Dtype;
use crate::format::error::Result;
use crate::format::{self, Format, Notation, Stored, SymbolKind};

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
        let is_plain = notation.kind() == SymbolKind::U8 && text.spelling::<Notation>().is_none();
        let text = if is_plain { text } else { text.with_spelling(notation) };
        Self { text, notation, is_fasta: false }
    }

    /// A text in the notation that it carries, or else as bytes or plain numbers.
    pub fn of(text: AnyText) -> Self {
        let plain = if text.as_bytes().is_some() { SymbolKind::U8 } else { SymbolKind::Decimal };
        let notation = text.spelling().copied().unwrap_or(plain.into());
        Self { text, notation, is_fasta: false }
    }

    /// The integers of an array in memory, whose `dtype` is spelt as NumPy does: `<i4` or `|b1`.
    /// `kind` is `Npy` or `Decimal`, and says how decoding writes them.
    pub fn from_array(elements: Text, dtype: &str, kind: SymbolKind) -> Result<Self> {
        let dtype: Dtype = dtype.parse()?;
        let mut notation = Notation::from(kind);
        if kind == SymbolKind::Npy {
            notation.dtype = dtype;
        }
        if dtype == Dtype::unsigned(1) {
            return Ok(Self::new(elements.into(), notation));
        }
        binary::integers(&mut &elements[..], elements.len(), dtype, notation)
    }

    pub(super) fn into_bytes(self) -> Text {
        self.text.as_bytes().expect("the file was read as bytes").clone()
    }

    /// The symbols, which carry their notation.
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

    /// A parse of this text, ready to be written, with no checksum. Its literals must be of the
    /// text's kind.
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
    /// not check that they spell the text: [`verify`](Self::verify) does.
    ///
    /// # Errors
    ///
    /// If a literal stands for a value that no symbol of this text could.
    pub fn adopt(&self, stored: Stored) -> Result<Parse<u64>> {
        stored.into_parse_in(self.notation)
    }

    /// [Adopts](Self::adopt) the parse in `file`, which a program has printed for this text.
    pub fn read_parse(&self, format: Format, file: &[u8]) -> Result<Parse<u64>> {
        if self.text.is_empty() && file.trim_ascii().is_empty() {
            return Ok(Parse::new(Vec::new())?);
        }
        self.adopt(format::read(format, file, Some(self.kind()))?)
    }

    /// Checks that a user's parse is a valid one of this text.
    ///
    /// # Errors
    ///
    /// As [`AnyText::verify`]. The message says so if the sources would be right counted from 1.
    pub fn verify(&self, parse: &Parse<u64>) -> lzrr_core::Result<()> {
        let from_0 = |phrase: &Phrase<u64>| match *phrase {
            Phrase::Copy { source, len } => {
                Some(Phrase::Copy { source: source.checked_sub(1)?, len })
            }
            literal => Some(literal),
        };
        self.text.verify(parse).map_err(|error| {
            let phrases = parse.phrases().iter().map(from_0).collect::<Option<_>>();
            match phrases.map(|phrases| self.text.verify(&Parse::new(phrases)?)) {
                Some(Ok(())) if !matches!(error, Error::OutOfMemory { .. }) => Error::other(
                    format!("{error}; its sources seem to count from 1, and must count from 0"),
                ),
                _ => error,
            }
        })
    }

    /// Writes the text as the file that decoding a parse of it gives.
    pub fn write(&self, mut writer: impl Write) -> io::Result<()> {
        match self.text.as_bytes().filter(|_| self.kind() == SymbolKind::U8) {
            Some(bytes) => writer.write_all(bytes),
            None => self.notation.write(self.text.symbols(), writer),
        }
    }
}
