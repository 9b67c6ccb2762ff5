//! Running several parsers on one text, on each back end and union-find.

mod pass;
mod row;

use std::time::Duration;

use lzrr_catalogue::{Backend, Call, Catalogue, Choice, Subject};
use lzrr_core::{Control, Direction, Pace, Parse, Result};

use super::record::escaped;
pub use pass::Meter;
use pass::{Pass, Settings};
use row::Extras;
pub use row::{Cost, Failed, Figures, Row};

/// The option by which a parser takes a union-find.
const SETS: &str = "sets";

/// Parsers to run side by side. Each text gets one index for each back end and direction.
#[derive(Clone, Debug)]
pub struct Comparison {
    parsers: Vec<Choice>,
    stored: Vec<(String, Parse<u64>)>,
    /// `None` stands for the subject's own.
    backends: Vec<Option<Backend>>,
    direction: Direction,
    settings: Settings,
}

type Outcome = Result<Figures, Failed>;

impl Comparison {
    /// Compares these parsers, forward.
    pub fn new(parsers: impl IntoIterator<Item = Choice>) -> Self {
        Self {
            parsers: parsers.into_iter().collect(),
            stored: Vec::new(),
            backends: vec![None],
            direction: Direction::Forward,
            settings: Settings::default(),
        }
    }

    /// The parsers to compare when none are named: all but the searches.
    pub fn usual_parsers(catalogue: &Catalogue) -> impl Iterator<Item = &str> {
        catalogue
            .parsers()
            .filter(|metadata| !metadata.pace.is_anytime())
            .map(|metadata| &*metadata.name)
    }

    /// Adds a row for a parse that is already made. It is verified against the text.
    #[must_use]
    pub fn stored(mut self, name: &str, parse: Parse<u64>) -> Self {
        self.stored.push((name.to_owned(), parse));
        self
    }

    /// Runs every parser on each of these back ends, if there are any, and not on the subject's own.
    #[must_use]
    pub fn backends(self, backends: impl IntoIterator<Item = Backend>) -> Self {
        let backends: Vec<_> = backends.into_iter().map(Some).collect();
        if backends.is_empty() { self } else { Self { backends, ..self } }
    }

    /// Runs a parser on each of these union-finds, if it takes one and its call names none.
    ///
    /// # Errors
    ///
    /// [`Error::WrongCall`](lzrr_core::Error::WrongCall) for a name that `catalogue` lacks.
    pub fn sets<'a>(
        mut self,
        catalogue: &Catalogue,
        names: impl IntoIterator<Item = &'a str>,
    ) -> Result<Self> {
        let names: Vec<_> = names.into_iter().collect();
        for parser in std::mem::take(&mut self.parsers) {
            let call: Call = parser.label().parse()?;
            let is_named = call.options.iter().any(|option| option.0 == SETS);
            if names.is_empty() || is_named || sets_of(&parser).is_none() {
                self.parsers.push(parser);
                continue;
            }
            for &name in &names {
                let options = [(SETS, name)].into_iter().chain(parser.options());
                let shared: Vec<_> =
                    options.map(|(key, value)| (key.into(), value.into())).collect();
                self.parsers.push(catalogue.choose_parser(&call, &shared)?);
            }
        }
        Ok(self)
    }

    /// Reads each text in this direction.
    #[must_use]
    pub fn direction(self, direction: Direction) -> Self {
        Self { direction, ..self }
    }

    /// Gives each search this long on each text.
    #[must_use]
    pub fn time_each(mut self, time: Duration) -> Self {
        self.settings.time_each = Some(time);
        self
    }

    /// Counts memory with `meter`, such as `cli::Allocator::meter`.
    #[must_use]
    pub fn meter(mut self, meter: Meter) -> Self {
        self.settings.meter = Some(meter);
        self
    }

    /// Gives each row the [`Work`](lzrr_core::Work) of its parser. The times then include the counting.
    #[must_use]
    pub fn counts(mut self, is_counted: bool) -> Self {
        self.settings.is_counted = is_counted;
        self
    }

    /// A row for each parser on each back end, and then for each stored parse, whatever fails.
    pub fn rows(&self, file: &str, subject: &Subject, control: &Control) -> Vec<Row> {
        let mut rows = Vec::new();
        self.for_each_row(file, subject, control, &mut |row| rows.push(row));
        rows
    }

    /// Gives each of the [`rows`](Self::rows) to `emit` as soon as it is finished.
    pub(crate) fn for_each_row(
        &self,
        file: &str,
        subject: &Subject,
        control: &Control,
        emit: &mut dyn FnMut(Row),
    ) {
        for (number, backend) in self.backends.iter().enumerate() {
            let mut name = escaped(file);
            let mut subject = subject.with_text(subject.text().clone());
            if let Some(backend) = backend {
                if self.backends.len() > 1 {
                    name = format!("{name}, {} index", escaped(backend.name()));
                }
                subject = subject.backend(backend.clone());
            }
            let mut labels = self.labels(number);
            let mut finish = |outcome| {
                if let Some(label) = labels.next() {
                    emit(self.row(file, label, outcome));
                }
            };
            if let Err(error) =
                self.run(&name, &subject, self.stored_with(number), control, &mut finish)
            {
                let failed = Failed::new(&name, error);
                labels.for_each(|label| emit(self.row(file, label, Err(failed.clone()))));
            }
        }
    }

    /// The rows of a text that could not be had, and of the parses of it that have these names.
    pub(crate) fn failed_rows(&self, file: &str, stored: &[&str], failed: &Failed) -> Vec<Row> {
        let labels = (0..self.backends.len()).flat_map(|number| self.labels(number));
        let labels = labels.chain(stored.iter().map(|&name| (name, None)));
        labels.map(|label| self.row(file, label, Err(failed.clone()))).collect()
    }

    /// The stored parses whose rows follow those of the back end of this number.
    fn stored_with(&self, backend: usize) -> &[(String, Parse<u64>)] {
        if backend + 1 == self.backends.len() { &self.stored } else { &[] }
    }

    /// The name and the union-find of each row on the back end of this number.
    fn labels(&self, backend: usize) -> impl Iterator<Item = (&str, Option<&str>)> {
        let stored = self.stored_with(backend).iter().map(|(name, _)| (name.as_str(), None));
        self.parsers.iter().map(|parser| (parser.label(), sets_of(parser))).chain(stored)
    }

    /// The row of a parser or a stored parse, by its name and its union-find.
    fn row(&self, file: &str, (algorithm, sets): (&str, Option<&str>), result: Outcome) -> Row {
        let bounds = self.parsers.iter().any(|parser| parser.metadata().pace == Pace::Exact);
        let extras = Extras { counts: self.settings.is_counted, bounds };
        let sets = sets.map(str::to_owned);
        Row { file: file.into(), algorithm: algorithm.into(), sets, result, extras }
    }

    /// Gives `finish` the outcome of each parser and then of each stored parse, on one back end.
    fn run(
        &self,
        name: &str,
        subject: &Subject,
        stored: &[(String, Parse<u64>)],
        control: &Control,
        finish: &mut dyn FnMut(Outcome),
    ) -> Result<()> {
        if stored.is_empty() {
            // If no parser takes a text this long, there is no need for an index.
            let checks = self.parsers.iter().map(|parser| parser.check_len(subject.text().len()));
            checks.reduce(Result::or).transpose()?;
        }
        let pass = |direction| Pass::new(self.settings, name, subject, direction, control);
        if self.direction != Direction::Best {
            let only = pass(self.direction)?;
            self.parsers.iter().for_each(|parser| finish(only.run(parser)));
            stored.iter().for_each(|(label, parse)| finish(only.check(subject, label, parse)));
            return Ok(());
        }
        let first = pass(Direction::Forward)?;
        let mut outcomes: Vec<_> = self.parsers.iter().map(|parser| first.run(parser)).collect();
        outcomes.extend(stored.iter().map(|(label, parse)| first.check(subject, label, parse)));
        drop(first);
        let second = pass(Direction::Reverse)?;
        for (number, outcome) in outcomes.into_iter().enumerate() {
            let parser =
                self.parsers.get(number).filter(|it| !it.metadata().tries_both_directions());
            finish(outcome.and_then(|forward| match parser {
                Some(parser) => second.run(parser).map(|reverse| forward.best(reverse)),
                None => Ok(Figures { lz77: forward.lz77.min(second.figures.lz77), ..forward }),
            }));
        }
        Ok(())
    }
}

/// The union-find that `parser` runs on, if it takes one.
fn sets_of(parser: &Choice) -> Option<&str> {
    parser.metadata().options.iter().find(|option| option.name == SETS)?;
    Some(parser.options().find(|option| option.0 == SETS).map_or("auto", |option| option.1))
}
