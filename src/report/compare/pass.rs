//! One index of one text, and what each parser costs on it.

use std::time::{Duration, Instant};

use lzrr_catalogue::{AnyText, Catalogue, Choice, Subject};
use lzrr_core::internal::Tally;
use lzrr_core::{Control, Direction, Parse, Result};

use super::row::{Cost, Failed, Figures};
use crate::report::{about, escaped};

/// Runs the work that it is given, and returns the most bytes that this allocated at once and the
/// bytes that it kept, if it can tell.
pub type Meter = fn(&mut dyn FnMut()) -> Option<(usize, usize)>;

/// How each parser is run and measured.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Settings {
    pub time_each: Option<Duration>,
    pub meter: Option<Meter>,
    pub is_counted: bool,
}

impl Settings {
    /// Runs `work` while `held` bytes are in use, and also gives the bytes that it keeps.
    fn cost<T>(self, held: usize, mut work: impl FnMut() -> Result<T>) -> Result<(T, Cost, usize)> {
        let (start, mut result) = (Instant::now(), None);
        let usage = self.meter.and_then(|meter| meter(&mut || result = Some(work())));
        let result = result.unwrap_or_else(work)?;
        let cost = Cost { time: start.elapsed(), peak_bytes: usage.map(|(peak, _)| held + peak) };
        Ok((result, cost, usage.map_or(0, |(_, kept)| kept)))
    }
}

/// A text indexed in one direction.
pub(super) struct Pass<'a> {
    settings: Settings,
    name: String,
    control: &'a Control,
    /// The text as it was given, which the subject may have reversed.
    given: AnyText,
    subject: Subject,
    tally: Option<Tally>,
    /// The bytes of the text and the index.
    held: usize,
    /// What all its rows share.
    pub figures: Figures,
}

impl<'a> Pass<'a> {
    pub fn new(
        settings: Settings,
        name: &str,
        given: &Subject,
        direction: Direction,
        control: &'a Control,
    ) -> Result<Self> {
        let (text, indexing) = (given.text(), about(&format!("{name}, {direction}"), control));
        let tally = settings.is_counted.then(Tally::default);
        let ((index, subject), index_cost, kept) = settings.cost(text.size(), || {
            let subject = given.oriented(direction)?.counted(tally.clone());
            Ok((subject.build_index(&indexing)?.to_owned(), subject))
        })?;
        let lz77 = Catalogue::new().get("lz77")?.parse(&subject, &indexing)?.len();
        let (n, phrases, (bounds, cost, counts)) = (text.len(), lz77, Default::default());
        let figures =
            Figures { n, phrases, bounds, lz77, direction, cost, counts, index, index_cost };
        let (name, given, held) = (name.to_owned(), text.clone(), text.size() + kept);
        Ok(Self { settings, name, control, given, subject, tally, held, figures })
    }

    pub fn run(&self, parser: &Choice) -> Result<Figures, Failed> {
        let name = format!("{}, {}", self.name, escaped(parser.label()));
        let control = about(&name, self.control).with_time_limit(self.settings.time_each);
        let take_counts = || self.tally.as_ref().map(Tally::take);
        // What earlier work on this index has left is not this parser's.
        take_counts();
        let ran = self.settings.cost(self.held, || Ok(parser.unchecked(&self.subject, &control)));
        let counts = take_counts();
        // The check of an outside back end is no part of the parser's cost.
        let checked = ran.and_then(|(unchecked, cost, _)| Ok((unchecked.value(&control)?, cost)));
        let (value, cost) = checked.map_err(|error| Failed::new(&name, error))?;
        let tries_both = parser.metadata().tries_both_directions();
        Ok(Figures {
            phrases: value.parse.map_or(0, |parse| parse.len()),
            bounds: value.amount.bounds().and_then(|(low, high)| low.count().zip(high.count())),
            direction: if tries_both { Direction::Best } else { self.figures.direction },
            cost: Some(cost),
            counts,
            ..self.figures.clone()
        })
    }

    /// The figures of a stored parse, which has this label.
    pub fn check(&self, (label, parse): &(String, Parse<u64>)) -> Result<Figures, Failed> {
        self.given.verify(parse).map_err(|error| {
            Failed::new(&format!("{} is not a valid parse of {}", escaped(label), self.name), error)
        })?;
        Ok(Figures { phrases: parse.len(), direction: Direction::Forward, ..self.figures.clone() })
    }
}
