//! What the commands report, as values: the command line and Python only translate these.
//!
//! | Command | Call | Result |
//! |---|---|---|
//! | `compare` | [`Comparison::rows`] | a [`Row`] for each parser |
//! | `measure` | [`columns()`], then [`measure()`] | [`Measured`] |
//! | `bound` | [`Subject::bound`](crate::catalogue::Subject::bound), then [`bound()`] | |
//! | `inspect` | [`Inspection::of`] | [`Inspection`] |
//! | `list` | [`list()`] | |
//!
//! Each result gives a [`Record`], which has the keys of the command's JSON.
//!
//! ```
//! use lzrr::report::Comparison;
//! use lzrr::{Catalogue, Control, catalogue::Subject};
//!
//! let parsers = [Catalogue::new().get("lcpcomp(threshold=5)")?];
//! let rows = Comparison::new(parsers).rows("abra", &Subject::new("abracadabra"), &Control::new());
//! assert_eq!(rows[0].record().get("phrases"), Some(&11.into()));
//! # Ok::<(), lzrr::Error>(())
//! ```

mod bound;
mod columns;
mod compare;
mod inspect;
mod list;
mod measure;
mod record;
mod row;
mod search;
mod subject;

pub use bound::{bound, check_certificate};
pub use columns::columns;
pub use compare::{Comparison, Meter};
pub use inspect::{Inspection, Shape};
#[cfg(feature = "cli")]
pub(crate) use list::built_in_families;
pub use list::list;
pub use measure::{EXACT_MEASURES, Measured, USUAL_MEASURES, measure};
pub(crate) use record::escaped;
pub use record::{Json, Record, write_csv, write_json};
pub use row::{Cost, Failed, Figures, Row};
pub use search::{counts, maxima, refutation};
#[cfg(feature = "cli")]
pub(crate) use subject::about;
