//! Deprecated types and calls, kept so that programs written for earlier releases go on working.
#![allow(deprecated)]

use lzrr_core::sets::SetsKind;
use lzrr_core::{BidirectionalParser, Control, Parse, Result, SuffixIndex, Symbol};

use crate::measures::{self, Complexity, Delta};
use crate::{Attractor, Bwt, Lcpcomp, Lex, Lz77, LzPrime, Lzor, Lzrr, Refine};

/// Declares [`Algorithm`] and how an [`AnyParser`] becomes each parser.
macro_rules! registry {
    ($options:ident; $($(#[$meta:meta])* $variant:ident = $name:literal => $parser:expr,)*) => {
        lzrr_core::named_enum! {
            /// One of the first ten parsings, by name. It is itself a parser, with default options.
            #[deprecated(since = "0.1.1", note = "use the parser's own type, or a catalogue")]
            pub enum Algorithm("algorithm") {
                $($(#[$meta])* $variant = $name,)*
            }
        }

        impl<S: Symbol> BidirectionalParser<S> for AnyParser {
            fn parse_with<I>(&self, index: &I, control: &Control) -> Result<Parse<S>>
            where
                I: SuffixIndex<Symbol = S>,
            {
                let $options = self;
                match self.algorithm {
                    $(Algorithm::$variant => $parser.parse_with(index, control),)*
                }
            }

            fn check_len(&self, len: usize) -> Result<()> {
                let $options = self;
                match self.algorithm {
                    $(Algorithm::$variant => BidirectionalParser::<S>::check_len(&$parser, len),)*
                }
            }
        }
    };
}

registry! {
    options;
    /// [`Lzrr`].
    #[default]
    Lzrr = "lzrr" => options.lzrr,
    /// [`Lz77`].
    Lz77 = "lz77" => Lz77,
    /// [`LzPrime`].
    LzPrime = "lz-prime" => LzPrime,
    /// [`Lzor`].
    Lzor = "lzor" => Lzor,
    /// [`Lex`].
    Lex = "lex" => Lex,
    /// [`Lcpcomp`].
    Lcpcomp = "lcpcomp" => options.lcpcomp,
    /// [`Bwt`].
    Bwt = "bwt" => Bwt,
    /// [`Attractor`].
    Attractor = "attractor" => options.attractor,
    /// `Optimal`, which is an error without the `sat` feature.
    Optimal = "optimal" => optimal(),
    /// [`Refine`].
    Refine = "refine" => options.refine,
}

#[cfg(feature = "sat")]
fn optimal() -> crate::Optimal {
    crate::Optimal::new()
}

#[cfg(not(feature = "sat"))]
fn optimal() -> NoSolver {
    NoSolver
}

#[cfg(not(feature = "sat"))]
struct NoSolver;

#[cfg(not(feature = "sat"))]
impl<S: Symbol> BidirectionalParser<S> for NoSolver {
    fn parse_with<I>(&self, _index: &I, _control: &Control) -> Result<Parse<S>> {
        Err(lzrr_core::Error::other(
            "this build has no SAT solver: turn on the `sat` feature, or use `refine`",
        ))
    }
}

impl Algorithm {
    /// Whether this is an anytime search, whose time is a choice, rather than a fixed rule.
    pub fn is_search(self) -> bool {
        matches!(self, Self::Optimal | Self::Refine)
    }
}

impl<S: Symbol> BidirectionalParser<S> for Algorithm {
    fn parse_with<I>(&self, index: &I, control: &Control) -> Result<Parse<S>>
    where
        I: SuffixIndex<Symbol = S>,
    {
        AnyParser::new(*self).parse_with(index, control)
    }

    fn check_len(&self, len: usize) -> Result<()> {
        BidirectionalParser::<S>::check_len(&AnyParser::new(*self), len)
    }
}

/// An [`Algorithm`] with options. Each parser ignores the options of the others.
#[deprecated(since = "0.1.1", note = "use the parser's own type, or a catalogue")]
#[derive(Clone, Debug, Default)]
pub struct AnyParser {
    algorithm: Algorithm,
    lzrr: Lzrr,
    lcpcomp: Lcpcomp,
    attractor: Attractor,
    refine: Refine,
}

impl AnyParser {
    /// `algorithm` with default options.
    pub fn new(algorithm: Algorithm) -> Self {
        Self { algorithm, ..Self::default() }
    }

    /// See [`Lzrr::sets`].
    #[must_use]
    pub fn sets(self, sets: SetsKind) -> Self {
        Self { lzrr: self.lzrr.sets(sets), ..self }
    }

    /// See [`Lzrr::effort`].
    #[must_use]
    pub fn effort(self, candidates: usize) -> Self {
        Self { lzrr: self.lzrr.effort(candidates), ..self }
    }

    /// See [`Lcpcomp::threshold`].
    #[must_use]
    pub fn threshold(self, threshold: usize) -> Self {
        Self { lcpcomp: self.lcpcomp.threshold(threshold), ..self }
    }

    /// See [`Refine::seed`].
    #[must_use]
    pub fn seed(self, seed: u64) -> Self {
        Self { refine: self.refine.seed(seed), ..self }
    }

    /// See [`Refine::moves`].
    #[must_use]
    pub fn moves(self, moves: u64) -> Self {
        Self { refine: self.refine.moves(moves), ..self }
    }

    /// See [`Attractor::with_positions`].
    #[must_use]
    pub fn attractor(self, positions: impl IntoIterator<Item = usize>) -> Self {
        Self { attractor: Attractor::with_positions(positions), ..self }
    }
}

/// The measures that take near-linear time.
#[deprecated(since = "0.1.1", note = "call the functions of `measures`, or use a catalogue")]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Measures {
    /// The text's length.
    pub n: usize,
    /// See [`measures::sigma`].
    pub sigma: usize,
    /// See [`measures::bwt_runs`].
    pub r: usize,
    /// See [`measures::delta`].
    pub delta: Delta,
    /// The size of the [`Lz77`] parse.
    pub z: usize,
    /// The size of the [`Lex`] parse.
    pub v: usize,
    /// See [`measures::lower_bound`].
    pub lower_bound: usize,
}

impl Measures {
    /// Measures the indexed text.
    ///
    /// # Errors
    ///
    /// Lack of memory, or cancellation.
    pub fn of<I: SuffixIndex>(index: &I, control: &Control) -> Result<Self> {
        control.stage("measuring")?;
        let complexity = Complexity::of(index);
        Ok(Self {
            n: index.len(),
            sigma: complexity.sigma(),
            r: complexity.bwt_runs,
            delta: complexity.delta(),
            lower_bound: complexity.lower_bound().max(measures::cycle_blind(index)),
            z: Lz77.parse_with(index, control)?.len(),
            v: Lex.parse_with(index, control)?.len(),
        })
    }
}

/// The trait's method cannot tell the symbol type from `Lex.check_len(3)`, and no released parser's
/// limit depends on it.
macro_rules! inferred_check_len {
    ($($(#[$meta:meta])* $parser:ty),*) => {$(
        $(#[$meta])*
        impl $parser {
            /// [`BidirectionalParser::check_len`], with no symbol type to name.
            ///
            /// # Errors
            ///
            /// [`Error::TextTooLong`](lzrr_core::Error::TextTooLong).
            pub fn check_len(&self, len: usize) -> Result<()> {
                BidirectionalParser::<u8>::check_len(self, len)
            }
        }
    )*};
}

inferred_check_len!(
    Algorithm,
    AnyParser,
    Attractor,
    Bwt,
    Lcpcomp,
    Lex,
    Lz77,
    LzPrime,
    Lzor,
    Lzrr,
    Refine,
    #[cfg(feature = "sat")]
    crate::Optimal
);
