//! Simulated annealing on valid parses.
//!
//! A *move* frees a few adjacent phrases, and parses the *gap* that they leave again. The
//! [`schedule`] sets the temperature, the [`annealer`] chooses gaps and judges the results, and
//! [`reparse`] fills them. The parse is valid after every move. Most moves free only the near end of a
//! long phrase, so their cost does not grow with its length.
//!
//! A timed search looks at more sources, but tries only those that cross a cut, since a source inside a
//! copy is no better than that copy's own.

mod annealer;
mod bracket;
mod guide;
mod parameters;
mod reparse;
mod samples;
mod schedule;
mod sparse_suffixes;

use std::time::Instant;

use fastrand::Rng;
use lzrr_core::{
    BidirectionalParser, Control, Direction, Error, Event, Listing, Pace, Parse, Result,
    SuffixIndex, Symbol,
};

use crate::{Lzrr, measures};
use annealer::Annealer;
pub(crate) use bracket::Bracket;
pub(crate) use guide::Guide;
use parameters::Parameters;
pub(crate) use schedule::Timed;

/// Simulated annealing on valid parses. As a parser it starts from LZRR in the better direction;
/// [`improve`](Self::improve) starts from any parse.
///
/// A move frees a few adjacent phrases and parses the gap again. Where a cycle blocks a merge, it
/// may free the phrase in the way and parse that again too. The search stops at the move budget, at
/// the [`Control`]'s deadline, on cancellation, or at [`measures::lower_bound`], and returns the
/// smallest parse it kept, which is never larger than the start. With no deadline, the result
/// depends only on the text, the start, the seed and the budget, and a deadline that is not reached
/// does not change the result for a given budget. With a deadline and no budget it looks further
/// for sources, which costs more a move and gains more a second.
/// [`Bound`](crate::bound::Bound) does better still, by guiding the same search.
///
/// ```
/// # use lzrr_core::{BidirectionalParser, Control, SuffixIndex};
/// use lzrr_parsers::{Lz77, Refine};
///
/// let index: lzrr_index::AnyIndex = SuffixIndex::new("abaababaabaababaababa")?;
/// let lz77 = Lz77.parse(&index)?;
/// let refined = Refine::new().moves(10_000).improve(&index, &lz77, &Control::new())?;
/// assert_eq!((lz77.len(), refined.len()), (7, 4));
/// # Ok::<(), lzrr_core::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default)]
pub struct Refine {
    seed: u64,
    moves: Option<u64>,
}

/// With neither a budget nor a deadline: this many moves for each phrase of the start, up to
/// [`DEFAULT_MOST_MOVES`].
const DEFAULT_MOVES_PER_PHRASE: u64 = 200;
const DEFAULT_MOST_MOVES: u64 = 10_000_000;

impl Refine {
    /// Seed 0. Unless there is a deadline, 200 moves for each phrase, and at most ten million.
    pub fn new() -> Self {
        Self::default()
    }

    /// Seeds the random choices.
    #[must_use]
    pub fn seed(mut self, seed: u64) -> Self {
        self.seed = seed;
        self
    }

    /// Stops after this many moves, accepted or not.
    #[must_use]
    pub fn moves(mut self, moves: u64) -> Self {
        self.moves = Some(moves);
        self
    }

    /// A valid parse of the indexed text with at most as many phrases as `start`.
    ///
    /// It reports each new size as [`Event::Bounds`], and takes two words a symbol beside the index.
    ///
    /// # Errors
    ///
    /// If `start` is not a valid parse of the text, or memory is lacking.
    pub fn improve<I: SuffixIndex>(
        &self,
        index: &I,
        start: &Parse<I::Symbol>,
        control: &Control,
    ) -> Result<Parse<I::Symbol>> {
        start.verify(index.text())?;
        // If the work is stopped meanwhile, the trivial bound will do.
        let trivial = start.len().min(1);
        let lower = measures::lower_bound(index, &control.strict()).unwrap_or(trivial);
        control.report(Event::Stage("refining"));
        let bracket = Bracket::new(lower, start.len(), control);
        let best = schedule::copy_of(start)?;
        if bracket.is_over() {
            return Ok(best);
        }
        if let (None, Some(end)) = (self.moves, control.deadline()) {
            let timed = Timed {
                began: Instant::now(),
                end,
                guide: None,
                has_two_threads: false,
                is_called_off: &|| false,
            };
            return timed.improve(index, best, &mut Rng::with_seed(self.seed), &bracket);
        }
        let default = DEFAULT_MOST_MOVES.min(DEFAULT_MOVES_PER_PHRASE * start.len() as u64);
        let budget = self.moves.unwrap_or(default);
        let elapsed = |made| Some(made as f64 / budget as f64);
        match Annealer::new(index, start, Parameters::REPRODUCIBLE, self.seed, control) {
            Ok(mut search) => schedule::run(&mut search, best, budget, &bracket, &elapsed),
            Err(Error::Cancelled) => Ok(best),
            Err(error) => Err(error),
        }
    }

    /// Its entry in a catalogue.
    pub fn listing() -> Listing<Self> {
        Listing::new("refine", "local search from LZRR", Self::new)
            .option("seed", "the seed of its random choices [default: 0]", Self::seed)
            .option(
                "moves",
                "stop after this many moves [default: 200 a phrase, at most 10 million]",
                Self::moves,
            )
            .pace(Pace::Search)
            .trusted()
    }
}

impl<S: Symbol> BidirectionalParser<S> for Refine {
    fn parse_with<I>(&self, index: &I, control: &Control) -> Result<Parse<S>>
    where
        I: SuffixIndex<Symbol = S>,
    {
        let start = Direction::Best.parse(&Lzrr::new(), index, control)?;
        self.improve(index, &start, control)
    }
}
