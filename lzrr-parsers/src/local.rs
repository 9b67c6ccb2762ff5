//! Local searches, which improve a parse by small changes for as long as they are given.

pub(crate) mod refine;
pub(crate) mod shallow;
