//! Measures of repetitiveness, and a lower bound on b*, the size of a smallest parse.
//!
//! For every non-empty text, σ ≤ δ ≤ γ ≤ b*, and [`lower_bound`] ≤ b*.

mod basic;
mod cdawg;
mod chi;
pub(crate) mod complexity;
mod cyclic;
#[cfg(feature = "sat")]
mod gamma;
#[cfg(feature = "sat")]
mod gamma_count;
mod grammar;
mod rows;
mod z76;
mod z78;
mod z_end;
mod z_no;

pub use basic::{bwt_runs, cycle_blind, delta, lower_bound, sigma};
pub use cdawg::CdawgEdges;
pub use chi::Chi;
pub use complexity::Delta;
pub use cyclic::{BijectiveRuns, CyclicRuns};
#[cfg(feature = "sat")]
pub use gamma::{Gamma, SmallestAttractor, smallest_attractor};
#[cfg(feature = "sat")]
pub use gamma_count::{GammaCount, smallest_attractors};
pub use grammar::SmallestGrammar;
pub use z_end::ZEnd;
pub use z_no::ZNoOverlap;
pub use z76::Z76;
pub use z78::Z78;
