//! Random access to a parse's text, and the heights that bound its cost.

mod heights;
mod reader;
mod roots;

pub use heights::Heights;
pub use reader::Reader;

use crate::{Parse, Result, Symbol};

impl<S: Symbol> Parse<S> {
    /// The greatest and the mean height of the text's positions.
    ///
    /// A phrase of one symbol has height 0. A position in a longer copy is one higher than the
    /// first position outside that phrase on its chain, so a run costs 1 however long it is.
    ///
    /// It takes linear time and a word a symbol. A low parse of few phrases is measured on
    /// intervals instead, whatever the length of its text.
    ///
    /// ```
    /// use lzrr_core::Parse;
    /// use lzrr_core::Phrase::{Copy, Literal};
    ///
    /// // Heights 0 1 1 2 2.
    /// let parse = Parse::new(vec![Literal(b'a'), Copy { source: 0, len: 2 }, Copy { source: 1, len: 2 }])?;
    /// let heights = parse.heights()?;
    /// assert_eq!((heights.max, heights.mean), (2, 1.2));
    /// # Ok::<(), lzrr_core::Error>(())
    /// ```
    ///
    /// # Errors
    ///
    /// If the parse has a cycle, or memory runs out.
    pub fn heights(&self) -> Result<Heights> {
        heights::measure(self)
    }

    /// The `len` symbols from `start`, without decoding the rest.
    ///
    /// Each call passes over the phrases once. For many, use [`Reader::extract`].
    ///
    /// ```
    /// use lzrr_core::Parse;
    /// use lzrr_core::Phrase::{Copy, Literal};
    ///
    /// let parse = Parse::new(vec![Literal(b'a'), Literal(b'b'), Copy { source: 0, len: 1 << 30 }])?;
    /// assert_eq!(parse.extract(1_000_001, 4)?, b"baba");
    /// # Ok::<(), lzrr_core::Error>(())
    /// ```
    pub fn extract(&self, start: usize, len: usize) -> Result<Vec<S>> {
        self.reader()?.extract(start, len)
    }

    /// Prepares for many reads, in time and memory proportional to the number of phrases.
    pub fn reader(&self) -> Result<Reader<'_, S>> {
        Reader::new(self)
    }
}
