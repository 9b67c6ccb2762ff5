//! Integers as people type them or a spreadsheet saves them.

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
use spelling::{FirstLine, ambiguity, failed_cell, integer, is_separator, plain, why_no_integer};

const BATCH: usize = 1 << 10;

struct Decimal {
    numbers: Numbers,
    batch: Vec<u64>,
    signs: Signs,
    has_numbers: bool,
    /// The line and the text of a column's header.
    header: Option<(usize, String)>,
    /// The first line that has an empty cell before a number.
    empty_cell: Option<usize>,
    in_comment: bool,
}

pub(super) fn open(start: Start<'_>) -> Result<Box<dyn Reader>> {
    if let Some(look) = Look::of(start.head).filter(|&look| look != Look::Decimal) {
        return Err(look.instead_of("decimal integers"));
    }
    let decimal = Decimal {
        numbers: Numbers::with_capacity(0, size_of::<u32>())?,
        batch: Vec::with_capacity(BATCH),
        signs: Signs::default(),
        has_numbers: false,
        header: None,
        empty_cell: None,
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
        let retyped;
        if !bytes.is_ascii() {
            retyped = plain(&String::from_utf8_lossy(bytes));
            bytes = retyped.as_bytes();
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
                             keep one column, or delete the header to read row after row";
                return Err(FormatError::syntax(piece.line, cause));
            }
        }
        Ok(())
    }
}

impl Decimal {
    fn take_numbers(&mut self, bytes: &[u8], line: usize) -> Result<()> {
        let wrong = |cause| FormatError::syntax(line, cause);
        // `cells` counts the commas and semicolons since the last number.
        let (mut start, mut in_quotes, mut cells) = (0, false, 0);
        while let Some(&first) = bytes.get(start) {
            if first == b'#' {
                self.in_comment = true;
                return failed_cell(&bytes[start..]).map_or(Ok(()), |cause| Err(wrong(cause)));
            }
            if is_separator(first) {
                in_quotes ^= first == b'"';
                cells += usize::from(matches!(first, b',' | b';'));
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
            if cells > 1 {
                self.empty_cell.get_or_insert(line);
            }
            self.push(value, line)?;
            (start, cells) = (start + len, 0);
        }
        Ok(())
    }

    fn push(&mut self, value: i128, line: usize) -> Result<()> {
        self.has_numbers = true;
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
        if let Some(line) = self.empty_cell {
            control.warn(&format!("line {line}: empty cells, here and later, are skipped"));
        }
        if !self.has_numbers {
            control.note("there are no numbers, so the text is empty");
        }
        self.numbers.extend(&self.batch)?;
        Ok(self.numbers.finish(SymbolKind::Decimal.into(), self.signs.has_negative)?)
    }
}
