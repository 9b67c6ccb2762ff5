//! A text whose symbol type is known only at run time.

use std::any::Any;
use std::fmt::Debug;
use std::sync::Arc;

use lzrr_core::{Direction, Error, Parse, Phrase, Result, Symbol, Text, support};
use rustc_hash::FxHashMap;

const WHAT: &str = "the text's alphabet";

/// A text of bytes or of wider integers. Its symbols are `u64` outside, as in a stored parse.
///
/// Inside they are `u8` or `u32`, so that every parser is compiled for just those two. Values past
/// 32 bits are replaced by their ranks, which keeps their order. Cloning copies no symbols.
///
/// ```
/// let text = lzrr_catalogue::AnyText::from_u64s(vec![u64::MAX, 7, u64::MAX])?;
/// assert_eq!((text.len(), text.symbol(2)), (3, u64::MAX));
/// # Ok::<(), lzrr_core::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct AnyText {
    pub(crate) symbols: Symbols,
    /// The value of each rank, if the symbols are ranks.
    alphabet: Option<Arc<Vec<u64>>>,
    spelling: Option<Arc<dyn Spelling>>,
}

/// What the symbols of a text stand for, such as characters or signed numbers. It stays with the
/// text's reversal, prefixes and variants.
pub trait Spelling: Any + Debug + Send + Sync {
    /// A symbol as its user knows it, such as `é` or `-1`, and safe for a terminal.
    fn label(&self, symbol: u64) -> String;
}

#[derive(Clone, Debug)]
pub(crate) enum Symbols {
    Bytes(Text<u8>),
    Wide(Text<u32>),
}

macro_rules! with_symbols {
    ($any:expr, $text:ident => $body:expr) => {
        match &$any.symbols {
            Symbols::Bytes($text) => $body,
            Symbols::Wide($text) => $body,
        }
    };
}

impl From<Text<u8>> for AnyText {
    fn from(text: Text<u8>) -> Self {
        Self { symbols: Symbols::Bytes(text), alphabet: None, spelling: None }
    }
}

impl From<Text<u32>> for AnyText {
    fn from(text: Text<u32>) -> Self {
        Self { symbols: Symbols::Wide(text), alphabet: None, spelling: None }
    }
}

impl From<&[u8]> for AnyText {
    fn from(bytes: &[u8]) -> Self {
        Text::from(bytes).into()
    }
}

impl From<&str> for AnyText {
    fn from(text: &str) -> Self {
        text.as_bytes().into()
    }
}

impl AnyText {
    /// The text of these symbols.
    ///
    /// # Errors
    ///
    /// Lack of memory, or more than 2³² distinct symbols.
    pub fn from_u64s(symbols: Vec<u64>) -> Result<Self> {
        if symbols.iter().any(|&symbol| symbol > u32::MAX.into()) {
            let (ranks, alphabet) = ranked(&symbols)?;
            return Ok(Self { alphabet: Some(Arc::new(alphabet)), ..Self::from(ranks) });
        }
        let mut narrow = support::with_capacity(symbols.len(), "the text")?;
        narrow.extend(symbols.iter().map(|&symbol| symbol as u32));
        Ok(Text::from(narrow).into())
    }

    /// Says what the symbols stand for.
    #[must_use]
    pub fn with_spelling(self, spelling: impl Spelling) -> Self {
        Self { spelling: Some(Arc::new(spelling)), ..self }
    }

    /// Says that the symbols stand for what those of `other` do.
    #[must_use]
    pub fn spelled_like(self, other: &Self) -> Self {
        Self { spelling: other.spelling.clone(), ..self }
    }

    /// Whether it has a [`Spelling`].
    pub fn is_spelled(&self) -> bool {
        self.spelling.is_some()
    }

    /// What the symbols stand for, if that was given as a `T`.
    pub fn spelling<T: Spelling>(&self) -> Option<&T> {
        (self.spelling.as_deref()? as &dyn Any).downcast_ref()
    }

    /// `symbol` in the text's [`Spelling`], or else as a number.
    pub fn label(&self, symbol: u64) -> String {
        self.spelling.as_ref().map_or_else(|| symbol.to_string(), |it| it.label(symbol))
    }

    /// The first `len` symbols, or all if there are fewer.
    ///
    /// # Errors
    ///
    /// Lack of memory.
    pub fn prefix(&self, len: usize) -> Result<Self> {
        if len >= self.len() {
            return Ok(self.clone());
        }
        let prefix = with_symbols!(self, text => {
            let mut prefix = support::with_capacity(len, "a prefix")?;
            prefix.extend_from_slice(&text[..len]);
            Self::from(Text::from(prefix))
        });
        Ok(Self { symbols: prefix.symbols, ..self.clone() })
    }

    /// The number of symbols.
    #[inline]
    pub fn len(&self) -> usize {
        with_symbols!(self, text => text.len())
    }

    /// Whether there are none.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    /// The bytes that the symbols take in memory.
    pub fn size(&self) -> usize {
        with_symbols!(self, text => size_of_val(&text[..]))
    }

    /// The text itself, if it is one of bytes.
    pub fn as_bytes(&self) -> Option<&Text<u8>> {
        match &self.symbols {
            Symbols::Bytes(text) => Some(text),
            Symbols::Wide(_) => None,
        }
    }

    /// The symbol at `position`.
    ///
    /// # Panics
    ///
    /// If `position` is not in the text.
    #[inline]
    pub fn symbol(&self, position: usize) -> u64 {
        self.value_of(with_symbols!(self, text => text[position] as usize))
    }

    /// Every symbol, in order.
    pub fn symbols(&self) -> impl ExactSizeIterator<Item = u64> + '_ {
        (0..self.len()).map(|position| self.symbol(position))
    }

    /// The same symbols in the opposite order.
    pub fn reversed(&self) -> Result<Self> {
        self.oriented(Direction::Reverse)
    }

    pub(crate) fn oriented(&self, direction: Direction) -> Result<Self> {
        let oriented = with_symbols!(self, text => Self::from(direction.orient(text)?));
        Ok(Self { alphabet: self.alphabet.clone(), spelling: self.spelling.clone(), ..oriented })
    }

    /// Checks that `parse` is a valid parse of this text.
    pub fn verify(&self, parse: &Parse<u64>) -> Result<()> {
        if parse.text_len() != self.len() {
            return Err(Error::length_mismatch(parse.text_len(), self.len()));
        }
        for (number, (start, phrase)) in parse.positioned().enumerate() {
            match phrase {
                Phrase::Literal(symbol) if symbol == self.symbol(start) => {}
                Phrase::Literal(_) => return Err(Error::mismatch(number, start)),
                Phrase::Copy { source, len } => with_symbols!(self, text => {
                    Phrase::Copy { source, len }.check_against(text, start, number)?
                }),
            }
        }
        parse.validate()
    }

    /// A parse of the inner symbols as one of the outer. A rank that no symbol has stays as it is.
    pub(crate) fn widened<S: Symbol + Into<u32>>(&self, parse: Parse<S>) -> Parse<u64> {
        parse.map_literals(|symbol| self.value_of(symbol.into() as usize))
    }

    fn value_of(&self, inner: usize) -> u64 {
        let value = self.alphabet.as_ref().and_then(|alphabet| alphabet.get(inner));
        value.copied().unwrap_or(inner as u64)
    }
}

/// Each symbol's rank, and the distinct symbols in order.
pub(crate) fn ranked<S: Symbol>(symbols: &[S]) -> Result<(Text<u32>, Vec<S>)> {
    // Numbering by first occurrence takes one hash look-up a symbol; ranks follow from a table.
    let (mut numbers, mut alphabet) = (FxHashMap::default(), Vec::new());
    let mut text: Vec<u32> = support::with_capacity(symbols.len(), "the text")?;
    for &symbol in symbols {
        support::make_room(&mut numbers, WHAT)?;
        let fresh = u32::try_from(alphabet.len())
            .map_err(|_| Error::other("the text has 2^32 distinct symbols or more; split it"))?;
        let number = *numbers.entry(symbol).or_insert(fresh);
        if number == fresh {
            support::push(&mut alphabet, symbol, WHAT)?;
        }
        text.push(number);
    }
    alphabet.sort_unstable();
    let mut ranks: Vec<u32> = support::zeroed(alphabet.len(), WHAT)?;
    for (rank, symbol) in (0..).zip(&alphabet) {
        ranks[numbers[symbol] as usize] = rank;
    }
    text.iter_mut().for_each(|number| *number = ranks[*number as usize]);
    Ok((text.into(), alphabet))
}
