//! The standard families of repetitive texts, at any size, and the words of your own morphisms.
//!
//! A [`Member`] is one text of a named [`Family`]. A [`Series`] is several, of a named family or of a
//! morphism.
//!
//! ```
//! use lzrr_verify::family::Family;
//!
//! assert_eq!(Family::Fibonacci.member(5).to_vec()?, b"abaababa");
//! assert_eq!(Family::Fibonacci.member(41).text_len()?, 267_914_296);
//! Family::MutatedCopies.member(10).genome_len(500).seed(7).write_to(std::io::sink())?;
//! # Ok::<(), lzrr_verify::family::FamilyError>(())
//! ```

mod de_bruijn;
mod error;
mod expansion;
mod genomes;
mod member;
mod morphic;
mod named;
mod rules;
mod series;

pub use error::FamilyError;
pub use member::Member;
pub use named::Family;
pub(crate) use rules::read_rules;
// Shared with the command and the Python package, and not part of the API.
#[doc(hidden)]
pub use series::parse_stepped_orders;
pub use series::{Series, parse_orders};
