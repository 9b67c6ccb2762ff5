//! What the exact searches share: a SAT solver, and on top of it minimising and hitting sets.

mod ffi;
mod hitting;
mod limits;
mod minimise;
mod solver;
mod totalizer;

pub(crate) use hitting::HittingSet;
pub(crate) use minimise::{Minimiser, Step};
pub(crate) use solver::{Literal, Solver};
