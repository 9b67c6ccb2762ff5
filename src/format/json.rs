//! The `json` format, as satcomp prints it. A bare list of factors is read as a typed parse.

use std::io::{self, Write};

use lzrr_core::Phrase;
use serde::Deserialize;
use serde::de::DeserializeOwned;
use serde_json::Number;

use super::error::{FormatError, Result};
use super::notation::SymbolKind;
use super::phrases::PhraseList;
use super::stored::Stored;
use super::tuples::skip_comments;

pub(super) fn write(stored: &Stored, out: &mut impl Write) -> io::Result<()> {
    out.write_all(b"{")?;
    if let Some(kind) = stored.symbols() {
        write!(out, r#""symbol_type":"{kind}","#)?;
    }
    if stored.symbols() == Some(SymbolKind::Npy) {
        write!(out, r#""dtype":"{}","#, stored.notation().dtype)?;
    }
    write!(out, r#""factor_size":{},"factors":["#, stored.parse().len())?;
    for (number, phrase) in stored.parse().phrases().iter().enumerate() {
        let comma = if number == 0 { "" } else { "," };
        match phrase {
            &Phrase::Literal(symbol) => {
                write!(out, "{comma}[-1,{}]", stored.notation().value(symbol))
            }
            Phrase::Copy { source, len } => write!(out, "{comma}[{source},{len}]"),
        }?;
    }
    out.write_all(b"]}\n")
}

/// The JSON object that `text` is, if it is one, without any comments before it.
pub(super) fn object_in(text: &str) -> Option<&str> {
    let object = skip_comments(text);
    let first = object.strip_prefix('{')?.trim_start().chars().next();
    // Braces also hold positions, pairs and triples.
    first.is_none_or(|first| "\"/#".contains(first)).then_some(object)
}

pub(super) fn read(json: &str) -> Result<Stored> {
    let document = Document::<[Whole; 2]>::read(json, "[source, length] or [-1, symbol]")?;
    let mut list = PhraseList::default();
    document.factors.iter().try_for_each(|[first, second]| list.push_pair(first.0, second.0))?;
    document.check_length(|len| len == list.text_len as i128)?;
    let stored = list.finish()?;
    let Some(kind) = document.symbol_type else { return Ok(stored) };
    let kind = kind.to_ascii_lowercase().parse().map_err(FormatError::unsuitable)?;
    let dtype = document.dtype.filter(|_| kind == SymbolKind::Npy);
    stored.with_layout(kind, dtype.map(|dtype| dtype.parse()).transpose()?)
}

/// Reads an attractor as satcomp prints it: its "factors" are positions.
pub(super) fn read_positions(json: &str) -> Result<Vec<usize>> {
    let document = Document::<usize>::read(json, "a position")?;
    document.check_length(|len| len == 0 || !document.factors.is_empty())?;
    Ok(document.factors)
}

/// The error for JSON that is not `shape`.
pub(crate) fn explain(error: &serde_json::Error, shape: &str) -> FormatError {
    let message = error.to_string();
    let cause = message.rsplit_once(" at line ").map_or(&*message, |(cause, _)| cause);
    let advice = if error.is_eof() { "the JSON is truncated" } else { shape };
    FormatError::syntax(error.line(), format!("{cause:.200} (column {}); {advice}", error.column()))
}

#[derive(Deserialize)]
struct Document<Factor> {
    factors: Vec<Factor>,
    factor_size: Option<Whole>,
    file_len: Option<Whole>,
    symbol_type: Option<String>,
    dtype: Option<String>,
}

impl<Factor: DeserializeOwned> Document<Factor> {
    fn read(json: &str, factor: &str) -> Result<Self> {
        let shape = format!("it must be JSON with no comments, in which a factor is {factor}");
        let document: Self = serde_json::from_str(json).map_err(|error| explain(&error, &shape))?;
        match (&document.factor_size, document.factors.len()) {
            (&Some(Whole(claimed)), count) if claimed != count as i128 => {
                Err(FormatError::unsuitable(format!(
                    "factor_size is {claimed}, and there are {count} factors"
                )))
            }
            _ => Ok(document),
        }
    }

    fn check_length(&self, fits: impl Fn(i128) -> bool) -> Result<()> {
        match self.file_len {
            Some(Whole(claimed)) if !fits(claimed) => Err(FormatError::unsuitable(format!(
                "file_len is {claimed}, and the factors disagree with that length; the solver that \
                 wrote this may have run out of time"
            ))),
            _ => Ok(()),
        }
    }
}

/// An `i64` or a `u64`. Data-frame libraries write 7 as `7.0`, and may have rounded it from 2⁵³ on.
#[derive(Deserialize)]
#[serde(try_from = "Number")]
struct Whole(i128);

impl TryFrom<Number> for Whole {
    type Error = String;

    fn try_from(number: Number) -> std::result::Result<Self, String> {
        let is_exact = |float: &f64| float.fract() == 0.0 && float.abs() < 2f64.powi(53);
        let value = number.as_i128().or_else(|| Some(number.as_f64().filter(is_exact)? as i128));
        value
            .map(Self)
            .ok_or_else(|| format!("{number} is no whole number that is exact in 64 bits"))
    }
}
