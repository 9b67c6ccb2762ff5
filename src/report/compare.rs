//! Running several parsers on one text, on each back end and union-find.

mod pass;
mod row;

use std::iter::repeat;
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
    pub fn time_each(mut self, time: impl Into<Option<Duration>>) -> Self {
        self.settings.time_each = time.into();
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
        self.each_row(file, Ok(subject), control).collect()
    }

    /// The [`rows`](Self::rows), each worked out when it is asked for. If there is no subject, each
    /// says why.
    pub(crate) fn each_row<'a>(
        &'a self,
        file: &'a str,
        subject: Result<&'a Subject, &'a Failed>,
        control: &'a Control,
    ) -> impl Iterator<Item = Row> {
        let bounds = self.parsers.iter().any(|parser| parser.metadata().pace == Pace::Exact);
        let extras = Extras { counts: self.settings.is_counted, bounds };
        self.backends.iter().enumerate().flat_map(move |(number, backend)| {
            let stored = if number + 1 == self.backends.len() { &self.stored[..] } else { &[] };
            let outcomes = subject.map_err(Failed::clone).and_then(|subject| {
                let (mut name, mut subject) =
                    (escaped(file), subject.with_text(subject.text().clone()));
                if let Some(backend) = backend {
                    if self.backends.len() > 1 {
                        name = format!("{name}, {} index", escaped(backend.name()));
                    }
                    subject = subject.backend(backend.clone());
                }
                self.run(&name, subject, stored, control).map_err(|it| Failed::new(&name, it))
            });
            let outcomes = outcomes.unwrap_or_else(|failed| Box::new(repeat(Err(failed))));
            let labels = self.parsers.iter().map(|parser| (parser.label(), sets_of(parser)));
            let labels = labels.chain(stored.iter().map(|(name, _)| (name.as_str(), None)));
            labels.zip(outcomes).map(move |((algorithm, sets), result)| {
                let sets = sets.map(str::to_owned);
                Row { file: file.into(), algorithm: algorithm.into(), sets, result, extras }
            })
        })
    }

    /// The outcome of each parser and then of each stored parse, on one back end.
    fn run<'a>(
        &'a self,
        name: &str,
        subject: Subject,
        stored: &'a [(String, Parse<u64>)],
        control: &'a Control,
    ) -> Result<Box<dyn Iterator<Item = Outcome> + 'a>> {
        if stored.is_empty() {
            // If no parser takes a text this long, there is no need for an index.
            let checks = self.parsers.iter().map(|parser| parser.check_len(subject.text().len()));
            checks.reduce(Result::or).transpose()?;
        }
        let pass = |direction| Pass::new(self.settings, name, &subject, direction, control);
        let is_best = self.direction == Direction::Best;
        let first = pass(if is_best { Direction::Forward } else { self.direction })?;
        let count = self.parsers.len();
        let outcomes =
            (0..count + stored.len()).map(move |number| match self.parsers.get(number) {
                Some(parser) => first.run(parser),
                None => first.check(&stored[number - count]),
            });
        if !is_best {
            return Ok(Box::new(outcomes));
        }
        // The first index is freed before the second is built.
        let forward = Vec::from_iter(outcomes);
        let second = pass(Direction::Reverse)?;
        Ok(Box::new(forward.into_iter().enumerate().map(move |(number, forward)| {
            let forward = forward?;
            match self.parsers.get(number).filter(|it| !it.metadata().tries_both_directions()) {
                Some(parser) => second.run(parser).map(|reverse| forward.best(reverse)),
                None => Ok(Figures { lz77: forward.lz77.min(second.figures.lz77), ..forward }),
            }
        })))
    }
}

/// The union-find that `parser` runs on, if it takes one.
fn sets_of(parser: &Choice) -> Option<&str> {
    parser.metadata().options.iter().find(|option| option.name == SETS)?;
    Some(parser.options().find(|option| option.0 == SETS).map_or("auto", |option| option.1))
}
