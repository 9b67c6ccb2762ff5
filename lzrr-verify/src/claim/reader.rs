//! The quantities of a formula for one text, each found when it is first asked for.

use std::borrow::Cow;
use std::cell::OnceCell;
use std::cmp::Ordering;
use std::collections::BTreeSet;

use lzrr_catalogue::{AnyText, Subject};
use lzrr_core::{Amount, Control, Error, Pace, Parse, Result, Text, Value};
use lzrr_index::IndexKind;

use super::clock::Clock;
use super::entry::{EXHAUSTIVE_LEN, Entry};
use super::formula::{Extreme, Formula, Kind, Quantity, Side, Statistic};
use super::number::Number;
use super::operation::Binary;
use super::variants::{Change, Variants};
use crate::show;

/// The symbols that the variants of one text may have in all: some tens of seconds' worth.
const VARIANT_SYMBOLS: u64 = 1 << 27;
/// The same in a [quick](Case::is_quick) case.
const QUICK_VARIANT_SYMBOLS: u64 = 1 << 12;

/// Gives the parse of the text, or of the reversed text, in place of a parser of the catalogue.
pub(crate) type StandIn<'a> = &'a dyn Fn(bool) -> Result<Parse<()>>;

/// A text to read quantities from.
pub(crate) struct Case<'a> {
    pub subject: Subject,
    /// Made from `subject` if it is needed and was not given.
    pub reversed: OnceCell<Subject>,
    /// The value of `k`.
    pub order: Option<u64>,
    /// Whether to leave unknown what would take more than milliseconds.
    pub is_quick: bool,
    /// A parser's name, and what takes its place.
    pub stand_in: Option<(&'a str, StandIn<'a>)>,
}

impl Case<'_> {
    pub fn new(text: AnyText, order: Option<u64>) -> Self {
        let kind = if text.len() <= 256 { IndexKind::Naive } else { IndexKind::Auto };
        Self::of(Subject::new(text).backend(kind), order)
    }

    pub fn of(subject: Subject, order: Option<u64>) -> Self {
        Self { subject, reversed: OnceCell::new(), order, is_quick: false, stand_in: None }
    }

    fn subject(&self, is_reversed: bool) -> Result<&Subject> {
        match self.reversed.get() {
            _ if !is_reversed => Ok(&self.subject),
            Some(reversed) => Ok(reversed),
            None => self.subject.reversed().map(|reversed| self.reversed.get_or_init(|| reversed)),
        }
    }
}

/// `text` as bytes in the same order. Wide symbols become their ranks, unless each must stay as it is
/// and fits a byte. Ranks are shown as letters where those suffice.
fn as_bytes(text: &AnyText, keeps_symbols: bool) -> Option<Text> {
    if let Some(bytes) = text.as_bytes() {
        return Some(bytes.clone());
    }
    let alphabet: Vec<_> = text.symbols().collect::<BTreeSet<_>>().into_iter().collect();
    let first = if alphabet.len() <= 26 { b'a'.into() } else { 0 };
    let byte = |symbol: u64| match keeps_symbols {
        true => u8::try_from(symbol).ok(),
        false => u8::try_from(first + alphabet.partition_point(|&other| other < symbol)).ok(),
    };
    text.symbols().map(byte).collect::<Option<Vec<_>>>().map(Text::from)
}

/// A quantity's value for one text, with what shows it.
pub(super) struct Reading {
    pub number: Number,
    pub parse: Option<Parse<()>>,
    pub witness: Option<Box<Witness>>,
}

/// The variant at which an extreme is reached.
pub(super) struct Witness {
    pub change: Change,
    /// Each piece of the variant, with what was read from it.
    pub pieces: Vec<(Vec<u8>, Vec<Option<Reading>>)>,
}

impl From<Number> for Reading {
    fn from(number: Number) -> Self {
        Self { number, parse: None, witness: None }
    }
}

pub(crate) struct Reader<'a> {
    pub(super) quantities: &'a [Quantity],
    /// One for each quantity.
    pub(super) readings: Vec<Option<Reading>>,
    /// Why the first quantity that is not exact is not.
    pub(super) doubt: Option<String>,
    pub(super) case: Case<'a>,
    /// The case's text, with an index that other work uses too.
    shared: Option<&'a Subject>,
    clock: Cow<'a, Clock>,
}

impl<'a> Reader<'a> {
    pub fn new(formula: &'a Formula, case: Case<'a>, control: &Control) -> Self {
        Self::of(&formula.quantities, case, Cow::Owned(Clock::new(control)))
    }

    pub(super) fn of(quantities: &'a [Quantity], case: Case<'a>, clock: Cow<'a, Clock>) -> Self {
        let readings = quantities.iter().map(|_| None).collect();
        Self { quantities, readings, doubt: None, case, shared: None, clock }
    }

    pub(super) fn sharing(self, subject: &'a Subject) -> Self {
        Self { shared: Some(subject), ..self }
    }

    fn subject(&self, is_reversed: bool) -> Result<&Subject> {
        self.shared.filter(|_| !is_reversed).map_or_else(|| self.case.subject(is_reversed), Ok)
    }

    pub(super) fn value(&mut self, side: &Side) -> Result<Number> {
        side.value(|number| match &self.readings[number] {
            Some(reading) => Ok(reading.number),
            None => {
                let reading = self.read(&self.quantities[number])?;
                Ok(self.readings[number].insert(reading).number)
            }
        })
    }

    fn unknown(&mut self, cause: String) -> Reading {
        self.doubt.get_or_insert(cause);
        Number::Unknown.into()
    }

    fn read(&mut self, quantity: &Quantity) -> Result<Reading> {
        let (entry, statistic) = match &quantity.kind {
            Kind::Value(entry) => (entry, None),
            Kind::OfParse(entry, statistic) => (entry, Some(statistic)),
            Kind::Order => return Ok(Number::count(self.case.order.ok_or_else(no_family)?).into()),
            Kind::Extreme(extreme) => return self.read_extreme(quantity, extreme),
        };
        let Value { amount, parse, .. } = match self.read_entry(entry, quantity.is_reversed)? {
            Ok(value) => value,
            Err(cause) => return Ok(self.unknown(cause)),
        };
        let number = Number::from(amount);
        if matches!(number, Number::Between(..) | Number::Unknown) && self.doubt.is_none() {
            self.doubt = Some(self.doubt_about(entry, amount));
        }
        let number = match (statistic, number, &parse) {
            (None, ..) => number,
            (Some(statistic), Number::Exact(_), Some(parse)) => {
                Number::count(statistic.of(parse, self.subject(quantity.is_reversed)?.text())?)
            }
            _ => Number::Unknown,
        };
        Ok(Reading { number, parse, witness: None })
    }

    fn doubt_about(&self, Entry { choice, .. }: &Entry, amount: Amount) -> String {
        match amount {
            Amount::Rounded(_) => format!("{choice} is a float, and may be rounded"),
            _ if amount.real().is_some() => {
                format!("{choice} is past the limit of 63 bits for exact numbers, and was rounded")
            }
            _ if self.clock.solvers.should_stop() => self.clock.cause(choice),
            _ => format!("{choice} was not proven within its own limits of work and memory"),
        }
    }

    fn read_entry(&self, entry: &Entry, is_reversed: bool) -> Result<Result<Value, String>> {
        let is_slow =
            entry.pace() == Pace::Exact && self.case.subject.text().len() > EXHAUSTIVE_LEN;
        match self.case.stand_in {
            Some((name, parse)) if name == entry.choice.label() => {
                Ok(Ok(parse(is_reversed)?.into()))
            }
            _ if is_slow && self.case.is_quick => Ok(Err(format!("{} is slow", entry.choice))),
            _ => entry.read(self.subject(is_reversed)?, &self.clock),
        }
    }

    /// Variants on which the term is undefined are passed over. If there are too many to try, or
    /// the time is up, the value is unknown.
    fn read_extreme(&mut self, quantity: &Quantity, extreme: &Extreme) -> Result<Reading> {
        let (label, is_image) = (&quantity.label, matches!(extreme.over, Variants::Image(_)));
        let limit = if self.case.is_quick { QUICK_VARIANT_SYMBOLS } else { VARIANT_SYMBOLS };
        let text = as_bytes(self.subject(quantity.is_reversed)?.text(), is_image);
        if text.as_ref().is_some_and(|text| extreme.symbols(text) > limit) {
            let limit = show::count(limit, "symbol");
            return Ok(self.unknown(format!("{label} is past the variant limit of {limit} in all")));
        }
        let Some(variants) = text.as_ref().and_then(|text| extreme.over.of(text)) else {
            return Ok(
                self.unknown(format!("{label} is past the limit of 256 symbols, a byte each"))
            );
        };
        let better = if extreme.fold == Binary::Max { Ordering::Greater } else { Ordering::Less };
        let (mut best, mut record) = (Reading::from(Number::Undefined), None::<Number>);
        for (change, pieces) in variants {
            if self.clock.is_over() {
                return Ok(self.unknown(self.clock.cause(label)));
            }
            let (value, witness) = self.read_variant(extreme, change, pieces)?;
            best.number = match (best.number, value) {
                (_, Number::Unknown) => return Ok(value.into()),
                (_, Number::Undefined) => continue,
                (Number::Undefined, _) => value,
                (earlier, _) => extreme.fold.apply(earlier, value),
            };
            if record.is_none_or(|record| value.likely_order(record) == better) {
                (record, best.witness) = (Some(value), Some(Box::new(witness)));
            }
        }
        Ok(best)
    }

    /// The sum of the term over the pieces of a variant.
    fn read_variant(
        &mut self,
        extreme: &Extreme,
        change: Change,
        pieces: Vec<Vec<u8>>,
    ) -> Result<(Number, Witness)> {
        let (mut sum, mut witness) = (None, Witness { change, pieces: Vec::new() });
        for piece in pieces {
            let case = Case::new(piece[..].into(), self.case.order);
            let case = Case { is_quick: self.case.is_quick, ..case };
            let mut reader = Reader::of(&extreme.quantities, case, Cow::Borrowed(&self.clock));
            let value = reader.value(&extreme.term)?;
            let Reader { readings, doubt, .. } = reader;
            self.doubt = self.doubt.take().or(doubt);
            sum = Some(sum.map_or(value, |sum| Binary::Add.apply(sum, value)));
            witness.pieces.push((piece, readings));
        }
        Ok((sum.unwrap_or(Number::Undefined), witness))
    }
}

impl Statistic {
    fn of(self, parse: &Parse<()>, text: &AnyText) -> Result<u64> {
        match self {
            Self::Height => Ok(parse.heights()?.max as u64),
            Self::Bits => {
                // The width of a literal depends on the symbols, which this parse has not kept.
                let literals = parse.positioned().filter(|(_, phrase)| phrase.source().is_none());
                let starts = literals.map(|(start, _)| start).filter(|&start| start < text.len());
                let mut symbols = starts.map(|start| text.symbol(start));
                Ok(parse.clone().map_literals(|()| symbols.next()).bits())
            }
        }
    }
}

pub(crate) fn no_family() -> Error {
    Error::wrong_call("`k` is the order of a family's member, so it needs a family and its orders")
}
