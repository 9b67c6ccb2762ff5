//! Phrases and parses.

use crate::support::{self, common_prefix};
use crate::{Error, Match, Result, Symbol, decode};

/// One piece of a parse.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Phrase<S = u8> {
    /// One explicit symbol: the paper's character phrase.
    Literal(S),
    /// A copy from the left or the right, which may overlap itself: the paper's target phrase.
    Copy {
        /// Where the copied symbols start.
        source: usize,
        /// How many there are; at least 1.
        len: usize,
    },
}

impl<S> Phrase<S> {
    /// A copy of `found`, or the literal `symbol` if there is no match or it is empty.
    pub fn copy_or_literal(found: Option<Match>, symbol: S) -> Self {
        match found {
            Some(Match { source, len }) if len > 0 => Self::Copy { source, len },
            _ => Self::Literal(symbol),
        }
    }

    /// The number of symbols that the phrase stands for.
    #[inline]
    #[expect(clippy::len_without_is_empty, reason = "no phrase of a parse is empty")]
    pub fn len(&self) -> usize {
        match self {
            Self::Literal(_) => 1,
            Self::Copy { len, .. } => *len,
        }
    }

    /// Where a copy reads from.
    #[inline]
    pub fn source(&self) -> Option<usize> {
        match self {
            Self::Literal(_) => None,
            Self::Copy { source, .. } => Some(*source),
        }
    }

    /// Checks that this phrase, standing at `start` as phrase `number`, spells what `text` has
    /// there. It does not look for cycles.
    ///
    /// # Errors
    ///
    /// [`Error::ZeroLength`], [`Error::SourceOutOfRange`], [`Error::LengthMismatch`] if it runs
    /// past the end, or [`Error::Mismatch`].
    pub fn check_against(&self, text: &[S], start: usize, number: usize) -> Result<()>
    where
        S: Symbol,
    {
        self.check_range(text.len(), number)?;
        let end = start.saturating_add(self.len());
        let Some(target) = text.get(start..end) else {
            return Err(Error::LengthMismatch { parse_len: end, text_len: text.len() });
        };
        let agreed = match *self {
            Self::Literal(symbol) => common_prefix(target, &[symbol]),
            Self::Copy { source, .. } => common_prefix(target, &text[source..]),
        };
        if agreed < target.len() {
            return Err(Error::Mismatch { phrase: number, position: start + agreed });
        }
        Ok(())
    }

    fn check_range(&self, text_len: usize, phrase: usize) -> Result<()> {
        match *self {
            Self::Copy { len: 0, .. } => Err(Error::ZeroLength { phrase }),
            Self::Copy { source, len } if len > text_len || source > text_len - len => {
                Err(Error::SourceOutOfRange { phrase, source, len, text_len })
            }
            _ => Ok(()),
        }
    }
}

/// A text cut into phrases: the paper's bidirectional phrases (BP).
///
/// Every copy in a `Parse` is non-empty and in range. Whether a chain of copies loops takes time
/// in the text's length to tell, so [`validate`](Self::validate) is a call of its own.
///
/// ```
/// use lzrr_core::Parse;
/// use lzrr_core::Phrase::{Copy, Literal};
///
/// let phrases = vec![Copy { source: 2, len: 2 }, Literal(b'a'), Literal(b'b'), Copy { source: 1, len: 3 }];
/// assert_eq!(Parse::new(phrases)?.decode()?, b"ababbab");
/// # Ok::<(), lzrr_core::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Parse<S = u8> {
    phrases: Vec<Phrase<S>>,
    text_len: usize,
}

impl<S: Symbol> Parse<S> {
    /// The parse with these phrases, in text order.
    ///
    /// # Errors
    ///
    /// [`Error::ZeroLength`], [`Error::SourceOutOfRange`] or [`Error::LengthOverflow`].
    pub fn new(phrases: Vec<Phrase<S>>) -> Result<Self> {
        let mut text_len = 0usize;
        for (number, phrase) in phrases.iter().enumerate() {
            let Some(sum) = text_len.checked_add(phrase.len()) else {
                return Err(Error::LengthOverflow { phrase: number });
            };
            text_len = sum;
        }
        for (number, phrase) in phrases.iter().enumerate() {
            phrase.check_range(text_len, number)?;
        }
        Ok(Self { phrases, text_len })
    }

    /// The parse of `text` with the given copies, each a start and what it copies, and literals
    /// everywhere else. The copies may come in any order.
    ///
    /// # Errors
    ///
    /// If two copies overlap, or one is empty, out of range or unlike the text. Cycles are left to
    /// [`validate`](Self::validate).
    pub fn from_copies(
        text: &[S],
        copies: impl IntoIterator<Item = (usize, Match)>,
    ) -> Result<Self> {
        const WHAT: &str = "the phrases";
        let copies = copies.into_iter();
        let mut sorted = support::with_capacity(copies.size_hint().0, WHAT)?;
        for copy in copies {
            support::push(&mut sorted, copy, WHAT)?;
        }
        sorted.sort_unstable_by_key(|&(start, _)| start);
        let literals = sorted.iter().fold(text.len(), |left, it| left.saturating_sub(it.1.len));
        let mut phrases = support::with_capacity(sorted.len() + literals, WHAT)?;
        let mut covered = 0;
        for (start, Match { source, len }) in sorted {
            if start < covered {
                return Err(Error::other(format!("two copies both cover position {start}")));
            }
            let end = start.saturating_add(len);
            if end > text.len() {
                return Err(Error::LengthMismatch { parse_len: end, text_len: text.len() });
            }
            phrases.extend(text[covered..start].iter().copied().map(Phrase::Literal));
            let copy = Phrase::Copy { source, len };
            copy.check_against(text, start, phrases.len())?;
            phrases.push(copy);
            covered = end;
        }
        phrases.extend(text[covered..].iter().copied().map(Phrase::Literal));
        Self::new(phrases)
    }

    /// The number of phrases: the parse's size.
    pub fn len(&self) -> usize {
        self.phrases.len()
    }

    /// Whether this is the parse of the empty text.
    pub fn is_empty(&self) -> bool {
        self.phrases.is_empty()
    }

    /// The length of the text that the phrases stand for.
    pub fn text_len(&self) -> usize {
        self.text_len
    }

    /// The phrases in text order.
    pub fn phrases(&self) -> &[Phrase<S>] {
        &self.phrases
    }

    /// Gives up the phrases.
    pub fn into_phrases(self) -> Vec<Phrase<S>> {
        self.phrases
    }

    /// Each phrase with the position at which it starts.
    pub fn positioned(&self) -> impl Iterator<Item = (usize, Phrase<S>)> + '_ {
        self.phrases.iter().scan(0, |end, &phrase| {
            *end += phrase.len();
            Some((*end - phrase.len(), phrase))
        })
    }

    /// The same parse seen in a mirror: a parse of the reversed text, valid if this one is.
    #[must_use]
    pub fn mirrored(mut self) -> Self {
        self.phrases.reverse();
        for phrase in &mut self.phrases {
            if let Phrase::Copy { source, len } = phrase {
                *source = self.text_len - *source - *len;
            }
        }
        self
    }

    /// The same copies, with `map` of each literal.
    pub fn map_literals<T: Symbol>(self, mut map: impl FnMut(S) -> T) -> Parse<T> {
        // Phrases of every integer type have one size, so this reuses the allocation.
        let phrases = self.phrases.into_iter().map(|phrase| match phrase {
            Phrase::Literal(symbol) => Phrase::Literal(map(symbol)),
            Phrase::Copy { source, len } => Phrase::Copy { source, len },
        });
        Parse { phrases: phrases.collect(), text_len: self.text_len }
    }

    /// Recovers the text, in near-linear time. Beside the text it takes a bit a symbol, or if the
    /// phrases are short and memory allows, four bytes.
    ///
    /// A few phrases can stand for a huge text: look at [`text_len`](Self::text_len) first if the
    /// parse is not yours.
    ///
    /// # Errors
    ///
    /// As [`validate`](Self::validate), or [`Error::OutOfMemory`] if the text cannot fit.
    pub fn decode(&self) -> Result<Vec<S>> {
        decode::decode(self)
    }

    /// Checks that no chain of copies loops, at the cost of [`decode`](Self::decode) less the text.
    ///
    /// # Errors
    ///
    /// [`Error::Cycle`] with the positions on it, [`Error::LongCycle`], or [`Error::OutOfMemory`].
    pub fn validate(&self) -> Result<()> {
        decode::validate(self)
    }

    /// Checks that this is a valid parse of `text`, in linear time.
    ///
    /// # Errors
    ///
    /// [`Error::LengthMismatch`], [`Error::Mismatch`] naming the phrase, or as
    /// [`validate`](Self::validate).
    pub fn verify(&self, text: &[S]) -> Result<()> {
        if self.text_len != text.len() {
            return Err(Error::LengthMismatch { parse_len: self.text_len, text_len: text.len() });
        }
        for (number, (start, phrase)) in self.positioned().enumerate() {
            phrase.check_against(text, start, number)?;
        }
        self.validate()
    }
}
