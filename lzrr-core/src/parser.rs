//! The trait of all parsings.

use crate::{Control, Parse, Result, SuffixIndex, Symbol};

/// A rule that cuts a text into phrases.
///
/// Options are fields of the implementing type. [`Direction::parse`](crate::Direction::parse) runs
/// any parser on the reversed text.
///
/// # Contract
///
/// - The result is a valid parse of `index.text()`, which may be empty.
/// - Unless a deadline or a cancellation cuts a search short, the size of the result depends only
///   on the text and the parser's options: not on the back end, the width or the threads.
/// - Failure is an [`Error`](crate::Error), never a panic.
///
/// ```
/// use lzrr_core::{BidirectionalParser, Control, Parse, Phrase, Result, SuffixIndex, Symbol};
///
/// /// Copies from the left as much as it can.
/// struct Greedy;
///
/// impl<S: Symbol> BidirectionalParser<S> for Greedy {
///     fn parse_with<I>(&self, index: &I, control: &Control) -> Result<Parse<S>>
///     where
///         I: SuffixIndex<Symbol = S>,
///     {
///         let (mut phrases, mut at) = (Vec::new(), 0);
///         while at < index.len() {
///             control.progress(at, index.len())?;
///             let phrase = Phrase::copy_or_literal(index.longest_previous(at), index.text()[at]);
///             at += phrase.len();
///             phrases.push(phrase);
///         }
///         Parse::new(phrases)
///     }
/// }
/// ```
pub trait BidirectionalParser<S: Symbol = u8> {
    /// Parses the indexed text, reporting to `control` and stopping if it is cancelled.
    ///
    /// # Errors
    ///
    /// Cancellation, a limit, or whatever else the parser documents.
    fn parse_with<I>(&self, index: &I, control: &Control) -> Result<Parse<S>>
    where
        I: SuffixIndex<Symbol = S>;

    /// Parses the indexed text with a default [`Control`].
    fn parse<I>(&self, index: &I) -> Result<Parse<S>>
    where
        I: SuffixIndex<Symbol = S>,
    {
        self.parse_with(index, &Control::new())
    }

    /// Refuses a text that is too long for this parser before anyone spends time indexing it.
    ///
    /// # Errors
    ///
    /// [`Error::TextTooLong`](crate::Error::TextTooLong). By default every length passes.
    fn check_len(&self, _len: usize) -> Result<()> {
        Ok(())
    }
}

impl<S: Symbol, T: BidirectionalParser<S>> BidirectionalParser<S> for &T {
    fn parse_with<I>(&self, index: &I, control: &Control) -> Result<Parse<S>>
    where
        I: SuffixIndex<Symbol = S>,
    {
        T::parse_with(self, index, control)
    }

    fn check_len(&self, len: usize) -> Result<()> {
        T::check_len(self, len)
    }
}
