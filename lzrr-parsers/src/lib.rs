//! Bidirectional parsings, one module each, and the measures to judge them by.
//!
//! Every parser is a [`BidirectionalParser`](lzrr_core::BidirectionalParser) and runs on any
//! [`SuffixIndex`](lzrr_core::SuffixIndex). To write a new
//! left-to-right parser, start from [`PartialParse`].
#![cfg_attr(not(test), warn(unused_crate_dependencies))]

mod builders;
mod interruptible;
mod local;
pub mod measures;
mod near_cuts;
mod optimum;
mod parsers;
mod solvers;

pub use builders::checkpoint::Checkpoint;
pub use builders::partial::PartialParse;
pub use builders::scheme::Scheme;
pub use local::refine::Refine;
pub use local::shallow::Shallow;
pub use optimum::bound;
#[cfg(feature = "sat")]
pub use optimum::every::{OptimumCount, smallest_parses};
#[cfg(feature = "sat")]
pub use optimum::optimal::{Optimal, Optimum, Solution};
pub use parsers::attractor::{Attractor, AttractorError};
pub use parsers::bbwt::Bbwt;
pub use parsers::bwt::Bwt;
pub use parsers::lcpcomp::Lcpcomp;
pub use parsers::lex::Lex;
pub use parsers::lz_prime::LzPrime;
pub use parsers::lz77::Lz77;
pub use parsers::lz77_no_overlap::Lz77NoOverlap;
pub use parsers::lzor::Lzor;
pub use parsers::lzrr::{Lzrr, Ties};
#[cfg(feature = "sat")]
pub use solvers::optima::Optima;

/// What the lzrr crates share. It is not API.
#[doc(hidden)]
pub mod internal {
    pub use crate::builders::partial::TieWalk;
    pub use crate::builders::prepare_steps;
    pub use crate::measures::complexity::Complexity;
}
