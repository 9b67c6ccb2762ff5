//! A row of typed cells, and how rows are written as JSON and CSV.

use std::borrow::Cow;
use std::ffi::OsStr;
use std::fmt;
use std::io::{self, Write};

use indexmap::{IndexMap, IndexSet};
use lzrr_core::Amount;
use serde::{Deserialize, Serialize, Serializer};
/// The value of a [`Cell`], as JSON gives it.
pub use serde_json::Value as Json;

/// One value of a [`Record`]. A [`number`](Self::number) knows whether it is exact, rounded, bounds
/// or missing; anything else converts from what [`Json`] does.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Cell {
    value: Json,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    amount: Option<Amount>,
    /// The only formats that show it, if not all do.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    only_in: Option<Formats>,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub(crate) enum Formats {
    Json,
    Csv,
    JsonAndCsv,
}

impl<T: Into<Json>> From<T> for Cell {
    fn from(value: T) -> Self {
        Self { value: value.into(), ..Self::default() }
    }
}

impl Cell {
    /// A measured number. Its [`value`](Self::value) is null unless the number is exact or rounded.
    pub fn number(amount: Amount) -> Self {
        let whole = amount.integer().and_then(serde_json::Number::from_i128);
        let value = whole.map_or_else(|| amount.real().into(), Json::from);
        Self { value, amount: Some(amount), only_in: None }
    }

    /// A further result that only JSON shows, such as a list of positions.
    pub fn detail(value: impl Into<Json>) -> Self {
        Self::from(value).only_in(Formats::Json)
    }

    pub(crate) fn only_in(self, formats: Formats) -> Self {
        Self { only_in: Some(formats), ..self }
    }

    /// The same number for people, with another value for JSON and CSV.
    pub(crate) fn with_value(self, value: impl Into<Json>) -> Self {
        Self { value: value.into(), ..self }
    }

    /// What JSON and CSV show under its key.
    pub fn value(&self) -> &Json {
        &self.value
    }

    /// The number that it was made from, if it is a measured one.
    pub fn amount(&self) -> Option<Amount> {
        self.amount
    }

    /// The least and the greatest that its number can be, if anything is known of that.
    pub fn range(&self) -> Option<(f64, f64)> {
        if let Some(value) = self.value.as_f64() {
            return Some((value, value));
        }
        let (lower, upper) = self.amount?.bounds()?;
        Some((lower.real()?, upper.real().unwrap_or(f64::INFINITY)))
    }

    /// `[lower, upper]`, with null for an open end, if a search or arithmetic gave bounds.
    fn bounds(&self) -> Option<Json> {
        let ends = <[Amount; 2]>::from(self.amount?.bounds()?);
        Some(ends.map(|end| Self::number(end).value).into())
    }
}

/// As a terminal shows it: `7`, `about 1.585`, `4 to 7`, or `-` for no value.
impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.amount, &self.value) {
            (Some(amount), _) => write!(f, "{amount}"),
            (None, Json::Null) => f.write_str("-"),
            (None, Json::String(text)) => f.write_str(&escaped(text)),
            (None, other) => write!(f, "{other}"),
        }
    }
}

/// A row of a table: cells under their keys, in order. It serialises as a JSON object, and `Display`
/// gives that object on one line.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Record(pub(crate) IndexMap<String, Cell>);

impl Record {
    /// No cells.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets `key`, which goes last if it is new. A number with bounds also sets `KEY_bounds`, for JSON
    /// and CSV.
    #[must_use]
    pub fn with(mut self, key: &str, cell: impl Into<Cell>) -> Self {
        let cell = cell.into();
        let bounds = cell.bounds();
        self.0.insert(key.to_owned(), cell);
        if let Some(bounds) = bounds {
            self.0.insert(format!("{key}_bounds"), Cell::from(bounds).only_in(Formats::JsonAndCsv));
        }
        self
    }

    /// Sets each key of `other`.
    #[must_use]
    pub fn and(mut self, other: Self) -> Self {
        self.0.extend(other.0);
        self
    }

    /// The value of `key`.
    pub fn get(&self, key: &str) -> Option<&Json> {
        self.cell(key).map(Cell::value)
    }

    /// The cell of `key`.
    pub fn cell(&self, key: &str) -> Option<&Cell> {
        self.0.get(key)
    }

    /// Each key and value of its JSON, in order.
    pub fn fields(&self) -> impl Iterator<Item = (&str, &Json)> {
        self.without(Formats::Csv).map(|(key, cell)| (key, &cell.value))
    }

    /// The cells that a table for people shows. A cell shows its own bounds there.
    pub fn cells(&self) -> impl Iterator<Item = (&str, &Cell)> {
        self.without(Formats::Json).filter(|(_, cell)| cell.only_in.is_none())
    }

    /// The cells but those that only `format` shows.
    pub(crate) fn without(&self, format: Formats) -> impl Iterator<Item = (&str, &Cell)> {
        let cells = self.0.iter().map(|(key, cell)| (key.as_str(), cell));
        cells.filter(move |(_, cell)| cell.only_in != Some(format))
    }
}

impl Serialize for Record {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.fields())
    }
}

impl From<Record> for Json {
    fn from(record: Record) -> Self {
        record.fields().map(|(key, value)| (key, value.clone())).collect()
    }
}

impl fmt::Display for Record {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let fields = self.fields().map(|(key, value)| format!("{}: {value}", Json::from(key)));
        write!(f, "{{{}}}", fields.collect::<Vec<_>>().join(", "))
    }
}

/// The keys of the [`cells`](Record::cells) of any of `records`, in the order in which they first come.
pub(crate) fn columns(records: &[Record]) -> Vec<&str> {
    let keys = records.iter().flat_map(Record::cells).map(|(key, _)| key);
    keys.collect::<IndexSet<_>>().into_iter().collect()
}

/// Writes a JSON list with an object on each line.
pub fn write_json(mut out: impl Write, records: &[Record]) -> io::Result<()> {
    let objects: Vec<_> = records.iter().map(Record::to_string).collect();
    writeln!(out, "[\n  {}\n]", objects.join(",\n  "))
}

/// Writes CSV with a column for each key. A text that a spreadsheet would run as a formula gets a
/// `'` before it, and control characters are escaped.
pub fn write_csv(out: impl Write, records: &[Record]) -> io::Result<()> {
    Csv::default().write(out, records)
}

/// A CSV table that is written in parts. The first part settles the columns.
#[derive(Default)]
pub(crate) struct Csv {
    keys: IndexSet<String>,
}

impl Csv {
    pub fn write(&mut self, out: impl Write, records: &[Record]) -> io::Result<()> {
        // The crate quotes a field that holds the comment mark. Some spreadsheets split at `;`.
        let mut out = csv::WriterBuilder::new().comment(Some(b';')).from_writer(out);
        if self.keys.is_empty() && !records.is_empty() {
            let cells = records.iter().flat_map(|record| record.without(Formats::Json));
            self.keys = cells.map(|(key, _)| key.to_owned()).collect();
            out.write_record(self.keys.iter().map(|key| csv_text(key).into_owned()))?;
        }
        for record in records {
            for (place, key) in self.keys.iter().enumerate() {
                out.write_field(&*self.field(record, place, key))?;
            }
            out.write_record(None::<&str>)?;
        }
        out.flush()
    }

    fn field<'a>(&self, record: &'a Record, place: usize, key: &str) -> Cow<'a, str> {
        // Most rows have their keys in the header's order, which saves hashing them.
        let in_place = record.0.get_index(place).filter(|found| found.0 == key);
        let Some(cell) = in_place.map(|found| found.1).or_else(|| record.cell(key)) else {
            return "".into();
        };
        // A user's measure may give bounds or long digits only after the columns are settled. They
        // then stand in its own column.
        let late = |suffix| {
            let key = format!("{key}_{suffix}");
            record.get(&key).filter(|value| !value.is_null() && !self.keys.contains(&key))
        };
        let value = match cell.amount {
            Some(amount) if !amount.is_exact() => late("bounds").or_else(|| late("exact")),
            _ => None,
        };
        match value.unwrap_or(&cell.value) {
            Json::Null => "".into(),
            Json::String(text) => csv_text(text),
            other => other.to_string().into(),
        }
    }
}

/// `text` such that no spreadsheet runs it. A number, such as `-1` or `-1/2`, is no formula.
fn csv_text(text: &str) -> Cow<'_, str> {
    if text.bytes().all(|byte| byte.is_ascii_alphanumeric()) {
        return text.into();
    }
    let text = escaped(text);
    let is_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
    let is_number = text.strip_prefix('-').is_some_and(|rest| rest.splitn(2, '/').all(is_digits));
    let is_formula = text.trim_start().starts_with(['=', '+', '-', '@']) && !is_number;
    if is_formula { format!("'{text}") } else { text }.into()
}

/// A user's text with whatever could drive a terminal escaped.
pub fn escaped(text: impl AsRef<OsStr>) -> String {
    let mut shown = String::with_capacity(text.as_ref().len());
    for chunk in text.as_ref().as_encoded_bytes().utf8_chunks() {
        for character in chunk.valid().chars() {
            let reorders = matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
            if character.is_control() || reorders {
                shown.extend(character.escape_debug());
            } else {
                shown.push(character);
            }
        }
        shown.extend(chunk.invalid().escape_ascii().map(char::from));
    }
    shown
}

/// `text` with the characters that XML forbids spelled as escapes.
pub fn xml_safe(text: &str) -> String {
    let safe = |character: char| match character {
        '\0'..='\x1f' | '\x7f'..='\u{9f}' | '\u{fffe}' | '\u{ffff}' => {
            character.escape_default().to_string()
        }
        _ => character.to_string(),
    };
    text.chars().map(safe).collect()
}
