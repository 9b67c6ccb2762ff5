//! The formats of a command's rows, and the flags that choose one.

use std::io::{self, Write};

use crate::cli::output::OutputArgs;
use crate::cli::show::{self, Align};
use crate::report::{Cell, Record, Table, record::columns, write_csv, write_json};

#[derive(clap::Args)]
#[group(multiple = false)]
pub struct TableArgs {
    /// Write JSON: a list with an object for each row
    #[arg(long)]
    json: bool,
    /// Write CSV
    #[arg(long)]
    csv: bool,
    /// Write a LaTeX table that needs no packages; -o OUT.tex implies it
    #[arg(long)]
    latex: bool,
    /// Write a Markdown table; -o OUT.md implies it
    #[arg(long)]
    markdown: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum TableFormat {
    /// Aligned columns, for a terminal.
    Text,
    Json,
    Csv,
    Latex,
    Markdown,
}

impl TableArgs {
    /// The format that a flag names, or else the output's extension.
    pub fn format(&self, output: &OutputArgs) -> TableFormat {
        let formats = [
            (TableFormat::Json, self.json, "json"),
            (TableFormat::Csv, self.csv, "csv"),
            (TableFormat::Latex, self.latex, "tex"),
            (TableFormat::Markdown, self.markdown, "md"),
        ];
        let flagged = formats.iter().find(|format| format.1);
        let format = flagged.or(formats.iter().find(|format| output.has_extension(format.2)));
        format.map_or(TableFormat::Text, |format| format.0)
    }
}

impl TableFormat {
    pub fn is_for_a_paper(self) -> bool {
        matches!(self, Self::Latex | Self::Markdown)
    }

    /// Writes a row for each record.
    pub fn write(self, out: &mut dyn Write, records: &[Record]) -> io::Result<()> {
        match self {
            Self::Text => write_aligned(out, records),
            Self::Json => write_json(out, records),
            Self::Csv => write_csv(out, records),
            Self::Latex | Self::Markdown => self.write_for_a_paper(out, &Table::new(records)),
        }
    }

    pub fn write_for_a_paper(self, out: &mut dyn Write, table: &Table) -> io::Result<()> {
        let written = if self == Self::Latex { table.to_latex() } else { table.to_markdown() };
        out.write_all(written.as_bytes())
    }
}

/// The columns that are set to the left.
const NAMES: [&str; 6] = ["file", "algorithm", "index", "sets", "direction", "suffix"];

fn write_aligned(out: &mut dyn Write, records: &[Record]) -> io::Result<()> {
    let keys = columns(records);
    let align = |key: &&str| if NAMES.contains(key) { Align::Left } else { Align::Right };
    let line = |record: &Record| {
        keys.iter().map(|key| record.cell(key).map(Cell::to_string).unwrap_or_default()).collect()
    };
    let header = (!keys.is_empty()).then(|| keys.iter().map(show::escaped).collect());
    let lines: Vec<_> = header.into_iter().chain(records.iter().map(line)).collect();
    show::table(out, &Vec::from_iter(keys.iter().map(align)), &lines)
}
