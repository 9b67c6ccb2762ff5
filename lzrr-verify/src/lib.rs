//! Tools to test a new parser, back end or theorem, meant for `[dev-dependencies]`.
//!
//! | To | Use |
//! |---|---|
//! | check a parser, an index or a union-find against its trait's laws | [`check_parser`] or [`check_choice`], [`check_index`], [`check_sets`]; [`Kit`] has the options |
//! | see whether a known bound holds for your parser | [`Theorem`] |
//! | find a shortest counterexample, or the worst texts | [`Search`], with a [`Claim`] or a closure |
//! | find a family on which an expression grows, or a formula for a family | [`Separator`], [`Fit`] |
//! | count the words that have each value | [`Search::count`] |
//! | say which texts: an alphabet, a class of words, a family, a list | [`Texts`] |
//! | spread that search over many processes | [`Search::shard`], [`Search::merging`] |
//! | write a `quickcheck` property | [`generate`] |
//! | compare with a definition | [`oracle`] |
//! | make a Fibonacci word or another standard text, or iterate a morphism | [`family`] |
//!
//! ```
//! use lzrr_parsers::Lex;
//! use lzrr_verify::{Search, Theorem, check_parser};
//!
//! check_parser(&Lex)?;
//! assert!(Theorem::WithinReversedLz77.test(&Lex).is_err());
//! assert!(Search::new().refute(&"lex <= lz77".parse()?)?.is_refuted());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
#![cfg_attr(not(test), warn(unused_crate_dependencies))]

pub mod certificate;
mod claim;
mod conformance;
mod failure;
pub mod family;
mod fit;
pub mod generate;
pub mod oracle;
mod part;
mod quiet;
mod search;
mod separation;
mod show;
mod texts;
mod theorem;

pub use claim::{Claim, Expr, Names, SyntaxError};
pub use conformance::{Kit, check_choice, check_index, check_parser, check_sets};
pub use failure::Failure;
pub use fit::Fit;
pub use part::Part;
pub use quiet::quiet_panics;
pub use search::{
    Count, Counterexample, Counts, Coverage, Maxima, Maximum, Refutation, Search, ShardReport,
};
pub use separation::{Growth, Separation, Separations, Separator};
pub use texts::{NamedText, Texts, Words};
pub use theorem::Theorem;
