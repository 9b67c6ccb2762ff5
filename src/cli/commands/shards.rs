//! `--shard` and `--merge`: one command's work as the jobs of an array.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};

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
    /// Join what this command wrote with --shard and --json in these files, in any format
    #[arg(long, value_name = "FILE", num_args = 1.., conflicts_with = "shard")]
    pub merge: Vec<PathBuf>,
}

fn shard(value: &str) -> std::result::Result<(usize, usize), &'static str> {
    let numbers = value.split_once('/');
    let numbers = numbers.and_then(|(index, count)| index.parse().ok().zip(count.parse().ok()));
    numbers.ok_or("expected two whole numbers, as in 0/4")
}

/// What merging reads of a row that a shard wrote.
#[derive(Deserialize)]
struct Row<T> {
    shard: String,
    row: u64,
    for_merge: T,
}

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

    /// `record` with all that [`rows`](Self::rows) gives back of its row, if this is a shard.
    pub fn carrying(&self, row: &impl Serialize, record: Record) -> Record {
        self.shard.iter().fold(record, |record, _| record.with("for_merge", serde_json::json!(row)))
    }

    /// The rows of all shards, in the order of one process.
    pub fn rows<T: DeserializeOwned>(&self) -> Result<Vec<T>> {
        // A shard with no texts writes nothing.
        let mut tables = self.each(|text| match text.trim() {
            "" => Some(Vec::<Row<T>>::new()),
            text => serde_json::from_str(text).ok(),
        })?;
        tables.retain(|table| !table.is_empty());
        let shards = tables.iter().map(|table| shard(&table[0].shard).map_err(Failure::usage));
        let shards: BTreeSet<_> = shards.collect::<Result<_>>()?;
        let count = shards.first().map_or(0, |shard| shard.1);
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
        let mut rows: Vec<_> = tables.into_iter().flatten().collect();
        rows.sort_by_key(|row| row.row);
        Ok(rows.into_iter().map(|row| row.for_merge).collect())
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
