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
//! A file flows one way, in blocks, so memory goes by the text and not by the file:
//! `Source` → a decoder in `unpack`, if asked for → `Sink` → the `Reader` of its kind.

mod bytes;
mod decimal;
pub(crate) mod fasta;
mod fastq;
mod lines;
mod loaded;
pub(crate) mod look;
mod npy;
mod numbers;
mod reader;
mod sequences;
mod sink;
mod source;
#[cfg(feature = "cli")]
pub(crate) mod typed_word;
mod unpack;
mod words;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use lzrr_core::{Control, Text};

use crate::format::error::{FormatError, Result};
use crate::format::{Stored, SymbolKind};
pub use loaded::Loaded;
use look::Look;
use reader::{Reader, Start};
use sink::Sink;
use source::Source;

/// A smaller file is quicker to read than to map and watch.
pub(crate) const SMALLEST_MAPPED: u64 = 1 << 20;

/// How to read a text. By default a file's bytes are the text, whatever they look like.
///
/// A file that seems meant for other settings gets a [`Control::note`] that names them. What may
/// have lost part of the text gets a [`Control::warn`].
#[derive(Clone, Copy, Debug, Default)]
pub struct Loader {
    symbols: SymbolKind,
    sequences: Sequences,
    decompress: bool,
    column: Option<usize>,
    /// The size from which a file is mapped, if any is.
    pub(crate) smallest_mapped: Option<u64>,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Sequences {
    #[default]
    No,
    Yes,
    /// Also the text that decoding a parse of them gives.
    OrDecoded,
}

impl Loader {
    /// Reads bytes as they are.
    pub fn new() -> Self {
        Self::default()
    }

    /// What a symbol of the file is.
    #[must_use]
    pub fn symbols(self, symbols: SymbolKind) -> Self {
        Self { symbols, ..self }
    }

    /// Reads [`Decimal`](SymbolKind::Decimal) integers from just this column of a table, counting
    /// from 1. The values of an OEIS b-file, or of a CSV file with an index, are column 2.
    #[must_use]
    pub fn column(self, column: usize) -> Self {
        Self { column: Some(column), symbols: SymbolKind::Decimal, ..self }
    }

    /// Reads FASTA or FASTQ, plain or compressed: each sequence in upper case, then `\n`.
    #[must_use]
    pub fn fasta(self, fasta: bool) -> Self {
        Self { sequences: if fasta { Sequences::Yes } else { Sequences::No }, ..self }
    }

    /// Reads what a gzip, xz, zstd or bzip2 file holds. Each needs the feature of its name.
    #[must_use]
    pub fn decompress(self, decompress: bool) -> Self {
        Self { decompress, ..self }
    }

    /// Lets [`load`](Self::load) map a file of plain bytes that has at least `min_bytes`, which then
    /// need not fit in memory. Below about 1 MiB, reading is quicker.
    ///
    /// # Safety
    ///
    /// As [`Text::map_file`], for every file that this loader is given.
    #[must_use]
    #[allow(unsafe_code)]
    pub unsafe fn map_files(self, min_bytes: u64) -> Self {
        Self { smallest_mapped: Some(min_bytes), ..self }
    }

    /// Reads the text of `stored` as that parse says it was read. For a parse of sequences, either
    /// their file or the decoded text will do.
    #[must_use]
    pub fn like(self, stored: &Stored) -> Self {
        let sequences = match self.sequences {
            Sequences::No if stored.is_fasta() => Sequences::OrDecoded,
            asked => asked,
        };
        Self { symbols: stored.symbols().unwrap_or(self.symbols), sequences, ..self }
    }

    /// Reads the file at `path`, which may be a pipe.
    ///
    /// # Errors
    ///
    /// As [`read`](Self::read), or if the file cannot be opened.
    pub fn load(&self, path: impl AsRef<Path>, control: &Control) -> Result<Loaded> {
        self.load_file(File::open(path)?, control)
    }

    /// Reads `input` to its end.
    ///
    /// # Errors
    ///
    /// If the input is malformed or damaged, or the text does not fit in memory. Also
    /// cancellation, and the errors of `input`.
    pub fn read(&self, mut input: impl Read, control: &Control) -> Result<Loaded> {
        self.stream(&mut input, None, control)
    }

    fn load_file(&self, file: File, control: &Control) -> Result<Loaded> {
        let metadata = file.metadata()?;
        if metadata.is_dir() {
            return Err(FormatError::unsuitable("it is a directory; name a file inside it"));
        }
        let is_plain = self.symbols == SymbolKind::U8 && !self.unpacks() && self.column.is_none();
        let may_map = is_plain && self.smallest_mapped.is_some_and(|size| metadata.len() >= size);
        // SAFETY: the caller of `map_files` has made the promise.
        #[allow(unsafe_code)]
        if let Some(text) = may_map.then(|| unsafe { Text::map_file(&file) }).flatten() {
            self.hint(&text, control);
            return Ok(Loaded::new(text.into(), SymbolKind::U8.into()));
        }
        self.stream(&mut &file, metadata.is_file().then_some(&file), control)
    }

    /// `file` is `input`, if that is a regular file.
    fn stream(
        &self,
        input: &mut dyn Read,
        file: Option<&File>,
        control: &Control,
    ) -> Result<Loaded> {
        if self.sequences != Sequences::No && self.symbols != SymbolKind::U8 {
            return Err(FormatError::unsuitable("--fasta reads bytes; leave out --symbols"));
        }
        if self.column.is_some_and(|column| column == 0 || self.symbols != SymbolKind::Decimal) {
            return Err(FormatError::unsuitable(
                "--column counts from 1, and is for --symbols decimal",
            ));
        }
        control.stage("reading")?;
        let open = |start: Start<'_>| self.reader_for(start, control);
        let (mut source, mut sink) = (Source::new(input, file, control), Sink::new(&open, control));
        let mut pour = || {
            if self.unpacks() && unpack::unpack(&mut source, &mut sink)? {
                return Ok(());
            }
            sink.expect(source.size());
            sink.pour(&mut source)?;
            if self.decompress {
                control.warn("it is not gzip, xz, zstd or bzip2, so it is read as it is");
            }
            Ok(())
        };
        pour().map_err(|error| source.take_failure().unwrap_or(error))?;
        sink.finish()
    }

    fn unpacks(&self) -> bool {
        self.decompress || self.sequences != Sequences::No
    }

    /// To add a reader, write its file and give it a line here.
    fn reader_for(&self, start: Start<'_>, control: &Control) -> Result<Box<dyn Reader>> {
        let is_decoded =
            self.sequences == Sequences::OrDecoded && sequences::is_decoded(start.head);
        if self.sequences != Sequences::No && !is_decoded {
            return sequences::open(start);
        }
        self.hint(start.head, control);
        match self.symbols {
            SymbolKind::U8 | SymbolKind::Utf8 => bytes::open(start, self.symbols),
            SymbolKind::U16 | SymbolKind::U32 | SymbolKind::U64 => words::open(start, self.symbols),
            SymbolKind::Npy => npy::open(start),
            SymbolKind::Decimal => decimal::open(start, self.column),
        }
    }

    /// The readers of numbers refuse what is not theirs, so they need no hint.
    fn hint(&self, head: &[u8], control: &Control) {
        if let Some(look) = Look::of(head).filter(|_| !self.symbols.has_signs()) {
            let (name, cure) = (look.name(), look.cure());
            control.note(&format!("hint: it looks like {name}, and is parsed as it is; {cure}"));
        }
    }
}
