//! Binary (source, length) pairs with (symbol, 0) for a literal, as LZ77 factorisers write them.
//!
//! Such a file does not state the width of its numbers. Read at a wrong width, they are shifted or
//! split, so that sources leave the text, lengths are vast or every phrase is a literal.

use std::collections::HashSet;

use lzrr_core::{Error, Parse, Phrase, support};

use super::error::{FormatError, Result, WIDTH_CURE};
use super::stored::{Stored, copy};

/// The bytes of a number.
const WIDTHS: [usize; 3] = [4, 5, 8];
/// From this length a text may be a misreading, which a refusal for its size would not explain.
const SUSPECT_LEN: usize = 1 << 20;

fn records(file: &[u8], width: usize) -> impl Iterator<Item = (u64, u64)> {
    let number = |bytes: &[u8]| bytes.iter().rfold(0, |high, &low| high << 8 | u64::from(low));
    file.chunks_exact(2 * width).map(move |pair| (number(&pair[..width]), number(&pair[width..])))
}

/// Reads numbers of `width` bytes.
pub(super) fn read(file: &[u8], width: usize) -> Result<Stored> {
    let wrong = |cause: &dyn std::fmt::Display| {
        let name = format!("pairs{}", 8 * width);
        FormatError::unsuitable(format!("as {name}, {cause}; check --from-format"))
    };
    if !file.len().is_multiple_of(2 * width) {
        let (size, record) = (file.len(), 2 * width);
        return Err(wrong(&format!("it is truncated: {size} bytes are no multiple of {record}")));
    }
    let mut phrases = support::with_capacity(file.len() / (2 * width), "the phrases")?;
    phrases.extend(records(file, width).map(|record| match record {
        (symbol, 0) => Phrase::Literal(symbol),
        (source, len) => copy(source, len),
    }));
    if !phrases.is_empty() && phrases.iter().all(|phrase| phrase.source().is_some()) {
        return Err(wrong(&"it has no literal"));
    }
    let parse = Parse::new(phrases).map_err(|error| wrong(&error))?;
    let has_no_copy = parse.len() >= 32 && parse.text_len() == parse.len();
    if (has_no_copy || parse.text_len() >= SUSPECT_LEN)
        && !Shape::of(file, width).is_likely(file)
        && let Some(other) = best_width(file, |it| it.reach > 0 && it.is_likely(file))
    {
        return Err(wrong(&format!("it is no likely parse, and as pairs{} it is", 8 * other)));
    }
    Ok(Stored::of_bits(parse))
}

/// Reads a file at the width that suits it, or else explains what `read_marked` makes of it as the
/// `pairs` format, in which it has no literal.
pub(super) fn read_any(
    file: &[u8],
    text_len: Option<usize>,
    read_marked: impl FnOnce() -> Result<Stored>,
) -> Result<Stored> {
    let has_len =
        |it: &Shape| it.is_parse() && text_len.map(|len| len as u128) == Some(it.text_len);
    // A damaged file of 64 bits would pass for one of 32.
    let may_be_wider = |width| {
        width == 4 && file.len().is_multiple_of(16) && {
            Shape::of(file, 4).reach == 0 && Shape::of(file, 8).largest_literal.is_some()
        }
    };
    let likely = || best_width(file, |it| it.is_likely(file)).filter(|&width| !may_be_wider(width));
    if let Some(width) = best_width(file, has_len).or_else(likely) {
        return read(file, width);
    }
    let damage = match read_marked() {
        // Its cycle is the best message.
        Ok(stored) if stored.parse.text_len() < SUSPECT_LEN => return Ok(stored),
        Err(error @ FormatError::Truncated { .. }) => return Err(error),
        Ok(_) | Err(FormatError::Parse(Error::ZeroLength { .. })) => String::new(),
        Err(error) => format!(" (at 64 bits, {error})"),
    };
    Err(FormatError::unsuitable(format!(
        "the width of its numbers cannot be told, or it is damaged{damage}; {WIDTH_CURE}"
    )))
}

/// The one width whose reading `fits` and is most like LZ77, if there is just one.
fn best_width(file: &[u8], fits: impl Fn(&Shape) -> bool) -> Option<usize> {
    let shapes = whole_widths(file).map(|width| Shape::of(file, width));
    let mut shapes: Vec<_> = shapes.filter(fits).collect();
    let best = shapes.iter().map(Shape::likeness).max()?;
    shapes.retain(|shape| shape.likeness() == best);
    (shapes.len() == 1).then_some(shapes[0].width)
}

fn whole_widths(file: &[u8]) -> impl Iterator<Item = usize> {
    WIDTHS.into_iter().filter(|width| file.len().is_multiple_of(2 * width))
}

/// What a file is at one width.
#[derive(Default)]
struct Shape {
    width: usize,
    text_len: u128,
    /// The end of the furthest source; 0 if there is no copy.
    reach: u128,
    largest_literal: Option<u64>,
    has_right_copy: bool,
}

impl Shape {
    fn of(file: &[u8], width: usize) -> Self {
        let mut shape = Self { width, ..Self::default() };
        for (first, len) in records(file, width) {
            if len == 0 {
                shape.largest_literal = shape.largest_literal.max(Some(first));
            } else {
                shape.reach = shape.reach.max(u128::from(first) + u128::from(len));
                shape.has_right_copy |= u128::from(first) >= shape.text_len;
            }
            shape.text_len += u128::from(len.max(1));
        }
        shape
    }

    fn is_parse(&self) -> bool {
        self.largest_literal.is_some() && self.reach <= self.text_len
    }

    /// How many of the two marks of an LZ77 parse of bytes it has.
    fn likeness(&self) -> u8 {
        u8::from(self.reach > 0 && !self.has_right_copy)
            + u8::from(self.largest_literal < Some(256))
    }

    fn is_likely(&self, file: &[u8]) -> bool {
        if !self.is_parse() || self.text_len >> (8 * self.width) > 0 {
            return false;
        }
        if self.reach == 0 {
            // At 32 bits any 64-bit file is literals alone, but a factoriser would not repeat one.
            let mut seen = HashSet::new();
            return records(file, self.width).take(1 << 10).all(|literal| seen.insert(literal));
        }
        // A length that is shifted by a byte is 256 times too large.
        let has_short_phrases = self.text_len < 256 * (file.len() / (2 * self.width)) as u128;
        self.likeness() + u8::from(has_short_phrases) >= 2
    }
}
