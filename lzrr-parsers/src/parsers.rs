//! The parsings that follow a fixed rule, a file each.

pub(crate) mod attractor;
pub(crate) mod bbwt;
pub(crate) mod bwt;
mod greedy;
pub(crate) mod lcpcomp;
pub(crate) mod lex;
pub(crate) mod lz77;
pub(crate) mod lz77_no_overlap;
pub(crate) mod lz_prime;
pub(crate) mod lzor;
pub(crate) mod lzrr;
