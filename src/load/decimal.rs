//! Integers as people type them or a spreadsheet saves them.

mod rows;
mod spelling;

use lzrr_core::Control;

use super::lines::{LineReader, Lines, Piece};
use super::loaded::Loaded;
use super::look::Look;
use super::numbers::Numbers;
use super::reader::{Reader, Start, TypedReader};
use crate::format::SymbolKind;
use crate::format::error::{FormatError, Result};
use crate::format::notation::Signs;
use crate::format::unicode::excerpt;
use rows::{Row, Rows, cells};
use spelling::{FirstLine, ambiguity, failed_cell, integer, is_separator, plain, why_no_integer};

const BATCH: usize = 1 << 10;

struct Decimal {
    numbers: Numbers,
    batch: Vec<u64>,
    signs: Signs,
    has_numbers: bool,
    /// The line and the text of a column's header.
    header: Option<(usize, String)>,
    /// The one column to read, from 1.
    column: Option<usize>,
    row: Row,
    rows: Rows,
    in_comment: bool,
}

pub(super) fn open(start: Start<'_>, column: Option<usize>) -> Result<Box<dyn Reader>> {
    if let Some(look) = Look::of(start.head).filter(|&look| look != Look::Decimal) {
        return Err(look.instead_of("decimal integers"));
    }
    let decimal = Decimal {
        numbers: Numbers::with_capacity(0, size_of::<u32>())?,
        batch: Vec::with_capacity(BATCH),
        signs: Signs::default(),
        has_numbers: false,
        header: None,
        column,
        row: Row::default(),
        rows: Rows::default(),
        in_comment: false,
    };
    Ok(Box::new(Lines::new(decimal, start.head)))
}

impl LineReader for Decimal {
    fn take(&mut self, piece: Piece<'_>) -> Result<()> {
        if self.in_comment && !piece.starts_line {
            return Ok(());
        }
        self.in_comment = false;
        let mut bytes = if piece.starts_line { piece.content() } else { piece.bytes };
        if piece.starts_line {
            let row = Row { line: piece.line, is_blank: bytes.is_empty(), ..Row::default() };
            self.rows.add(std::mem::replace(&mut self.row, row));
        }
        let retyped;
        if !bytes.is_ascii() {
            retyped = plain(&String::from_utf8_lossy(bytes));
            bytes = retyped.as_bytes();
        }
        if let Some(column) = self.column {
            return self.take_cell(
                Piece { bytes, ..piece },
                column,
                piece.bytes.starts_with(b"\t"),
            );
        }
        let may_be_header = !self.has_numbers && self.header.is_none() && piece.starts_line;
        match if may_be_header { FirstLine::of(bytes) } else { FirstLine::Data } {
            FirstLine::Data => return self.take_numbers(bytes, piece.line),
            FirstLine::Separator => {}
            FirstLine::Header => {
                self.header = Some((piece.line, excerpt(String::from_utf8_lossy(bytes).trim())));
            }
            FirstLine::Table => {
                let cause = "this is the header of a table with several columns, or with an index; \
                             pass --column N to read one, or delete the header to read row after row";
                return Err(FormatError::syntax(piece.line, cause));
            }
        }
        Ok(())
    }
}

impl Decimal {
    /// `is_indented` says that the line began with a tab, as a header over an index does.
    fn take_cell(&mut self, piece: Piece<'_>, column: usize, is_indented: bool) -> Result<()> {
        let Piece { bytes, line, starts_line } = piece;
        let wrong = |cause: &str| Err(FormatError::syntax(line, cause));
        if !starts_line && !bytes.is_empty() {
            return wrong("this line is too long for a row of a table; leave out --column");
        }
        let is_empty = bytes.iter().all(|&byte| byte != b'"' && is_separator(byte));
        if is_empty || bytes.starts_with(b"#") || bytes.starts_with(b"sep=") {
            return if bytes.starts_with(b"#") { self.take_numbers(bytes, line) } else { Ok(()) };
        }
        let cell = cells(bytes).nth(column - 1);
        if !self.has_numbers && self.is_heading(bytes, cell, is_indented) {
            self.header = Some((line, excerpt(String::from_utf8_lossy(bytes).trim())));
            return Ok(());
        }
        self.take_numbers(cell.unwrap_or_default(), line)?;
        match self.row.numbers {
            0 => wrong(&format!(
                "column {column} has a missing value; fill it in, or check --column"
            )),
            1 => Ok(()),
            _ => wrong(&format!("column {column} has several numbers, or a decimal comma")),
        }
    }

    /// Whether a line before the first number, with `cell` in the chosen column, is a title or names.
    fn is_heading(&self, line: &[u8], cell: Option<&[u8]>, is_indented: bool) -> bool {
        let Some(cell) = cell.map(<[u8]>::trim_ascii).filter(|cell| !cell.is_empty()) else {
            return is_indented
                || !matches!(line, [b'0'..=b'9' | b'-', ..] | [b'"', b'0'..=b'9', ..]);
        };
        // An index has no name, and pandas numbers the columns that have none.
        let is_over_index =
            matches!(cells(line).next(), Some(b"" | b"\"\"")) && self.header.is_none();
        is_over_index || !matches!(FirstLine::of(cell), FirstLine::Data)
    }

    fn take_numbers(&mut self, bytes: &[u8], line: usize) -> Result<()> {
        let wrong = |cause| FormatError::syntax(line, cause);
        // pandas writes a missing value in a lone column as this.
        if bytes == b"\"\"" {
            self.rows.empty_cell.get_or_insert(line);
        }
        // `commas` counts the commas and semicolons since the last number.
        let (mut start, mut in_quotes, mut commas) = (0, false, 0);
        while let Some(&first) = bytes.get(start) {
            if first == b'#' {
                self.in_comment = true;
                return failed_cell(&bytes[start..]).map_or(Ok(()), |cause| Err(wrong(cause)));
            }
            if is_separator(first) {
                in_quotes ^= first == b'"';
                commas += usize::from(matches!(first, b',' | b';'));
                let is_tab = first == b'\t' && !bytes[..start].ends_with(b" ");
                self.row.delimiters += usize::from(is_tab || matches!(first, b',' | b';'));
                start += 1;
                continue;
            }
            let (before, rest) = bytes.split_at(start);
            let len = rest.iter().take_while(|&&it| !is_separator(it) && it != b'#').count();
            let (word, after) = rest.split_at(len);
            let value = integer(word).ok_or_else(|| wrong(why_no_integer(word)))?;
            if let Some(cause) = ambiguity(before, word, after, in_quotes) {
                return Err(wrong(cause.into()));
            }
            if commas > 1 {
                self.rows.empty_cell.get_or_insert(line);
            }
            self.push(value, line)?;
            (start, commas) = (start + len, 0);
        }
        Ok(())
    }

    fn push(&mut self, value: i128, line: usize) -> Result<()> {
        self.has_numbers = true;
        if self.row.numbers == 0 {
            self.row.first = value;
        }
        self.row.numbers += 1;
        self.batch.push(self.signs.admit(value).map_err(|cause| FormatError::syntax(line, cause))?);
        if self.batch.len() == BATCH {
            self.numbers.extend(&self.batch)?;
            self.batch.clear();
        }
        Ok(())
    }
}

impl TypedReader for Decimal {
    fn finish(mut self, control: &Control) -> Result<Loaded> {
        if let Some((line, header)) = self.header {
            if !self.has_numbers {
                return Err(FormatError::syntax(line, format!("{header} is not an integer")));
            }
            control.warn(&format!("line {line}: {header} is skipped as the header of a column"));
        }
        self.rows.add(self.row);
        self.rows.report(control);
        if !self.has_numbers {
            control.note("there are no numbers, so the text is empty");
        }
        self.numbers.extend(&self.batch)?;
        Ok(self.numbers.finish(SymbolKind::Decimal.into(), self.signs.has_negative)?)
    }
}
