//! A Python function as a parser, a measure, a family or a class of words in the catalogue.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use lzrr::catalogue::{AnyText, DynMeasure, DynParser, Subject, TextFamily, WordClass};
use lzrr::format::SymbolKind;
use lzrr::listing::OptionValue;
use lzrr::load::Loaded;
use lzrr::{Catalogue, Control, Listing, Value};
use pyo3::prelude::*;

use crate::caller::Caller;
use crate::index::Index;
use crate::parse::Parse;
use crate::text::Text;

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
    /// One of Python's `Role`.
    role: String,
    /// Each option's name, description and default.
    options: Vec<(String, String, Setting)>,
}

/// A definition in a catalogue.
pub struct Entry {
    pub name: String,
    role: String,
    /// Whether a call or a claim has named it.
    pub is_chosen: AtomicBool,
    run: Py<PyAny>,
    caller: Arc<Caller>,
}

impl Definition {
    /// `run` takes the argument of its role, and the options that were set.
    pub fn add_to(
        self,
        catalogue: Catalogue,
        run: Py<PyAny>,
        caller: Arc<Caller>,
    ) -> (Catalogue, Arc<Entry>) {
        let Self { name, description, role, options } = self;
        let entry = Arc::new(Entry { name, role, is_chosen: false.into(), run, caller });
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
        let catalogue = match &*entry.role {
            "parser" => catalogue.parser(listing),
            "family" => catalogue.family(listing),
            "class" | "prefix-closed class" => catalogue.word_class(listing),
            _ => catalogue.measure(listing),
        };
        (catalogue, entry)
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

type Convert<T> = fn(&Bound<'_, PyAny>) -> PyResult<T>;

impl Function {
    fn call<T: Send + 'static>(
        &self,
        argument: impl for<'py> IntoPyObject<'py> + Send + 'static,
        convert: Convert<T>,
    ) -> lzrr::Result<T> {
        let (entry, settings) = (Arc::clone(&self.entry), self.settings.clone());
        self.entry.caller.ask(move |py| convert(&entry.run.bind(py).call1((argument, settings))?))
    }

    fn on_index<T: Send + 'static>(
        &self,
        subject: &Subject,
        control: &Control,
        convert: Convert<T>,
    ) -> lzrr::Result<T> {
        let index = Index::of(subject, control)?;
        control.stage("running Python")?;
        self.call(index, convert)
    }
}

impl TextFamily for Function {
    fn member(&self, order: u64, _: &Control) -> lzrr::Result<AnyText> {
        self.call(order, |text| Ok(text.cast::<Text>()?.get().0.text().clone()))
    }
}

impl WordClass for Function {
    fn allows_prefix(&self, prefix: &[u8]) -> lzrr::Result<bool> {
        Ok(self.entry.role == "class" || self.call(prefix.to_vec(), |it| it.is_truthy())?)
    }

    fn contains(&self, word: &[u8]) -> lzrr::Result<bool> {
        Ok(self.entry.role != "class" || self.call(word.to_vec(), |it| it.is_truthy())?)
    }
}

impl DynParser for Function {
    fn parse_subject(
        &self,
        subject: &Subject,
        control: &Control,
    ) -> lzrr::Result<lzrr::Parse<u64>> {
        let share = |it: &Bound<'_, PyAny>| Ok(Arc::clone(&it.cast::<Parse>()?.get().stored));
        match Arc::try_unwrap(self.on_index(subject, control, share)?) {
            Ok(stored) => Ok(stored.into_parse()),
            Err(shared) => Parse::phrases_of(&shared),
        }
    }
}

impl DynMeasure for Function {
    fn measure_subject(&self, subject: &Subject, control: &Control) -> lzrr::Result<Value> {
        let number = match &*self.entry.role {
            "measure" => self.on_index(subject, control, |number| number.extract()),
            _ => {
                // Python knows what the symbols stand for.
                let text = Text(Loaded::new(subject.text().clone(), SymbolKind::U64.into()));
                self.call(text, |number| number.extract())
            }
        };
        Ok(match number? {
            Number::Count(count) => count.into(),
            Number::Fraction(numerator, denominator) => Value::ratio(numerator, denominator),
            Number::Rounded(nearest, digits) => Value::rounded(nearest, digits),
            Number::Real(real) => real.into(),
        })
    }
}
