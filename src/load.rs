//! From a file to a text: bytes, integers, characters or sequences, plain or compressed.
//! `docs/reference/inputs.md` specifies each.
//!
//! ```
//! use lzrr::{Control, load::Loader};
//!
//! let file = b"@read\nacgt\n+\nIIII\n";
//! let loaded = Loader::new().fasta(true).read(&file[..], &Control::new())?;
//! assert_eq!(loaded.text().as_bytes().unwrap()[..], *b"ACGT\n");
//! # Ok::<(), lzrr::format::FormatError>(())
//! ```
//!
//! Each reader pulls from a `Read`, through a decompressor if one is asked for. So memory goes by the
//! text and not by the file.

mod binary;
mod hints;
mod input;
mod integers;
mod lines;
mod list;
mod loaded;
mod npy;
pub(crate) mod sequences;
mod table;
pub(crate) mod unpack;

use std::cell::Cell;
use std::fmt;
use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::Path;

#[cfg(feature = "cli")]
use clap::builder::{ArgPredicate::IsPresent, PossibleValuesParser, TypedValueParser};
use lzrr_core::{Control, Error, Text, support};

use crate::format::dtype::Dtype;
use crate::format::error::{FormatError, Result};
use crate::format::{Setting, Stored, SymbolKind, text_file};
use input::{Progress, peek, read_all};
pub use lines::Lines;
pub use loaded::Loaded;

/// A text is read into memory if this many copies of it fit, which leaves room for its index.
const ROOM_PER_BYTE: u64 = 4;

/// How to read a text. By default a file's bytes are the text, whatever they look like.
///
/// A file that seems meant for other settings gets a [`Control::note`] that names them. One that is
/// damaged or ambiguous is refused.
#[derive(Clone, Copy, Debug, Default)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[cfg_attr(feature = "cli", command(next_help_heading = "Reading the text", about = None, long_about = None))]
pub struct Loader {
    /// Bytes, little-endian integers, UTF-8 code points, a NumPy vector, or typed integers [default: u8]
    #[cfg_attr(feature = "cli", arg(long, value_name = "TYPE", value_parser = symbol_kind()))]
    #[cfg_attr(feature = "cli", arg(default_value_if("column", IsPresent, "decimal")))]
    pub(crate) symbols: Option<SymbolKind>,
    /// Read the integers in just this column of a table, from 1; an OEIS b-file's values are column 2
    #[cfg_attr(feature = "cli", arg(long, value_name = "N"))]
    column: Option<usize>,
    /// Read FASTA or FASTQ, plain or compressed: each sequence in upper case, then a newline
    #[cfg_attr(feature = "cli", arg(long, visible_alias = "fastq", overrides_with = "fasta"))]
    pub(crate) fasta: bool,
    /// Read what a gzip, xz, zstd or bzip2 file holds
    #[cfg_attr(feature = "cli", arg(long))]
    pub(crate) decompress: bool,
    #[cfg_attr(feature = "cli", arg(skip))]
    mapping: Mapping,
    #[cfg_attr(feature = "cli", arg(skip))]
    purpose: Purpose,
    #[cfg_attr(feature = "cli", arg(skip))]
    wording: Option<fn(&Setting) -> String>,
    /// Whether the path `-` is standard input, as on the command line.
    #[cfg_attr(feature = "cli", arg(skip = true))]
    takes_stdin: bool,
}

/// When a file of plain bytes is mapped into memory.
#[derive(Clone, Copy, Debug, Default)]
enum Mapping {
    /// A private copy of it, if it does not fit.
    #[default]
    IfLarge,
    Always,
    Never,
    /// The file itself, from this size on.
    InPlaceFrom(u64),
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Purpose {
    #[default]
    Text,
    /// The text of a stored parse, which may be the file that decoding it gave.
    TextOfParse,
    /// Bytes for [`Lines`] to cut up.
    Lines,
}

impl Loader {
    /// Reads bytes as they are.
    pub fn new() -> Self {
        Self::default()
    }

    /// What a symbol of the file is.
    #[must_use]
    pub fn symbols(self, symbols: SymbolKind) -> Self {
        Self { symbols: Some(symbols), ..self }
    }

    /// Reads [`Decimal`](SymbolKind::Decimal) integers from just this column of a table, counting
    /// from 1. The values of an OEIS b-file, or of a CSV file with an index, are column 2.
    #[must_use]
    pub fn column(self, column: usize) -> Self {
        Self { column: Some(column), ..self }
    }

    /// Reads FASTA or FASTQ, plain or compressed: each sequence in upper case, then `\n`.
    #[must_use]
    pub fn fasta(self, fasta: bool) -> Self {
        Self { fasta, ..self }
    }

    /// Reads what a gzip, xz, zstd or bzip2 file holds. Each needs the feature of its name.
    #[must_use]
    pub fn decompress(self, decompress: bool) -> Self {
        Self { decompress, ..self }
    }

    /// Whether to [map a private copy](Text::map_copy) of a file of plain bytes. By default that is
    /// done only if the file is over a quarter of the free memory.
    #[must_use]
    pub fn mmap(self, mmap: bool) -> Self {
        Self { mapping: if mmap { Mapping::Always } else { Mapping::Never }, ..self }
    }

    /// Maps a file of plain bytes that has at least `min_bytes` in place, with no copy.
    ///
    /// # Safety
    ///
    /// As [`Text::map_file`], for every file that this loader is given.
    #[must_use]
    #[allow(unsafe_code)]
    pub unsafe fn map_files(self, min_bytes: u64) -> Self {
        Self { mapping: Mapping::InPlaceFrom(min_bytes), ..self }
    }

    /// Spells the settings that notes and errors suggest with `wording`, and not as flags.
    #[must_use]
    pub fn wording(self, wording: fn(&Setting) -> String) -> Self {
        Self { wording: Some(wording), ..self }
    }

    /// Reads the text of `stored` as that parse says it was read. For a parse of sequences, either
    /// their file or the decoded text will do.
    #[must_use]
    pub fn like(self, stored: &Stored) -> Self {
        let (symbols, fasta) = (stored.symbols().or(self.symbols), self.fasta || stored.is_fasta());
        Self { symbols, fasta, purpose: Purpose::TextOfParse, ..self }
    }

    /// The type of the symbols that it reads.
    pub fn kind(&self) -> SymbolKind {
        self.symbols.or(self.column.map(|_| SymbolKind::Decimal)).unwrap_or_default()
    }

    /// Whether it takes a file's bytes as they are.
    pub fn is_plain(&self) -> bool {
        self.kind() == SymbolKind::U8 && !self.unpacks()
    }

    /// Whether it reads what a compressed file holds.
    pub fn unpacks(&self) -> bool {
        self.decompress || self.fasta
    }

    /// Fails with [`Error::WrongCall`] if the settings contradict each other.
    pub fn check(&self) -> lzrr_core::Result<()> {
        let [symbols, column, fasta] = ["symbols", "column", "fasta"].map(|name| self.spell(name));
        Err(Error::wrong_call(match (self.column, self.kind()) {
            (Some(_), _) if self.fasta => format!("{fasta} reads sequences; leave out {column}"),
            (Some(0), _) => format!("{column} counts from 1"),
            (Some(_), kind) if kind != SymbolKind::Decimal => {
                format!("{column} is for {symbols} decimal")
            }
            (_, kind) if self.fasta && kind != SymbolKind::U8 => {
                format!("{fasta} reads bytes; leave out {symbols}")
            }
            _ => return Ok(()),
        }))
    }

    /// Reads the file at `path`, which may be a pipe.
    ///
    /// # Errors
    ///
    /// If the file cannot be read, is malformed, ambiguous or damaged, or does not fit in memory.
    pub fn load(&self, path: impl AsRef<Path>, control: &Control) -> Result<Loaded> {
        let path = path.as_ref();
        let Some(mut file) = open(path, self.takes_stdin, control)? else {
            return self.stream(&mut io::stdin(), 0, control);
        };
        let metadata = file.metadata()?;
        let size = metadata.len();
        let may_map = self.is_plain() && self.purpose != Purpose::Lines && size > 0;
        let fits = |copies| support::ensure_memory(size.saturating_mul(copies), "the text").is_ok();
        let mapped = match self.mapping {
            _ if !may_map || !metadata.is_file() => None,
            Mapping::IfLarge if fits(ROOM_PER_BYTE) => None,
            Mapping::IfLarge => match Text::map_copy(path, control) {
                // No disk has room for the copy, but memory may have.
                Err(_) if control.check().is_ok() && fits(1) => None,
                mapped => Some(mapped?),
            },
            Mapping::Always => Some(Text::map_copy(path, control)?),
            // SAFETY: the caller of `map_files` has made the promise.
            #[allow(unsafe_code)]
            Mapping::InPlaceFrom(least) if size >= least => unsafe { Text::map_file(&file) },
            Mapping::InPlaceFrom(_) | Mapping::Never => None,
        };
        let Some(text) = mapped else { return self.stream(&mut file, size, control) };
        self.check()?;
        self.hint(&text[..text.len().min(input::HEAD)], control);
        Ok(Loaded::of(text.into()))
    }

    /// Reads `input` to its end, as [`load`](Self::load) reads a file.
    pub fn read(&self, mut input: impl Read, control: &Control) -> Result<Loaded> {
        control.stage("reading")?;
        self.stream(&mut input, 0, control)
    }

    /// Reads a file that has a text on each line. With [`fasta`](Self::fasta), each record is one.
    pub fn load_lines(&self, path: impl AsRef<Path>, control: &Control) -> Result<Lines> {
        let is_typed = self.kind().is_textual() || self.kind() == SymbolKind::Decimal;
        if self.column.is_some() || !is_typed {
            let cause = "lines can only be read as u8, utf8 or decimal symbols, and with no column";
            return Err(Error::wrong_call(cause).into());
        }
        let file = Self { purpose: Purpose::Lines, ..*self }.load(path, control)?;
        Lines::new(file, *self)
    }

    /// Every byte of a file that is no text, such as a parse. `-` is standard input.
    pub(crate) fn load_bytes(path: &Path, control: &Control) -> Result<Vec<u8>> {
        match open(path, true, control)? {
            Some(file) => read_all(&mut &file, file.metadata()?.len() as usize),
            None => read_all(&mut io::stdin(), 0),
        }
    }

    /// `size` is the input's, or 0 if that is unknown.
    fn stream(&self, input: &mut dyn Read, size: u64, control: &Control) -> Result<Loaded> {
        self.check()?;
        let (size, failure) = (size.try_into().unwrap_or(usize::MAX), Cell::new(None));
        let mut input = Progress { input, done: 0, size, control, failure: &failure };
        let mut read = || {
            let (head, mut input) = peek(&mut input)?;
            match unpack::codec_of(&head).filter(|_| self.unpacks()) {
                Some(codec) => {
                    let (head, mut content) = peek(unpack::open(codec, input)?)?;
                    self.read_symbols(&head, &mut content, 0, control)
                }
                None if self.decompress && !self.fasta => Err(FormatError::unsuitable(
                    "it is not gzip, xz, zstd or bzip2; unpack any other format first, and read a \
                     plain file without decompressing it",
                )),
                None => self.read_symbols(&head, &mut input, size, control),
            }
        };
        read().map_err(|error| self.worded(failure.take().unwrap_or(error)))
    }

    /// `input` starts with `head`. To add a reader, write its file and give it a line here.
    fn read_symbols(
        &self,
        head: &[u8],
        input: &mut dyn Read,
        size: usize,
        control: &Control,
    ) -> Result<Loaded> {
        let is_decoded = self.purpose == Purpose::TextOfParse;
        if self.fasta && !(is_decoded && sequences::is_decoded(head)) {
            let mut loaded = Loaded::of(Text::from(sequences::read(input, control)?).into());
            loaded.is_fasta = true;
            return Ok(loaded);
        }
        match self.kind() {
            kind @ (SymbolKind::Npy | SymbolKind::Decimal) => hints::refuse_other_than(kind, head)?,
            _ => self.hint(head, control),
        }
        match (self.kind(), self.column) {
            _ if self.purpose == Purpose::Lines => {
                Ok(Loaded::of(Text::from(read_all(&mut text_file::open(input), size)?).into()))
            }
            (SymbolKind::U8, _) => Ok(Loaded::of(Text::from(read_all(input, size)?).into())),
            (SymbolKind::Utf8, _) => binary::code_points(&read_all(input, size)?),
            (SymbolKind::Npy, _) => npy::read(head, input, size),
            (SymbolKind::Decimal, None) => list::read(input, is_decoded, control),
            (SymbolKind::Decimal, Some(column)) => table::read(input, column, control),
            (kind, _) => binary::integers(input, size, Dtype::unsigned(kind.width()), kind.into()),
        }
    }

    /// Says so if a file that is taken as it is seems meant for another setting.
    fn hint(&self, head: &[u8], control: &Control) {
        let is_one_text = self.purpose != Purpose::Lines;
        if let Some(hint) = hints::for_raw_text(head, is_one_text && self.kind().is_textual()) {
            control.note(&format!("hint: {}", self.worded(hint)));
        }
    }

    fn worded(&self, error: FormatError) -> FormatError {
        error.worded(self.wording.unwrap_or(Setting::flag))
    }

    /// A setting's name alone, as the front end spells it.
    pub(crate) fn spell(&self, name: &'static str) -> String {
        let spelt = self.wording.unwrap_or(Setting::flag)(&Setting { name, values: Vec::new() });
        spelt.split('=').next().unwrap_or_default().to_owned()
    }
}

/// The file at `path`, or `None` for standard input.
fn open(path: &Path, takes_stdin: bool, control: &Control) -> Result<Option<File>> {
    let is_stdin = takes_stdin && path.as_os_str() == "-";
    if is_stdin && io::stdin().is_terminal() {
        // With no stage there is no progress bar to get in the way.
        control.note("reading from the terminal; end with Ctrl-D");
    } else if !is_stdin && path.is_dir() {
        return Err(FormatError::unsuitable("it is a directory; name a file inside it"));
    } else {
        control.stage("reading")?;
    }
    Ok((!is_stdin).then(|| File::open(path)).transpose()?)
}

/// The settings that decide what the text is, as flags.
impl fmt::Display for Loader {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let column = self.column.map_or(String::new(), |column| format!(" --column {column}"));
        let fasta = if self.fasta { " --fasta" } else { "" };
        let decompress = if self.decompress { " --decompress" } else { "" };
        write!(f, "--symbols {}{column}{fasta}{decompress}", self.kind())
    }
}

/// Reads `--symbols`.
#[cfg(feature = "cli")]
pub(crate) fn symbol_kind() -> impl TypedValueParser<Value = SymbolKind> {
    PossibleValuesParser::new(SymbolKind::ALL.iter().map(|kind| kind.name()))
        .try_map(|name| name.to_lowercase().parse())
}
