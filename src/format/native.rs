//! The `lzrr` format. Version 2 adds the `npy` and `decimal` symbols, and only they use it.

use std::io::{self, Write};

use lzrr_core::{Parse, Phrase, support};

use super::error::{FormatError, Result};
use super::notation::SymbolKind;
use super::pairs;
use super::phrases::copy;
use super::stored::Stored;

const LATEST_VERSION: u8 = 2;
pub(crate) const MAGIC: [u8; 8] = *b"\x89LZRR\r\n\x1a";
/// A kind's code is its place here.
const KINDS: [SymbolKind; 7] = {
    use SymbolKind::*;
    [U8, U16, U32, U64, Utf8, Npy, Decimal]
};
const HAS_CHECKSUM: u16 = 1;
const IS_FASTA: u16 = 2;
const IS_SIGNED: u16 = 4;

/// The oldest version that has `kind`, so that old releases open all that they can.
fn version_for(kind: SymbolKind) -> u8 {
    if kind.has_signs() { 2 } else { 1 }
}

pub(super) fn has_magic(file: &[u8]) -> bool {
    // A literal of `pairs` can spell the magic, but no version byte continues it as a literal does.
    file.starts_with(&MAGIC) && !pairs::has_literal(&file[..file.len().min(16)])
}

/// Whether a file that is not empty starts with the magic, give or take a truncation or some damage.
pub(super) fn has_damaged_magic(file: &[u8]) -> bool {
    let wrong = file.iter().zip(MAGIC).filter(|&(&byte, wanted)| byte != wanted).count();
    match file.len() {
        ..8 => wrong == 0,
        _ => wrong <= 1 || file.starts_with(&MAGIC[..5]),
    }
}

pub(super) fn write(stored: &Stored, out: &mut impl Write) -> io::Result<()> {
    let notation = stored.notation;
    let code = KINDS.iter().take_while(|&&kind| kind != notation.kind).count() as u8;
    let flags = HAS_CHECKSUM * u16::from(stored.checksum.is_some())
        + IS_FASTA * u16::from(stored.is_fasta)
        + IS_SIGNED * u16::from(notation.is_signed);
    let mut block = [
        &MAGIC[..],
        &[version_for(notation.kind), code],
        &flags.to_le_bytes(),
        &stored.checksum.unwrap_or(0).to_le_bytes(),
        &(stored.parse.text_len() as u64).to_le_bytes(),
        &(stored.parse.len() as u64).to_le_bytes(),
    ]
    .concat();
    if notation.kind == SymbolKind::Npy {
        write!(block, "{}", notation.dtype)?;
    }
    let mut hasher = crc32fast::Hasher::new();
    for (start, phrase) in stored.parse.positioned() {
        let numbers = match phrase {
            Phrase::Literal(symbol) if notation.is_signed => {
                [0, zigzag(notation.value(symbol) as u64)]
            }
            Phrase::Literal(symbol) => [0, symbol],
            Phrase::Copy { source, len } => {
                [len as u64, zigzag((source as u64).wrapping_sub(start as u64))]
            }
        };
        numbers.into_iter().for_each(|number| push_varint(&mut block, number));
        if block.len() >= 1 << 16 {
            hasher.update(&block);
            out.write_all(&block)?;
            block.clear();
        }
    }
    hasher.update(&block);
    block.extend(hasher.finalize().to_le_bytes());
    out.write_all(&block)
}

pub(super) fn read(file: &[u8]) -> Result<Stored> {
    let mut cursor = Cursor(file);
    if cursor.take()? != MAGIC {
        return Err(damaged("it does not start with the format's magic bytes"));
    }
    let version = match cursor.take()? {
        [version @ 1..=LATEST_VERSION] => version,
        [0] => return Err(damaged("there is no version 0")),
        [version] => return Err(FormatError::NewerVersion { version }),
    };
    match cursor.0.split_last_chunk() {
        Some((contents, &sum)) if crc32fast::hash(&file[..file.len() - 4]).to_le_bytes() == sum => {
            read_contents(Cursor(contents), version)
        }
        _ => Err(damaged(format!("its contents, in version {version}, do not match its checksum"))),
    }
}

pub(super) fn damaged(cause: impl ToString) -> FormatError {
    FormatError::damaged("lzrr", cause)
}

fn read_contents(mut cursor: Cursor<'_>, version: u8) -> Result<Stored> {
    let [kind] = cursor.take()?;
    let flags = u16::from_le_bytes(cursor.take()?);
    let checksum = u32::from_le_bytes(cursor.take()?);
    let text_len = u64::from_le_bytes(cursor.take()?);
    let count = u64::from_le_bytes(cursor.take()?);
    let Some(&kind) = KINDS.get(usize::from(kind)).filter(|&&it| version_for(it) <= version) else {
        return Err(damaged(format!("version {version} has no symbol type {kind}")));
    };
    if flags & !(HAS_CHECKSUM | IS_FASTA | (IS_SIGNED * u16::from(kind.has_signs()))) != 0 {
        return Err(damaged(format!("its flags {flags:#06x} have unknown bits")));
    }
    let read_dtype = || String::from_utf8_lossy(&cursor.take::<3>()?).parse().map_err(damaged);
    let dtype = (kind == SymbolKind::Npy).then(read_dtype).transpose()?;
    let is_signed = flags & IS_SIGNED != 0;
    let parse = Parse::new(read_phrases(&mut cursor, count, is_signed)?)?;
    if !cursor.0.is_empty() {
        return Err(damaged(format!("{} bytes follow its end", cursor.0.len())));
    }
    if parse.text_len() as u64 != text_len {
        return Err(damaged(format!(
            "it claims a length of {text_len} symbols, and its phrases cover {}",
            parse.text_len()
        )));
    }
    let checksum = (flags & HAS_CHECKSUM != 0).then_some(checksum);
    let stored = Stored::of_numbers(parse, is_signed).with_layout(kind, dtype)?;
    Ok(Stored { checksum, is_fasta: flags & IS_FASTA != 0, ..stored })
}

fn read_phrases(cursor: &mut Cursor<'_>, count: u64, is_signed: bool) -> Result<Vec<Phrase<u64>>> {
    // A phrase takes at least two bytes.
    let count = usize::try_from(count).ok().filter(|&count| count <= cursor.0.len() / 2);
    let count = count.ok_or_else(|| damaged("it ends too soon"))?;
    let mut phrases = support::with_capacity(count, "the phrases")?;
    let mut start = 0u64;
    for _ in 0..count {
        let (len, value) = (cursor.varint()?, cursor.varint()?);
        phrases.push(match len {
            0 if is_signed => Phrase::Literal(unzigzag(value)),
            0 => Phrase::Literal(value),
            _ => copy(start.wrapping_add(unzigzag(value)), len),
        });
        start = start.wrapping_add(len.max(1));
    }
    Ok(phrases)
}

/// What is left to read.
struct Cursor<'a>(&'a [u8]);

impl Cursor<'_> {
    #[inline]
    fn take<const N: usize>(&mut self) -> Result<[u8; N]> {
        let Some((&bytes, rest)) = self.0.split_first_chunk() else {
            return Err(damaged("it ends too soon"));
        };
        self.0 = rest;
        Ok(bytes)
    }

    fn varint(&mut self) -> Result<u64> {
        let mut value = 0;
        for shift in (0..64).step_by(7) {
            let [byte] = self.take()?;
            if shift == 63 && byte > 1 {
                break;
            }
            value |= u64::from(byte & 0x7f) << shift;
            if byte < 0x80 {
                return Ok(value);
            }
        }
        Err(damaged("a number has more than 64 bits"))
    }
}

fn push_varint(bytes: &mut Vec<u8>, mut value: u64) {
    while value >= 0x80 {
        bytes.push(value as u8 | 0x80);
        value >>= 7;
    }
    bytes.push(value as u8);
}

/// Maps the two's-complement 0, −1, 1, −2, … to 0, 1, 2, 3, …
fn zigzag(offset: u64) -> u64 {
    (offset << 1) ^ (offset >> 63).wrapping_neg()
}

fn unzigzag(value: u64) -> u64 {
    (value >> 1) ^ (value & 1).wrapping_neg()
}
