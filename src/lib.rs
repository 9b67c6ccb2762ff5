//! Bidirectional (macro-scheme) parsing. A parse cuts a text into phrases, each a literal or a copy
//! from the left or the right; it is valid if no chain of copies loops.
//!
//! A [`Job`] runs a parser on a text. Every built-in parser is a type in [`parsers`], and one of your
//! own runs in the same way.
//!
//! ```
//! use lzrr::{Job, Phrase, parsers::Lzrr};
//!
//! let parse = Job::new().run(&Lzrr::new(), "abracadabra")?.parse;
//! assert_eq!(parse.phrases()[0], Phrase::Copy { source: 7, len: 4 });
//! assert_eq!(parse.decode()?, b"abracadabra");
//! # Ok::<(), lzrr::Error>(())
//! ```
//!
//! | To | Use |
//! |---|---|
//! | look up parsers and measures by name, as the command does | [`Catalogue`] |
//! | compare, measure or bound as the commands do | [`request`], [`report`], [`certificate`] |
//! | read a text from a file | [`load`] |
//! | write a parser or a measure | [`BidirectionalParser`], [`PartialParse`], [`Scheme`], [`Measure`] |
//! | give yours a name and options | [`Listing`], [`Program`] |
//! | write a back end or a union-find | [`SuffixIndex`], [`DisjointSets`], [`support`] |
//! | test any of those, or a conjecture | [`verify`] |
//! | store or picture a parse | [`mod@format`], [`draw`] |
//!
//! | Feature | Default | Adds | Needs |
//! |---|---|---|---|
//! | `cli` | yes | the `lzrr` binary, and the module `cli` for one of your own | |
//! | `decompress` | with `cli` | `gzip`, `xz`, `zstd` and `bzip2`, each a feature too | |
//! | `plot` | with `cli` | `report::plot`, which draws measures against n | |
//! | `libsais` | yes | the tuned suffix sorter | a C compiler |
//! | `sat` | yes | the exact optimum b* and the smallest attractor | a C++ compiler |
//! | `serde` | no | `Serialize` and `Deserialize` for [`Phrase`] and [`Parse`] | |
#![cfg_attr(not(test), warn(unused_crate_dependencies))]

pub mod certificate;
#[cfg(feature = "cli")]
pub mod cli;
pub mod draw;
pub mod format;
mod job;
pub mod load;
pub mod output;
mod program;
pub mod report;
pub mod request;

pub use job::{Job, Outcome, parse};
#[doc(inline)]
pub use lzrr_catalogue as catalogue;
pub use lzrr_catalogue::Catalogue;
pub use lzrr_core::{
    Amount, BidirectionalParser, Candidates, Control, Cycle, Detail, Direction, DisjointSets,
    Error, Event, Heights, IntegerSymbol, Listing, Match, MatchTable, Measure, Pace, Parse, PhiRun,
    Phrase, Position, RankedIndex, Reader, Result, SuffixIndex, Symbol, Text, Value, Work, listing,
    sets, support,
};
#[doc(inline)]
pub use lzrr_index as index;
pub use lzrr_index::parser_fn;
#[doc(inline)]
pub use lzrr_parsers as parsers;
pub use lzrr_parsers::{Checkpoint, PartialParse, Scheme, measures};
#[doc(inline)]
pub use lzrr_verify as verify;
pub use program::Program;

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
struct Readme;

#[cfg(doctest)]
#[doc = include_str!("../docs/reference/claims.md")]
struct Claims;
