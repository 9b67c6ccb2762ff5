//! The one place where a typed file's bytes become UTF-8 with `\n` ending its lines.

use std::io::{self, BufRead, BufReader, Read};

use encoding_rs_io::DecodeReaderBytesBuilder;
use lzrr_core::support;

use super::error::{FormatError, Result};

const BUFFER: usize = 1 << 16;

/// Decodes UTF-16 that has a byte-order mark, and passes other bytes through. So those of a legacy
/// code page are harmless in a comment, and the grammar refuses them anywhere else.
pub(crate) fn open(input: impl Read) -> impl Read {
    let input = DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(input);
    LineEnds { input, follows_return: false }
}

pub(crate) fn to_string(file: &[u8]) -> Result<String> {
    let mut text = support::with_capacity(file.len(), "the file")?;
    open(file).read_to_end(&mut text)?;
    Ok(String::from_utf8(text).unwrap_or_else(|it| String::from_utf8_lossy(it.as_bytes()).into()))
}

/// Turns CRLF and CR into LF, and refuses a zero, which no typed file has.
struct LineEnds<R> {
    input: R,
    /// Whether the last block ended with CR, so that an LF now ends no line.
    follows_return: bool,
}

impl<R: Read> Read for LineEnds<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.input.read(buffer)?;
        let block = &mut buffer[..len];
        let mut from = usize::from(self.follows_return && block.starts_with(b"\n"));
        self.follows_return = block.ends_with(b"\r");
        let mut to = 0;
        while let Some(offset) = memchr::memchr2(b'\r', 0, &block[from..]) {
            if block[from + offset] == 0 {
                return Err(io::Error::other(FormatError::unsuitable(
                    "it has a zero byte, so it is binary, UTF-32, or UTF-16 with no byte-order \
                     mark; save a typed file as UTF-8",
                )));
            }
            block.copy_within(from..from + offset, to);
            from += offset + 1 + usize::from(block.get(from + offset + 1) == Some(&b'\n'));
            to += offset + 1;
            block[to - 1] = b'\n';
        }
        if from > to {
            block.copy_within(from.., to);
        }
        match len - (from - to) {
            // A result of 0 would mean the end of the file.
            0 if len > 0 => self.read(buffer),
            kept => Ok(kept),
        }
    }
}

/// The lines of a typed file.
pub(crate) struct LineReader<'a> {
    input: BufReader<Box<dyn Read + 'a>>,
    /// That of the last line read, from 1.
    pub number: usize,
    /// Whether only a part of that line has been read.
    pub is_inside_line: bool,
}

impl<'a> LineReader<'a> {
    pub fn new(input: &'a mut dyn Read) -> Self {
        let input = BufReader::with_capacity(BUFFER, Box::new(open(input)) as _);
        Self { input, number: 0, is_inside_line: false }
    }

    /// Appends the next line without its end, if there is one. Unlike `read_until`, it fails with
    /// an error if the line is too long for memory.
    #[inline]
    pub fn append_to(&mut self, buffer: &mut Vec<u8>) -> Result<bool> {
        self.append_part(buffer, usize::MAX)
    }

    /// Like [`Self::append_to`], but stops once `buffer` has `enough` bytes. The next call goes on from there.
    #[inline(always)]
    pub fn append_part(&mut self, buffer: &mut Vec<u8>, enough: usize) -> Result<bool> {
        let (start, continues) = (buffer.len(), self.is_inside_line);
        loop {
            let block = self.input.fill_buf()?;
            let end = memchr::memchr(b'\n', block);
            let len = end.unwrap_or(block.len());
            support::reserve(buffer, len, "the text")?;
            buffer.extend_from_slice(&block[..len]);
            self.input.consume(len + usize::from(end.is_some()));
            self.is_inside_line = end.is_none() && len > 0;
            if !self.is_inside_line || buffer.len() >= enough {
                let has_line = end.is_some() || buffer.len() > start;
                self.number += usize::from(has_line && !continues);
                return Ok(has_line);
            }
        }
    }
}
