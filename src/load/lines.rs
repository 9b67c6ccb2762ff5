//! A file with a text on each line.

use lzrr_core::{Control, Text, support};

use super::{Loaded, Loader, binary, list};
use crate::format::SymbolKind;
use crate::format::error::Result;

/// The lines of a file, each a text without its line break. Blank lines at the end are not among them.
#[derive(Clone, Debug)]
pub struct Lines {
    file: Text,
    /// Where each line ends.
    ends: Vec<usize>,
    loader: Loader,
}

impl Lines {
    /// The lines of `file`, which end in `\n` alone.
    pub(super) fn new(file: Loaded, loader: Loader) -> Result<Self> {
        let (is_fasta, bytes) = (file.is_fasta(), file.into_bytes());
        // An empty sequence is still a record.
        let content = if is_fasta { &bytes } else { bytes.trim_ascii_end() };
        let mut ends = Vec::new();
        for end in memchr::memchr_iter(b'\n', &bytes).chain([bytes.len()]) {
            if ends.last().map_or(0, |last| last + 1) < content.len() {
                support::push(&mut ends, end, "the lines")?;
            }
        }
        Ok(Self { file: bytes, ends, loader })
    }

    /// The number of lines.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// The text of a line, from 0, or why it is not of the loader's symbols.
    ///
    /// # Panics
    ///
    /// If there is no such line.
    pub fn get(&self, number: usize) -> Result<Loaded> {
        let start = number.checked_sub(1).map_or(0, |previous| self.ends[previous] + 1);
        let mut line = &self.file[start..self.ends[number]];
        let loaded = match self.loader.kind() {
            SymbolKind::Utf8 => binary::code_points(line),
            SymbolKind::Decimal => list::read(&mut line, false, &Control::new()),
            _ => Ok(Loaded::of(line.into())),
        };
        loaded.map_err(|error| self.loader.worded(error.at_line(number + 1)))
    }
}
