//! Parses in files, and the other files that go with them.
//! `docs/reference/formats.md` specifies each.
//!
//! ```
//! use lzrr::format::{Format, Stored};
//!
//! let mut file = Vec::new();
//! Stored::new(lzrr::parse("abracadabra")?).write(Format::Json, &mut file)?;
//! assert_eq!(Stored::read(&file)?.decode(1 << 20)?, b"abracadabra");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

pub(crate) mod dtype;
pub(crate) mod error;
pub(crate) mod json;
pub(crate) mod native;
pub(crate) mod notation;
mod pairs;
mod phrases;
mod stored;
pub(crate) mod text_file;
pub(crate) mod tuples;
mod typed;

use std::io::{self, BufWriter, Read, Write};
use std::path::Path;

use error::Result;
pub use error::{FormatError, Setting};
pub use notation::{Notation, SymbolKind};
#[doc(hidden)]
pub use phrases::copy_back;
pub use stored::Stored;

use crate::load::unpack::codec_of;

lzrr_core::named_enum! {
    /// A file format for parses. Those of other factorisers can be read, but not written.
    pub enum Format("format") {
        /// On reading, whichever of the next four the contents show. On writing, `Lzrr`.
        #[default]
        Auto = "auto",
        /// Compact, with the symbol kind and checksums.
        Lzrr = "lzrr",
        /// That of the LZRR authors' program: 16 bytes a phrase and no header.
        Pairs = "pairs",
        /// As satcomp prints a parse.
        Json = "json",
        /// One phrase a line, to read and to type.
        Text = "text",
        /// Little-endian (source, length) of 32 bits each, with (symbol, 0) for a literal.
        Pairs32 = "pairs32",
        /// The same in 40 bits.
        Pairs40 = "pairs40",
        /// The same in 64 bits.
        Pairs64 = "pairs64",
        /// Typed (distance, length, next symbol), as textbooks have LZ77.
        Triples = "triples",
    }
}

/// A [`Format`] that a parse is read from.
pub type InputFormat = Format;

impl Format {
    /// The formats that can be written.
    pub const WRITABLE: &[Self] = &[Self::Lzrr, Self::Pairs, Self::Json, Self::Text];

    /// The format that the extension names: `.lzrr`, `.pairs`, `.json`, `.txt` or `.text`.
    pub fn from_extension(path: impl AsRef<Path>) -> Option<Self> {
        match path.as_ref().extension()?.to_str()?.to_ascii_lowercase().as_str() {
            "txt" => Some(Self::Text),
            extension => extension.parse().ok().filter(|format| Self::WRITABLE.contains(format)),
        }
    }

    /// Whether the format is unfit for a terminal.
    pub fn is_binary(self) -> bool {
        !matches!(self, Self::Json | Self::Text | Self::Triples)
    }
}

impl Stored {
    /// Reads a whole file in any format that we write.
    pub fn read(file: &[u8]) -> Result<Self> {
        Self::read_from(Format::Auto, file)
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
    /// If the file is malformed, ambiguous or damaged, or a copy is empty or out of range.
    pub fn read_from(format: Format, file: &[u8]) -> Result<Self> {
        read(format, file, None)
    }

    /// Reads the file called `name` as a user asks for it. `symbols` gives the symbol kind where the
    /// file names none, and a file that names another is refused.
    pub fn read_named(
        name: &Path,
        file: &[u8],
        format: Format,
        symbols: Option<SymbolKind>,
    ) -> Result<Self> {
        let format = match format {
            // An empty file has no contents to show its format.
            Format::Auto if file.is_empty() => Format::from_extension(name).unwrap_or(format),
            // One setting may serve several files, of which some are ours.
            _ if !Format::WRITABLE.contains(&format) && native::has_magic(file) => Format::Lzrr,
            _ => format,
        };
        let stored = read(format, file, symbols)?;
        match (stored.symbols(), symbols) {
            (Some(own), Some(given)) if own != given => {
                let error = FormatError::unsuitable(format!("its symbols are {own}, not {given}"));
                Err(error.hint("symbols", [own], "to read them"))
            }
            (None, Some(given)) => stored.with_symbols(given),
            _ => Ok(stored),
        }
    }

    /// Writes the parse in `format`, through a buffer of its own.
    ///
    /// # Errors
    ///
    /// Those of `writer`. Also [`io::ErrorKind::InvalidInput`] if the format is not
    /// [writable](Format::WRITABLE), or is `lzrr` while a literal of no known kind is no byte.
    pub fn write(&self, format: Format, mut writer: impl Write) -> io::Result<()> {
        let mut out = BufWriter::with_capacity(1 << 16, &mut writer as &mut dyn Write);
        let invalid = |error| io::Error::new(io::ErrorKind::InvalidInput, error);
        match format {
            Format::Auto | Format::Lzrr => {
                self.check_literals().map_err(invalid)?;
                native::write(self, &mut out)
            }
            Format::Pairs => pairs::write(self, &mut out),
            Format::Json => json::write(self, &mut out),
            Format::Text => typed::write(self, &mut out),
            _ => Err(invalid(FormatError::unsuitable(format!("{format} can only be read")))),
        }?;
        out.flush()
    }
}

/// Reads a parse. `symbols` only tells what a typed symbol means where that is in doubt.
pub(crate) fn read(format: Format, file: &[u8], symbols: Option<SymbolKind>) -> Result<Stored> {
    match format {
        Format::Auto if file.is_empty() => Err(FormatError::unsuitable("it is empty").hint(
            "from-format",
            [Format::Pairs],
            "if it is the parse of the empty text",
        )),
        Format::Auto if native::has_magic(file) => native::read(file),
        Format::Auto if pairs::has_literal(file) => pairs::read(file),
        Format::Auto if native::has_damaged_magic(file) => native::read(file),
        Format::Auto if codec_of(file).is_some() => {
            Err(FormatError::unsuitable("it is compressed; unpack it first"))
        }
        Format::Lzrr => native::read(file),
        Format::Pairs => pairs::read(file),
        Format::Pairs32 => pairs::read_lz77::<4>(file),
        Format::Pairs40 => pairs::read_lz77::<5>(file),
        Format::Pairs64 => pairs::read_lz77::<8>(file),
        Format::Triples => typed::read_triples(&text_file::to_string(file)?, symbols),
        Format::Auto | Format::Json | Format::Text => {
            let text = text_file::to_string(file).map_err(pairs::hint_at_widths)?;
            json::object_in(&text).map_or_else(|| typed::read(&text, symbols), json::read)
        }
    }
}

/// Reads positions, such as a string attractor's, separated by spaces, commas, semicolons or line
/// breaks. Brackets and `#` comments are skipped. It also reads the JSON that satcomp prints for
/// an attractor, whose `"factors"` are positions.
///
/// ```
/// assert_eq!(lzrr::format::read_positions(b"[0, 4]\n7 # the last")?, [0, 4, 7]);
/// # Ok::<(), lzrr::format::FormatError>(())
/// ```
pub fn read_positions(file: &[u8]) -> Result<Vec<usize>> {
    let text = text_file::to_string(file)?;
    json::object_in(&text).map_or_else(|| typed::read_positions(&text), json::read_positions)
}

/// The text of a FASTA file: each record's sequence in upper case, followed by `\n`.
/// [`Loader`](crate::load::Loader) also reads compressed files, and reports progress.
///
/// ```
/// let text = lzrr::format::read_fasta(&b">a\nACGT\nAC\n>empty\n>b x\nacgtn"[..])?;
/// assert_eq!(text, b"ACGTAC\n\nACGTN\n");
/// # Ok::<(), lzrr::format::FormatError>(())
/// ```
pub fn read_fasta(mut reader: impl Read) -> Result<Vec<u8>> {
    crate::load::sequences::read(&mut reader, &lzrr_core::Control::new())
}
