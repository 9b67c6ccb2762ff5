//! The linear programme that covers a text's substrings by cuts, or by positions.
//!
//! The bound, the exact optimum and the smallest attractor all start from it. It is the linear
//! relaxation of a hitting set, solved by row and column generation around a first-order method. A
//! round takes a few passes over the occurrences of the rows.
//! `docs/methods/bound.md` has the argument.
//!
//! Only *minimal* substrings need a weight: those of length 2, and those that are rarer than both of
//! their longest proper substrings. A round takes primal-dual steps on a part of the programme, computes
//! every site's load in integers, and adds the fullest sites to the next round. Each weight is divided
//! by the worst load that it meets, so every round gives a certificate. On a repetitive text, the first
//! rounds read only the text near the cuts of a parse.
//!
//! | Word | Meaning |
//! |---|---|
//! | site | A column: a cut, or a position of an attractor. |
//! | row | A substring. It holds the sites that its occurrences cover. |
//! | fraction | A site's primal value. |
//! | cover | The total fraction of a row's sites, which must reach 1. |
//! | weight | A row's dual value. |
//! | load | The total weight of the rows that hold a site, which must not pass 1. |
//! | sweep | A pass over the text that meets the occurrences of the rows in order. |

mod columns;
mod loads;
mod minimal;
mod pricing;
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
