//! The flags that choose the format of a command's rows.

use std::io::{self, Write};

use crate::cli::failure::{Failure, Result};
use crate::cli::output::OutputArgs;
use crate::cli::report;
use crate::report::{Record, Table, write_csv, write_json};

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

/// A format other than the command's own aligned text.
#[derive(Clone, Copy, PartialEq)]
pub enum TableFormat {
    Json,
    Csv,
    Latex,
    Markdown,
}

impl TableArgs {
    /// The one that a flag names, or else the output's extension.
    pub fn format(&self, output: &OutputArgs) -> Option<TableFormat> {
        let formats = [
            (TableFormat::Json, self.json, "json"),
            (TableFormat::Csv, self.csv, "csv"),
            (TableFormat::Latex, self.latex, "tex"),
            (TableFormat::Markdown, self.markdown, "md"),
        ];
        let flagged = formats.iter().find(|format| format.1);
        flagged.or(formats.iter().find(|format| output.has_extension(format.2))).map(|it| it.0)
    }
}

impl TableFormat {
    pub fn is_for_a_paper(self) -> bool {
        matches!(self, Self::Latex | Self::Markdown)
    }

    /// `table` arranges the records for a paper.
    pub fn write(
        self,
        out: &mut dyn Write,
        records: &[Record],
        table: fn(&[Record]) -> Table,
    ) -> io::Result<()> {
        match self {
            Self::Json => write_json(out, records),
            Self::Csv => write_csv(out, records),
            Self::Latex => out.write_all(table(records).to_latex().as_bytes()),
            Self::Markdown => out.write_all(table(records).to_markdown().as_bytes()),
        }
    }

    /// Says before the work, not after it, that a shard in this format could not be merged.
    pub fn check_for_shard(format: Option<Self>) -> Result {
        const CURE: &str = "write each shard with --json, and choose the format with --merge";
        match format {
            Some(Self::Json) => {}
            Some(Self::Latex | Self::Markdown) => {
                return Err(Failure::usage(format!("a shard has only part of the table; {CURE}")));
            }
            _ => report::note(format_args!("hint: to join the shards, {CURE}")),
        }
        Ok(())
    }
}
