//! Closing in on b* from both sides, with a proof of the lower bound.
//!
//! A cut is a boundary between two phrases. Following copies takes any substring of two or more
//! symbols to an occurrence that crosses a cut, so the cuts of a valid parse are a hitting set. The
//! dual of that problem's linear programme is a [`Certificate`].
//! `docs/methods/bound.md` has the argument.

mod bounds;
mod certificate;
#[cfg(feature = "sat")]
mod exact;
mod measure;
mod prover;
mod solve;

pub use bounds::{Argument, Bounds};
pub use certificate::{Certificate, Row};
pub use measure::CutBound;
pub use solve::Bound;
