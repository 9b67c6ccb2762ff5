//! What the commands report on one text, as values. A [`request`](crate::request) runs a whole command.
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
mod compare;
mod inspect;
mod list;
mod measure;
#[cfg(feature = "plot")]
mod plot;
pub(crate) mod record;
mod search;
mod table;

pub use arrays::Arrays;
pub use bound::{bound, check_certificate};
pub use compare::{Comparison, Cost, Failed, Figures, Meter, Row};
pub use inspect::{Inspection, Shape};
pub use list::{list, list_in_words};
use lzrr_core::{Control, Event};
pub(crate) use measure::values_of;
pub use measure::{EXACT_MEASURES, Measured, USUAL_MEASURES, columns, measure};
#[cfg(feature = "plot")]
pub use plot::plot;
#[cfg(feature = "cli")]
pub(crate) use record::Csv;
pub use record::{Cell, Json, Record, write_csv, write_json};
pub(crate) use record::{escaped, xml_safe};
pub use search::{counts, maxima, maximum, maximum_for_a_paper, refutation};
pub use table::Table;
pub(crate) use table::latex;

/// `control`, with `subject` before each stage, note and warning.
pub(crate) fn about(subject: &str, control: &Control) -> Control {
    let (subject, outer) = (subject.to_owned(), control.clone());
    control.clone().with_observer(move |event| match event {
        Event::Stage(name) => outer.report(Event::Stage(&format!("{subject}: {name}"))),
        Event::Note(message) => outer.note(&format!("{subject}: {message}")),
        Event::Warning(message) => outer.warn(&format!("{subject}: {message}")),
        _ => outer.report(event),
    })
}
