//! One column of integers from a table, as a spreadsheet, pandas or the OEIS saves it.

use std::io::{self, Read};

use csv::{ByteRecord, ReaderBuilder};
use lzrr_core::Control;

use super::input::peek;
use super::integers::{Decimals, integer, is_name, no_integer};
use super::loaded::Loaded;
use crate::format::error::{FormatError, Result};
use crate::format::text_file;

/// A last row that no typed file has. It is inside a cell if a quote was left open, which the csv
/// crate allows.
const END: &[u8] = b"\n\0";

/// How many rows decide the separator.
const FIRST_ROWS: usize = 256;

/// `column` counts from 1.
pub(super) fn read(input: &mut dyn Read, column: usize, control: &Control) -> Result<Loaded> {
    let (head, input) = peek(text_file::open(input))?;
    let separator = separator_of(&head);
    let width = usual_width(&head, separator, 1).map_or(1, |(_, width)| width);
    let (mut rows, mut record) = (rows_of(input.chain(END), separator), ByteRecord::new());
    let mut table = Table {
        separator,
        width,
        column,
        numbers: Decimals::new(),
        sum: 0,
        header: None,
        gap: None,
        skipped: None,
    };
    while rows.read_byte_record(&mut record).map_err(input_error)? && record.as_slice() != b"\0" {
        if record.as_slice().ends_with(b"\0") {
            let line = record.position().map_or(1, csv::Position::line) as usize;
            return Err(FormatError::syntax(line, "a quote is left open; close it, or delete it"));
        }
        let line = rows.position().line() as usize - 1;
        table
            .take(&TableRow { record: &record, separator }, line)
            .map_err(|error| error.at_line(line))?;
    }
    match table.gap {
        Some(line) => Err(table.missing_value().at_line(line)),
        None => table.numbers.finish(table.skipped, control),
    }
}

fn rows_of<R: Read>(input: R, separator: u8) -> csv::Reader<R> {
    ReaderBuilder::new().delimiter(separator).has_headers(false).flexible(true).from_reader(input)
}

fn input_error(error: csv::Error) -> FormatError {
    match error.into_kind() {
        csv::ErrorKind::Io(error) => error.into(),
        other => io::Error::other(format!("{other:?}")).into(),
    }
}

/// The separator of a whole file: the one that cuts the longest run of rows into equally many cells.
fn separator_of(head: &[u8]) -> u8 {
    if let [b's', b'e', b'p', b'=', separator @ (b'\t' | b';' | b',' | b' ' | b'|'), ..] = *head {
        return separator;
    }
    // Spaces stand inside cells of every kind, and tabs in none. Where commas and semicolons do
    // equally well, the commas are decimal ones.
    let has_inner_tab =
        head.split(|&byte| byte == b'\n').any(|line| line.trim_ascii().contains(&b'\t'));
    let merit = |&separator: &u8| match (separator, usual_width(head, separator, 2)) {
        (_, None) => (0, 0),
        (b'\t', _) if !has_inner_tab => (0, 0),
        (b' ', Some((run, _))) => (run, 0),
        (b'\t', Some((run, _))) => (2 * run, usize::MAX),
        (_, Some((run, width))) => (2 * run, width),
    };
    [b' ', b'\t', b',', b';'].into_iter().max_by_key(merit).unwrap_or(b',')
}

/// The length and the width of the longest run of rows that have equally many cells, at least `least`.
fn usual_width(head: &[u8], separator: u8, least: usize) -> Option<(usize, usize)> {
    let records = rows_of(head, separator).into_byte_records().flatten();
    let width = |record: ByteRecord| {
        let row = TableRow { record: &record, separator };
        (!row.starts_as_comment()).then(|| row.len())
    };
    let widths: Vec<usize> = records.filter_map(width).take(FIRST_ROWS).collect();
    let runs = widths.chunk_by(|a, b| a == b).map(|run| (run.len(), run[0]));
    runs.filter(|&(_, width)| width >= least).max()
}

struct TableRow<'a> {
    record: &'a ByteRecord,
    separator: u8,
}

impl TableRow<'_> {
    /// Where spaces separate them, any number of spaces does, and a lone `#` starts a comment.
    #[inline]
    fn cells(&self) -> impl Iterator<Item = &[u8]> {
        let is_spaced = self.separator == b' ';
        let cells = self.record.iter().map(<[u8]>::trim_ascii);
        let cells = cells.filter(move |cell| !(is_spaced && cell.is_empty()));
        cells.take_while(move |cell| !(is_spaced && *cell == b"#"))
    }

    fn len(&self) -> usize {
        if self.separator == b' ' { self.cells().count() } else { self.record.len() }
    }

    /// The cell at `column`, from 1, without a comment after it or quotes that followed a space.
    #[inline]
    fn cell(&self, column: usize) -> &[u8] {
        match self.cells().nth(column - 1).unwrap_or_default() {
            [b'"', inside @ .., b'"'] => inside,
            cell => &cell[..cell.windows(2).position(|it| it == b" #").unwrap_or(cell.len())],
        }
        .trim_ascii()
    }

    fn starts_as_comment(&self) -> bool {
        self.record[0].trim_ascii_start().starts_with(b"# ") || self.len() == 0
    }
}

struct Table {
    separator: u8,
    /// The cells of a row.
    width: usize,
    column: usize,
    numbers: Decimals,
    sum: i128,
    /// How many names the header has, once it has been seen.
    header: Option<usize>,
    /// A line that lacks the value, unless a header follows and shows that it is a title.
    gap: Option<usize>,
    /// The last line above the numbers.
    skipped: Option<usize>,
}

impl Table {
    fn take(&mut self, row: &TableRow<'_>, line: usize) -> Result<()> {
        let (first, cell) = (row.cells().next().unwrap_or_default(), row.cell(self.column));
        let value = integer(cell);
        if first.starts_with(b"#") && self.is_comment(row, value.is_some())? {
            return Ok(());
        }
        match value {
            // An index has no name, and pandas numbers the columns that have none.
            Some(_) if first.is_empty() && self.numbers.count == 0 && self.header.is_none() => {
                let names = row.cells().filter(|name| !name.is_empty());
                if !names.zip(0..).all(|(name, place)| integer(name) == Some(place)) {
                    let cause =
                        "this row may be data, or a header over an index; name its first cell";
                    return Err(FormatError::unsuitable(cause));
                }
                (self.header, self.gap, self.skipped) = (Some(usize::MAX), None, Some(line));
                Ok(())
            }
            Some(value) => self.take_value(row, first, value),
            // pandas writes a missing value in a lone column as `""`.
            None if row.record.len() == 1 && row.record[0].is_empty() => Err(self.missing_value()),
            None if row.cells().all(<[u8]>::is_empty) => Ok(()),
            None if self.take_heading(row, first, cell, line) => Ok(()),
            None if cell.is_empty() => Err(self.missing_value()),
            None => Err(no_integer(cell)),
        }
    }

    /// Whether a row that starts with `#` is a comment, unlike one whose first cell is `#ff0000`.
    fn is_comment(&self, row: &TableRow<'_>, has_value: bool) -> Result<bool> {
        let is_full = row.len() == self.width;
        if row.starts_as_comment() && is_full && has_value && self.separator != b' ' {
            let cause = "this may be a row or a comment; delete it, or the space after its #";
            return Err(FormatError::unsuitable(cause));
        }
        let is_in_b_file = self.separator == b' ' && self.header.is_none();
        Ok(row.starts_as_comment() || is_in_b_file || !is_full && !has_value)
    }

    fn take_value(&mut self, row: &TableRow<'_>, first: &[u8], value: i128) -> Result<()> {
        let may_be_shifted = match self.separator {
            b'\t' => false,
            b' ' => self.column > 1 && row.len() != self.width,
            _ => row.len() > self.width && row.cells().skip(self.width).any(|it| !it.is_empty()),
        };
        if may_be_shifted {
            return Err(FormatError::unsuitable(format!(
                "this row has {} cells, and the table has {}; quote a cell that holds the separator, \
                 and write a number with no thousands separator",
                row.len(),
                self.width
            )));
        }
        let is_total =
            || first.eq_ignore_ascii_case(b"total") || first.eq_ignore_ascii_case(b"sum");
        if value == self.sum && self.numbers.count > 1 && is_total() {
            return Err(FormatError::unsuitable(
                "this row seems to be the table's total; delete it",
            ));
        }
        self.sum += value;
        self.numbers.push(value)
    }

    /// Whether a row with no integer in the column is a title or a header.
    fn take_heading(&mut self, row: &TableRow<'_>, first: &[u8], cell: &[u8], line: usize) -> bool {
        let names = row.cells().filter(|cell| !cell.is_empty()).count();
        let has_number = row.cells().any(|cell| integer(cell).is_some());
        // Below a header only a fuller one may follow, as the names do below those of their groups.
        let may_follow = self.header.is_none_or(|above| names > above && !has_number);
        if self.numbers.count > 0 || !may_follow || !(cell.is_empty() || is_name(cell)) {
            return false;
        }
        let is_title = match self.separator {
            b' ' => row.len() != self.width,
            _ => names == 1 && self.width > 1 && !first.is_empty(),
        };
        if cell.is_empty() && !first.is_empty() {
            self.gap =
                self.gap.or((row.len() >= self.width || integer(first).is_some()).then_some(line));
        } else if !is_title {
            (self.header, self.gap, self.width) = (Some(names), None, self.width.max(row.len()));
        }
        self.skipped = Some(line);
        true
    }

    fn missing_value(&self) -> FormatError {
        FormatError::unsuitable(format!(
            "column {} has a missing value; fill it in, or choose another column",
            self.column
        ))
    }
}
