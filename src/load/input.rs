//! What the readers need of a `Read`: progress, a look at its start, and its bytes in blocks.

use std::cell::Cell;
use std::io::{self, Cursor, ErrorKind, Read};

use lzrr_core::{Control, support};

use crate::format::error::{FormatError, Result};

/// How much of a file's start is looked at to tell what it is.
pub(super) const HEAD: usize = 1 << 16;
/// Small enough for the cache, and a multiple of every symbol's width.
const BLOCK: u64 = 1 << 16;

/// An input that reports its progress, and fails once the work is cancelled.
pub(super) struct Progress<'a> {
    pub input: &'a mut dyn Read,
    pub done: usize,
    /// 0 if unknown.
    pub size: usize,
    pub control: &'a Control,
    /// Why reading failed. A decompressor would pass the failure off as damage.
    pub failure: &'a Cell<Option<FormatError>>,
}

impl Read for Progress<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let failure = loop {
            if let Err(cancelled) = self.control.progress(self.done, self.size) {
                break cancelled.into();
            }
            match self.input.read(buffer) {
                Ok(len) => {
                    self.done = self.done.saturating_add(len);
                    return Ok(len);
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => break error.into(),
            }
        };
        self.failure.set(Some(failure));
        Err(ErrorKind::Other.into())
    }
}

/// The first [`HEAD`] bytes of `input`, and all of `input` again.
pub(super) fn peek(mut input: impl Read) -> io::Result<(Vec<u8>, impl Read)> {
    let mut head = Vec::new();
    input.by_ref().take(HEAD as u64).read_to_end(&mut head)?;
    // A terminal that has signalled its end once would wait for more.
    let rest = input.take(if head.len() < HEAD { 0 } else { u64::MAX });
    Ok((head.clone(), Cursor::new(head).chain(rest)))
}

/// Hands `visit` the input in blocks, of which only the last may be short.
pub(super) fn for_each_block(
    input: &mut dyn Read,
    mut visit: impl FnMut(&[u8]) -> Result<()>,
) -> Result<()> {
    let mut block = Vec::with_capacity(BLOCK as usize);
    while input.take(BLOCK).read_to_end(&mut block)? > 0 {
        visit(&block)?;
        block.clear();
    }
    Ok(())
}

/// Every byte, of which about `size` are expected. Too many for memory are an error.
pub(super) fn read_all(input: &mut dyn Read, size: usize) -> Result<Vec<u8>> {
    let mut bytes = support::with_capacity(size, "the text")?;
    for_each_block(input, |block| {
        support::reserve(&mut bytes, block.len(), "the text")?;
        bytes.extend_from_slice(block);
        Ok(())
    })?;
    bytes.shrink_to_fit();
    Ok(bytes)
}
