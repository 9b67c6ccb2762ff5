//! Names, numbers and tables as people read them.

use std::io::{self, Write};

use crate::IntegerSymbol;
use crate::format::{Notation, SymbolKind};
pub(crate) use crate::report::escaped;
use console::measure_text_width;

/// "1 phrase", "2 phrases".
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

#[derive(Clone, Copy)]
pub enum Align {
    Left,
    Right,
}

/// Writes rows with their columns aligned.
pub fn table(out: &mut dyn Write, columns: &[Align], rows: &[Vec<String>]) -> io::Result<()> {
    let width_of = |column: usize| {
        let cells = rows.iter().filter_map(|row| row.get(column));
        cells.map(|cell| measure_text_width(cell)).max().unwrap_or(0)
    };
    let widths: Vec<_> = (0..columns.len()).map(width_of).collect();
    for row in rows {
        let padded = row.iter().zip(&widths).zip(columns).map(|((cell, width), align)| {
            let padding = " ".repeat(width - measure_text_width(cell));
            match align {
                Align::Left => format!("{cell}{padding}"),
                Align::Right => format!("{padding}{cell}"),
            }
        });
        writeln!(out, "{}", padded.collect::<Vec<_>>().join("  ").trim_end())?;
    }
    Ok(())
}

pub fn list<T: ToString>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<_>>().join(separator)
}

/// Some symbols of a text: quoted if they are characters, and otherwise as numbers.
pub fn symbols(symbols: impl Iterator<Item = u64>, notation: Notation) -> String {
    match notation.kind() {
        SymbolKind::U8 => {
            let bytes: Vec<_> = symbols.filter_map(u8::from_u64).collect();
            format!("\"{}\"", bytes.escape_ascii())
        }
        SymbolKind::Utf8 => format!("{:?}", symbols.filter_map(char::from_u64).collect::<String>()),
        _ => list(symbols.map(|symbol| notation.value(symbol)), " "),
    }
}

/// Whether a terminal can be given these bytes as they are.
pub fn is_printable(text: &[u8]) -> bool {
    let is_harmless = |character: char| !character.is_control() || "\n\r\t".contains(character);
    str::from_utf8(text).is_ok_and(|text| text.chars().all(is_harmless))
}

/// Arguments as they are typed into a POSIX shell, and safe for a terminal.
pub fn command_line(arguments: &[String]) -> String {
    let is_plain = |it: char| it.is_ascii_alphanumeric() || "-_.,:/=".contains(it);
    let quoted = |argument: &String| match !argument.is_empty() && argument.chars().all(is_plain) {
        true => argument.clone(),
        false => format!("'{}'", escaped(argument).replace('\'', r"'\''")),
    };
    list(arguments.iter().map(quoted), " ")
}
