//! The linear programme that covers a text's substrings by cuts, or by positions.
//!
//! The bound, the exact optimum and the smallest attractor all start from it. `docs/bound.md` has
//! the argument.

mod columns;
mod entrants;
mod loads;
mod minimal;
mod programme;
mod relaxation;
mod rows;
mod scope;
mod steps;

pub(crate) use loads::{SCALE, for_each_load};
pub(crate) use programme::Programme;
#[cfg(feature = "sat")]
pub(crate) use relaxation::Relaxation;
pub(crate) use rows::{Sites, WHAT};
pub(crate) use scope::Scope;
