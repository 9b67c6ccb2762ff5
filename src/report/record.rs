//! Named values, and how they are written as JSON and CSV.

use std::ffi::OsStr;
use std::fmt;
use std::io::{self, Write};

/// One value of a [`Record`].
pub use serde_json::Value as Json;

/// Named values in a fixed order: a row of a table. `Display` gives a JSON object on one line.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Record(pub(crate) Vec<(String, Json)>);

impl Record {
    /// No values.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets `key`, which goes last if it is new.
    #[must_use]
    pub fn with(mut self, key: &str, value: impl Into<Json>) -> Self {
        match self.0.iter_mut().find(|field| field.0 == key) {
            Some(field) => field.1 = value.into(),
            None => self.0.push((key.to_owned(), value.into())),
        }
        self
    }

    /// Sets each key of `other`.
    #[must_use]
    pub fn and(mut self, other: Self) -> Self {
        for (key, value) in other.0 {
            self = self.with(&key, value);
        }
        self
    }

    /// The value of `key`.
    pub fn get(&self, key: &str) -> Option<&Json> {
        self.fields().find(|field| field.0 == key).map(|field| field.1)
    }

    /// Each key and value, in order.
    pub fn fields(&self) -> impl Iterator<Item = (&str, &Json)> {
        self.0.iter().map(|(key, value)| (key.as_str(), value))
    }

    /// What a search proved of the value of `key`: a lower bound, and maybe an upper one.
    pub(super) fn bounds(&self, key: &str) -> Option<(u64, Option<u64>)> {
        let bounds = self.get(&format!("{key}_bounds"))?;
        Some((bounds[0].as_u64()?, bounds[1].as_u64()))
    }
}

impl From<Record> for Json {
    fn from(record: Record) -> Self {
        Self::Object(record.0.into_iter().collect())
    }
}

impl fmt::Display for Record {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let fields = self.fields().map(|(key, value)| format!("{}: {value}", Json::from(key)));
        write!(f, "{{{}}}", fields.collect::<Vec<_>>().join(", "))
    }
}

/// Writes a JSON list with an object on each line.
///
/// # Errors
///
/// Those of `out`.
pub fn write_json(mut out: impl Write, records: &[Record]) -> io::Result<()> {
    let objects: Vec<_> = records.iter().map(Record::to_string).collect();
    writeln!(out, "[\n  {}\n]", objects.join(",\n  "))
}

/// Writes CSV with a column for each key. A text that a spreadsheet would run as a formula gets a
/// `'` before it, and control characters are escaped.
///
/// # Errors
///
/// Those of `out`.
pub fn write_csv(mut out: impl Write, records: &[Record]) -> io::Result<()> {
    let keys = keys(records);
    let mut write_line = |cells: Vec<String>| writeln!(out, "{}", cells.join(","));
    if !keys.is_empty() {
        write_line(keys.iter().map(|&key| cell(&key.into())).collect())?;
    }
    for record in records {
        write_line(keys.iter().map(|key| cell(record.get(key).unwrap_or(&Json::Null))).collect())?;
    }
    Ok(())
}

/// Each key, in the order in which they first come.
fn keys(records: &[Record]) -> Vec<&str> {
    let mut keys = Vec::new();
    for (key, _) in records.iter().flat_map(Record::fields) {
        if !keys.contains(&key) {
            keys.push(key);
        }
    }
    keys
}

/// The keys but those that only give the bounds or the digits of another.
pub(super) fn measured_keys(records: &[Record]) -> Vec<&str> {
    let keys = keys(records);
    let is_extra = |key: &str| {
        let owner = key.strip_suffix("_bounds").or(key.strip_suffix("_exact"));
        owner.is_some_and(|owner| keys.contains(&owner))
    };
    keys.iter().copied().filter(|key| !is_extra(key)).collect()
}

fn cell(value: &Json) -> String {
    let mut text = match value {
        Json::Null => return String::new(),
        Json::Number(number) => return number.to_string(),
        Json::String(text) => escaped(text),
        other => other.to_string(),
    };
    if text != "-" && text.trim_start().starts_with(['=', '+', '-', '@']) {
        text.insert(0, '\'');
    }
    if text.contains([',', ';', '"']) { format!("\"{}\"", text.replace('"', "\"\"")) } else { text }
}

/// A user's text with whatever could drive a terminal escaped.
pub fn escaped(text: impl AsRef<OsStr>) -> String {
    let mut shown = String::new();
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
