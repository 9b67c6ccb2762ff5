//! Typed integers, read row after row. What may be a table, or other numbers than these, is refused.

use std::io::Read;

use lzrr_core::Control;

use super::integers::{Decimals, integer, is_name, no_integer};
use super::loaded::Loaded;
use crate::format::SymbolKind;
use crate::format::error::{FormatError, Result, excerpt};
use crate::format::text_file::LineReader;
use crate::format::tuples::is_spreadsheet_error;

/// From this many digits, a number that is alone or starts with a zero may be a string of symbols.
const DIGITS_OF_A_STRING: usize = 4;

/// A line may hold the whole text, so it is read in parts. At least this much of it is in view, which is
/// more than a number and what is looked at after it.
const IN_VIEW: usize = 1 << 12;

/// With `may_be_one_symbol`, a single long number is not taken for a string of digits.
pub(super) fn read(
    input: &mut dyn Read,
    may_be_one_symbol: bool,
    control: &Control,
) -> Result<Loaded> {
    let (mut lines, mut line) = (LineReader::new(input), Vec::new());
    let mut list = List { numbers: Decimals::new(), depth: 0, rows: Rows::default() };
    // The line of the last title or header, and the columns that it names.
    let mut header: Option<(usize, usize)> = None;
    let table = |error: FormatError| error.hint("column", ["N"], "to read one column of a table");
    while lines.append_part(&mut line, IN_VIEW)? {
        let (number, is_first) = (lines.number, list.numbers.count == 0);
        // A word just below a header is a value that is no integer.
        let may_be_header = is_first && header.is_none_or(|(above, _)| above + 1 < number);
        if may_be_header && lines.is_inside_line && count_names(&line).is_some() {
            lines.append_to(&mut line)?;
        }
        if may_be_header && let Some(names) = count_names(&line) {
            header = Some((number, names)).filter(|_| !line.starts_with(b"sep="));
        } else {
            let names = header.filter(|_| is_first).map_or(0, |(_, names)| names);
            match list.take_line(&mut line, &mut lines).map_err(|error| error.at_line(number)) {
                Ok(row) if names > 1 && row.numbers == names => {
                    return Err(table(FormatError::syntax(number, "it has several columns")));
                }
                Err(error @ FormatError::Syntax { .. }) if names > 1 => return Err(table(error)),
                row => drop(row?),
            }
        }
        line.clear();
    }
    let Rows { previous: ListRow { first, .. }, count, .. } = list.rows;
    let is_lone = (list.numbers.count, count) == (1, 1) && !may_be_one_symbol;
    if is_lone && first >= 10i128.pow(DIGITS_OF_A_STRING as u32 - 1) {
        return Err(may_be_a_string(first.to_string().as_bytes()));
    }
    if list.depth > 0 {
        let cause = "a bracket is left open, so the list may be truncated";
        return Err(FormatError::syntax(lines.number, cause));
    }
    list.rows.refuse_index_column()?;
    list.numbers.finish(header.map(|(line, _)| line), control)
}

/// Brackets and quotes are here so that a printed list can be pasted.
#[inline]
fn is_separator(byte: u8) -> bool {
    matches!(
        byte,
        b' ' | b'\t' | 0x0c | b',' | b';' | b'"' | b'[' | b']' | b'(' | b')' | b'{' | b'}'
    )
}

/// The columns that a line would name as a header, if it starts with a name and has no number.
fn count_names(line: &[u8]) -> Option<usize> {
    let line = line.split(|&byte| byte == b'#').next()?;
    let mut words = line.split(|&byte| is_separator(byte)).filter(|word| !word.is_empty());
    if !is_name(words.next()?) || words.any(|word| integer(word).is_some()) {
        return None;
    }
    let count = |separators: &[u8]| {
        line.split(|byte| separators.contains(byte))
            .filter(|it| !it.trim_ascii().is_empty())
            .count()
    };
    Some(if count(b",;\t") > 1 { count(b",;\t") } else { count(b" ") })
}

struct List {
    numbers: Decimals,
    /// How many brackets are open.
    depth: usize,
    rows: Rows,
}

/// What has been seen of one line.
#[derive(Clone, Copy, Default)]
struct ListRow {
    first: i128,
    numbers: usize,
    /// Commas, semicolons and tabs.
    delimiters: usize,
    /// Whether it is part of a printed list, and so no row of a table.
    is_bracketed: bool,
}

impl List {
    /// Takes the line that starts with `line`, and goes on in `lines` if that is not all of it.
    fn take_line(&mut self, line: &mut Vec<u8>, lines: &mut LineReader<'_>) -> Result<ListRow> {
        // pandas writes a missing value in a lone column as this.
        if line == b"\"\"" {
            return Err(empty_cell());
        }
        // `commas` counts the commas and semicolons since the last number.
        let (mut row, mut start, mut in_quotes, mut commas) = (ListRow::default(), 0, false, 0);
        while let Some(&byte) = line.get(start) {
            if lines.is_inside_line && line.len() - start < IN_VIEW {
                start -= line.drain(..start.saturating_sub(1)).len();
                lines.append_part(line, start + IN_VIEW)?;
            }
            let (before, rest) = line.split_at(start);
            start += 1;
            match byte {
                b'#' if !is_spreadsheet_error(rest) => break,
                b',' | b';' => (commas, row.delimiters) = (commas + 1, row.delimiters + 1),
                b'\t' => row.delimiters += 1,
                b'"' => in_quotes = !in_quotes,
                b'[' | b'(' | b'{' => self.depth += 1,
                b']' | b')' | b'}' => (self.depth, commas) = (self.depth.saturating_sub(1), 0),
                _ if is_separator(byte) => {}
                _ => {
                    // Nearly every byte is a digit, and that test is the quickest.
                    let is_in_word =
                        |&&it: &&u8| it.is_ascii_digit() || !is_separator(it) && it != b'#';
                    let len = rest[1..].iter().take_while(is_in_word).count();
                    let (word, after) = rest.split_at(1 + len);
                    let value = integer(word).ok_or_else(|| no_integer(word))?;
                    refuse_ambiguity(before, word, after, in_quotes)?;
                    if commas > usize::from(row.numbers > 0 || self.depth > 0) {
                        return Err(empty_cell());
                    }
                    if row.numbers == 0 {
                        (row.first, row.is_bracketed) = (value, self.depth > 0);
                    }
                    self.numbers.push(value)?;
                    (start, commas, row.numbers) = (start + len, 0, row.numbers + 1);
                }
            }
        }
        // What is left is a comment.
        if lines.is_inside_line {
            lines.append_to(line)?;
        }
        if row.numbers > 0 && !row.is_bracketed {
            self.rows.add(row)?;
        }
        Ok(row)
    }
}

/// Refuses an integer `word` that may mean something else, given what stands around it on its line.
#[inline]
fn refuse_ambiguity(before: &[u8], word: &[u8], after: &[u8], in_quotes: bool) -> Result<()> {
    let is_grouped = match after {
        [b',', b'0'..=b'9', ..] if in_quotes => true,
        // No list has a number such as the 000 of `1,000`, unless all its numbers are padded.
        [b',', b'0', b'0'..=b'9', b'0'..=b'9', rest @ ..] => {
            !rest.first().is_some_and(u8::is_ascii_digit) && (word.len() < 3 || word[0] == b'-')
        }
        _ => false,
    };
    let cause = match word {
        [b'0', ..] if word.len() >= DIGITS_OF_A_STRING => return Err(may_be_a_string(word)),
        _ if word.len() > IN_VIEW / 2 => return Err(may_be_a_string(word)),
        _ if is_grouped => {
            "a number seems to have a thousands separator or a decimal comma; save it as digits \
             alone, or put a space after a comma between numbers"
        }
        _ if after.starts_with(b")") && before.ends_with(b"(") => {
            "a spreadsheet writes a negative number in brackets; use a minus sign, or drop them"
        }
        _ => return Ok(()),
    };
    Err(FormatError::unsuitable(cause))
}

#[cold]
fn may_be_a_string(digits: &[u8]) -> FormatError {
    let cause = format!("{} may be one number or a string of digits", excerpt(digits));
    let error = FormatError::unsuitable(cause);
    let error = error.hint("symbols", [SymbolKind::U8], "to take each digit as a symbol");
    error.hint("column", [1], "to take the number on each line")
}

#[cold]
fn empty_cell() -> FormatError {
    let error =
        FormatError::unsuitable("an empty cell is a missing value; fill it in or delete it");
    error.hint("column", ["N"], "to read one column of a table")
}

/// Signs that the rows are a table with missing values or an index column.
#[derive(Default)]
struct Rows {
    /// The last of those that have numbers, and how many they are.
    previous: ListRow,
    count: usize,
    widest: usize,
    /// Whether the first column has failed to rise, or has risen by more than one.
    has_fallen: bool,
    has_jumped: bool,
}

impl Rows {
    #[inline]
    fn add(&mut self, row: ListRow) -> Result<()> {
        let previous = std::mem::replace(&mut self.previous, row);
        if self.count > 0 {
            // pandas heads a column with a lone 0.
            let follows_header = self.count == 1 && previous.numbers == 1;
            self.has_fallen |= row.first <= previous.first && !follows_header;
            self.has_jumped |= row.first > previous.first + 1;
            let has_same_cells = row.delimiters > 0 && row.delimiters == previous.delimiters;
            if has_same_cells && row.numbers != previous.numbers {
                return Err(empty_cell());
            }
        }
        (self.count, self.widest) = (self.count + 1, self.widest.max(row.numbers));
        Ok(())
    }

    fn refuse_index_column(&self) -> Result<()> {
        // An index has gaps where rows were filtered out, but so has any rising list.
        let is_long_enough = match self.has_jumped {
            true => self.widest == 2 && self.count >= 6,
            false => self.widest >= 2 && self.count >= 3,
        };
        if is_long_enough && !self.has_fallen {
            let error = FormatError::unsuitable("the first column looks like an index column");
            let purpose =
                "to read the values alone, or put all the numbers in brackets to read all";
            return Err(error.hint("column", [2], purpose));
        }
        Ok(())
    }
}
