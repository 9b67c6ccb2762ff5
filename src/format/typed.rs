//! What the tuples of a typed parse mean: in the `text` format, as bare pairs, and as LZ77 triples.

use std::io::{self, Write};

use lzrr_core::{Error, Phrase, support};

use super::Format;
use super::error::{FormatError, Result};
use super::notation::SymbolKind;
use super::phrases::{PhraseList, copy, copy_back};
use super::stored::Stored;
use super::tuples::Field::{self, Digit, Number, Quoted, Word};
use super::tuples::{self, Place, Tuple};

const A_PHRASE: &str = "a phrase; write `copy SOURCE LENGTH`, `literal 'a'` or `literal 97`, and \
                        start a comment with #";
const A_TRIPLE: &str =
    "a triple (distance, length, next symbol); quote a space or a sign, as in ' '";
/// What stands in a triple that has no symbol, in any case.
const NO_SYMBOL: [&str; 5] = ["", "none", "null", "nil", "eof"];
/// Some books write these for no symbol, but they are characters too.
const MAYBE_NO_SYMBOL: &str = "-–—εϵλ∅";

pub(super) fn write(stored: &Stored, out: &mut impl Write) -> io::Result<()> {
    match stored.symbols() {
        Some(SymbolKind::Npy) => writeln!(out, "symbols npy {}", stored.notation().dtype)?,
        Some(kind) => writeln!(out, "symbols {kind}")?,
        None => {}
    }
    writeln!(out, "length {}", stored.parse().text_len())?;
    stored.parse().phrases().iter().try_for_each(|&phrase| match phrase {
        Phrase::Copy { source, len } => writeln!(out, "copy {source} {len}"),
        Phrase::Literal(symbol) => writeln!(out, "literal {}", stored.notation().quote(symbol)),
    })
}

/// Reads the `text` format, a list of pairs, or the line that a `Parse` is displayed as.
pub(super) fn read(text: &str, symbols: Option<SymbolKind>) -> Result<Stored> {
    let mut reader = PhraseReader { symbols, ..PhraseReader::default() };
    let (mut layout, mut length) = (None, None);
    tuples::for_each(text, |tuple| {
        let is_first = reader.list.phrases.is_empty();
        match tuple.fields[..] {
            [key, Word(name)] if key.is("symbols") && is_first && layout.is_none() => {
                let name = name.trim().to_lowercase().replace('\t', " ");
                let (kind, dtype) = match name.strip_prefix("npy ") {
                    Some(dtype) => (SymbolKind::Npy, Some(dtype.trim().parse()?)),
                    None => (name.replace('-', "").parse().map_err(FormatError::unsuitable)?, None),
                };
                layout = Some((kind, dtype));
                reader.symbols = Some(kind);
            }
            [key, claimed] if key.is("length") && claimed.count().is_some() && length.is_none() => {
                length = claimed.count().map(|claimed| (claimed, tuple.line));
            }
            [Digit(_) | Word("-") | Quoted('0'), zero, _]
                if is_first && zero.count() == Some(0) =>
            {
                let purpose = "if they are (distance, length, next symbol)";
                let error = FormatError::unsuitable("it has triples");
                return Err(error.hint("from-format", [Format::Triples], purpose));
            }
            _ => reader.take_phrases(tuple)?,
        }
        Ok(())
    })?;
    // Among our own keywords, a line of other words is a mistake and no header.
    if let Some(error) = reader.header.take().filter(|_| reader.list.first_zero_length.is_none()) {
        return Err(error);
    }
    let covered = reader.list.text_len;
    match length {
        Some((claimed, line)) if claimed != covered as u64 => {
            let cause = format!(
                "the length is given as {claimed}, and the phrases cover {covered}; the file is \
                 truncated, or this line is out of date"
            );
            return Err(FormatError::syntax(line, cause));
        }
        None if covered == 0 && !tuples::skip_comments(text).starts_with('[') => {
            let cause = "no phrases: the file is truncated, or needs `length 0` for the empty text";
            return Err(FormatError::syntax(text.lines().count().max(1), cause));
        }
        _ => {}
    }
    let stored = reader.finish()?;
    match layout {
        Some((kind, dtype)) => stored.with_layout(kind, dtype),
        None => Ok(stored),
    }
}

/// Reads (distance, length, next symbol). Each gives a copy, unless its length is 0, and a literal.
pub(super) fn read_triples(text: &str, symbols: Option<SymbolKind>) -> Result<Stored> {
    let mut triples = Triples {
        reader: PhraseReader { symbols, ..PhraseReader::default() },
        ..Triples::default()
    };
    tuples::for_each(text, |tuple| triples.take(tuple))?;
    triples.finish()
}

pub(super) fn read_positions(text: &str) -> Result<Vec<usize>> {
    let mut positions = Vec::new();
    tuples::for_each(text, |tuple| {
        tuple.fields.iter().try_for_each(|field| {
            let position = field.count().and_then(|count| count.try_into().ok());
            let position =
                position.ok_or_else(|| tuple.is_not("a list of whole numbers from 0"))?;
            Ok(support::push(&mut positions, position, "the positions")?)
        })
    })?;
    Ok(positions)
}

#[derive(Default)]
struct PhraseReader {
    list: PhraseList,
    /// The line of each phrase.
    lines: Vec<usize>,
    /// What the file or the user says that the symbols are.
    symbols: Option<SymbolKind>,
    has_wide_character: bool,
    /// The error that a line of names before the phrases is, if it turns out to be no header.
    header: Option<FormatError>,
}

impl PhraseReader {
    fn take_phrases(&mut self, tuple: &Tuple<'_>) -> Result<()> {
        let wrong = || tuple.is_not(A_PHRASE);
        let is_letter = |field: &Field<'_>| {
            field.character().is_some_and(|it| it.is_alphabetic() || matches!(field, Quoted(_)))
        };
        // Two fields in a row of literals, such as `a b` or `32 a`, are no pair.
        let is_spaced = tuple.delimiters == 0 || tuple.fields.len() == 1;
        let are_literals = match tuple.fields[..] {
            _ if tuple.place == Place::Between => true,
            [_, Digit(0)] | [Number(-1), _] => false,
            _ => is_spaced && tuple.fields.iter().any(is_letter),
        };
        match tuple.fields[..] {
            [key, symbol] if key.is("literal") => self.push_literal(symbol, wrong)?,
            [key, source, len] if key.is("copy") => {
                let (source, len) = source.count().zip(len.count()).ok_or_else(wrong)?;
                self.list.push(copy(source, len))?;
            }
            _ if !tuple.fields.iter().all(is_letter) && self.take_header(tuple)? => {}
            _ if are_literals => {
                for field in &tuple.fields {
                    let is_symbol = is_letter(field) || is_spaced && field.number().is_some();
                    is_symbol.then_some(()).ok_or_else(wrong)?;
                    self.push_literal(*field, wrong)?;
                }
            }
            [Number(-1), symbol] => self.push_literal(symbol, wrong)?,
            [symbol, Digit(0)] => {
                let value = self.value(symbol)?.ok_or_else(wrong)?;
                self.list.push_pair(value, 0)?;
            }
            [first, second] => {
                let (first, second) = first.number().zip(second.number()).ok_or_else(wrong)?;
                self.list.push_pair(first, second)?;
            }
            _ => return Err(wrong()),
        }
        self.end_tuple(tuple)
    }

    /// Whether `tuple` names the columns of a table. Names in a wrong order are an error.
    fn take_header(&mut self, tuple: &Tuple<'_>) -> Result<bool> {
        let is_name = |field: &Field<'_>| matches!(field, Word(_));
        if !self.list.phrases.is_empty() || !tuple.fields.iter().all(is_name) {
            return Ok(false);
        }
        let starts_with = |names: [&str; 3]| names.iter().any(|name| tuple.fields[0].is(name));
        if starts_with(["l", "len", "length"])
            || tuple.fields.len() == 2 && starts_with(["d", "dist", "distance"])
        {
            return Err(tuple.is_not("the order (source, length) or (distance, length, symbol)"));
        }
        self.header.get_or_insert_with(|| tuple.is_not(A_PHRASE));
        Ok(true)
    }

    /// The number that a symbol stands for, if the field is a symbol.
    fn value(&mut self, field: Field<'_>) -> Result<Option<i128>> {
        let Some(character) = field.character() else { return Ok(field.number()) };
        if character == char::REPLACEMENT_CHARACTER {
            let cause = "a character is not UTF-8; save the file as UTF-8, or write its number";
            return Err(FormatError::unsuitable(cause));
        }
        if !character.is_ascii() && self.symbols == Some(SymbolKind::U8) {
            let cause = format!("{character:?} is not one byte; write each byte as a number");
            return Err(FormatError::unsuitable(cause));
        }
        self.has_wide_character |= !character.is_ascii();
        Ok(Some(u32::from(character).into()))
    }

    fn push_literal(&mut self, field: Field<'_>, wrong: impl Fn() -> FormatError) -> Result<()> {
        let value = self.value(field)?.ok_or_else(wrong)?;
        self.list.push_literal(value)
    }

    /// Notes the line of the phrases that `tuple` gave.
    fn end_tuple(&mut self, tuple: &Tuple<'_>) -> Result<()> {
        while self.lines.len() < self.list.phrases.len() {
            support::push(&mut self.lines, tuple.line, "the phrases")?;
        }
        Ok(())
    }

    fn finish(self) -> Result<Stored> {
        let stored = self.list.finish().map_err(|error| match error {
            FormatError::Parse(Error::ZeroLength { phrase, .. }) => {
                FormatError::syntax(self.lines[phrase], error)
            }
            FormatError::Parse(Error::SourceOutOfRange { phrase, .. }) => {
                FormatError::syntax(self.lines[phrase], format!("{error}; sources count from 0"))
            }
            _ => error,
        })?;
        let is_utf8 = self.has_wide_character && self.symbols.is_none();
        if is_utf8 { stored.with_symbols(SymbolKind::Utf8) } else { Ok(stored) }
    }
}

#[derive(Default)]
struct Triples {
    reader: PhraseReader,
    /// The phrases whose symbols are bare digits, which the other symbols show the meaning of.
    digits: Vec<usize>,
    has_letter: bool,
    has_number: bool,
    /// The line of the latest triple, if it has only two fields.
    lacks_symbol: Option<usize>,
    /// Whether the latest triple has a copy and then one of [`MAYBE_NO_SYMBOL`].
    ends_in_doubt: bool,
}

impl Triples {
    fn take(&mut self, tuple: &Tuple<'_>) -> Result<()> {
        self.ends_in_doubt = false;
        match (&tuple.fields[..], self.lacks_symbol.take()) {
            // Some books put the symbol after the brackets: `(0,0)a`.
            (&[symbol], Some(_)) if tuple.place == Place::Between => {
                self.take_symbol(symbol, tuple)?
            }
            (_, Some(line)) => {
                let cause = "only the last triple may lack its symbol; quote a space or a sign";
                return Err(FormatError::syntax(line, cause));
            }
            _ if self.reader.take_header(tuple)? => {}
            (&[distance, len] | &[distance, len, _], _) => {
                let list = &mut self.reader.list;
                match (distance.count(), len.count()) {
                    (_, Some(0)) => {}
                    (Some(distance), Some(len)) => {
                        list.push(copy_back(list.text_len, distance, len)?)?
                    }
                    _ => return Err(tuple.is_not(A_TRIPLE)),
                }
                match tuple.fields.get(2) {
                    Some(&symbol) => self.take_symbol(symbol, tuple)?,
                    None if tuple.may_end_in_bare_separator() => return Err(tuple.is_not(A_TRIPLE)),
                    None => self.lacks_symbol = Some(tuple.line),
                }
                self.ends_in_doubt &= len.count() != Some(0);
            }
            _ => return Err(tuple.is_not(A_TRIPLE)),
        }
        self.reader.end_tuple(tuple)
    }

    fn take_symbol(&mut self, symbol: Field<'_>, tuple: &Tuple<'_>) -> Result<()> {
        let is_doubtful = matches!(symbol, Word(sign) if MAYBE_NO_SYMBOL.contains(sign));
        let are_numbers = self.reader.symbols.is_some_and(|kind| !kind.is_textual());
        if NO_SYMBOL.iter().any(|word| symbol.is(word)) || is_doubtful && are_numbers {
            return Ok(());
        }
        self.ends_in_doubt = is_doubtful && self.reader.symbols.is_none();
        match symbol {
            Digit(_) => {
                support::push(&mut self.digits, self.reader.list.phrases.len(), "the phrases")?
            }
            Number(_) => self.has_number = true,
            Word(word) => self.has_letter |= word.starts_with(|it: char| it.is_ascii_alphabetic()),
            Quoted(_) => {}
        }
        self.reader.push_literal(symbol, || tuple.is_not(A_TRIPLE))
    }

    fn finish(mut self) -> Result<Stored> {
        let (phrases, lines) = (&mut self.reader.list.phrases, &self.reader.lines);
        if let Some(error) = self.reader.header.take().filter(|_| phrases.is_empty()) {
            return Err(error);
        }
        // A sign that has been a symbol before is one in the last triple too.
        if let Some((last, earlier)) = phrases.split_last().filter(|_| self.ends_in_doubt)
            && !earlier.contains(last)
        {
            let cause = "the last symbol may mean that there is none; quote it, or write None";
            return Err(FormatError::syntax(lines[earlier.len()], cause));
        }
        let are_characters = match (self.reader.symbols, self.digits.first()) {
            (Some(kind), _) if kind != SymbolKind::U8 => kind == SymbolKind::Utf8,
            (None, Some(&first)) if !self.has_letter && !self.has_number => {
                let cause =
                    "a bare digit may be a character or a number; quote a character, as '0'";
                let error = FormatError::syntax(lines[first], cause);
                return Err(error.hint(
                    "symbols",
                    ["utf8", "decimal"],
                    "to say which they all are",
                ));
            }
            _ => self.has_letter,
        };
        for &number in self.digits.iter().filter(|_| are_characters) {
            if let Phrase::Literal(digit) = &mut phrases[number] {
                *digit += u64::from(b'0');
            }
        }
        self.reader.finish()
    }
}
