//! A parser or a measure with its options set.

use std::fmt;
use std::sync::{Arc, mpsc};

use lzrr_core::listing::Card;
use lzrr_core::{Control, Direction, Error, Event, Parse, Result, Value};

use crate::erased::{DynMeasure, DynParser};
use crate::fault::Fault;
use crate::subject::Subject;

#[derive(Clone)]
pub(crate) enum Item {
    Parser(Arc<dyn DynParser>),
    Measure(Arc<dyn DynMeasure>),
}

/// A parser or a measure of a [`Catalogue`](crate::Catalogue), with its options set. `Display`
/// gives its label, such as `lcpcomp(threshold=5)`.
///
/// Unless its listing is [`trusted`](lzrr_core::Listing::trusted), each parse is verified, and an
/// invalid one, an error or a panic becomes a [`Fault`] that names it and the text.
#[derive(Clone)]
pub struct Choice {
    pub(crate) label: Arc<str>,
    pub(crate) card: Arc<Card>,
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
    pub fn card(&self) -> &Card {
        &self.card
    }

    /// Whether it is a parser rather than a measure.
    pub fn is_parser(&self) -> bool {
        matches!(self.item, Item::Parser(_))
    }

    /// Refuses a text that is too long before anyone spends time indexing it.
    ///
    /// # Errors
    ///
    /// [`Error::TextTooLong`].
    pub fn check_len(&self, len: usize) -> Result<()> {
        match &self.item {
            Item::Parser(parser) => parser.accepts_len(len),
            Item::Measure(measure) => measure.accepts_len(len),
        }
    }

    /// Parses the subject's text.
    ///
    /// # Errors
    ///
    /// The parser's or the back end's error, a [`Fault`], or [`Error::WrongCall`] for a measure.
    pub fn parse(&self, subject: &Subject, control: &Control) -> Result<Parse<u64>> {
        let Item::Parser(parser) = &self.item else {
            return Err(Error::wrong_call(format!("{self} is a measure, not a parser")));
        };
        self.guarded(subject, control, || {
            let parse = parser.parse_subject(subject, control)?;
            if !self.card.is_trusted {
                subject.text().verify(&parse).map_err(invalid)?;
            }
            Ok(parse)
        })
    }

    /// Parses the subject's text in `direction`, and says which one gave the parse. A search tries
    /// both by itself, and reports [`Direction::Best`]. Only one index is held at a time.
    ///
    /// # Errors
    ///
    /// As [`parse`](Self::parse).
    pub fn run(
        &self,
        subject: &Subject,
        direction: Direction,
        control: &Control,
    ) -> Result<(Parse<u64>, Direction)> {
        self.check_len(subject.text().len())?;
        if self.card.tries_both_directions() {
            return Ok((self.parse(subject, control)?, Direction::Best));
        }
        direction.run(control, |direction, it| self.parse(&subject.oriented(direction)?, it))
    }

    /// Measures the subject's text. For a parser that is the size of its parse.
    ///
    /// # Errors
    ///
    /// The measure's, the parser's or the back end's error, or a [`Fault`].
    pub fn measure(&self, subject: &Subject, control: &Control) -> Result<Value> {
        match &self.item {
            Item::Parser(_) if self.card.is_directed_search => self.bounded_size(subject, control),
            Item::Parser(_) => Ok(self.parse(subject, control)?.into()),
            Item::Measure(measure) => {
                self.guarded(subject, control, || measure.measure_subject(subject, control))
            }
        }
    }

    /// The size that a search is after, between the last bounds that it reported.
    fn bounded_size(&self, subject: &Subject, control: &Control) -> Result<Value> {
        let ((sender, bounds), outer) = (mpsc::channel(), control.clone());
        let control = control.clone().with_observer(move |event| {
            if let Event::Bounds { lower, upper, .. } = event {
                let _ = sender.send((lower, upper));
            }
            outer.report(event);
        });
        let parse = self.parse(subject, &control)?;
        let (lower, upper) = bounds.try_iter().last().unwrap_or((parse.len(), parse.len()));
        Ok(Value::between(lower, upper).with_parse(parse))
    }

    fn guarded<T>(
        &self,
        subject: &Subject,
        control: &Control,
        work: impl FnOnce() -> Result<T>,
    ) -> Result<T> {
        let text = subject.text();
        self.check_len(text.len())?;
        // Some read the text without an index, and so outside its guard.
        text.guard(control, || {
            if self.card.is_trusted { work() } else { Fault::guard(&self.label, text, work) }
        })
    }
}

fn invalid(error: Error) -> Error {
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
