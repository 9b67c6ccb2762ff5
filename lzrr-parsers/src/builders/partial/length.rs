//! Trying few candidates: the length of the longest valid phrase.
//!
//! No phrase reaches past a [barrier](barriers). Within that room, the paper's [walk] through the
//! candidates is the faster way for most phrases. In a collection of many versions it is slow, and
//! the search among the [primary] occurrences, which it finds in a table of the [cuts], takes over.

mod barriers;
mod cuts;
mod primary;
mod walk;

pub(super) use barriers::Barriers;
pub(super) use cuts::CutMap;
pub(super) use primary::Primary;
pub(super) use walk::Walk;
