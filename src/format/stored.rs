//! A parse with what its file says about it.

use lzrr_core::{IntegerSymbol, Parse, Phrase, support};

use super::dtype::Dtype;
use super::error::{FormatError, Result};
use super::native;
use super::notation::{Notation, SIGN, SymbolKind, WIDEST};

/// A parse on its way to or from a file, with literals of any width.
///
/// Reading takes time and memory by the file's size alone, so it does not look for cycles:
/// [`decode`](Self::decode) and [`validate`](Self::validate) do, under a limit.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Stored {
    pub(super) parse: Parse<u64>,
    pub(super) notation: Notation,
    pub(super) origin: Origin,
    pub(crate) checksum: Option<u32>,
    pub(super) is_fasta: bool,
}

/// What the file says about its literals.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Origin {
    /// Their kind.
    Named,
    /// Their values alone.
    Values,
    /// Their bits alone, and some would be negative in two's complement.
    Bits,
}

impl Stored {
    /// Holds `parse`, with the symbol kind that goes with `S`.
    pub fn new<S: IntegerSymbol>(parse: Parse<S>) -> Self {
        let bare = Self::bare(parse.map_literals(S::to_u64));
        Self { notation: SymbolKind::of::<S>().into(), origin: Origin::Named, ..bare }
    }

    /// Holds a parse whose literals are symbols in `notation`, or fails at one that is not.
    pub fn in_notation(parse: Parse<u64>, notation: Notation) -> Result<Self> {
        let stored = Self { notation, origin: Origin::Named, ..Self::bare(parse) };
        stored.check_literals().map(|()| stored)
    }

    fn bare(parse: Parse<u64>) -> Self {
        let notation = SymbolKind::U8.into();
        Self { parse, notation, origin: Origin::Values, checksum: None, is_fasta: false }
    }

    /// A bare parse from a binary file, which does not say whether its literals have signs.
    pub(super) fn of_bits(parse: Parse<u64>) -> Self {
        let origin = if has_top_bit(&parse) { Origin::Bits } else { Origin::Values };
        Self { origin, ..Self::bare(parse) }
    }

    /// A bare parse, whose literals are in two's complement if `is_signed`.
    pub(super) fn of_numbers(parse: Parse<u64>, is_signed: bool) -> Self {
        if !(is_signed && has_top_bit(&parse)) {
            return Self::bare(parse);
        }
        let mut stored = Self::bare(parse.map_literals(|bits| bits ^ SIGN));
        stored.notation.is_signed = true;
        stored
    }

    /// Gives a parse that names no symbol kind that of bytes.
    ///
    /// # Errors
    ///
    /// If a literal is then no byte.
    pub fn with_known_symbols(self) -> Result<Self> {
        self.check_literals().map(|()| Self { origin: Origin::Named, ..self })
    }

    /// Sets the symbol kind. A checksum taken under another kind is dropped.
    ///
    /// For `Npy` and `Decimal`, the literals of a `pairs` file are taken as two's complement.
    ///
    /// # Errors
    ///
    /// If a literal is not of that kind.
    pub fn with_symbols(self, kind: SymbolKind) -> Result<Self> {
        let kept = (self.notation.kind == kind).then_some(self.notation.dtype);
        self.with_layout(kind, kept)
    }

    /// As `with_symbols`. With no `dtype`, a NumPy vector gets one that holds its values.
    pub(super) fn with_layout(mut self, kind: SymbolKind, dtype: Option<Dtype>) -> Result<Self> {
        if self.origin == Origin::Bits && kind.has_signs() {
            self = Self::of_numbers(self.parse, true).with_fasta(self.is_fasta);
        }
        let mut notation = Notation { is_signed: self.notation.is_signed, ..kind.into() };
        if kind == SymbolKind::Npy {
            let is_huge = || !notation.is_signed && has_top_bit(&self.parse);
            let widest = || if is_huge() { Dtype::unsigned(8) } else { Dtype::INT64 };
            notation.dtype = dtype.unwrap_or_else(widest);
        }
        let checksum = self.checksum.filter(|_| self.notation == notation);
        Ok(Self { checksum, is_fasta: self.is_fasta, ..Self::in_notation(self.parse, notation)? })
    }

    /// Records the checksum of the parse's text, which the `lzrr` format keeps and decoding checks.
    #[must_use]
    pub fn with_checksum_of<S: IntegerSymbol>(self, text: &[S]) -> Self {
        let checksum = match (self.notation.kind, S::as_bytes(text)) {
            (SymbolKind::U8, Some(bytes)) => crc32fast::hash(bytes),
            _ => self.notation.checksum(text.iter().map(|symbol| symbol.to_u64())),
        };
        Self { checksum: Some(checksum), ..self }
    }

    /// Records whether the text is the sequences of a FASTA or FASTQ file. Only the `lzrr` format
    /// keeps this.
    #[must_use]
    pub fn with_fasta(self, is_fasta: bool) -> Self {
        Self { is_fasta, ..self }
    }

    /// The phrases.
    pub fn parse(&self) -> &Parse<u64> {
        &self.parse
    }

    /// Gives up the phrases.
    pub fn into_parse(self) -> Parse<u64> {
        self.parse
    }

    /// The symbol kind, if the file names one. If not, bytes are assumed.
    pub fn symbols(&self) -> Option<SymbolKind> {
        (self.origin == Origin::Named).then_some(self.notation.kind)
    }

    /// What the literals stand for, and how decoding writes them.
    pub fn notation(&self) -> Notation {
        self.notation
    }

    /// The CRC-32 of the decoded file, if known.
    pub fn checksum(&self) -> Option<u32> {
        self.checksum
    }

    /// Whether the text is known to have come from a FASTA file.
    pub fn is_fasta(&self) -> bool {
        self.is_fasta
    }

    /// Looks for cycles, in one bit a symbol.
    ///
    /// # Errors
    ///
    /// A cycle, or [`FormatError::TooLarge`] as for [`decode`](Self::decode).
    pub fn validate(&self, max_size: u64) -> Result<()> {
        self.check_size(max_size)?;
        Ok(self.parse.validate()?)
    }

    /// The bytes of the text's file, checked against the checksum if there is one.
    ///
    /// # Errors
    ///
    /// [`FormatError::TooLarge`], at once, if the text's length times the size of its widest
    /// symbol is over `max_size`. Also a cycle, a literal of the wrong kind, a wrong checksum or lack of memory.
    pub fn decode(self, max_size: u64) -> Result<Vec<u8>> {
        self.check_size(max_size)?;
        self.check_literals()?;
        let (notation, header) = (self.notation, self.notation.header(self.parse.text_len()));
        let mut file = match self.width() {
            1 => decode_padded::<1>(self.parse, notation)?,
            2 => decode_padded::<2>(self.parse, notation)?,
            3..=4 => decode_padded::<4>(self.parse, notation)?,
            5..=8 => decode_padded::<8>(self.parse, notation)?,
            _ => decode_padded::<WIDEST>(self.parse, notation)?,
        };
        let more = header.len();
        support::try_allocate(more as u64, "the text", || file.try_reserve_exact(more).ok())?;
        file.splice(..0, header);
        if self.checksum.is_some_and(|checksum| checksum != crc32fast::hash(&file)) {
            return Err(native::damaged("the decoded text does not match its checksum"));
        }
        Ok(file)
    }

    /// The bytes of the file that holds just the `len` symbols from `start`.
    ///
    /// # Errors
    ///
    /// As [`Parse::extract`], or [`FormatError::TooLarge`] if the part is over `max_size`.
    pub fn extract(self, start: usize, len: usize, max_size: u64) -> Result<Vec<u8>> {
        let size = len as u128 * self.notation.kind.width() as u128;
        if size > max_size.into() && len <= self.parse.text_len().saturating_sub(start) {
            return Err(FormatError::TooLarge { size, limit: max_size });
        }
        self.check_literals()?;
        if self.notation.kind == SymbolKind::U8 {
            return Ok(self.parse.map_literals(|symbol| symbol as u8).extract(start, len)?);
        }
        let mut file = Vec::new();
        self.notation.write(self.parse.extract(start, len)?, &mut file)?;
        Ok(file)
    }

    /// The phrases, with each literal as the symbol that has its value in `notation`.
    pub(crate) fn into_parse_in(mut self, notation: Notation) -> Result<Parse<u64>> {
        if self.origin == Origin::Bits {
            self = Self::of_numbers(self.parse, notation.is_signed);
        }
        self.check_literals_in(notation)?;
        let own = self.notation;
        Ok(self.parse.map_literals(|it| notation.symbol(own.value(it)).expect("checked above")))
    }

    /// Checks that each literal is of the symbol kind, or is a byte if the kind is unknown.
    pub fn check_literals(&self) -> Result<()> {
        self.check_literals_in(self.notation).map_err(|error| {
            let kinds = ["u16", "u32", "u64", "utf8", "decimal", "npy"];
            let kinds = if self.notation.is_signed { &kinds[4..] } else { &kinds };
            match self.origin {
                Origin::Named => error,
                _ => error.hint("symbols", kinds, "to say what it is"),
            }
        })
    }

    fn check_literals_in(&self, notation: Notation) -> Result<()> {
        for (phrase, symbol) in literals(&self.parse) {
            let (value, kind) = (self.notation.value(symbol), notation.kind);
            if notation.symbol(value).is_none() {
                let fault = match kind.has_signs() {
                    true => "outside the range of the text".into(),
                    false => format!("no {kind} symbol"),
                };
                let cause = format!("phrase {phrase} is the literal {value}, which is {fault}");
                return Err(FormatError::unsuitable(cause));
            }
        }
        Ok(())
    }

    /// The most bytes that a symbol takes in the text's file.
    fn width(&self) -> usize {
        let widths = literals(&self.parse).map(|(_, symbol)| self.notation.encode(symbol).1);
        match self.notation.kind {
            SymbolKind::Decimal => widths.max().unwrap_or(2),
            _ => self.notation.dtype.width(),
        }
    }

    fn check_size(&self, limit: u64) -> Result<()> {
        let size = self.parse.text_len() as u128 * self.width() as u128;
        if size > limit.into() { Err(FormatError::TooLarge { size, limit }) } else { Ok(()) }
    }
}

/// Each literal's phrase number and symbol.
fn literals(parse: &Parse<u64>) -> impl Iterator<Item = (usize, u64)> {
    parse.phrases().iter().enumerate().filter_map(|(number, phrase)| match *phrase {
        Phrase::Literal(symbol) => Some((number, symbol)),
        Phrase::Copy { .. } => None,
    })
}

fn has_top_bit(parse: &Parse<u64>) -> bool {
    literals(parse).any(|(_, symbol)| symbol >= SIGN)
}

/// Decodes symbols that are already bytes, so that the file needs no second buffer.
fn decode_padded<const WIDTH: usize>(parse: Parse<u64>, notation: Notation) -> Result<Vec<u8>> {
    let padded = |symbol| -> [u8; WIDTH] {
        let (bytes, _) = notation.encode(symbol);
        std::array::from_fn(|index| bytes[index])
    };
    let mut file = parse.map_literals(padded).decode()?.into_flattened();
    if matches!(notation.kind, SymbolKind::Utf8 | SymbolKind::Decimal) {
        // In characters, only a first byte can be zero.
        let mut offsets = (0..WIDTH).cycle();
        file.retain(|&byte| offsets.next() == Some(0) || byte != 0);
    }
    Ok(file)
}
