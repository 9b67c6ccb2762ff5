//! What the exact searches and the bound stand on: a linear programme and a SAT solver.

pub(crate) mod covering;
#[cfg(feature = "sat")]
pub(crate) mod optima;
#[cfg(feature = "sat")]
pub(crate) mod sat;
