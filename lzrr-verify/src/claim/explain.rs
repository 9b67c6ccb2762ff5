//! What was read from a text, as a report shows it.

use lzrr_core::{Parse, Phrase, Symbol};

use super::formula::{Formula, Kind, Quantity, Side, Step};
use super::number::Number;
use super::reader::{Reader, Reading};
use crate::show;

impl Formula {
    /// The value of each side that was needed.
    pub fn sides(&self, reader: &Reader<'_>) -> Vec<Number> {
        let value = |side| known_value(side, &reader.readings);
        self.statement.sides().into_iter().filter_map(value).collect()
    }

    /// A line for each side, then for each other quantity, with the parses, edits and orders.
    pub fn explain<S: Symbol>(&self, reader: &Reader<'_>, text: &[S]) -> Vec<String> {
        lines(&self.statement.sides(), reader.quantities, &reader.readings, text)
    }
}

fn known_value(side: &Side, readings: &[Option<Reading>]) -> Option<Number> {
    side.value(|number| readings[number].as_ref().map(|reading| reading.number).ok_or(())).ok()
}

fn lines<S: Symbol>(
    sides: &[&Side],
    quantities: &[Quantity],
    readings: &[Option<Reading>],
    text: &[S],
) -> Vec<String> {
    let mut unseen: Vec<_> = readings.iter().map(Option::as_ref).collect();
    let mut lines = Vec::new();
    for side in sides {
        match (&side.steps[..], known_value(side, readings)) {
            ([Step::Constant(_)], _) | (_, None) => {}
            (&[Step::Quantity(number)], _) => {
                if let Some(reading) = unseen[number].take() {
                    lines.extend(quantity_lines(&side.label, &quantities[number], reading, text));
                }
            }
            (_, Some(value)) => lines.push(format!("{} = {value}", side.label)),
        }
    }
    for (quantity, reading) in quantities.iter().zip(unseen) {
        if let Some(reading) = reading {
            lines.extend(quantity_lines(&quantity.label, quantity, reading, text));
        }
    }
    lines
}

fn quantity_lines<S: Symbol>(
    label: &str,
    quantity: &Quantity,
    Reading { number, parse, witness }: &Reading,
    text: &[S],
) -> Vec<String> {
    if let (Kind::Extreme(extreme), Some(witness)) = (&quantity.kind, witness) {
        let pieces: Vec<_> = witness.pieces.iter().map(|piece| show::letters(&piece.0)).collect();
        let first =
            format!("{label} = {number}: {} gives {}", witness.change, pieces.join(" and "));
        let inner = (witness.pieces.iter()).flat_map(|(text, readings)| {
            lines(&[&extreme.term], &extreme.quantities, readings, text)
        });
        return [first].into_iter().chain(inner.map(|line| format!("  {line}"))).collect();
    }
    match parse.as_ref().filter(|parse| parse.text_len() == text.len()) {
        Some(parse) => {
            let phrases = with_literals(parse, text, quantity.is_reversed);
            vec![format!("{label} = {number}: {}", show::first_phrases(phrases))]
        }
        None => vec![format!("{label} = {number}")],
    }
}

fn with_literals<S: Symbol>(
    parse: &Parse<()>,
    text: &[S],
    is_reversed: bool,
) -> impl Iterator<Item = Phrase<S>> {
    parse.positioned().map(move |(start, phrase)| match phrase {
        Phrase::Literal(()) if is_reversed => Phrase::Literal(text[text.len() - 1 - start]),
        Phrase::Literal(()) => Phrase::Literal(text[start]),
        Phrase::Copy { source, len } => Phrase::Copy { source, len },
    })
}
