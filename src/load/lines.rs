//! The lines of a typed file that comes in blocks, in any encoding and with any line ends.

use crate::format::error::Result;
use crate::format::unicode;

/// A line may be as long as a chromosome, so one longer than this is handed over in pieces.
const LONGEST_WHOLE: usize = 1 << 16;
const BYTE_ORDER_MARK: &[u8] = "\u{feff}".as_bytes();
/// What DOS ends a file with.
pub(super) const END_MARK: u8 = 0x1a;

/// A line or a part of a long one, in UTF-8, without its end or a byte-order mark before it.
#[derive(Clone, Copy)]
pub(super) struct Piece<'a> {
    pub bytes: &'a [u8],
    /// Counts from 1.
    pub line: usize,
    pub starts_line: bool,
}

pub(super) trait LineReader {
    fn take(&mut self, piece: Piece<'_>) -> Result<()>;
}

/// Cuts blocks into pieces for a [`LineReader`].
pub(super) struct Lines<R> {
    reader: R,
    wide_encoding: Option<(usize, bool)>,
    /// What the reader has not had of the current line.
    pending: Vec<u8>,
    line: usize,
    starts_line: bool,
    /// Whether the last block ended with `\r`, so that a `\n` now ends no line.
    follows_return: bool,
}

impl<R: LineReader> Lines<R> {
    /// For a file that starts with `head`.
    pub fn new(reader: R, head: &[u8]) -> Self {
        let (wide_encoding, pending) = (unicode::wide_encoding(head), Vec::new());
        Self { reader, wide_encoding, pending, line: 1, starts_line: true, follows_return: false }
    }

    /// Takes the next block. The size of each but the last must be a multiple of 4.
    pub fn feed(&mut self, block: &[u8]) -> Result<()> {
        match self.wide_encoding {
            Some((width, is_big_endian)) => {
                self.split(unicode::decode_wide(block, width, is_big_endian).as_bytes())
            }
            None => self.split(block),
        }
    }

    /// Hands over the last line, and gives the reader back.
    pub fn finish(mut self) -> Result<R> {
        while self.pending.pop_if(|last| *last == END_MARK).is_some() {}
        self.hand_over_pending(self.pending.len())?;
        Ok(self.reader)
    }

    fn split(&mut self, block: &[u8]) -> Result<()> {
        let mut start = 0;
        for end in memchr::memchr2_iter(b'\n', b'\r', block) {
            let follows_return =
                if end == 0 { self.follows_return } else { block[end - 1] == b'\r' };
            if !(follows_return && block[end] == b'\n') {
                self.end_line(&block[start..end])?;
            }
            start = end + 1;
        }
        self.follows_return = block.last() == Some(&b'\r');
        self.pending.extend_from_slice(&block[start..]);
        if self.pending.len() > LONGEST_WHOLE {
            self.hand_over_pending(place_to_cut(&self.pending))?;
        }
        Ok(())
    }

    fn end_line(&mut self, rest: &[u8]) -> Result<()> {
        if self.pending.is_empty() {
            self.reader.take(Piece::new(rest, self.line, self.starts_line))?;
        } else {
            self.pending.extend_from_slice(rest);
            self.hand_over_pending(self.pending.len())?;
        }
        (self.line, self.starts_line) = (self.line + 1, true);
        Ok(())
    }

    fn hand_over_pending(&mut self, len: usize) -> Result<()> {
        self.reader.take(Piece::new(&self.pending[..len], self.line, self.starts_line))?;
        self.pending.drain(..len);
        self.starts_line = false;
        Ok(())
    }
}

impl<'a> Piece<'a> {
    fn new(bytes: &'a [u8], line: usize, starts_line: bool) -> Self {
        // Files joined with `cat` have a mark at the start of each.
        let unmarked = bytes.strip_prefix(BYTE_ORDER_MARK).filter(|_| starts_line);
        Self { bytes: unmarked.unwrap_or(bytes), line, starts_line }
    }

    /// From the first byte that is neither blank nor a mark left where two files were joined.
    pub fn content(self) -> &'a [u8] {
        let mut rest = self.bytes;
        loop {
            rest = match rest {
                [0xef, 0xbb, 0xbf, rest @ ..] => rest,
                [first, rest @ ..] if is_blank(*first) || *first == END_MARK => rest,
                _ => return rest,
            };
        }
    }
}

/// White space within a line.
pub(super) fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | 0x0b | 0x0c)
}

/// Near the end of a long line, and inside neither a number nor a character.
fn place_to_cut(line: &[u8]) -> usize {
    let may_start_piece = |&byte: &u8| is_blank(byte) || matches!(byte, b',' | b';' | 0xc0..);
    line.len() - 1 - line.iter().rev().take(1024).position(may_start_piece).unwrap_or(0)
}
