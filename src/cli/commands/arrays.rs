use std::io::{self, Write};
use std::path::PathBuf;

use crate::cli::failure::{About, Result};
use crate::cli::load::{OneText, TextArgs};
use crate::cli::output::OutputArgs;
use crate::cli::show::{self, Align};
use crate::cli::tables::{TableArgs, TableFormat};
use crate::report::{Arrays, Json, Record, Table};

/// Tabulate SA, ISA, LCP, BWT, LPF and LNF of a short text, beside its sorted suffixes
#[derive(clap::Args)]
#[command(mut_arg("json", |json| json.help("Write JSON: an object with a list for each array")))]
#[command(after_help = "\
Row i has entry i of each array, and the suffix that starts at SA[i]. No terminator is added: the
BWT has the symbol before each suffix, and $ for the whole text. The limit is 10,000 symbols.

Examples:
  lzrr arrays --word banana
  lzrr arrays --word abababaabb --one-based --latex")]
pub struct Args {
    #[command(flatten)]
    text: OneText,
    /// Count positions and ranks from 1, as papers do
    #[arg(long)]
    one_based: bool,
    #[command(flatten)]
    table: TableArgs,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    reading: TextArgs,
}

impl Args {
    pub fn run(self) -> Result {
        let inputs = Vec::from_iter(self.text.file.iter().map(PathBuf::as_path));
        let output = self.output.prepare(&inputs)?;
        let arrays = Arrays::of(&self.text.load(self.reading, None)?).about(self.text.name())?;
        let arrays = arrays.one_based(self.one_based);
        output.write(|out| match self.table.format(&self.output) {
            Some(TableFormat::Json) => writeln!(out, "{}", arrays.record()),
            Some(format) => format.write(out, &arrays.rows(), Table::new),
            None => write_aligned(out, &arrays.rows()),
        })
    }
}

fn write_aligned(out: &mut dyn Write, rows: &[Record]) -> io::Result<()> {
    let Some(first) = rows.first() else { return Ok(()) };
    let cell = |(_, value): (_, &Json)| value.as_str().map_or(value.to_string(), String::from);
    let mut lines = vec![first.fields().map(|field| field.0.to_owned()).collect()];
    lines.extend(rows.iter().map(|row| row.fields().map(cell).collect()));
    let align = |(key, _)| if key == "suffix" { Align::Left } else { Align::Right };
    show::table(out, &Vec::from_iter(first.fields().map(align)), &lines)
}
