//! Parsers, measures and back ends by name. Commands, claims, kits and Python all read one
//! [`Catalogue`], so whatever enters it gets everything that a built-in gets.
//!
//! ```
//! use lzrr_catalogue::{Catalogue, Subject};
//! use lzrr_core::Control;
//!
//! let (catalogue, control) = (Catalogue::new(), Control::new());
//! let subject = Subject::new("abracadabra");
//! let parse = catalogue.get("lcpcomp(threshold=5)")?.parse(&subject, &control)?;
//! let runs = catalogue.get("r")?.measure(&subject, &control)?;
//! assert_eq!((parse.len(), runs.amount.count()), (11, Some(8)));
//! # Ok::<(), lzrr_core::Error>(())
//! ```
//!
//! | Type | Is |
//! |---|---|
//! | [`Catalogue`] | names, each with its [`Listing`](lzrr_core::Listing) |
//! | [`Call`] | a name with options, as people write it |
//! | [`Choice`] | what a call names, ready to run |
//! | [`Subject`] | what it runs on: an [`AnyText`], indexed when first needed |
//! | [`TextFamily`], [`WordClass`] | texts to run it on, which have names too |
//!
//! The built-ins are compiled here, once. A crate that adds a parser compiles only that.
#![cfg_attr(not(test), warn(unused_crate_dependencies))]

mod backend;
mod basic;
mod builtin;
mod call;
mod catalogue;
mod choice;
mod cross_check;
mod erased;
mod family;
mod fault;
mod names;
mod registry;
mod steps;
mod subject;
mod text;
mod texts;
mod word_classes;

pub use backend::Backend;
// Shared with `lzrr::Job`, and not part of the API.
#[doc(hidden)]
pub use backend::{Indexed, Width};
pub use call::Call;
pub use catalogue::Catalogue;
pub use choice::Choice;
pub use cross_check::Unchecked;
pub use erased::{BytesOnly, DynMeasure, DynParser, measure_fn};
pub use family::{Family, Member, read_rules};
pub use fault::Fault;
pub use subject::Subject;
pub use text::{AnyText, Spelling};
pub use texts::{FamilyChoice, TextFamily, WordClass};
