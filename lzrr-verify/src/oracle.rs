//! Slow, plain definitions to compare fast code with.
//!
//! They work on slices, use no index and no union-find, and share no code with the parsers.
//! Those marked exponential suit texts of up to about 16 symbols; the rest, a few thousand.
//!
//! ```
//! use lzrr_verify::oracle;
//!
//! let phrases = oracle::lzrr(b"aaabaa");
//! assert!(oracle::is_parse_of(b"aaabaa", &phrases));
//! assert_eq!((phrases.len(), oracle::optimal(b"aaabaa").len()), (5, 4));
//! ```

mod arrays;
mod bits;
mod exhaustive;
mod lempel_ziv;
mod measures;
mod parsings;
mod repeats;
mod rotations;
mod validity;

pub(crate) use arrays::runs_of_phi;
pub use arrays::{candidates, lce, lnf, lpf, lpf_prime, phi, phi_runs, suffix_array};
pub use bits::bits;
pub use exhaustive::{optimal, smallest_attractor, smallest_attractors, smallest_cuts};
pub use lempel_ziv::{lz77_no_overlap, z_end, z76, z78};
pub use measures::{bwt_runs, cycle_blind, delta, is_attractor, sigma};
pub use parsings::{
    attractor, bwt, lcpcomp, lex, lp, lz_prime, lz77, lzor, lzrr, lzrr_with_paper_ties,
};
pub use repeats::{cdawg_edges, chi};
pub use rotations::{bbwt, bijective_runs, cyclic_runs};
pub use validity::{decode, is_parse_of, is_valid_partial, lf, source};
