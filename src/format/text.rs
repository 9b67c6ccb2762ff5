//! The `text` format: one phrase a line.

use std::io::{self, Write};

use lzrr_core::{Error, Parse, Phrase, support};

use super::dtype::Dtype;
use super::error::{FormatError, Result};
use super::kinds::SymbolKind;
use super::notation::{Notation, Signs};
use super::stored::{Stored, copy};
use super::tuples::QUOTES;
use super::unicode::excerpt;

const ESCAPES: [(char, char); 7] =
    [('n', '\n'), ('r', '\r'), ('t', '\t'), ('0', '\0'), ('\\', '\\'), ('\'', '\''), ('"', '"')];

pub(super) fn write(stored: &Stored, out: &mut impl Write) -> io::Result<()> {
    match stored.symbols() {
        Some(SymbolKind::Npy) => writeln!(out, "symbols npy {}", stored.notation.dtype)?,
        Some(kind) => writeln!(out, "symbols {kind}")?,
        None => {}
    }
    writeln!(out, "length {}", stored.parse.text_len())?;
    stored.parse.phrases().iter().try_for_each(|&phrase| match phrase {
        Phrase::Copy { source, len } => writeln!(out, "copy {source} {len}"),
        Phrase::Literal(symbol) => writeln!(out, "literal {}", stored.notation.quote(symbol)),
    })
}

pub(super) fn read(text: &str) -> Result<Stored> {
    let (mut phrases, mut symbols, mut length) = (Vec::new(), None, None);
    let (mut signs, mut dtype) = (Signs::default(), None);
    for (number, line) in (1..).zip(text.lines()) {
        let wrong = |cause: String| FormatError::syntax(number, cause);
        match read_line(line, symbols).map_err(wrong)? {
            Line::Blank => {}
            Line::Copy(phrase) => support::push(&mut phrases, phrase, "the phrases")?,
            Line::Literal(value) => {
                let phrase = Phrase::Literal(signs.admit(value).map_err(wrong)?);
                support::push(&mut phrases, phrase, "the phrases")?;
            }
            Line::Symbols(kind, named) if symbols.is_none() && phrases.is_empty() => {
                (symbols, dtype) = (Some(kind), named);
            }
            Line::Length(claimed) if length.is_none() => length = Some((claimed, number)),
            Line::Symbols(..) | Line::Length(_) => {
                return Err(wrong("`symbols` and `length` come once, before the phrases".into()));
            }
        }
    }
    if phrases.is_empty() && length.is_none() {
        let cause = "no phrases: the file is truncated, or needs `length 0` to mean the empty text";
        return Err(FormatError::syntax(text.lines().count().max(1), cause));
    }
    if let Some((claimed, number)) = length {
        let covered: u128 = phrases.iter().map(|phrase| phrase.len() as u128).sum();
        if covered != claimed.into() && phrases.iter().all(|phrase| phrase.len() > 0) {
            let cause = format!(
                "the length is given as {claimed}, and the phrases cover {covered}; the file is \
                 truncated, or this line is out of date"
            );
            return Err(FormatError::syntax(number, cause));
        }
    }
    let parse = Parse::new(phrases).map_err(|error| locate(error, text, symbols))?;
    let stored = Stored::of_numbers(parse, signs.has_negative);
    match symbols {
        Some(kind) => stored.with_layout(kind, dtype),
        None => Ok(stored),
    }
}

/// Adds the line of the phrase that `error` names.
fn locate(error: Error, text: &str, symbols: Option<SymbolKind>) -> FormatError {
    let (Error::ZeroLength { phrase, .. }
    | Error::SourceOutOfRange { phrase, .. }
    | Error::LengthOverflow { phrase, .. }) = error
    else {
        return error.into();
    };
    let is_phrase = |line| matches!(read_line(line, symbols), Ok(Line::Copy(_) | Line::Literal(_)));
    match (1..).zip(text.lines()).filter(|&(_, line)| is_phrase(line)).nth(phrase) {
        Some((number, _)) => FormatError::syntax(number, error),
        None => error.into(),
    }
}

enum Line {
    Blank,
    Symbols(SymbolKind, Option<Dtype>),
    Length(u64),
    Copy(Phrase<u64>),
    Literal(i128),
}

#[derive(Clone, Copy)]
enum Token<'a> {
    Word(&'a str),
    Number(u64),
    Quoted(char),
}

fn read_line(line: &str, symbols: Option<SymbolKind>) -> std::result::Result<Line, String> {
    use Token::{Number, Quoted, Word};
    let malformed = || {
        format!(
            "{} is not a phrase; write `copy SOURCE LENGTH`, `literal 'a'` or `literal 97`, and \
             start a comment with #",
            excerpt(line.trim())
        )
    };
    let is = |word: &str, keyword: &str| word.eq_ignore_ascii_case(keyword);
    let tokens = tokens(line).ok_or_else(malformed)?;
    let literal = match tokens[..] {
        [] => return Ok(Line::Blank),
        [Word(key), Word(name)] if is(key, "symbols") => {
            let kind = name.to_ascii_lowercase().replace('-', "").parse();
            return kind.map(|kind| Line::Symbols(kind, None)).map_err(|it: Error| it.to_string());
        }
        [Word(key), Word(name), Word(dtype)] if is(key, "symbols") && is(name, "npy") => {
            let dtype = Dtype::named(dtype.as_bytes()).ok_or("a dtype is written as <i8 or |u1")?;
            return Ok(Line::Symbols(SymbolKind::Npy, Some(dtype)));
        }
        [Word(key), Number(length)] if is(key, "length") => return Ok(Line::Length(length)),
        [Number(source), Number(len)] => return Ok(Line::Copy(copy(source, len))),
        [Word(key), Number(source), Number(len)] if is(key, "copy") => {
            return Ok(Line::Copy(copy(source, len)));
        }
        [Word(key), value] if is(key, "literal") || key == "-1" => value,
        [value @ (Word(_) | Quoted(_))] => value,
        _ => return Err(malformed()),
    };
    let value = match literal {
        Number(symbol) => symbol.into(),
        Quoted(character) => code_point(character, symbols)?.into(),
        Word(word) => match (word.parse::<char>(), word.parse::<i64>()) {
            (Ok(letter), _) if letter.is_alphabetic() => code_point(letter, symbols)?.into(),
            (_, Ok(negative)) if tokens.len() > 1 => negative.into(),
            _ => return Err(malformed()),
        },
    };
    match symbols {
        Some(kind) if !kind.has_signs() && !Notation::from(kind).holds(value) => {
            Err(format!("{value} is no {kind} symbol"))
        }
        _ => Ok(Line::Literal(value)),
    }
}

fn code_point(character: char, symbols: Option<SymbolKind>) -> std::result::Result<u64, String> {
    if character == char::REPLACEMENT_CHARACTER {
        Err("this character is not UTF-8; save the file as UTF-8, or write its number".into())
    } else if !character.is_ascii() && symbols.unwrap_or_default() == SymbolKind::U8 {
        Err(format!(
            "{character:?} is not one byte; start the file with `symbols utf8`, or write each \
             byte as a number"
        ))
    } else {
        Ok(character.into())
    }
}

/// `None` if there is a stray quote or more tokens than any line has.
fn tokens(mut rest: &str) -> Option<Vec<Token<'_>>> {
    let is_separator = |c: char| c.is_whitespace() || ",;:=()\u{200b}".contains(c);
    let mut tokens = Vec::new();
    while tokens.len() <= 3 {
        rest = rest.trim_start_matches(is_separator);
        if rest.is_empty() || rest.starts_with('#') || rest.starts_with("//") {
            return Some(tokens);
        }
        if let Some(quoted) = rest.strip_prefix(QUOTES) {
            let mut characters = quoted.chars();
            let character = match characters.next()? {
                '\\' => {
                    let name = characters.next()?;
                    ESCAPES.iter().find(|escape| escape.0 == name)?.1
                }
                character => character,
            };
            rest = characters.as_str().strip_prefix(QUOTES)?;
            tokens.push(Token::Quoted(character));
        } else {
            let word;
            (word, rest) =
                rest.split_at(rest.find(|c| is_separator(c) || c == '#').unwrap_or(rest.len()));
            let hex = word.strip_prefix("0x").map(|digits| u64::from_str_radix(digits, 16));
            tokens
                .push(hex.unwrap_or_else(|| word.parse()).map_or(Token::Word(word), Token::Number));
        }
    }
    None
}
