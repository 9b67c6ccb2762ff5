//! Compressed files, which may hold several streams. Each codec needs the feature of its name.
#![cfg_attr(not(feature = "decompress"), allow(unused))]

use std::io::{self, BufRead, BufReader, ErrorKind, Read};

use crate::format::error::{FormatError, Result};

/// The codec whose magic number a file starts with.
pub(crate) fn codec_of(head: &[u8]) -> Option<&'static str> {
    match head {
        [0x1f, 0x8b, 8, ..] => Some("gzip"),
        [0xfd, b'7', b'z', b'X', b'Z', 0, ..] => Some("xz"),
        // The second is a frame to skip, as pzstd writes first.
        [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some("zstd"),
        // The magic of a block, or of the end of an empty stream.
        [b'B', b'Z', b'h', b'1'..=b'9', b'1', b'A', b'Y', ..]
        | [b'B', b'Z', b'h', b'1'..=b'9', 0x17, ..] => Some("bzip2"),
        _ => None,
    }
}

/// What `input` holds.
pub(super) fn open<'a>(codec: &'static str, input: impl Read + 'a) -> Result<impl Read + 'a> {
    let input = BufReader::with_capacity(1 << 16, input);
    let decoder: Option<Box<dyn Read + 'a>> = match codec {
        #[cfg(feature = "gzip")]
        "gzip" => Some(Box::new(Streams::new(flate2::bufread::GzDecoder::new(input)))),
        #[cfg(feature = "bzip2")]
        "bzip2" => Some(Box::new(Streams::new(bzip2::bufread::BzDecoder::new(input)))),
        #[cfg(feature = "xz")]
        "xz" => Some(Box::new(lzma_rust2::XzReader::new(input, true))),
        #[cfg(feature = "zstd")]
        "zstd" => Some(Box::new(Streams::new(zstd::Frame::before_first(input)))),
        _ => None,
    };
    let cause = format!("this build cannot read {codec}: turn on the `{codec}` feature");
    Ok(Unpacked { codec, decoder: decoder.ok_or_else(|| FormatError::unsuitable(cause))? })
}

/// Reports the errors of a decoder as damage.
struct Unpacked<'a> {
    codec: &'static str,
    decoder: Box<dyn Read + 'a>,
}

impl Read for Unpacked<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.decoder.read(buffer).map_err(|error| {
            io::Error::other(match error.kind() {
                ErrorKind::OutOfMemory => FormatError::unsuitable(format!(
                    "not enough memory for the {} decoder",
                    self.codec
                )),
                ErrorKind::UnexpectedEof => FormatError::damaged(self.codec, "it ends too soon"),
                _ => FormatError::damaged(self.codec, error),
            })
        })
    }
}

/// The decoder of one stream. The crates' own loops over streams refuse padding, or are missing.
trait Stream: Read + Sized {
    /// Once this has given all its `size` bytes, the decoder of the next stream, if there is one.
    fn next(self, size: u64) -> io::Result<Option<Self>>;
}

struct Streams<S> {
    current: Option<S>,
    /// What the current stream has given.
    size: u64,
}

impl<S> Streams<S> {
    fn new(first: S) -> Self {
        Self { current: Some(first), size: 0 }
    }
}

impl<S: Stream> Read for Streams<S> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(stream) = &mut self.current {
            let len = stream.read(buffer)?;
            self.size += len as u64;
            if len > 0 || buffer.is_empty() {
                return Ok(len);
            }
            let size = std::mem::take(&mut self.size);
            self.current = self.current.take().map_or(Ok(None), |ended| ended.next(size))?;
        }
        Ok(0)
    }
}

/// Whether a stream follows. Tapes pad a file with zeros, and editors with a line break.
fn has_more(input: &mut impl BufRead) -> io::Result<bool> {
    let is_padding = |byte: &u8| matches!(byte, 0 | b'\n' | b'\r');
    if input.fill_buf()?.first().is_some_and(|byte| !is_padding(byte)) {
        return Ok(true);
    }
    match input.bytes().find(|byte| !byte.as_ref().is_ok_and(is_padding)) {
        Some(_) => Err(io::Error::other("other bytes follow a stream")),
        None => Ok(false),
    }
}

#[cfg(feature = "gzip")]
impl<R: BufRead> Stream for flate2::bufread::GzDecoder<R> {
    fn next(mut self, size: u64) -> io::Result<Option<Self>> {
        if has_more(self.get_mut())? {
            return Ok(Some(Self::new(self.into_inner())));
        }
        // A cut between two of bgzip's blocks leaves valid gzip, so bgzip ends with an empty one.
        let extra = self.header().and_then(|header| header.extra());
        if size > 0 && extra.is_some_and(|fields| fields.starts_with(b"BC\x02\0")) {
            return Err(io::Error::other("bgzip's end-of-file block is missing"));
        }
        Ok(None)
    }
}

#[cfg(feature = "bzip2")]
impl<R: BufRead> Stream for bzip2::bufread::BzDecoder<R> {
    fn next(mut self, _: u64) -> io::Result<Option<Self>> {
        Ok(has_more(self.get_mut())?.then(|| Self::new(self.into_inner())))
    }
}

/// The crate decodes one frame, and leaves its checks to the caller.
#[cfg(feature = "zstd")]
mod zstd {
    use std::io::{self, BufRead, ErrorKind, Read};

    use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError::SkipFrame};
    use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

    /// That of `zstd --long=31`, the most that the tool can write.
    const LARGEST_WINDOW: u64 = 1 << 31;

    pub struct Frame<R> {
        input: R,
        decoder: FrameDecoder,
    }

    impl<R> Frame<R> {
        /// A frame that holds nothing, whose next is the first of `input`.
        pub fn before_first(input: R) -> Self {
            let mut decoder = FrameDecoder::new();
            decoder.set_max_window_size(LARGEST_WINDOW);
            Self { input, decoder }
        }
    }

    impl<R: Read> Read for Frame<R> {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            while self.decoder.can_collect() == 0 && !self.decoder.is_finished() {
                let one_block = BlockDecodingStrategy::UptoBlocks(1);
                self.decoder.decode_blocks(&mut self.input, one_block).map_err(explain)?;
            }
            self.decoder.read(buffer)
        }
    }

    impl<R: BufRead> super::Stream for Frame<R> {
        fn next(mut self, size: u64) -> io::Result<Option<Self>> {
            let checksum = self.decoder.get_checksum_from_data();
            if checksum.is_some() && checksum != self.decoder.get_calculated_checksum() {
                return Err(io::Error::other("a frame does not match its checksum"));
            }
            // A frame that states no size has 0 here.
            if ![0, size].contains(&self.decoder.content_size()) {
                return Err(io::Error::other("a frame is not of the size that it states"));
            }
            if self.input.fill_buf()?.is_empty() {
                return Ok(None);
            }
            // A decoder that is used again takes the memory of its whole window at once.
            let mut next = Self::before_first(self.input);
            match next.decoder.init(&mut next.input) {
                Err(FrameDecoderError::ReadFrameHeaderError(SkipFrame { length, .. })) => {
                    let mut skipped = (&mut next.input).take(length.into());
                    if io::copy(&mut skipped, &mut io::sink())? < length.into() {
                        return Err(ErrorKind::UnexpectedEof.into());
                    }
                }
                begun => begun.map_err(explain)?,
            }
            Ok(Some(next))
        }
    }

    fn explain(error: FrameDecoderError) -> io::Error {
        if format!("{error:?}").contains("Dict") {
            return io::Error::other("it needs a dictionary, which only `zstd -dc` can be given");
        }
        io::Error::other(error)
    }
}
