//! A smallest valid parse, by core-guided MaxSAT with lazily added clauses.
//!
//! The cuts of a valid parse hit every substring of two or more symbols. [`search`] minimises such
//! a hitting set, and [`validity`] adds a clause whenever one turns out to have no valid sources.
//! The time is exponential at worst.

mod links;
mod search;
mod sources;
mod suffixes;
mod validity;

use lzrr_core::listing::Symmetry;
use lzrr_core::{
    BidirectionalParser, Control, Error, Event, Listing, Measure, Pace, Parse, Result, SuffixIndex,
    Symbol, Value,
};

use crate::local::refine::Refine;
use crate::measures;
use crate::parsers::lex::Lex;
pub use search::Solution;
pub(super) use search::formula;

/// A smallest valid parse, of size b*, by SAT. The problem is NP-complete.
///
/// It starts from [`Refine`]'s parse and [`measures::lower_bound`], and closes the gap with a SAT
/// solver. At the [`Control`]'s deadline, on cancellation, or when the solver would run out of
/// memory, it returns the best parse so far.
/// [`solve`](Self::solve) tells whether that is proven smallest; as a parser, it says so in an
/// [`Event::Note`].
///
/// ```
/// # use lzrr_core::{Control, SuffixIndex};
/// let index: lzrr_index::AnyIndex = SuffixIndex::new("abbabaabbaababba")?;
/// let solution = lzrr_parsers::Optimal::new().solve(&index, &Control::new())?;
/// assert!(solution.is_proven());
/// assert_eq!(solution.parse.len(), 6);
/// # Ok::<(), lzrr_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Optimal;

/// [`Refine`]'s first turn, for each symbol of the text and in all.
const FIRST_MOVES_PER_SYMBOL: u64 = 4;
const MOST_FIRST_MOVES: u64 = 20_000;

impl Optimal {
    /// The length of the longest text that it takes. A shorter one is refused too if it needs a
    /// formula, and that would be too large.
    pub const MAX_LEN: usize = 1 << 16;

    /// With no options.
    pub fn new() -> Self {
        Self
    }

    /// The smallest parse found, with the lower bound proven.
    ///
    /// # Errors
    ///
    /// [`Error::TextTooLong`] past [`MAX_LEN`](Self::MAX_LEN) or for too large a formula, lack of
    /// memory, or cancellation before any parse.
    pub fn solve<I: SuffixIndex>(
        &self,
        index: &I,
        control: &Control,
    ) -> Result<Solution<I::Symbol>> {
        BidirectionalParser::<I::Symbol>::check_len(self, index.len())?;
        let quiet = control.silent();
        let moves = MOST_FIRST_MOVES.min(FIRST_MOVES_PER_SYMBOL * index.len() as u64);
        let refined = Refine::new().moves(moves).parse_with(index, &quiet)?;
        let lex = Lex.parse(index)?;
        let parse = if lex.len() < refined.len() { lex } else { refined };
        let lower_bound = measures::lower_bound(index, &Control::new())?;
        let mut best = Solution { parse, lower_bound };
        control.report(Event::Stage("searching for a smallest parse"));
        control.bounds(best.lower_bound, best.parse.len());
        if !best.is_proven() {
            search::close_gap(index, &mut best, control)?;
            control.bounds(best.lower_bound, best.parse.len());
        }
        Ok(best)
    }

    /// Its entry in a catalogue.
    pub fn listing() -> Listing<Self> {
        Listing::new("optimal", "a smallest parse; for short texts", Self::new)
            .pace(Pace::Exact)
            .symmetric(&[Symmetry::Renaming, Symmetry::Reversal])
            .trusted()
    }
}

impl<S: Symbol> BidirectionalParser<S> for Optimal {
    fn parse_with<I>(&self, index: &I, control: &Control) -> Result<Parse<S>>
    where
        I: SuffixIndex<Symbol = S>,
    {
        let solution = self.solve(index, control)?;
        let (size, least) = (solution.parse.len(), solution.lower_bound);
        control.note(&if solution.is_proven() {
            format!("proven smallest: b* = {size}")
        } else {
            format!("not proven smallest: the search stopped with b* between {least} and {size}")
        });
        Ok(solution.parse)
    }

    fn check_len(&self, len: usize) -> Result<()> {
        if len > Self::MAX_LEN {
            let hint = "use `refine`, which finds small parses of long texts";
            return Err(Error::text_too_long(len, Self::MAX_LEN, "`optimal`", hint));
        }
        Ok(())
    }
}

/// b*, the size of a smallest parse, as a measure.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Optimum;

impl Optimum {
    /// Its entry in a catalogue.
    pub fn listing() -> Listing<Self> {
        Listing::new("b", "phrases in a smallest parse", || Self)
            .pace(Pace::Exact)
            .symmetric(&[Symmetry::Renaming, Symmetry::Reversal])
    }
}

impl Measure for Optimum {
    fn measure<I: SuffixIndex>(&self, index: &I, control: &Control) -> Result<Value> {
        let Solution { parse, lower_bound } = Optimal.solve(index, control)?;
        Ok(Value::between(lower_bound, parse.len()).with_parse(parse))
    }

    fn check_len(&self, len: usize) -> Result<()> {
        BidirectionalParser::<u8>::check_len(&Optimal, len)
    }
}
