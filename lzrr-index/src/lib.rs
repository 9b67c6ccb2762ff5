//! [`SuffixIndex`](lzrr_core::SuffixIndex) back ends. All give the same answers.
//!
//! | Back end | Symbols | Beside the text | For |
//! |---|---|---|---|
//! | [`AnyIndex`] | integers, `char` | either | everyday use: it picks one of the others |
//! | `LibsaisIndex` | integers, `char` | 2 to 3 words a symbol | speed on any text; needs a C compiler |
//! | [`RunLengthIndex`] | integers, `char` | 8 words a BWT run | repetitive texts |
//! | [`SuffixTableIndex`] | any | 2 to 3 words a symbol | pure Rust |
//! | [`NaiveIndex`] | any | 2 to 3 words a symbol | short texts, and as a reference |
//!
//! To try a new suffix sorting algorithm, implement [`SuffixSorter`] and use it in an
//! [`ArrayIndex`].
#![cfg_attr(not(test), warn(unused_crate_dependencies))]

mod any;
mod array;
mod closure;
mod run_length;
pub mod sort;

pub use any::{AnyCursor, AnyIndex, IndexKind};
pub use array::ArrayIndex;
pub use array::ranked::{ranked, ranked_as};
pub use closure::{ParserFn, parser_fn};
pub use run_length::{RunCursor, RunLengthIndex};
pub use sort::SuffixSorter;

/// Arrays built by plain comparison sorting: O(n² log n) time on repetitive texts.
pub type NaiveIndex<S = u8, P = u32> = ArrayIndex<S, P, sort::Naive>;

/// Arrays built in linear time by the `suffix` crate, in pure Rust.
pub type SuffixTableIndex<S = u8, P = u32> = ArrayIndex<S, P, sort::SuffixTable>;

/// Arrays built in linear time by libsais.
#[cfg(feature = "libsais")]
pub type LibsaisIndex<S = u8, P = u32> = ArrayIndex<S, P, sort::Libsais>;

/// How many iterations ahead a loop prefetches.
const AHEAD: usize = 32;
