//! zstd, of one frame or many. The crate decodes one frame and leaves its checks to us.

use std::error::Error;
use std::io::{self, ErrorKind, Read};
use std::iter::successors;

use lzrr_core::support;
use ruzstd::decoding::errors::{DecodeBufferError, FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, StreamingDecoder};

use crate::format::error::{FormatError, Result};
use crate::load::sink::Sink;
use crate::load::source::Source;

/// That of `zstd --long=31`, the most that the tool can write.
const LARGEST_WINDOW: u64 = 1 << 31;
/// The magic and every optional field.
const LONGEST_HEADER: usize = 18;
/// The largest block. A step decodes at least this much, and less than twice as much.
const STEP: u64 = 128 << 10;

pub(super) fn decode(source: &mut Source<'_>, sink: &mut Sink<'_>) -> Result<()> {
    while !source.peek(1)?.is_empty() {
        match decode_frame(source, sink) {
            Err(FormatError::Io(error)) if is_cut(&error) => {
                return Err(io::Error::from(ErrorKind::UnexpectedEof).into());
            }
            result => result?,
        }
    }
    Ok(())
}

fn decode_frame(source: &mut Source<'_>, sink: &mut Sink<'_>) -> Result<()> {
    let header = source.peek(LONGEST_HEADER)?;
    // Each of these bits of the descriptor means that the frame states its size.
    let states_size = header.get(4).is_some_and(|descriptor| descriptor & 0xe0 != 0);
    let has_reserved_bit = header.get(4).is_some_and(|descriptor| descriptor & 0x08 != 0);
    let window = window_size(header);
    let mut frame = match StreamingDecoder::new_with_max_window_size(&mut *source, LARGEST_WINDOW) {
        Ok(_) if has_reserved_bit => {
            return Err(damaged("a frame's header has a reserved bit set"));
        }
        Ok(frame) => frame.into_frame_decoder(),
        Err(error) => return skip_or_explain(error, source),
    };
    sink.expect(frame.content_size());
    let (mut size, mut steps) = (0, 0u64);
    while !frame.is_finished() {
        steps += 1;
        if steps.is_power_of_two() && steps * STEP <= window {
            // The decoder grows its window by doubling, and panics if it cannot. Before the next
            // check it may reach four times this size, while it still holds the old half.
            support::ensure_memory(window.min(4 * steps * STEP) * 3 / 2, "the zstd window")?;
        }
        let strategy = BlockDecodingStrategy::UptoBytes(STEP as usize);
        frame.decode_blocks(&mut *source, strategy).map_err(explain)?;
        size += sink.pour(&mut frame)?;
    }
    if states_size && size != frame.content_size() {
        return Err(damaged("a frame is not of the size that it states"));
    }
    match frame.get_checksum_from_data() {
        stated @ Some(_) if stated != frame.get_calculated_checksum() => {
            Err(damaged("a frame does not match its checksum"))
        }
        _ => Ok(()),
    }
}

/// The decoder tells the window's size only by refusing it.
fn window_size(header: &[u8]) -> u64 {
    match StreamingDecoder::new_with_max_window_size(header, 0) {
        Err(FrameDecoderError::WindowSizeTooBig { requested, .. }) => requested,
        _ => 0,
    }
}

/// A frame need not name its dictionary: that of `--patch-from` just copies from before its start.
fn explain(error: FrameDecoderError) -> FormatError {
    let mut causes = successors(Some(&error as &dyn Error), |&cause| cause.source());
    match causes.find_map(|cause| cause.downcast_ref()) {
        Some(DecodeBufferError::NotEnoughBytesInDictionary { .. }) => FormatError::unsuitable(
            "the zstd data copies from before its start, so unless it is corrupt it needs a \
             dictionary; unpack it with `zstd -dc` and --patch-from=OLD or -D DICTIONARY",
        ),
        _ => io::Error::other(error).into(),
    }
}

/// Deals with a frame that could not be begun.
fn skip_or_explain(error: FrameDecoderError, source: &mut Source<'_>) -> Result<()> {
    use FrameDecoderError::{DictNotProvided, ReadFrameHeaderError as Header};
    match error {
        Header(ReadFrameHeaderError::SkipFrame { length, .. }) => {
            let skipped = io::copy(&mut source.take(length.into()), &mut io::sink())?;
            if skipped < length.into() {
                Err(io::Error::from(ErrorKind::UnexpectedEof).into())
            } else {
                Ok(())
            }
        }
        Header(ReadFrameHeaderError::BadMagicNumber(_)) => {
            Err(damaged("other bytes follow a frame"))
        }
        DictNotProvided { .. } => Err(FormatError::unsuitable(
            "the zstd data needs a dictionary; unpack it with `zstd -D DICTIONARY -dc`",
        )),
        _ => Err(io::Error::other(error).into()),
    }
}

fn is_cut(error: &io::Error) -> bool {
    let first = error.get_ref().map(|inner| inner as &dyn Error);
    let mut causes =
        successors(first, |&cause| cause.source()).filter_map(|it| it.downcast_ref::<io::Error>());
    causes.any(|cause| cause.kind() == ErrorKind::UnexpectedEof)
}

fn damaged(cause: &str) -> FormatError {
    io::Error::other(cause).into()
}
