//! What the exact searches share: a SAT solver, and minimising on top of it.

mod hitting;
mod minimise;
mod solver;
mod totalizer;

pub(crate) use hitting::{Counting, require_rows};
pub(crate) use minimise::{Minimiser, Step};
pub(crate) use solver::{Literal, Solver};
use totalizer::Totalizer;
