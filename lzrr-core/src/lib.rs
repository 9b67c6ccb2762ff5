//! The vocabulary of bidirectional parsing: [`Phrase`], [`Parse`], and the three open traits.
//!
//! | Trait | Implement it to bring |
//! |---|---|
//! | [`BidirectionalParser`] | a new parsing |
//! | [`SuffixIndex`] | a new index back end |
//! | [`DisjointSets`] | a new union-find |
//!
//! Positions count from 0 and are `usize` in every signature. A [`Position`] type only says how
//! wide they are in an index's or a union-find's arrays.
#![cfg_attr(not(test), warn(unused_crate_dependencies))]

mod access;
mod bits;
mod candidates;
mod control;
mod counts;
mod decode;
mod direction;
mod display;
mod error;
mod index;
mod int;
pub mod listing;
mod matches;
mod measure;
mod os;
mod pairings;
mod parse;
mod parser;
#[cfg(feature = "serde")]
mod serde_impls;
pub mod sets;
pub mod support;
mod text;
mod threads;

pub use access::{Heights, Reader};
pub use candidates::Candidates;
pub use control::{Control, Event};
pub use counts::Work;
pub use direction::Direction;
pub use error::{Cycle, Error, Result};
pub use index::{PhiRun, RankedIndex, SuffixIndex};
pub use int::{IntegerSymbol, Position, Symbol};
pub use listing::{Listing, Pace};
pub use matches::{Match, MatchTable};
pub use measure::{Amount, Detail, Measure, Value};
pub use parse::{Parse, Phrase};
pub use parser::BidirectionalParser;
pub use sets::DisjointSets;
pub use text::Text;

/// What the lzrr crates share. It is not API, and so the crates pin one another's exact version.
#[doc(hidden)]
pub mod internal {
    pub use crate::control::{current_control, with_current_control};
    pub use crate::counts::{Counted, Tally};
    pub use crate::display::letter;
    pub use crate::index::{Internals, sorted_suffixes};
    pub use crate::matches::{MatchesOnDemand, TooFar};
    pub use crate::pairings::{Exit, LoopWatch, Pairing, find_cycle};
    pub use crate::threads::Threads;
}
