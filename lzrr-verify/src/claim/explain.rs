//! What was read from a text, as a report shows it.

use lzrr_catalogue::AnyText;
use lzrr_core::{Amount, Phrase};

use super::formula::{Formula, Kind, Quantity, Side, Step};
use super::reader::{Reader, Reading};
use crate::show;

impl Formula {
    /// The value of each side that was needed.
    pub fn sides(&self, reader: &Reader<'_>) -> Vec<Amount> {
        let value = |side| known_value(side, &reader.readings);
        self.statement.sides().into_iter().filter_map(value).collect()
    }

    /// A line for each side, then for each other quantity, with the parses, edits and orders.
    /// `literal` shows the symbol at a position of the text.
    pub fn explain(&self, reader: &Reader<'_>, literal: &dyn Fn(usize) -> String) -> Vec<String> {
        let explainer = Explainer { text: reader.subject.text(), literal };
        explainer.lines(&self.statement.sides(), reader.quantities, &reader.readings)
    }
}

fn known_value(side: &Side, readings: &[Option<Reading>]) -> Option<Amount> {
    side.value(|number| readings[number].as_ref().map(|reading| reading.amount).ok_or(())).ok()
}

struct Explainer<'a> {
    text: &'a AnyText,
    literal: &'a dyn Fn(usize) -> String,
}

impl Explainer<'_> {
    fn lines(
        &self,
        sides: &[&Side],
        quantities: &[Quantity],
        readings: &[Option<Reading>],
    ) -> Vec<String> {
        let mut unseen: Vec<_> = readings.iter().map(Option::as_ref).collect();
        let mut lines = Vec::new();
        for side in sides {
            match (&side.steps[..], known_value(side, readings)) {
                ([Step::Constant(_)], _) | (_, None) => {}
                (&[Step::Quantity(number)], _) => {
                    if let Some(reading) = unseen[number].take() {
                        lines.extend(self.quantity(&side.label, &quantities[number], reading));
                    }
                }
                (_, Some(value)) => lines.push(format!("{} = {value:#}", side.label)),
            }
        }
        for (quantity, reading) in quantities.iter().zip(unseen) {
            if let Some(reading) = reading {
                lines.extend(self.quantity(&quantity.label, quantity, reading));
            }
        }
        lines
    }

    fn quantity(&self, label: &str, quantity: &Quantity, reading: &Reading) -> Vec<String> {
        let (mut lines, len) = (vec![format!("{label} = {:#}", reading.amount)], self.text.len());
        if let (Kind::Extreme(extreme), Some(witness)) = (&quantity.kind, &reading.witness) {
            let change = witness.change.describe(|symbol| show::symbol(self.text, symbol));
            let pieces: Vec<_> = witness.pieces.iter().map(|it| show::symbols(&it.0)).collect();
            lines[0] += &format!(": {change} gives {}", pieces.join(" and "));
            for (text, readings) in &witness.pieces {
                let piece = Explainer { text, literal: &|at| show::literal(text, at) };
                let inner = piece.lines(&[&extreme.term], &extreme.quantities, readings);
                lines.extend(inner.iter().map(|line| format!("  {line}")));
            }
        } else if let Some(parse) = reading.parse.as_ref().filter(|it| it.text_len() == len) {
            let phrases = parse.positioned().map(|(start, phrase)| match phrase {
                Phrase::Literal(()) if quantity.is_reversed => (self.literal)(len - 1 - start),
                Phrase::Literal(()) => (self.literal)(start),
                Phrase::Copy { .. } => phrase.to_string(),
            });
            lines[0] += &format!(": {}", show::abridged(phrases, " "));
        }
        lines
    }
}
