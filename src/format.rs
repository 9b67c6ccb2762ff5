//! Parses in files, and the other files that go with them.
//! `docs/reference/formats.md` specifies each.
//!
//! ```
//! use lzrr::format::{Format, Stored};
//!
//! let mut file = Vec::new();
//! Stored::new(lzrr::parse("abracadabra")?).write(Format::Json, &mut file)?;
//! assert_eq!(Stored::read(&file)?.decode(1 << 20)?, b"abracadabra");
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod dispatch;
pub(crate) mod dtype;
pub(crate) mod error;
mod factors;
mod json;
mod kinds;
mod literals;
mod native;
pub(crate) mod notation;
mod pairs;
mod positions;
mod sized_pairs;
mod stored;
mod text;
mod tuples;
pub(crate) mod unicode;

pub use error::FormatError;
pub use kinds::{Format, InputFormat, SymbolKind};
pub use literals::cast_symbols;
pub use notation::Notation;
pub use positions::read_positions;
pub use stored::Stored;

// Only the public path: nothing in this module uses `load`.
pub use crate::load::fasta::read_fasta;
