//! What counts as an integer, and what is near enough to deserve its own message.

use crate::format::unicode::{self, excerpt};
use crate::load::lines::is_blank;

/// Stands for a no-break or thin space between digits, as in the French 1 000.
const GROUP_SPACE: char = '\u{a0}';
const IS_MISSING: &str = "is a missing value, not an integer; fill it in or delete it";
const MISSING: [&str; 6] = ["na", "n/a", "nan", "null", "none", "<na>"];

/// Brackets and quotes are here so that a printed list can be pasted.
#[inline]
pub fn is_separator(byte: u8) -> bool {
    is_blank(byte) || matches!(byte, b',' | b';' | b'"' | b'[' | b']' | b'(' | b')' | b'{' | b'}')
}

/// Digits with an optional sign. What is far too large comes back as `None`.
#[inline]
pub fn integer(word: &[u8]) -> Option<i128> {
    let (sign, digits) = match word {
        [b'-', digits @ ..] => (-1, digits),
        [b'+', digits @ ..] | digits => (1, digits),
    };
    let mut value = 0u64;
    for &byte in digits {
        let digit = byte.checked_sub(b'0').filter(|&digit| digit < 10)?;
        value = value.checked_mul(10)?.checked_add(digit.into())?;
    }
    (!digits.is_empty()).then_some(sign * i128::from(value))
}

/// Why the integer `word` may mean another number, given what stands around it on its line.
#[inline]
pub fn ambiguity(
    before: &[u8],
    word: &[u8],
    after: &[u8],
    in_quotes: bool,
) -> Option<&'static str> {
    if before.ends_with(b"(") && after.starts_with(b")") {
        Some("a spreadsheet writes a negative number in brackets; use a minus sign, or drop them")
    } else if groups_digits(word, after, in_quotes) {
        Some(
            "a number seems to have a thousands separator or a decimal comma; save it as digits \
             alone, or put a space after a comma between numbers",
        )
    } else {
        None
    }
}

/// Whether the integer `word` and what follows it are more likely one number than two: a comma and
/// a digit inside quotes, as in `"1,5"`, or a group such as `1,000` that no list would have.
#[inline]
fn groups_digits(word: &[u8], rest: &[u8], in_quotes: bool) -> bool {
    let [b',', next @ ..] = rest else { return false };
    let count = |bytes: &[u8]| bytes.iter().filter(|byte| byte.is_ascii_digit()).count();
    let next = &next[..next.iter().take_while(|byte| byte.is_ascii_digit()).count()];
    in_quotes && !next.is_empty() || matches!(next, [b'0', _, _]) && count(word) < 3
}

#[cold]
pub fn why_no_integer(word: &[u8]) -> String {
    let word = String::from_utf8_lossy(word);
    let is_all = |extra: &str| word.chars().all(|it| it.is_ascii_digit() || extra.contains(it));
    let is_sign = ["-", "--", ".", "?", "\\N"].contains(&&*word);
    let cause = if is_sign || MISSING.contains(&&*word.to_ascii_lowercase()) {
        IS_MISSING
    } else if word.parse::<f64>().is_ok() && is_all("+-") {
        "does not fit in 64 bits"
    } else if word.parse::<f64>().is_ok() {
        "is a float, not an integer; save whole numbers as digits alone (numpy.savetxt: fmt='%d')"
    } else if word == "..." {
        "shows that this list was printed in short; save all of it"
    } else if word.ends_with(|last: char| last.is_ascii_digit())
        && is_all("+-._'’\u{a0}")
        && !is_all("+-")
    {
        "is not an integer; save it without thousands separators"
    } else {
        "is not an integer; delete it, or start a title or comment with #"
    };
    format!("{} {cause}", excerpt(&word))
}

/// The complaint, if what starts like a comment is a spreadsheet's `#N/A`, `#REF!` or `#NAME?`.
#[cold]
pub fn failed_cell(comment: &[u8]) -> Option<String> {
    let word = unicode::failed_cell(comment)?;
    Some(format!("{} {IS_MISSING}", excerpt(&String::from_utf8_lossy(word))))
}

/// A line with the minus signs, quotes and spaces of a word processor as ASCII.
#[cold]
pub fn plain(line: &str) -> String {
    let mut plain = String::with_capacity(line.len());
    for (at, character) in line.char_indices() {
        let digits_after =
            || line[at..].chars().skip(1).take(4).take_while(char::is_ascii_digit).count();
        let is_in_number =
            || line[..at].ends_with(|it: char| it.is_ascii_digit()) && digits_after() == 3;
        plain.push(match character {
            '\u{2212}' | '\u{2013}' => '-',
            '“' | '”' => '"',
            '\u{a0}' | '\u{2009}' | '\u{202f}' if is_in_number() => GROUP_SPACE,
            '\u{feff}' | '\u{200b}' => ' ',
            '\t' => '\t',
            _ if character.is_whitespace() => ' ',
            _ => character,
        });
    }
    plain
}

/// What a line before the first number is.
pub enum FirstLine {
    Data,
    /// Excel's `sep=;`.
    Separator,
    /// The name of the one column.
    Header,
    /// The names of several.
    Table,
}

impl FirstLine {
    pub fn of(line: &[u8]) -> Self {
        let line = String::from_utf8_lossy(line);
        let line = line.split('#').next().unwrap_or_default();
        let line = line.trim_end_matches([',', ';', ' ', '\t']);
        let name =
            line.trim_start_matches([',', ';', '"']).trim_end_matches('"').to_ascii_lowercase();
        let is_value = |word: &str| {
            word.parse::<f64>().is_ok()
                || MISSING.contains(&word)
                || ["true", "false"].contains(&word)
        };
        let has_value = name.split(|it| u8::try_from(it).is_ok_and(is_separator)).any(is_value);
        match line {
            "sep=" => Self::Separator,
            // How pandas heads an unnamed column and its index.
            ",0" => Self::Table,
            _ if has_value || !name.starts_with(char::is_alphabetic) => Self::Data,
            _ if line.contains([',', ';', '\t']) => Self::Table,
            _ => Self::Header,
        }
    }
}
