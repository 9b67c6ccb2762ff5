//! A name with options, as people write it.

use std::fmt;
use std::str::FromStr;

use lzrr_core::{Error, Result};

/// A name with options, such as `lcpcomp(threshold=5)` or `attractor(positions=[0, 4])`.
///
/// A value with a comma or a bracket of its own goes in quotes. `Display` writes what `FromStr`
/// reads.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Call {
    /// The parser or measure.
    pub name: String,
    /// Each option's name and value, in the order given.
    pub options: Vec<(String, String)>,
}

impl Call {
    /// `name` with no options.
    pub fn new(name: &str) -> Self {
        Self { name: name.to_owned(), options: Vec::new() }
    }

    /// Adds an option.
    #[must_use]
    pub fn option(mut self, name: &str, value: impl fmt::Display) -> Self {
        self.options.push((name.to_owned(), value.to_string()));
        self
    }

    /// Reads calls separated by commas, such as `lz77,refine(seed=1, moves=500)`.
    ///
    /// # Errors
    ///
    /// [`Error::WrongCall`] if one is malformed.
    pub fn list(written: &str) -> Result<Vec<Self>> {
        Self::split(written).into_iter().map(str::parse).collect()
    }

    /// The pieces between the commas that are in no brackets and no quotes.
    pub fn split(written: &str) -> Vec<&str> {
        let (mut pieces, mut start) = (Vec::new(), 0);
        for (offset, _) in marks(written).filter(|&(_, mark)| mark == ',') {
            pieces.push(&written[start..offset]);
            start = offset + 1;
        }
        pieces.push(&written[start..]);
        pieces
    }

    /// The length of the `(…)` that `written` starts with, if it is closed.
    pub fn options_len(written: &str) -> Option<usize> {
        let mut marks = marks(written.strip_prefix('(')?);
        marks.find(|&(_, mark)| mark == ')').map(|(offset, _)| offset + 2)
    }

    /// Whether `name` can be written in a call and in a claim: letters, digits, `_` and `-`,
    /// starting with a letter.
    pub fn is_name(name: &str) -> bool {
        name.starts_with(char::is_alphabetic)
            && name.chars().all(|it| it.is_alphanumeric() || it == '_' || it == '-')
    }
}

/// The commas and closing brackets that are in no quotes and in no brackets of `written`'s own.
fn marks(written: &str) -> impl Iterator<Item = (usize, char)> {
    let (mut depth, mut quote) = (0usize, None);
    written.char_indices().filter(move |&(_, character)| {
        match (quote, character) {
            (Some(open), _) => quote = quote.filter(|_| character != open),
            (None, '"' | '\'') => quote = Some(character),
            (None, '(' | '[') => depth += 1,
            (None, ')' | ']') if depth > 0 => depth -= 1,
            (None, ')' | ']' | ',') => return depth == 0,
            _ => {}
        }
        false
    })
}

fn unquoted(value: &str) -> &str {
    let inside = |quote| value.strip_prefix(quote)?.strip_suffix(quote);
    inside('"').or(inside('\'')).unwrap_or(value)
}

impl FromStr for Call {
    type Err = Error;

    fn from_str(written: &str) -> Result<Self> {
        let malformed = |problem: &str| {
            let example = "write a name, or one with options as in lcpcomp(threshold=5)";
            Error::wrong_call(format!("{written:?} {problem}; {example}"))
        };
        let whole = written.trim();
        let (name, brackets) = whole.split_at(whole.find('(').unwrap_or(whole.len()));
        let mut call = Self::new(name.trim_end());
        if call.name.is_empty() {
            return Err(malformed("has no name"));
        }
        if brackets.is_empty() {
            return Ok(call);
        }
        if Self::options_len(brackets) != Some(brackets.len()) {
            return Err(malformed("does not end at the bracket that closes its options"));
        }
        let options = Self::split(&brackets[1..brackets.len() - 1]);
        for option in options.into_iter().filter(|option| !option.trim().is_empty()) {
            let (name, value) =
                option.split_once('=').ok_or_else(|| malformed("has an option with no `=`"))?;
            call = call.option(name.trim(), unquoted(value.trim()));
        }
        Ok(call)
    }
}

impl fmt::Display for Call {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.name)?;
        for (number, (name, value)) in self.options.iter().enumerate() {
            let is_plain = Self::options_len(&format!("({value})")) == Some(value.len() + 2)
                && marks(value).next().is_none()
                && unquoted(value.trim()) == value;
            let quote = match (is_plain, value.contains('"')) {
                (true, _) => "",
                (false, false) => "\"",
                (false, true) => "'",
            };
            write!(f, "{}{name}={quote}{value}{quote}", if number == 0 { '(' } else { ',' })?;
        }
        if self.options.is_empty() { Ok(()) } else { f.write_str(")") }
    }
}
