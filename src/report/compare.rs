//! Running several parsers on one text.

use std::time::{Duration, Instant};

use lzrr_catalogue::{Catalogue, Choice, Subject};
use lzrr_core::{Control, Direction, Parse, Result};

use super::record::escaped;
use super::row::{Cost, Failed, Figures, Row};
use super::subject::about;

/// Runs the work that it is given, and returns the most bytes that this allocated at once and the
/// bytes that it kept, if it can tell.
pub type Meter = fn(&mut dyn FnMut()) -> Option<(usize, usize)>;

/// Parsers to run side by side. Each text gets one index for each direction.
#[derive(Clone, Debug)]
pub struct Comparison {
    parsers: Vec<Choice>,
    stored: Vec<(String, Parse<u64>)>,
    direction: Direction,
    time_each: Option<Duration>,
    meter: Meter,
}

impl Comparison {
    /// Compares these parsers, forward.
    pub fn new(parsers: impl IntoIterator<Item = Choice>) -> Self {
        let parsers = parsers.into_iter().collect();
        let meter: Meter = |work| {
            work();
            None
        };
        Self { parsers, stored: Vec::new(), direction: Direction::Forward, time_each: None, meter }
    }

    /// The parsers to compare when none are named: all but the searches.
    pub fn usual_parsers(catalogue: &Catalogue) -> impl Iterator<Item = &str> {
        catalogue.parsers().filter(|card| !card.pace.is_anytime()).map(|card| &*card.name)
    }

    /// Adds a row for a parse that is already made. It is verified against the text.
    #[must_use]
    pub fn stored(mut self, name: &str, parse: Parse<u64>) -> Self {
        self.stored.push((name.to_owned(), parse));
        self
    }

    /// Reads each text in this direction.
    #[must_use]
    pub fn direction(self, direction: Direction) -> Self {
        Self { direction, ..self }
    }

    /// Gives each search this long on each text.
    #[must_use]
    pub fn time_each(self, time: Duration) -> Self {
        Self { time_each: Some(time), ..self }
    }

    /// Counts memory with `meter`, such as `cli::Allocator::meter`.
    #[must_use]
    pub fn meter(self, meter: Meter) -> Self {
        Self { meter, ..self }
    }

    /// A row for each parser and then for each stored parse, whatever fails.
    pub fn rows(&self, file: &str, subject: &Subject, control: &Control) -> Vec<Row> {
        let name = shown(file);
        match self.results(&name, subject, control) {
            Ok(results) => self.labelled(file, results),
            Err(error) => self.labelled(file, std::iter::repeat(Err(Failed::new(&name, error)))),
        }
    }

    fn labelled(
        &self,
        file: &str,
        results: impl IntoIterator<Item = Result<Figures, Failed>>,
    ) -> Vec<Row> {
        let stored = self.stored.iter().map(|(name, _)| name.as_str());
        let labels = self.parsers.iter().map(Choice::label).chain(stored);
        let row =
            |(label, result): (&str, _)| Row { file: file.into(), algorithm: label.into(), result };
        labels.zip(results).map(row).collect()
    }

    fn results(
        &self,
        name: &str,
        subject: &Subject,
        control: &Control,
    ) -> Result<Vec<Result<Figures, Failed>>> {
        if self.stored.is_empty() {
            // If no parser takes a text this long, there is no need for an index.
            let checks = self.parsers.iter().map(|parser| parser.check_len(subject.text().len()));
            checks.reduce(Result::or).transpose()?;
        }
        let pass = |direction| Pass::new(self, name, subject, direction, control);
        let is_best = self.direction == Direction::Best;
        let first = pass(if is_best { Direction::Forward } else { self.direction })?;
        let mut results: Vec<_> = self.parsers.iter().map(|parser| first.run(parser)).collect();
        results.extend(self.stored.iter().map(|(label, parse)| {
            let failed = |error| {
                Failed::new(&format!("{} is not a valid parse of {name}", escaped(label)), error)
            };
            subject.text().verify(parse).map_err(failed)?;
            Ok(Figures {
                phrases: parse.len(),
                direction: Direction::Forward,
                ..first.figures.clone()
            })
        }));
        drop(first);
        if is_best {
            let second = pass(Direction::Reverse)?;
            for (number, result) in results.iter_mut().enumerate() {
                let Ok(figures) = result else { continue };
                figures.lz77 = figures.lz77.min(second.figures.lz77);
                if let Some(parser) = self.parsers.get(number).filter(|it| !is_search(it)) {
                    *result = second.run(parser).map(|reverse| figures.clone().best(reverse));
                }
            }
        }
        Ok(results)
    }

    /// Runs `work` while `held` bytes are in use, and also gives the bytes that it keeps.
    fn cost<T>(
        &self,
        held: usize,
        mut work: impl FnMut() -> Result<T>,
    ) -> Result<(T, Cost, usize)> {
        let (start, mut result) = (Instant::now(), None);
        let usage = (self.meter)(&mut || result = Some(work()));
        let cost = Cost { time: start.elapsed(), peak_bytes: usage.map(|(peak, _)| held + peak) };
        Ok((result.unwrap_or_else(work)?, cost, usage.map_or(0, |(_, kept)| kept)))
    }
}

fn shown(file: &str) -> String {
    if file == "-" { "standard input".into() } else { escaped(file) }
}

fn is_search(parser: &Choice) -> bool {
    parser.card().tries_both_directions()
}

/// A text indexed in one direction.
struct Pass<'a> {
    comparison: &'a Comparison,
    name: &'a str,
    control: &'a Control,
    subject: Subject,
    /// The bytes of the text and the index.
    held: usize,
    /// What all its rows share.
    figures: Figures,
}

impl<'a> Pass<'a> {
    fn new(
        comparison: &'a Comparison,
        name: &'a str,
        given: &Subject,
        direction: Direction,
        control: &'a Control,
    ) -> Result<Self> {
        let (text, indexing) = (given.text(), about(&format!("{name}, {direction}"), control));
        let ((index, subject), index_cost, kept) = comparison.cost(text.size(), || {
            let subject = match direction {
                Direction::Reverse => given.reversed()?,
                _ => given.with_text(text.clone()),
            };
            Ok((subject.build_index(&indexing)?.to_owned(), subject))
        })?;
        let lz77 = Catalogue::new().get("lz77")?.parse(&subject, &indexing)?.len();
        let figures = Figures {
            n: text.len(),
            phrases: lz77,
            lz77,
            direction,
            cost: None,
            index,
            index_cost,
        };
        Ok(Self { comparison, name, control, subject, held: text.size() + kept, figures })
    }

    fn run(&self, parser: &Choice) -> Result<Figures, Failed> {
        let name = format!("{}, {}", self.name, escaped(parser.label()));
        let mut control = about(&name, self.control);
        if let Some(time) = self.comparison.time_each {
            control = control.with_time_limit(time);
        }
        let ran = self.comparison.cost(self.held, || parser.parse(&self.subject, &control));
        let (parse, cost, _) = ran.map_err(|error| Failed::new(&name, error))?;
        let direction = if is_search(parser) { Direction::Best } else { self.figures.direction };
        Ok(Figures { phrases: parse.len(), direction, cost: Some(cost), ..self.figures.clone() })
    }
}
