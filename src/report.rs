//! What the commands report, as values: the command line and Python only translate these.
//!
//! | Command | Call | Result |
//! |---|---|---|
//! | `compare` | [`Comparison::rows`] | a [`Row`] for each parser |
//! | `measure` | [`columns()`], then [`measure()`] | [`Measured`] |
//! | `bound` | [`Subject::bound`](crate::catalogue::Subject::bound), then [`bound()`] | |
//! | `inspect` | [`Inspection::of`] | [`Inspection`] |
//! | `arrays` | [`Arrays::of`] | [`Arrays`] |
//! | `list` | [`list()`] | |
//!
//! Each result gives a [`Record`], which has the keys of the command's JSON. Records are written by
//! [`write_json`] and [`write_csv`], and for a paper by [`Table`] and `plot`.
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

mod arrays;
mod bound;
mod columns;
mod compare;
mod inspect;
mod list;
mod measure;
#[cfg(feature = "plot")]
mod plot;
mod record;
mod row;
mod search;
mod subject;
mod table;

pub use arrays::Arrays;
pub use bound::{bound, check_certificate};
pub use columns::columns;
pub use compare::{Comparison, Meter};
pub use inspect::{Inspection, Shape};
pub use list::list;
pub use measure::{EXACT_MEASURES, Measured, USUAL_MEASURES, measure};
#[cfg(feature = "plot")]
pub use plot::plot;
pub use record::{Json, Record, write_csv, write_json};
pub(crate) use record::{escaped, xml_safe};
pub use row::{Cost, Failed, Figures, Row};
pub use search::{counts, maxima, refutation};
#[cfg(feature = "cli")]
pub(crate) use subject::about;
pub use table::Table;
pub(crate) use table::latex;
