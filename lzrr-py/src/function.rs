//! A Python function as a parser or a measure of the catalogue.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use lzrr::catalogue::{DynMeasure, DynParser, Subject};
use lzrr::listing::OptionValue;
use lzrr::{Catalogue, Control, Listing, Value};
use pyo3::prelude::*;

use crate::caller::Caller;
use crate::index::Index;
use crate::parse::Parse;

/// An option's value. An option has the type of its default.
#[derive(Clone, FromPyObject, IntoPyObject)]
pub enum Setting {
    Flag(bool),
    Integer(i64),
    Real(f64),
    Text(String),
}

/// What a measure may give.
#[derive(FromPyObject)]
enum Number {
    Count(usize),
    Fraction(i64, u64),
    /// The nearest float, and the exact digits if they are known.
    Rounded(f64, Option<String>),
    Real(f64),
}

/// What a function's listing says.
#[derive(FromPyObject)]
pub struct Definition {
    name: String,
    description: String,
    is_parser: bool,
    /// Each option's name, description and default.
    options: Vec<(String, String, Setting)>,
}

/// A definition in a catalogue.
pub struct Entry {
    pub name: String,
    /// Whether a call or a claim has named it.
    pub is_chosen: AtomicBool,
    run: Py<PyAny>,
    caller: Arc<Caller>,
}

impl Definition {
    /// `run` takes an [`Index`], and the options that were set.
    pub fn add_to(
        self,
        catalogue: Catalogue,
        run: Py<PyAny>,
        caller: Arc<Caller>,
    ) -> (Catalogue, Arc<Entry>) {
        let Self { name, description, is_parser, options } = self;
        let entry = Arc::new(Entry { name, is_chosen: false.into(), run, caller });
        let shared = Arc::clone(&entry);
        let mut listing = Listing::new(&entry.name, &description, move || {
            shared.is_chosen.store(true, Relaxed);
            Function { entry: Arc::clone(&shared), settings: Vec::new() }
        });
        for (name, about, default) in &options {
            listing = match default {
                Setting::Flag(_) => with_option(listing, name, about, Setting::Flag),
                Setting::Integer(_) => with_option(listing, name, about, Setting::Integer),
                Setting::Real(_) => with_option(listing, name, about, Setting::Real),
                Setting::Text(_) => with_option(listing, name, about, Setting::Text),
            };
        }
        (if is_parser { catalogue.parser(listing) } else { catalogue.measure(listing) }, entry)
    }
}

fn with_option<V: OptionValue + 'static>(
    listing: Listing<Function>,
    name: &str,
    description: &str,
    setting: fn(V) -> Setting,
) -> Listing<Function> {
    let key = name.to_owned();
    listing.option(name, description, move |mut function, value| {
        function.settings.push((key.clone(), setting(value)));
        function
    })
}

struct Function {
    entry: Arc<Entry>,
    settings: Vec<(String, Setting)>,
}

impl Function {
    fn call<T: Send + 'static>(
        &self,
        subject: &Subject,
        control: &Control,
        convert: fn(&Bound<'_, PyAny>) -> PyResult<T>,
    ) -> lzrr::Result<T> {
        let index = Index::of(subject, control)?;
        control.stage("running Python")?;
        let (entry, settings) = (Arc::clone(&self.entry), self.settings.clone());
        self.entry.caller.ask(move |py| convert(&entry.run.bind(py).call1((index, settings))?))
    }
}

impl DynParser for Function {
    fn parse_subject(
        &self,
        subject: &Subject,
        control: &Control,
    ) -> lzrr::Result<lzrr::Parse<u64>> {
        let share = |it: &Bound<'_, PyAny>| Ok(Arc::clone(&it.cast::<Parse>()?.get().stored));
        match Arc::try_unwrap(self.call(subject, control, share)?) {
            Ok(stored) => Ok(stored.into_parse()),
            Err(shared) => Parse::phrases_of(&shared),
        }
    }
}

impl DynMeasure for Function {
    fn measure_subject(&self, subject: &Subject, control: &Control) -> lzrr::Result<Value> {
        Ok(match self.call(subject, control, |number| number.extract())? {
            Number::Count(count) => count.into(),
            Number::Fraction(numerator, denominator) => Value::ratio(numerator, denominator),
            Number::Rounded(nearest, digits) => Value::rounded(nearest, digits),
            Number::Real(real) => real.into(),
        })
    }
}
