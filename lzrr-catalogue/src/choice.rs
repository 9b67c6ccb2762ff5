//! A parser or a measure with its options set.

use std::fmt;
use std::sync::{Arc, mpsc};

use lzrr_core::internal::with_current_control;
use lzrr_core::listing::Metadata;
use lzrr_core::{Control, Direction, Error, Event, Pace, Parse, Result, Value};

use crate::cross_check::{OutsideSets, Unchecked};
use crate::erased::{DynMeasure, DynParser};
use crate::fault::Fault;
use crate::subject::Subject;

#[derive(Clone)]
pub(crate) enum Item {
    Parser { parser: Arc<dyn DynParser>, outside_sets: Option<Arc<OutsideSets>> },
    Measure(Arc<dyn DynMeasure>),
}

/// A parser or a measure of a [`Catalogue`](crate::Catalogue), with its options set. `Display`
/// gives its label, such as `lcpcomp(threshold=5)`.
///
/// Unless its listing is [`trusted`](lzrr_core::Listing::trusted), each parse is verified, and an
/// invalid one, an error or a panic becomes a [`Fault`] that names it and the text.
///
/// On an index or a union-find from outside, each result is compared with that of the built-in ones,
/// unless the back end is [trusted](crate::Backend::trust). A difference is a [`Fault`] too.
#[derive(Clone)]
pub struct Choice {
    pub(crate) label: Arc<str>,
    pub(crate) metadata: Arc<Metadata>,
    pub(crate) options: Arc<[(String, String)]>,
    pub(crate) item: Item,
}

impl Choice {
    /// Its name, and the options that its call gave.
    pub fn label(&self) -> &str {
        &self.label
    }

    /// Each option that was set, and its value.
    pub fn options(&self) -> impl Iterator<Item = (&str, &str)> {
        self.options.iter().map(|(name, value)| (name.as_str(), value.as_str()))
    }

    /// What its listing says.
    pub fn metadata(&self) -> &Metadata {
        &self.metadata
    }

    /// Whether it is a parser rather than a measure.
    pub fn is_parser(&self) -> bool {
        matches!(self.item, Item::Parser { .. })
    }

    /// Refuses a text that is too long before anyone spends time indexing it.
    pub fn check_len(&self, len: usize) -> Result<()> {
        match &self.item {
            Item::Parser { parser, .. } => parser.accepts_len(len),
            Item::Measure(measure) => measure.accepts_len(len),
        }
    }

    /// Parses the subject's text.
    ///
    /// # Errors
    ///
    /// The parser's or the back end's error, a [`Fault`], or [`Error::WrongCall`] for a measure.
    pub fn parse(&self, subject: &Subject, control: &Control) -> Result<Parse<u64>> {
        if !self.is_parser() {
            return Err(Error::wrong_call(format!("{self} is a measure, not a parser")));
        }
        match self.unchecked(subject, control).check(control)? {
            Outcome::Parse(parse, _) => Ok(parse),
            Outcome::Value(_) => unreachable!("a parser gives a parse"),
        }
    }

    /// Parses the subject's text in `direction`, and says which one gave the parse. A search tries
    /// both by itself, and reports [`Direction::Best`]. Only one index is held at a time.
    pub fn run(
        &self,
        subject: &Subject,
        direction: Direction,
        control: &Control,
    ) -> Result<(Parse<u64>, Direction)> {
        self.check_len(subject.text().len())?;
        if self.metadata.tries_both_directions() {
            return Ok((self.parse(subject, control)?, Direction::Best));
        }
        direction.run(control, |direction, it| self.parse(&subject.oriented(direction)?, it))
    }

    /// Measures the subject's text. For a parser that is the size of its parse, or the bounds of an exact
    /// search.
    ///
    /// # Errors
    ///
    /// The measure's, the parser's or the back end's error, or a [`Fault`].
    pub fn measure(&self, subject: &Subject, control: &Control) -> Result<Value> {
        self.unchecked(subject, control).value(control)
    }

    /// Runs it, and leaves the comparison with the built-in back ends for later, so that the run can
    /// be timed alone.
    pub fn unchecked<'a>(&'a self, subject: &'a Subject, control: &Control) -> Unchecked<'a> {
        let run = || self.outcome(subject, control);
        let suspects = self.suspects(subject);
        // A wrong back end can make any parser panic.
        let outcome = if suspects.is_some() { Fault::catch(run) } else { run() };
        Unchecked { choice: self, subject, suspects, outcome }
    }

    pub(crate) fn outcome(&self, subject: &Subject, control: &Control) -> Result<Outcome> {
        self.check_len(subject.text().len())?;
        // A search answers a cancellation with its best result, so its builders must go on working.
        let for_builders = match self.metadata.pace.is_anytime() {
            true => &Control::new().with_threads(control.threads()),
            false => control,
        };
        let run = || {
            with_current_control(for_builders, || match &self.item {
                Item::Parser { parser, .. } => self.parse_with(&**parser, subject, control),
                Item::Measure(it) => it.measure_subject(subject, control).map(Outcome::Value),
            })
        };
        if self.metadata.is_trusted {
            run()
        } else {
            Fault::guard(&self.label, subject.text(), run)
        }
    }

    /// The parse, and for an exact search the last bounds that it reported on its size.
    fn parse_with(
        &self,
        parser: &dyn DynParser,
        subject: &Subject,
        control: &Control,
    ) -> Result<Outcome> {
        let (parse, bounds) = if self.metadata.pace == Pace::Exact {
            let ((sender, bounds), outer) = (mpsc::channel(), control.clone());
            let control = control.clone().with_observer(move |event| {
                if let Event::Bounds { lower, upper, .. } = event {
                    let _ = sender.send([lower, upper]);
                }
                outer.report(event);
            });
            let parse = parser.parse_subject(subject, &control)?;
            let last = bounds.try_iter().last().unwrap_or([parse.len(); 2]);
            (parse, Some(last))
        } else {
            (parser.parse_subject(subject, control)?, None)
        };
        if !self.metadata.is_trusted {
            subject.text().verify(&parse).map_err(invalid)?;
        }
        Ok(Outcome::Parse(parse, bounds))
    }
}

/// What a parser or a measure gives.
pub(crate) enum Outcome {
    /// With the bounds on its size, if it comes from an exact search.
    Parse(Parse<u64>, Option<[usize; 2]>),
    Value(Value),
}

impl From<Outcome> for Value {
    fn from(outcome: Outcome) -> Self {
        match outcome {
            Outcome::Parse(parse, None) => parse.into(),
            Outcome::Parse(parse, Some([lower, upper])) => {
                Self::between(lower, upper).with_parse(parse)
            }
            Outcome::Value(value) => value,
        }
    }
}

pub(crate) fn invalid(error: Error) -> Error {
    match error {
        Error::OutOfMemory { .. } => error,
        _ => Error::other(format!("its parse is not valid: {error}")),
    }
}

impl fmt::Display for Choice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&self.label)
    }
}

impl fmt::Debug for Choice {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Choice").field(&self.label).finish()
    }
}
