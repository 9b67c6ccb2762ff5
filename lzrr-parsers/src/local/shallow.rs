//! A parse of bounded height.
//!
//! A position's *height* is the number of hops from it to a literal, and its *load* is the most
//! hops that any chain takes to reach it. A parse is within its limit when no position's height and
//! load add up to more, so what matters is which passages stay low. That is settled in two layers:
//!
//! 1. A collection is cut into [`documents`], which get the [`levels`] of a shallow tree. Each copies
//!    its long repeats from lower ones, and those copies are the [`skeleton`].
//! 2. What they leave is the [`kernel`]: all of a plain text, and a small part of a collection. It
//!    gets the height that remains, and is parsed by [`anneal`]ing.
//!
//! The [`search`] tries several ways to share the height between the two.

mod anneal;
mod chunks;
mod cover;
mod distances;
mod documents;
mod forest;
mod haystack;
mod kernel;
mod levels;
mod search;
mod skeleton;
mod sources;
mod trial;

use lzrr_core::{
    BidirectionalParser, Control, Listing, Pace, Parse, Phrase, Result, SuffixIndex, Symbol,
    support,
};

/// Searches for a small parse whose [height](Parse::heights) is at most a limit, so that any symbol
/// can be [extracted](Parse::extract) in that many hops. It refers to both sides.
///
/// It always makes a first parse, and then improves on it until the move budget is spent, the
/// [`Control`]'s deadline passes or it is cancelled. With no deadline, the result depends only on
/// the text and the options.
///
/// ```
/// # use lzrr_core::{BidirectionalParser, SuffixIndex};
/// use lzrr_parsers::Shallow;
///
/// let index: lzrr_index::AnyIndex = SuffixIndex::new("abaababaabaababaababa")?;
/// let parse = Shallow::new().height(2).parse(&index)?;
/// assert!(parse.heights()?.max <= 2 && parse.len() < 10);
/// # Ok::<(), lzrr_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Shallow {
    height: usize,
    seed: u64,
    moves: Option<u64>,
}

/// Heights are kept in bytes, with room for one hop too many and for a mark.
const HIGHEST: u8 = 250;

impl Shallow {
    /// Height 16 and seed 0. Unless there is a deadline, at most two million moves.
    pub fn new() -> Self {
        Self { height: 16, seed: 0, moves: None }
    }

    /// Lets no position be higher than this. At 0 every symbol is a literal, and more than 250
    /// counts as 250.
    #[must_use]
    pub fn height(mut self, height: usize) -> Self {
        self.height = height;
        self
    }

    /// Seeds the random choices.
    #[must_use]
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Anneals for about this many moves, each of which chooses one phrase again.
    #[must_use]
    pub fn moves(mut self, moves: u64) -> Self {
        self.moves = Some(moves);
        self
    }

    /// Its entry in a catalogue.
    pub fn listing() -> Listing<Self> {
        Listing::new("shallow", "local search for a parse of bounded height", Self::new)
            .option("height", "the most hops to read one symbol [default: 16]", Self::height)
            .option("seed", "the seed of its random choices [default: 0]", Self::seed)
            .option(
                "moves",
                "stop after this many moves; the same seed then gives the same parse",
                Self::moves,
            )
            .pace(Pace::Search)
            .trusted()
    }
}

impl Default for Shallow {
    fn default() -> Self {
        Self::new()
    }
}

impl<S: Symbol> BidirectionalParser<S> for Shallow {
    fn parse_with<I>(&self, index: &I, control: &Control) -> Result<Parse<S>>
    where
        I: SuffixIndex<Symbol = S>,
    {
        let limit = self.height.min(HIGHEST.into()) as u8;
        let copies = if limit == 0 || index.is_empty() {
            Vec::new()
        } else {
            search::copies(index, limit, self, control)?
        };
        let size = index.len() - copies.iter().map(|(_, copy)| copy.len - 1).sum::<usize>();
        support::ensure_memory(size as u64 * size_of::<Phrase<S>>() as u64, "the phrases")?;
        Parse::from_copies(index.text(), copies)
    }
}
