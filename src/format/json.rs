//! The `json` format, as satcomp prints it.

mod lenient;

use std::fmt;
use std::io::{self, Write};

use lzrr_core::{Parse, Phrase, support};
use serde::Deserialize;
use serde::de::{self, Deserializer, SeqAccess, Visitor};

use super::dtype::Dtype;
use super::error::{FormatError, Result};
use super::kinds::SymbolKind;
use super::notation::Signs;
use super::stored::{Stored, copy};
pub(super) use lenient::resembles;
use lenient::{Number, explain, strict};

pub(super) fn write(stored: &Stored, out: &mut impl Write) -> io::Result<()> {
    out.write_all(b"{")?;
    if let Some(kind) = stored.symbols() {
        write!(out, r#""symbol_type":"{kind}","#)?;
    }
    if stored.symbols() == Some(SymbolKind::Npy) {
        write!(out, r#""dtype":"{}","#, stored.notation.dtype)?;
    }
    write!(out, r#""factor_size":{},"factors":["#, stored.parse.len())?;
    for (number, phrase) in stored.parse.phrases().iter().enumerate() {
        let comma = if number == 0 { "" } else { "," };
        match phrase {
            &Phrase::Literal(symbol) => {
                write!(out, "{comma}[-1,{}]", stored.notation.value(symbol))
            }
            Phrase::Copy { source, len } => write!(out, "{comma}[{source},{len}]"),
        }?;
    }
    out.write_all(b"]}\n")
}

pub(super) fn read(text: &str) -> Result<Stored> {
    let json = strict(text)?;
    let document = if json.trim_start().starts_with('[') {
        serde_json::from_str(&json).map(|factors| Document { factors, ..Document::default() })
    } else {
        serde_json::from_str::<Document<Phrases>>(&json)
    }
    .map_err(|error| explain(error, &json))?;
    let Phrases { mut phrases, signs } = document.factors;
    if phrases.iter().all(|phrase| phrase.source().is_some()) {
        for phrase in &mut phrases {
            if let Phrase::Copy { source: symbol, len: 0 } = *phrase {
                *phrase = Phrase::Literal(symbol as u64);
            }
        }
    }
    check_count(&json, document.factor_size, phrases.len())?;
    let stored = Stored::of_numbers(Parse::new(phrases)?, signs.has_negative);
    check_length(&json, document.file_len, |len| len == stored.parse.text_len() as i128)?;
    let Some(Kind(kind)) = document.symbol_type else { return Ok(stored) };
    let dtype = document.dtype.filter(|_| kind == SymbolKind::Npy).map(|name| {
        let dtype = name.as_str().and_then(|name| Dtype::named(name.as_bytes()));
        dtype.ok_or_else(|| at_key(&json, "dtype", "a dtype is written as <i8 or |u1"))
    });
    stored.with_layout(kind, dtype.transpose()?)
}

/// Reads an attractor as satcomp prints it: its "factors" are positions.
pub(super) fn read_positions(text: &str) -> Result<Vec<usize>> {
    let json = strict(text)?;
    let document: Document<Vec<Position>> =
        serde_json::from_str(&json).map_err(|error| explain(error, &json))?;
    check_count(&json, document.factor_size, document.factors.len())?;
    check_length(&json, document.file_len, |len| len == 0 || !document.factors.is_empty())?;
    Ok(document.factors.into_iter().map(|Position(position)| position).collect())
}

fn check_count(json: &str, factor_size: Option<Number>, count: usize) -> Result<()> {
    let Some(Number(claimed)) = factor_size.filter(|size| size.0 != count as i128) else {
        return Ok(());
    };
    let cause = format!("factor_size is {claimed}, and there are {count} factors");
    Err(at_key(json, "factor_size", cause))
}

fn check_length(json: &str, file_len: Option<Number>, fits: impl Fn(i128) -> bool) -> Result<()> {
    let Some(Number(claimed)) = file_len.filter(|len| !fits(len.0)) else { return Ok(()) };
    let cause = format!(
        "file_len is {claimed}, and the factors disagree with that length; the solver that wrote \
         this may have run out of time"
    );
    Err(at_key(json, "file_len", cause))
}

fn at_key(json: &str, key: &str, cause: impl ToString) -> FormatError {
    let before = json.split(&format!("\"{key}\"")).next().unwrap_or_default();
    FormatError::syntax(before.split('\n').count(), cause)
}

#[derive(Default, Deserialize)]
#[serde(expecting = "an object with a list of \"factors\"")]
struct Document<Factors> {
    factors: Factors,
    factor_size: Option<Number>,
    file_len: Option<Number>,
    symbol_type: Option<Kind>,
    dtype: Option<serde_json::Value>,
}

#[derive(Deserialize)]
#[serde(try_from = "Number")]
struct Position(usize);

impl TryFrom<Number> for Position {
    type Error = String;

    fn try_from(Number(value): Number) -> std::result::Result<Self, String> {
        value.try_into().map(Self).map_err(|_| format!("{value} is not a whole number from 0"))
    }
}

#[derive(Deserialize)]
#[serde(try_from = "String")]
struct Kind(SymbolKind);

impl TryFrom<String> for Kind {
    type Error = lzrr_core::Error;

    fn try_from(name: String) -> lzrr_core::Result<Self> {
        name.trim().to_ascii_lowercase().parse().map(Self)
    }
}

/// The list of factors, with its literals in two's complement. It is its own visitor.
#[derive(Default)]
struct Phrases {
    phrases: Vec<Phrase<u64>>,
    signs: Signs,
}

impl<'de> Deserialize<'de> for Phrases {
    fn deserialize<D: Deserializer<'de>>(input: D) -> std::result::Result<Self, D::Error> {
        input.deserialize_seq(Self::default())
    }
}

impl<'de> Visitor<'de> for Phrases {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a list of [source, length] and [-1, symbol]")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut list: A) -> std::result::Result<Self, A::Error> {
        while let Some(factor) = list.next_element::<Vec<Number>>()? {
            let phrase = match factor[..] {
                [Number(-1), Number(value)] => self.signs.admit(value).map(Phrase::Literal),
                [Number(source @ 0..), Number(len @ 0..)] => Ok(copy(source as u64, len as u64)),
                _ => Err("a factor is [source, length] or [-1, symbol]".into()),
            };
            let phrase = phrase.map_err(de::Error::custom)?;
            support::push(&mut self.phrases, phrase, "the phrases").map_err(de::Error::custom)?;
        }
        Ok(self)
    }
}
