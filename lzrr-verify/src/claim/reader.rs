//! The quantities of a formula for one text, each found when it is first asked for.

use std::cmp::Ordering;

use lzrr_catalogue::{AnyText, Backend, Subject};
use lzrr_core::{Amount, IntegerSymbol, Pace, Parse, Result, Text, Value};

use super::arithmetic::{Binary, canonical, ends, likely_order};
use super::clock::Clock;
use super::entry::{EXHAUSTIVE_LEN, Entry};
use super::formula::{Extreme, Kind, Quantity, Side, Statistic};
use super::variants::Change;
use crate::generate::distinct;
use crate::show;

/// The symbols that the variants of one text may have in all: some tens of seconds' worth.
const VARIANT_SYMBOLS: u64 = 1 << 27;
/// The same for a [quick](Environment::is_quick) evaluation.
const QUICK_VARIANT_SYMBOLS: u64 = 1 << 12;

/// How formulas are evaluated, whatever the text.
pub(crate) struct Environment {
    pub clock: Clock,
    /// Whether to leave unknown what would take more than milliseconds.
    pub is_quick: bool,
    /// Whether variants are tried until the solvers must stop, however many there are, for the bound
    /// that they give by then.
    pub settles_for_bounds: bool,
    backend: Backend,
}

impl Environment {
    pub fn new(clock: Clock, backend: Backend) -> Self {
        Self { clock, is_quick: false, settles_for_bounds: false, backend }
    }

    pub fn subject(&self, text: AnyText) -> Subject {
        let backend = self.backend.for_len(text.len());
        Subject::new(text).backend(backend)
    }
}

impl From<Clock> for Environment {
    fn from(clock: Clock) -> Self {
        Self::new(clock, Backend::default())
    }
}

/// A quantity's value for one text, with what shows it.
pub(super) struct Reading {
    pub amount: Amount,
    pub parse: Option<Parse<()>>,
    pub witness: Option<Box<Witness>>,
}

/// The variant at which an extreme is reached.
pub(super) struct Witness {
    pub change: Change,
    /// Each piece of the variant, with what was read from it.
    pub pieces: Vec<(AnyText, Vec<Option<Reading>>)>,
}

impl From<Amount> for Reading {
    fn from(amount: Amount) -> Self {
        Self { amount, parse: None, witness: None }
    }
}

/// Gives the parse of the text, or of the reversed text, in place of a parser of the catalogue.
type StandIn<'a> = &'a dyn Fn(bool) -> Result<Parse<()>>;

pub(crate) struct Reader<'a> {
    pub(super) quantities: &'a [Quantity],
    /// One for each quantity.
    pub(super) readings: Vec<Option<Reading>>,
    /// Why the first quantity that is not exact is not.
    pub(super) doubt: Option<String>,
    pub(super) subject: &'a Subject,
    /// Made from `subject` if it is needed and was not given.
    pub reversed: Option<Subject>,
    /// A parser's name, and what takes its place.
    pub stand_in: Option<(&'a str, StandIn<'a>)>,
    /// The value of `k`.
    order: Option<u64>,
    environment: &'a Environment,
}

impl<'a> Reader<'a> {
    pub(super) fn new(
        quantities: &'a [Quantity],
        subject: &'a Subject,
        order: Option<u64>,
        environment: &'a Environment,
    ) -> Self {
        let readings = quantities.iter().map(|_| None).collect();
        let (doubt, reversed, stand_in) = (None, None, None);
        Self { quantities, readings, doubt, subject, reversed, stand_in, order, environment }
    }

    pub(super) fn value(&mut self, side: &Side) -> Result<Amount> {
        side.value(|number| match &self.readings[number] {
            Some(reading) => Ok(reading.amount),
            None => {
                let reading = self.read(&self.quantities[number])?;
                Ok(self.readings[number].insert(reading).amount)
            }
        })
    }

    fn subject_of(&mut self, quantity: &Quantity) -> Result<&Subject> {
        match &mut self.reversed {
            _ if !quantity.is_reversed => Ok(self.subject),
            Some(reversed) => Ok(reversed),
            missing => Ok(missing.insert(self.subject.reversed()?)),
        }
    }

    fn unknown(&mut self, cause: String) -> Result<Reading> {
        self.doubt.get_or_insert(cause);
        Ok(Amount::Unknown.into())
    }

    fn read(&mut self, quantity: &Quantity) -> Result<Reading> {
        match &quantity.kind {
            Kind::Value(entry) => self.read_entry(quantity, entry),
            Kind::OfParse(entry, statistic) => {
                let mut reading = self.read_entry(quantity, entry)?;
                reading.amount = match reading.parse.as_ref().filter(|_| reading.amount.is_exact())
                {
                    Some(parse) => statistic.of(parse, self.subject_of(quantity)?.text())?,
                    None => Amount::Unknown,
                };
                Ok(reading)
            }
            Kind::Order => Ok(self
                .order
                .map_or(Amount::Undefined, |k| canonical(Amount::Integer(k.into())))
                .into()),
            Kind::Extreme(extreme) => {
                let text = self.subject_of(quantity)?.text().clone();
                let label = &quantity.label;
                match text.as_bytes() {
                    Some(bytes) => {
                        self.read_extreme(label, extreme, bytes, |it| Ok(Text::from(it).into()))
                    }
                    None => self.read_extreme(
                        label,
                        extreme,
                        &Vec::from_iter(text.symbols()),
                        AnyText::from_u64s,
                    ),
                }
            }
        }
    }

    fn read_entry(&mut self, quantity: &Quantity, entry: &Entry) -> Result<Reading> {
        let (Environment { clock, is_quick, .. }, choice) = (self.environment, &entry.choice);
        if *is_quick && entry.pace() == Pace::Exact && self.subject.text().len() > EXHAUSTIVE_LEN {
            return self.unknown(format!("{choice} is slow"));
        }
        let value = match self.stand_in {
            Some((name, parse)) if name == choice.label() => {
                Ok(parse(quantity.is_reversed)?.into())
            }
            _ => entry.read(self.subject_of(quantity)?, clock)?,
        };
        let Value { amount: given, parse, .. } = match value {
            Ok(value) => value,
            Err(cause) => return self.unknown(cause),
        };
        let amount = canonical(given);
        if !amount.is_exact() && amount != Amount::Undefined {
            self.doubt.get_or_insert_with(|| match given.real() {
                Some(_) => {
                    format!("{choice} is a float or past the limit of 63 bits, and may be rounded")
                }
                None if clock.solvers.should_stop() => clock.why_missing(choice),
                None => format!("{choice} was not proven within its own limits of work and memory"),
            });
        }
        Ok(Reading { amount, parse, witness: None })
    }

    /// Variants on which the term is undefined are passed over. If there are too many to try, or
    /// the time is up, the value is unknown, unless the environment settles for bounds.
    fn read_extreme<S: IntegerSymbol + From<u8>>(
        &mut self,
        label: &str,
        extreme: &Extreme,
        text: &[S],
        to_text: fn(Vec<S>) -> Result<AnyText>,
    ) -> Result<Reading> {
        let (Environment { clock, is_quick, .. }, sigma) = (self.environment, distinct(text).len());
        let limit = if *is_quick { QUICK_VARIANT_SYMBOLS } else { VARIANT_SYMBOLS };
        let settles = self.environment.settles_for_bounds && !extreme.is_image();
        let is_timed = settles && clock.solvers.deadline().is_some();
        if !is_timed && extreme.symbols(text.len(), sigma) > limit {
            let limit = show::count(limit, "symbol");
            return self.unknown(format!("{label} is past the variant limit of {limit} in all"));
        }
        if extreme.over.grows() && sigma as u64 > S::MAX_VALUE {
            return self.unknown(format!("{label} is past the limit of 256 symbols, a byte each"));
        }
        let better = if extreme.fold == Binary::Max { Ordering::Greater } else { Ordering::Less };
        let (mut best, mut record) = (Reading::from(Amount::Undefined), None);
        for (change, pieces) in extreme.over.of(text) {
            let must_stop = || settles && record.is_some() && clock.solvers.should_stop();
            if must_stop() {
                return Ok(self.cut_short(best, extreme, label));
            }
            if clock.is_over() {
                return self.unknown(clock.why_missing(label));
            }
            let (mut sum, mut witness) = (None, Witness { change, pieces: Vec::new() });
            for piece in pieces {
                let piece =
                    self.environment.subject(to_text(piece)?.spelled_like(self.subject.text()));
                let mut reader =
                    Reader::new(&extreme.quantities, &piece, self.order, self.environment);
                let term = reader.value(&extreme.term)?;
                sum = Some(sum.map_or(term, |sum| Binary::Add.apply(sum, term)));
                self.doubt = self.doubt.take().or(reader.doubt);
                witness.pieces.push((piece.text().clone(), reader.readings));
            }
            let value = match sum {
                Some(Amount::Unknown) if must_stop() => {
                    return Ok(self.cut_short(best, extreme, label));
                }
                Some(Amount::Unknown) => return Ok(Amount::Unknown.into()),
                Some(Amount::Undefined) | None => continue,
                Some(value) => value,
            };
            best.amount =
                if record.is_some() { extreme.fold.apply(best.amount, value) } else { value };
            if record.is_none_or(|record| likely_order(value, record) == better) {
                (record, best.witness) = (Some(value), Some(Box::new(witness)));
            }
        }
        Ok(best)
    }

    /// What the `best` of only some variants says of them all.
    fn cut_short(&mut self, best: Reading, extreme: &Extreme, label: &str) -> Reading {
        self.doubt = Some(self.environment.clock.why_missing(label));
        let amount = match ends(best.amount) {
            Some((low, _)) if extreme.fold == Binary::Max => Amount::Interval(low, f64::INFINITY),
            Some((_, high)) => Amount::Interval(f64::NEG_INFINITY, high),
            None => Amount::Unknown,
        };
        Reading { amount, ..best }
    }
}

impl Statistic {
    fn of(self, parse: &Parse<()>, text: &AnyText) -> Result<Amount> {
        match self {
            Self::Height => Ok(parse.heights()?.max.into()),
            Self::Bits => {
                // The width of a literal depends on the symbols, which this parse has not kept.
                let literals = parse.positioned().filter(|(_, phrase)| phrase.source().is_none());
                let starts = literals.map(|(start, _)| start).filter(|&start| start < text.len());
                let mut symbols = starts.map(|start| text.symbol(start));
                Ok(Amount::Integer(parse.clone().map_literals(|()| symbols.next()).bits().into()))
            }
        }
    }
}
