//! A parse of bounded height.
//!
//! A position's *height* is the number of hops from it to a literal, and its *load* is the most
//! hops that any chain takes to reach it. A parse is within its limit when no position's height and
//! load add up to more. The problem is which passages to keep low, and it is solved in two steps:
//!
//! 1. A collection is cut into [`documents`], which are given [`levels`] in a shallow tree. Each
//!    takes [`long_copies`] from documents on lower levels.
//! 2. What those leave is the [`residual`] text: a small part of a collection, and all of any other
//!    text. It is parsed within the height that remains, and improved by [`moves`].
//!
//! A [`race`] tries several ways to share the height between the two steps.

mod bounded_forest;
mod chunks;
mod distances;
mod documents;
mod erased_index;
mod levels;
mod long_copies;
mod moves;
mod race;
mod residual;
mod scoring;
mod trial;

use lzrr_core::{
    BidirectionalParser, Control, Listing, Pace, Parse, Phrase, Result, SuffixIndex, Symbol,
    support,
};

/// Searches for a small parse whose [height](Parse::heights) is at most a limit, so that any symbol
/// can be [extracted](Parse::extract) in that many hops. It refers to both sides.
///
/// It always makes a first parse, in near-linear time, and then improves on it until the move budget
/// is spent, the [`Control`]'s deadline passes or it is cancelled. With no deadline, or with a
/// budget and a deadline that is not reached, the result depends only on the text and the options.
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

/// Heights are kept in bytes, with room above for a hop too many and for "unparsed".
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
            .option("moves", "stop after this many moves [default: at most 2 million]", Self::moves)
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
            race::copies(index, limit, self.seed, self.moves, control)?
        };
        let size = index.len() - copies.iter().map(|(_, copy)| copy.len - 1).sum::<usize>();
        support::ensure_memory(size as u64 * size_of::<Phrase<S>>() as u64, "the phrases")?;
        Parse::from_copies(index.text(), copies)
    }
}
