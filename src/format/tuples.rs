//! The grammar of all typed parses: fields, grouped by brackets or else by lines.
//!
//! `copy 7 4`, `(7,4) c (3,1)`, `[[-1, 97], [0, 2]]` and `⟨0, 0, C(a)⟩` are all lists of such tuples.

use super::error::{FormatError, Result, excerpt};

const OPENERS: [char; 6] = ['(', '[', '<', '{', '⟨', '〈'];
const CLOSERS: [char; 6] = [')', ']', '>', '}', '⟩', '〉'];
/// Word processors curl the quotes.
const QUOTES: [char; 6] = ['\'', '"', '‘', '’', '“', '”'];

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Field<'a> {
    /// A number of one digit, which may be meant as a character.
    Digit(u8),
    Number(i128),
    Quoted(char),
    /// Anything else, such as `a`, `copy` or `None`. Quotes around nothing give the empty word.
    Word(&'a str),
}

impl Field<'_> {
    pub fn number(self) -> Option<i128> {
        match self {
            Self::Digit(digit) => Some(digit.into()),
            Self::Number(number) => Some(number),
            // A spreadsheet may quote every cell.
            Self::Quoted(digit) => digit.to_digit(10).map(i128::from),
            Self::Word(_) => None,
        }
    }

    pub fn count(self) -> Option<u64> {
        self.number()?.try_into().ok()
    }

    pub fn character(self) -> Option<char> {
        match self {
            Self::Quoted(character) => Some(character),
            Self::Word("␣") => Some(' '),
            Self::Word(word) => word.parse().ok(),
            _ => None,
        }
    }

    /// Whether this is the word `keyword`, in any case.
    pub fn is(self, keyword: &str) -> bool {
        matches!(self, Self::Word(word) if word.eq_ignore_ascii_case(keyword))
    }
}

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) enum Place {
    /// On a line of its own.
    #[default]
    Line,
    /// Inside innermost brackets.
    Brackets,
    /// On a line with brackets, outside the innermost.
    Between,
}

#[derive(Default)]
pub(super) struct Tuple<'a> {
    pub fields: Vec<Field<'a>>,
    pub place: Place,
    /// How many commas and semicolons follow the first field.
    pub delimiters: usize,
    /// The line that it starts on, from 1.
    pub line: usize,
    /// The file from its first field on.
    rest: &'a str,
}

impl Tuple<'_> {
    /// The error for a tuple that is not `wanted`.
    pub fn is_not(&self, wanted: &str) -> FormatError {
        FormatError::syntax(self.line, format!("{} is not {wanted}", excerpt(self.text().trim())))
    }

    /// Whether two fields are followed by what may be a space or a comma that was meant as a symbol,
    /// as in `(1,3, )`, `(1,3,,)` and `1 3 ,`.
    pub fn may_end_in_bare_separator(&self) -> bool {
        let has_empty_field = self.delimiters == 2 && self.text().ends_with([',', ';']);
        self.text().trim_end().ends_with([',', ';']) && !has_empty_field
    }

    fn text(&self) -> &str {
        self.rest.split(|it| it == '\n' || CLOSERS.contains(&it)).next().unwrap_or_default()
    }
}

/// `text` from its first character that is neither white space nor in a comment.
pub(super) fn skip_comments(text: &str) -> &str {
    let mut rest = text.trim_start();
    while rest.starts_with('#') || rest.starts_with("//") {
        rest = rest.split_once('\n').map_or("", |(_, next)| next.trim_start());
    }
    rest
}

/// Hands `visit` each tuple of `text`. An error of `visit` that has no line gets the tuple's.
pub(super) fn for_each<'a>(
    text: &'a str,
    mut visit: impl FnMut(&Tuple<'a>) -> Result<()>,
) -> Result<()> {
    let mut end_tuple = |tuple: &mut Tuple<'a>, next_place| {
        if !tuple.fields.is_empty() {
            visit(tuple).map_err(|error| match error {
                FormatError::Syntax { .. } => error,
                _ => error.at_line(tuple.line),
            })?;
        }
        tuple.fields.clear();
        tuple.place = next_place;
        Result::Ok(())
    };
    let (mut tuple, mut rest, mut line, mut depth) = (Tuple::default(), text, 1, 0usize);
    while let Some(next) = rest.chars().next() {
        let mut after = &rest[next.len_utf8()..];
        let line_end = || rest.find('\n').unwrap_or(rest.len());
        match next {
            '\n' if tuple.place == Place::Brackets => line += 1,
            '\n' => {
                end_tuple(&mut tuple, Place::Line)?;
                line += 1;
            }
            ',' | ';' => tuple.delimiters += 1,
            _ if is_blank(next) => {}
            _ if OPENERS.contains(&next) => {
                tuple.place = Place::Between;
                end_tuple(&mut tuple, Place::Brackets)?;
                depth += 1;
            }
            _ if CLOSERS.contains(&next) => {
                let unopened =
                    || FormatError::syntax(line, "a bracket closes nothing; quote a sign");
                depth = depth.checked_sub(1).ok_or_else(unopened)?;
                end_tuple(&mut tuple, Place::Between)?;
            }
            _ if starts_comment(rest, &tuple) => after = &rest[line_end()..],
            _ => {
                if tuple.fields.is_empty() {
                    (tuple.line, tuple.rest, tuple.delimiters) = (line, rest, 0);
                }
                let field;
                (field, after) = quoted(rest).or_else(|| coded(rest)).unwrap_or_else(|| bare(rest));
                tuple.fields.push(field);
                // The name of a type may have brackets of its own, as `npy <i4` has.
                if field.is("symbols") {
                    let (name, _) = after.split_once(['\n', '#', '/']).unwrap_or((after, ""));
                    tuple.fields.push(Field::Word(name));
                    after = &after[name.len()..];
                }
            }
        }
        rest = after;
    }
    if depth > 0 {
        return Err(FormatError::syntax(
            line,
            "a bracket is left open, so the list may be truncated",
        ));
    }
    end_tuple(&mut tuple, Place::Line)
}

fn is_blank(character: char) -> bool {
    character.is_whitespace() || character == '\u{feff}'
}

/// A `#` is no comment where it is all of a triple's symbol, or starts a spreadsheet's `#N/A`.
fn starts_comment(rest: &str, tuple: &Tuple<'_>) -> bool {
    let Some(after) = rest.strip_prefix('#') else { return rest.starts_with("//") };
    let is_alone = after.chars().next().is_none_or(|next| next == '\n' || CLOSERS.contains(&next));
    let is_symbol = is_alone && tuple.fields.len() == 2 && tuple.fields[0].number().is_some();
    !is_symbol && !is_spreadsheet_error(rest.as_bytes())
}

/// Whether what would pass for a comment starts as the value of a formula that failed.
pub(crate) fn is_spreadsheet_error(text: &[u8]) -> bool {
    let errors = ["#N/A", "#REF!", "#DIV/0!", "#NAME?", "#NULL!", "#NUM!", "#VALUE!"];
    errors.iter().any(|error| text.starts_with(error.as_bytes()))
}

fn bare(text: &str) -> (Field<'_>, &str) {
    let ends_word = |it: char| {
        !it.is_ascii_alphanumeric()
            && (is_blank(it)
                || ",;#".contains(it)
                || OPENERS.contains(&it)
                || CLOSERS.contains(&it))
    };
    let end = text.char_indices().skip(1).find(|&(_, it)| ends_word(it));
    let (word, rest) = text.split_at(end.map_or(text.len(), |(end, _)| end));
    (classify(word), rest)
}

fn classify(word: &str) -> Field<'_> {
    // Data-frame libraries write 7 as `7.0`, and may have rounded it from 2^53 on.
    let exact = |number: &i128| number.unsigned_abs() < 1 << f64::MANTISSA_DIGITS;
    let number = (word.parse().ok())
        .or_else(|| word.strip_suffix(".0")?.parse().ok().filter(exact))
        .or_else(|| u64::from_str_radix(word.strip_prefix("0x")?, 16).ok().map(i128::from));
    match number {
        Some(digit) if word.len() == 1 => Field::Digit(digit as u8),
        Some(number) => Field::Number(number),
        None => Field::Word(word),
    }
}

/// `C(a)`, for the code of a symbol.
fn coded(text: &str) -> Option<(Field<'_>, &str)> {
    let inside = text.strip_prefix("C(")?;
    let (field, rest) = quoted(inside).unwrap_or_else(|| bare(inside));
    Some((field, rest.strip_prefix(')')?))
}

/// `'a'`, `b'\x61'`, `''`, or a spreadsheet's cell in quotes.
fn quoted(text: &str) -> Option<(Field<'_>, &str)> {
    let inside = text.strip_prefix('b').unwrap_or(text).strip_prefix(QUOTES)?;
    let mut characters = inside.chars();
    let single = match characters.next()? {
        '\\' => escape(characters.as_str()),
        character => Some((Field::Quoted(character), characters.as_str())),
    };
    let close = |(field, rest): (_, &'_ str)| Some((field, rest.strip_prefix(QUOTES)?.len()));
    let word = || {
        let (word, rest) =
            inside.split_at(inside.find(|it| QUOTES.contains(&it) || ",;\n".contains(it))?);
        Some((classify(word), rest))
    };
    let (field, left) = single.and_then(close).or_else(|| close(word()?))?;
    Some((field, &text[text.len() - left..]))
}

/// What follows a backslash in C, JSON, Python or Rust. A `\x` escape is a byte and no character.
fn escape(text: &str) -> Option<(Field<'_>, &str)> {
    let (name, rest) = text.split_at_checked(1)?;
    if let Some(place) = "nrt0bf\\'\"/".find(name) {
        return Some((Field::Quoted(b"\n\r\t\0\x08\x0c\\'\"/"[place].into()), rest));
    }
    let (digits, rest) = rest.split_at(rest.find(QUOTES)?);
    let code = u32::from_str_radix(digits.trim_matches(['{', '}']), 16).ok()?;
    match name {
        "x" => Some((Field::Number(code.into()), rest)),
        "u" | "U" => Some((Field::Quoted(char::from_u32(code)?), rest)),
        _ => None,
    }
}
