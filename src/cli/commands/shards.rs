//! `--shard` and `--merge`: one command's work as the jobs of an array.

use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use serde::Deserialize;
use serde_json::value::RawValue;

use crate::cli::failure::{About, Failure, Result};
use crate::cli::input::{self, Input};
use crate::cli::report;
use crate::report::Record;
use crate::verify::ShardReport;

#[derive(clap::Args)]
pub struct ShardArgs {
    /// Do only the Ith of N disjoint parts of the work, from 0
    #[arg(long, value_name = "I/N", value_parser = shard)]
    pub shard: Option<(usize, usize)>,
    /// Join what this command wrote with --shard and --json (for measure, or --csv) in these files
    #[arg(long, value_name = "FILE", num_args = 1.., conflicts_with = "shard")]
    pub merge: Vec<PathBuf>,
}

fn shard(value: &str) -> std::result::Result<(usize, usize), &'static str> {
    let numbers = value.split_once('/');
    let numbers = numbers.and_then(|(index, count)| index.parse().ok().zip(count.parse().ok()));
    numbers.ok_or("expected two whole numbers, as in 0/4")
}

/// A row that a shard wrote, with the text of its other columns kept as it is.
struct Row {
    number: u64,
    shard: (usize, usize),
    rest: String,
}

/// The rows of all shards in order, and the header if they are CSV.
pub struct Table(Option<String>, Vec<Row>);

impl ShardArgs {
    /// The reports of a search's shards, if they are to be merged.
    pub fn reports(&self) -> Result<Option<Vec<ShardReport>>> {
        #[derive(Deserialize)]
        struct Written {
            shard: ShardReport,
        }
        let reports = self.each(|text| Some(serde_json::from_str::<Written>(text).ok()?.shard))?;
        Ok((!reports.is_empty()).then_some(reports))
    }

    /// The columns that lead a shard's row of that number.
    pub fn columns(&self, number: u64) -> Record {
        let lead = |(index, count)| {
            Record::new().with("shard", format!("{index}/{count}")).with("row", number)
        };
        self.shard.map(lead).unwrap_or_default()
    }

    /// The rows that one process would have written.
    pub fn table(&self) -> Result<Table> {
        let mut tables = self.each(read_table)?;
        tables.retain(|table| !table.1.is_empty());
        let header = tables.first().and_then(|table| table.0.clone());
        let shards: BTreeSet<_> = tables.iter().map(|table| table.1[0].shard).collect();
        let count = shards.first().map_or(0, |shard| shard.1);
        if tables.iter().any(|table| table.0 != header) {
            return Err(Failure::usage("the shards differ in their format or their columns"));
        }
        if shards.len() < tables.len() || shards.iter().any(|shard| shard.1 != count) {
            return Err(Failure::usage(
                "merging needs each shard once, and all of one number of shards",
            ));
        }
        if let Some(index) = (0..count).find(|&index| !shards.contains(&(index, count))) {
            let missing = count - shards.len();
            report::alert(format_args!(
                "warning: no rows from {missing} of the shards, first {index}/{count}"
            ));
        }
        let mut rows: Vec<_> = tables.into_iter().flat_map(|table| table.1).collect();
        rows.sort_by_key(|row| row.number);
        Ok(Table(header, rows))
    }

    fn each<T>(&self, read: impl Fn(&str) -> Option<T>) -> Result<Vec<T>> {
        let read = |path: &Path| -> Result<T> {
            let bytes = Input::open(path)
                .and_then(Input::read_all)
                .map_err(|it| Failure::usage(it.message))?;
            let parsed = str::from_utf8(&bytes).ok().and_then(&read);
            let refusal =
                Failure::usage("it is not what this command writes with --shard and --json");
            parsed.ok_or(refusal).about(input::name(path))
        };
        self.merge.iter().map(|path| read(path)).collect()
    }
}

impl Table {
    pub fn write(&self, out: &mut dyn Write) -> io::Result<()> {
        let rows: Vec<_> = self.1.iter().map(|row| &*row.rest).collect();
        match &self.0 {
            _ if rows.is_empty() => Ok(()),
            Some(header) => writeln!(out, "{header}\n{}", rows.join("\n")),
            None => writeln!(out, "[\n  {{{}\n]", rows.join(",\n  {")),
        }
    }
}

fn read_table(text: &str) -> Option<Table> {
    let row = |written: &str, after_shard: &str, after_number: &str| {
        let (part, rest) = written.split_once(after_shard)?;
        let (number, rest) = rest.split_once(after_number)?;
        Some(Row { number: number.parse().ok()?, shard: shard(part).ok()?, rest: rest.to_owned() })
    };
    if let Ok(objects) = serde_json::from_str::<Vec<&RawValue>>(text) {
        let row =
            |it: &&RawValue| row(it.get().strip_prefix(r#"{"shard": ""#)?, r#"", "row": "#, ", ");
        return Some(Table(None, objects.iter().map(row).collect::<Option<_>>()?));
    }
    let mut lines = text.lines();
    let header = lines.next().map_or(Some(""), |line| line.strip_prefix("shard,row,"))?;
    Some(Table(
        Some(header.to_owned()),
        lines.map(|line| row(line, ",", ",")).collect::<Option<_>>()?,
    ))
}
