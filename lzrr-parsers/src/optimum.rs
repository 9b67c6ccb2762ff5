//! b*, the size of a smallest parse: its exact value on short texts, and bounds on long ones.

pub mod bound;
#[cfg(feature = "sat")]
pub(crate) mod every;
#[cfg(feature = "sat")]
pub(crate) mod optimal;
