//! The settings of a search.

use lzrr_core::{Parse, Symbol};

use super::guide::Guide;
use super::kernel::Kernel;
use super::sources::SHORT;

/// How a search makes its moves.
#[derive(Clone, Copy)]
pub(super) struct Tactics<'a, P> {
    /// The chance of accepting one more phrase, at the start of a run.
    pub hot: f64,
    /// A long phrase is freed whole with a chance of this many in its length.
    pub long_share: usize,
    /// The chance that a move may force a phrase in, and that a phrase in its way is freed with
    /// its neighbour on one side.
    pub eject: f64,
    pub widen_ejected: f64,
    /// Whether to walk far through the sources and try only those that cross a cut, rather than
    /// try each of the nearest few.
    pub walks_far: bool,
    pub kernel: Option<&'a Kernel<P>>,
    pub guide: Option<&'a Guide>,
}

impl<'a, P> Tactics<'a, P> {
    /// For a budget of moves. People keep seeds to get a parse again, so these must not change.
    pub const REPRODUCIBLE: Self = Self {
        hot: 0.03,
        long_share: 64,
        eject: 0.75,
        widen_ejected: 0.5,
        walks_far: false,
        kernel: None,
        guide: None,
    };

    /// For a search against the clock, from `start`.
    pub fn timed<S: Symbol>(
        start: &Parse<S>,
        kernel: Option<&'a Kernel<P>>,
        guide: Option<&'a Guide>,
    ) -> Self {
        // Long moves are dear. They gain little in a history, where one phrase in eight is long, and
        // nearly everything among genomes, where most are.
        let long = start.phrases().iter().filter(|phrase| phrase.len() > SHORT).count();
        let long_share = 16 + (3000.0 * (long as f64 / start.len() as f64).powi(3)) as usize;
        Self {
            hot: 0.01,
            long_share,
            eject: 0.9,
            widen_ejected: 0.7,
            walks_far: true,
            kernel,
            guide,
        }
    }
}
