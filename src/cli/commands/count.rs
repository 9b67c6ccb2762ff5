use std::io::{self, Write};

use super::searching::{SearchArgs, failure};
use crate::Catalogue;
use crate::cli::failure::{Failure, Result};
use crate::cli::output::OutputArgs;
use crate::cli::report::alert;
use crate::cli::show::{self, Align};
use crate::cli::tables::{TableArgs, TableFormat};
use crate::report::{self, Json, Record};
use crate::verify::Counts;

/// Count how many words of each length have each value
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lzrr count z --alphabet 2 --max-len 8
  lzrr count 'lzrr - b' --alphabet 2 --max-len 12 --csv
  lzrr count n --alphabet 3 --words square-free --max-len 20")]
pub struct Args {
    /// What to take of each word: a name, or any expression of `lzrr refute`
    #[arg(value_name = "EXPR", allow_hyphen_values = true)]
    expr: String,
    #[command(flatten)]
    table: TableArgs,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    searching: SearchArgs,
}

impl Args {
    pub fn run(self, catalogue: &Catalogue) -> Result {
        let (names, search, control) = self.searching.prepare(catalogue)?;
        let expr = names.expr(&self.expr).map_err(Failure::usage)?;
        if self.searching.shards.shard.is_some() {
            self.table.format(&self.output).check_for_shard()?;
        }
        let output = self.output.prepare(&self.searching.inputs())?;
        let counts = match self.searching.reports()? {
            Some(reports) => search.clone().merging(reports).count(&expr),
            None => search.count(&expr),
        };
        let counts = counts.map_err(failure)?;
        output.write(|out| self.write(out, &counts))?;
        for omission in counts.coverage.omissions() {
            alert(format_args!("warning: {omission}"));
        }
        Ok(control.check()?)
    }

    fn write(&self, out: &mut dyn Write, counts: &Counts) -> io::Result<()> {
        let records = report::counts(counts);
        match (self.table.format(&self.output), &counts.shard) {
            (TableFormat::Json, Some(shard)) => {
                let record = Record::new().with("counts", Json::from(records));
                return writeln!(out, "{}", record.with("shard", serde_json::json!(shard)));
            }
            (TableFormat::Text, _) => {}
            (format, _) => return format.write(out, &records),
        }
        let cells = counts
            .rows
            .iter()
            .map(|row| [row.len.to_string(), format!("{:#}", row.value), row.words.to_string()]);
        let lines = [["n", "value", "words"].map(String::from)].into_iter().chain(cells);
        show::table(out, &[Align::Right; 3], &lines.map(Vec::from).collect::<Vec<_>>())
    }
}
