//! Lists of pairs or triples as people and their programs print them: `(0,0,a)(1,4,i)`,
//! `[('a', 0), (0, 2)]`, `⟨0, 0, C(a)⟩`, or a row of a table on each line.

use super::error::{FormatError, Result};
use super::unicode::{excerpt, failed_cell};

const OPENERS: [char; 6] = ['(', '[', '<', '{', '⟨', '〈'];
const CLOSERS: [char; 6] = [')', ']', '>', '}', '⟩', '〉'];
/// Word processors curl the quotes.
pub(super) const QUOTES: [char; 6] = ['\'', '"', '‘', '’', '“', '”'];
const BLANKS: [char; 4] = [' ', '\t', '\u{a0}', '\u{200b}'];
const DELIMITERS: [char; 2] = [',', ';'];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Field<'a> {
    /// Letters and digits, or one other character.
    Bare(&'a str),
    /// One character or an escape between quotes.
    Quoted(char),
    /// A `\x` escape, which is a byte in C and in Python's `bytes`.
    Byte(u8),
    /// Quotes with nothing between them.
    Empty,
}

impl Field<'_> {
    pub fn number(self) -> Option<i128> {
        match self {
            Self::Bare(word) => match word.strip_prefix("0x") {
                Some(digits) => u64::from_str_radix(digits, 16).ok().map(i128::from),
                None => word.parse().ok(),
            },
            // A spreadsheet may quote every cell.
            Self::Quoted(digit) => digit.to_digit(10).map(i128::from),
            _ => None,
        }
    }
}

pub(super) struct Tuple<'a> {
    pub first: Field<'a>,
    pub second: Field<'a>,
    pub third: Option<Field<'a>>,
    /// Counts from 1.
    pub line: usize,
}

/// The tuples of a text, after any header. It ends after an error.
pub(super) struct Tuples<'a> {
    rest: &'a str,
    line: usize,
    /// How many brackets are open.
    depth: usize,
    /// The names of the columns, if a first line gives them.
    pub header: Option<&'a str>,
}

impl<'a> Tuples<'a> {
    pub fn new(text: &'a str) -> Self {
        let mut tuples = Self { rest: text, line: 1, depth: 0, header: None };
        loop {
            let mut ahead = Self { ..tuples };
            ahead.skip_between();
            let line = ahead.rest.lines().next().unwrap_or_default();
            let is_title = line.contains(char::is_alphabetic) && !line.contains(char::is_numeric);
            if !is_title {
                return tuples;
            }
            tuples = Self { rest: &ahead.rest[line.len()..], header: Some(line), ..ahead };
        }
    }

    /// Skips to the next field. Returns what will close its tuple.
    fn skip_between(&mut self) -> char {
        let mut closer = '\n';
        while let Some(next) = self.rest.chars().next() {
            let mut len = next.len_utf8();
            if next == '#' && failed_cell(self.rest.as_bytes()).is_none()
                || self.rest.starts_with("//")
            {
                len = self.rest.find('\n').unwrap_or(self.rest.len());
            } else if let Some(kind) = OPENERS.iter().position(|&opener| opener == next) {
                (closer, self.depth) = (CLOSERS[kind], self.depth + 1);
            } else if CLOSERS.contains(&next) {
                (closer, self.depth) = ('\n', self.depth.saturating_sub(1));
            } else if !(next.is_whitespace() || BLANKS.contains(&next) || ",;.".contains(next)) {
                break;
            }
            self.line += usize::from(next == '\n');
            self.rest = &self.rest[len..];
        }
        closer
    }

    /// Skips blanks, and inside brackets line breaks too. Returns how many bytes that was.
    fn skip_blanks(&mut self, closer: char) -> usize {
        let is_blank = |it: char| BLANKS.contains(&it) || it == '\n' && closer != '\n';
        let len = self.rest.len() - self.rest.trim_start_matches(is_blank).len();
        self.line += self.rest[..len].matches('\n').count();
        self.rest = &self.rest[len..];
        len
    }

    /// Skips what parts two fields. Returns the length of the blanks after a delimiter, if any.
    fn skip_gap(&mut self, closer: char) -> Option<usize> {
        self.skip_blanks(closer);
        self.rest = self.rest.strip_prefix(DELIMITERS)?;
        Some(self.skip_blanks(closer))
    }

    fn is_closed(&self, closer: char) -> bool {
        match closer {
            '\n' => self.rest.is_empty() || self.rest.starts_with('\n'),
            _ => self.rest.starts_with(closer),
        }
    }

    fn tuple(&mut self, closer: char) -> Option<Tuple<'a>> {
        let (line, first) = (self.line, self.field()?);
        let usual_gap = self.skip_gap(closer);
        let second = (!self.is_closed(closer)).then(|| self.field())??;
        let mut ahead = Self { ..*self };
        let gap = ahead.skip_gap(closer);
        // In `0 0 ,` the comma is the symbol.
        if usual_gap.is_none()
            && gap.is_some()
            && ahead.is_closed(closer)
            && self.rest.starts_with(BLANKS)
        {
            self.skip_blanks(closer);
        } else {
            *self = ahead;
        }
        let is_comment =
            |rest: &str| closer == '\n' && (rest.starts_with('#') || rest.starts_with("//"));
        let is_sign = |sign: char| {
            let after = self.rest.strip_prefix(sign).map(|rest| Self { rest, ..*self });
            after.is_some_and(|after| after.is_closed(closer))
        };
        let mut third = if gap.is_some() && closer != '\n' && is_sign(closer) || is_sign('#') {
            Some(self.field()?)
        } else if self.is_closed(closer) || is_comment(self.rest) {
            (closer != '\n' && gap > usual_gap).then_some(Field::Quoted(' '))
        } else {
            Some(self.field()?)
        };
        self.skip_blanks(closer);
        self.rest = self.rest.trim_start_matches([',', ';', ' ', '\t']);
        if closer == '\n' {
            return (self.is_closed(closer) || is_comment(self.rest)).then_some(Tuple {
                first,
                second,
                third,
                line,
            });
        }
        (self.rest, self.depth) = (self.rest.strip_prefix(closer)?, self.depth - 1);
        // Some books put the symbol after the brackets: `(0,0)a`.
        if third.is_none()
            && self
                .rest
                .starts_with(|it: char| it.is_alphabetic() || it == '$' || QUOTES.contains(&it))
        {
            third = Some(self.field()?);
        }
        Some(Tuple { first, second, third, line })
    }

    fn field(&mut self) -> Option<Field<'a>> {
        let (field, rest) =
            quoted(self.rest).or_else(|| coded(self.rest)).or_else(|| bare(self.rest))?;
        self.rest = rest;
        Some(field)
    }
}

impl<'a> Iterator for Tuples<'a> {
    type Item = Result<Tuple<'a>>;

    fn next(&mut self) -> Option<Self::Item> {
        let closer = self.skip_between();
        let (start, line) = (self.rest, self.line);
        if start.is_empty() {
            let cause = "a bracket is left open, so the list may be truncated";
            return (std::mem::take(&mut self.depth) > 0)
                .then(|| Err(FormatError::syntax(line, cause)));
        }
        Some(self.tuple(closer).ok_or_else(|| {
            (self.rest, self.depth) = ("", 0);
            let start = start.lines().next().unwrap_or_default();
            let cause = format!("{} is no pair or triple", excerpt(start));
            FormatError::syntax(line, cause + "; write numbers in digits alone, and quote a sign")
        }))
    }
}

fn bare(text: &str) -> Option<(Field<'_>, &str)> {
    let first = text.chars().next()?;
    let after = &text[first.len_utf8()..];
    let starts_word = first.is_alphanumeric() || first == '-';
    let rest = after.trim_start_matches(|it: char| starts_word && it.is_alphanumeric());
    Some((Field::Bare(&text[..text.len() - rest.len()]), rest))
}

/// `C(a)`, for the code of a symbol.
fn coded(text: &str) -> Option<(Field<'_>, &str)> {
    let inside = text.strip_prefix(['C', 'c'])?.strip_prefix('(')?;
    let (field, rest) = quoted(inside).or_else(|| bare(inside))?;
    Some((field, rest.strip_prefix(')')?))
}

fn quoted(text: &str) -> Option<(Field<'_>, &str)> {
    let inside = text.strip_prefix('b').unwrap_or(text).strip_prefix(QUOTES)?;
    let single = || {
        let mut characters = inside.chars();
        match characters.next()? {
            '\\' => {
                escape(characters.as_str()).or(Some((Field::Quoted('\\'), characters.as_str())))
            }
            '"' if inside.starts_with(r#"""""#) => Some((Field::Quoted('"'), &inside[2..])),
            character => Some((Field::Quoted(character), characters.as_str())),
        }
    };
    let word = || {
        bare(inside).filter(|_| inside.starts_with(|it: char| it.is_alphanumeric() || it == '-'))
    };
    let mut readings = [single(), Some((Field::Empty, inside)), word()].into_iter().flatten();
    readings.find_map(|(field, rest)| Some((field, rest.strip_prefix(QUOTES)?)))
}

/// What follows a backslash in C, JSON or Python.
fn escape(text: &str) -> Option<(Field<'_>, &str)> {
    let (name, rest) = text.split_at_checked(1)?;
    let hex = |len: usize| {
        let (digits, rest) = rest.split_at_checked(len)?;
        Some((u32::from_str_radix(digits, 16).ok()?, rest))
    };
    let (code, rest) = match name {
        "x" => return hex(2).map(|(byte, rest)| (Field::Byte(byte as u8), rest)),
        "u" => hex(4)?,
        "U" => hex(8)?,
        _ => (b"\n\r\t\0\x08\x0c\\'\"/"["nrt0bf\\'\"/".find(name)?].into(), rest),
    };
    Some((Field::Quoted(char::from_u32(code)?), rest))
}
