//! The parameters in which a search for a number of moves differs from one against the clock.
//!
//! The timed search looks at more sources, because the nearest ones of a common word may all copy
//! from the place that is being parsed. It also frees long phrases whole more often in a parse that
//! has many, because little else can then be gained.

use lzrr_core::{Parse, Symbol};

use super::guide::Guide;
use super::sparse_suffixes::SparseSuffixArray;

/// A phrase longer than this is *long*. Most moves free only the near end of one, so that their
/// cost does not depend on its length.
pub(super) const SHORT: usize = 64;

#[derive(Clone, Copy)]
pub(super) struct Parameters<'a, P> {
    /// The chance of accepting one more phrase, at the start of a run. More explores further, and
    /// needs a longer run to pay.
    pub hot: f64,
    /// A gap of ℓ symbols that has a long phrase is freed whole with chance `long_moves` / ℓ. This
    /// shares the time between long phrases and short ones.
    pub long_moves: usize,
    /// Whether to go through many sources and try only those that cross a cut, rather than try
    /// each of the nearest few in suffix order.
    pub walks_far: bool,
    /// Where a far walk finds the sources of short phrases, in a repetitive text.
    pub sparse: Option<&'a SparseSuffixArray<P>>,
    pub guide: Option<&'a Guide>,
}

impl<'a, P> Parameters<'a, P> {
    /// For a budget of moves. People keep seeds to get a parse again, so neither these nor any
    /// other constant that such a search reads may change.
    pub const REPRODUCIBLE: Self =
        Self { hot: 0.03, long_moves: SHORT, walks_far: false, sparse: None, guide: None };

    /// For a search against the clock, from `start`.
    pub fn timed<S: Symbol>(
        start: &Parse<S>,
        sparse: Option<&'a SparseSuffixArray<P>>,
        guide: Option<&'a Guide>,
    ) -> Self {
        // Long moves are slow, and pay only where about half of the phrases or more are long.
        let long = start.phrases().iter().filter(|phrase| phrase.len() > SHORT).count();
        let long_moves = 16 + (3000.0 * (long as f64 / start.len() as f64).powi(3)) as usize;
        Self { hot: 0.01, long_moves, walks_far: true, sparse, guide }
    }
}
