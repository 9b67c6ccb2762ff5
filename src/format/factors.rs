//! Typed LZ77 parses: a textbook's triples, and pairs with (symbol, 0) for a literal.

use lzrr_core::{Parse, Phrase, support};

use super::error::{FormatError, Result};
use super::kinds::SymbolKind;
use super::notation::Signs;
use super::stored::{Stored, copy};
use super::tuples::{Field, Tuple, Tuples};

/// What stands in place of a symbol where there is none, in any case.
const NO_SYMBOL: [&str; 7] = ["none", "null", "nil", "eof", "eos", "end", "empty"];
/// These do too, but only in the last triple, since they are also characters.
const NO_LAST_SYMBOL: [&str; 7] = ["-", "–", "—", "ε", "ϵ", "λ", "∅"];

const LENGTH_NAMES: [&str; 3] = ["l", "len", "length"];

/// Reads (distance, length, next symbol). Each gives a copy, unless its length is 0, and a literal.
pub(super) fn read_triples(text: &str) -> Result<Stored> {
    let tuples = Tuples::new(text);
    check_header(&tuples, &LENGTH_NAMES, "(distance, length, next symbol)")?;
    let (mut tuples, mut phrases) = (tuples.peekable(), Phrases::default());
    if tuples.peek().is_none() && !text.contains(['[', '(']) {
        return Err(FormatError::syntax(1, "there are no triples; write [] for the empty text"));
    }
    let has_digit_characters = Tuples::new(text).flatten().filter_map(|it| it.third).any(is_letter);
    // A sign that has been a symbol is one in the last triple too.
    let mut signs_seen = Vec::new();
    while let Some(tuple) = tuples.next() {
        let (tuple, is_last) = (tuple?, tuples.peek().is_none());
        let wrong = |cause: &str| FormatError::syntax(tuple.line, cause);
        let len = phrases.copy_back(&tuple)?;
        let symbol = match tuple.third {
            None if !is_last => {
                return Err(wrong("only the last triple may lack its symbol; quote a space: ' '"));
            }
            None | Some(Field::Empty) => None,
            Some(Field::Bare(word)) if NO_SYMBOL.iter().any(|it| it.eq_ignore_ascii_case(word)) => {
                None
            }
            Some(Field::Bare(sign))
                if NO_LAST_SYMBOL.contains(&sign) && !signs_seen.contains(&sign) =>
            {
                signs_seen.push(sign);
                tuple.third.filter(|_| !is_last || len == 0)
            }
            Some(Field::Bare(word)) if has_digit_characters => {
                Some(word.parse().map_or(Field::Bare(word), Field::Quoted))
            }
            symbol => symbol,
        };
        match symbol {
            Some(symbol) => phrases.literal(symbol, tuple.line)?,
            None if len == 0 && !is_last => {
                return Err(wrong("a triple has no copy and no symbol"));
            }
            None => {}
        }
    }
    phrases.finish()
}

/// Whether the text starts as triples do: with one that copies nothing.
pub(super) fn are_triples(text: &str) -> bool {
    let starts_so = |it: Tuple<'_>| {
        let has_distance = it.first.number().is_some() || it.first == Field::Bare("-");
        has_distance && it.second.number() == Some(0) && it.third.is_some()
    };
    Tuples::new(text).next().is_some_and(|first| first.is_ok_and(starts_so))
}

/// Reads (source, length) and (symbol, 0), or gives `None` if the text is no list of those.
pub(super) fn read_pairs(tuples: Tuples<'_>) -> Option<Result<Stored>> {
    let is_table =
        tuples.header.is_some_and(|it| it.contains([',', ';', '\t']) && !it.contains(':'));
    let wrong_names = [&LENGTH_NAMES[..], &["d", "dist", "distance"]].concat();
    let order = check_header(&tuples, &wrong_names, "(source, length), with sources from 0");
    let mut phrases = Phrases::default();
    for tuple in tuples {
        // Beside (-1, symbol), a length of 0 is a mistake and no literal.
        if tuple.as_ref().is_ok_and(|tuple| tuple.first.number() == Some(-1)) {
            return None;
        }
        if let Err(error) = tuple.and_then(|tuple| phrases.pair(&tuple)) {
            return (phrases.has_literal || is_table).then_some(order.and(Err(error)));
        }
    }
    phrases.has_literal.then(|| order.and(phrases.finish()))
}

/// Refuses a table whose first column has one of the `wrong` names.
fn check_header(tuples: &Tuples<'_>, wrong: &[&str], order: &str) -> Result<()> {
    let mut names = tuples.header.unwrap_or_default().split(|it: char| !it.is_alphabetic());
    match names.find(|name| !name.is_empty()).map(str::to_lowercase) {
        Some(name) if wrong.contains(&&*name) => Err(FormatError::unsuitable(format!(
            "its first column is the {name}, and the columns must be {order}"
        ))),
        _ => Ok(()),
    }
}

/// Whether a symbol is a character with no quotes, among which a bare digit is one too.
fn is_letter(field: Field<'_>) -> bool {
    matches!(field, Field::Bare(word) if word.parse().is_ok_and(|it: char| it.is_ascii_alphabetic()))
}

#[derive(Default)]
struct Phrases {
    phrases: Vec<Phrase<u64>>,
    text_len: u64,
    signs: Signs,
    has_literal: bool,
    has_wide_character: bool,
}

impl Phrases {
    fn pair(&mut self, tuple: &Tuple<'_>) -> Result<()> {
        match (count(tuple.first), count(tuple.second), tuple.third) {
            (_, Some(0), None) => self.literal(tuple.first, tuple.line),
            (Some(source), Some(len), None) => self.push(copy(source, len)),
            _ => Err(FormatError::syntax(tuple.line, "a pair is (source, length) or (symbol, 0)")),
        }
    }

    /// Adds the copy of a triple, and returns its length.
    fn copy_back(&mut self, tuple: &Tuple<'_>) -> Result<u64> {
        let position = self.text_len;
        let cause = match (count(tuple.first), count(tuple.second)) {
            (_, Some(0)) => return Ok(0),
            (Some(distance), Some(len)) if (1..=position).contains(&distance) => {
                return self.push(copy(position - distance, len)).map(|()| len);
            }
            (Some(distance), Some(_)) => format!(
                "the distance {distance} at position {position} leads to no earlier symbol; a \
                 distance counts back from 1, and comes before the length"
            ),
            _ => "a triple is (distance, length, next symbol)".into(),
        };
        Err(FormatError::syntax(tuple.line, cause))
    }

    fn literal(&mut self, field: Field<'_>, line: usize) -> Result<()> {
        let wrong = |cause: &str| FormatError::syntax(line, cause);
        let character = match field {
            Field::Quoted(character) => Some(character),
            Field::Bare("␣") => Some(' '),
            Field::Bare(word) if field.number().is_none() => word.parse().ok(),
            _ => None,
        };
        self.has_wide_character |= character.is_some_and(|it| !it.is_ascii());
        let value = match (character, field) {
            (Some(char::REPLACEMENT_CHARACTER), _) => {
                return Err(wrong("a character is not UTF-8; save it so, or write its number"));
            }
            (Some(character), _) => Some(u32::from(character).into()),
            (None, Field::Byte(byte)) => Some(byte.into()),
            (None, _) => field.number(),
        };
        let value = value.ok_or_else(|| wrong("a symbol is one character or a number"))?;
        let symbol = self.signs.admit(value).map_err(|cause| wrong(&cause))?;
        self.has_literal = true;
        self.push(Phrase::Literal(symbol))
    }

    fn push(&mut self, phrase: Phrase<u64>) -> Result<()> {
        self.text_len = self.text_len.saturating_add(phrase.len() as u64);
        Ok(support::push(&mut self.phrases, phrase, "the phrases")?)
    }

    fn finish(self) -> Result<Stored> {
        let stored = Stored::of_numbers(Parse::new(self.phrases)?, self.signs.has_negative);
        if self.has_wide_character { stored.with_symbols(SymbolKind::Utf8) } else { Ok(stored) }
    }
}

fn count(field: Field<'_>) -> Option<u64> {
    field.number()?.try_into().ok()
}
