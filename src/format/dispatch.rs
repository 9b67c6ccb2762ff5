//! Choosing among the formats.

use std::io::{self, BufWriter, Write};

use super::error::{FormatError, Result};
use super::kinds::{Format, InputFormat};
use super::stored::Stored;
use super::tuples::Tuples;
use super::{factors, json, native, pairs, sized_pairs, text, unicode};

impl Format {
    /// The format of a whole file. It is right for every valid parse of under 2⁶⁰ symbols, and for
    /// a damaged one it picks the reader that will explain the damage. An empty file is `Pairs`.
    pub fn detect(file: &[u8]) -> Self {
        // A `u64` literal can spell the magic, but no version byte continues it as a literal does.
        let first_record = &file[..file.len().min(pairs::RECORD)];
        if file.starts_with(&native::MAGIC) && !pairs::has_literal(first_record) {
            return Self::Lzrr;
        }
        if file.is_empty() || pairs::has_literal(file) {
            return Self::Pairs;
        }
        if native::resembles(file) {
            return Self::Lzrr;
        }
        let text = unicode::decode(file);
        if text.contains('\0') {
            Self::Pairs
        } else if json::resembles(&text) {
            Self::Json
        } else {
            Self::Text
        }
    }
}

impl Stored {
    /// Reads a whole file in the format that [`Format::detect`] finds.
    ///
    /// # Errors
    ///
    /// As [`read_as`](Self::read_as).
    pub fn read(file: &[u8]) -> Result<Self> {
        Self::read_from(InputFormat::Auto, file)
    }

    /// Reads a whole file in `format`.
    ///
    /// # Errors
    ///
    /// If the file is malformed or damaged, or a copy is empty or out of range.
    pub fn read_as(format: Format, file: &[u8]) -> Result<Self> {
        Self::read_from(format.into(), file)
    }

    /// Reads a whole file in `format`, which may be another factoriser's.
    ///
    /// ```
    /// use lzrr::format::{InputFormat, Stored};
    ///
    /// let stored = Stored::read_from(InputFormat::Triples, b"(0,0,z) (1,4,i)")?;
    /// assert_eq!(stored.decode(100)?, b"zzzzzi");
    /// # Ok::<(), lzrr::format::FormatError>(())
    /// ```
    ///
    /// # Errors
    ///
    /// As [`read_as`](Self::read_as).
    pub fn read_from(format: InputFormat, file: &[u8]) -> Result<Self> {
        Self::read_for(format, file, None)
    }

    /// The text's length, if known, settles the width of binary pairs.
    pub(crate) fn read_for(format: InputFormat, file: &[u8], len: Option<usize>) -> Result<Self> {
        match format {
            InputFormat::Auto => Self::read_for(Format::detect(file).into(), file, len),
            InputFormat::Lzrr => native::read(file),
            InputFormat::Pairs if file.is_empty() || pairs::has_literal(file) => pairs::read(file),
            InputFormat::Pairs => sized_pairs::read_any(file, len, || pairs::read(file)),
            InputFormat::Json => read_typed(&unicode::decode(file), json::read),
            InputFormat::Text => read_typed(&unicode::decode(file), text::read),
            InputFormat::Pairs32 => sized_pairs::read(file, 4),
            InputFormat::Pairs40 => sized_pairs::read(file, 5),
            InputFormat::Pairs64 => sized_pairs::read(file, 8),
            InputFormat::Triples if len == Some(0) && file.trim_ascii().is_empty() => {
                pairs::read(&[])
            }
            InputFormat::Triples => factors::read_triples(&unicode::decode(file)),
        }
    }

    /// Writes the parse in `format`, through a buffer of its own.
    ///
    /// # Errors
    ///
    /// Those of `writer`. For `lzrr`, [`io::ErrorKind::InvalidInput`] if the symbol kind is unknown
    /// and a literal is no byte.
    pub fn write(&self, format: Format, mut writer: impl Write) -> io::Result<()> {
        let mut out = BufWriter::with_capacity(1 << 16, &mut writer as &mut dyn Write);
        match format {
            Format::Lzrr => {
                let invalid = |error| io::Error::new(io::ErrorKind::InvalidInput, error);
                self.check_literals().map_err(invalid)?;
                native::write(self, &mut out)
            }
            Format::Pairs => pairs::write(self, &mut out),
            Format::Json => json::write(self, &mut out),
            Format::Text => text::write(self, &mut out),
        }?;
        out.flush()
    }
}

/// What our own format refuses may be an LZ77 parse.
fn read_typed(text: &str, read_ours: fn(&str) -> Result<Stored>) -> Result<Stored> {
    read_ours(text).or_else(|error| {
        if factors::are_triples(text) {
            return Err(FormatError::unsuitable(
                "it has triples; if they are (distance, length, next symbol), pass --from-format \
                 triples",
            ));
        }
        let tuples = Tuples::new(text);
        // A line such as `literal 'a'` is no header.
        if tuples.header.is_some_and(|line| text::read(line).is_ok()) {
            return Err(error);
        }
        factors::read_pairs(tuples).unwrap_or(Err(error))
    })
}
