//! A comparison in the shape of the LZRR paper's Table 1.

use std::collections::HashSet;

use super::{Cell, Table};
use crate::report::record::{Json, Record};

impl Table {
    /// The sizes in a comparison, from each row's [`record`](crate::report::Row::record): a row for
    /// each text and a column for each parser, with the least of each row in bold. If both `lzrr` and
    /// `lz77` are there, a last column has their ratio.
    ///
    /// A parser that ran on several back ends or union-finds has one column. It shows a range if they
    /// disagree, as a search may, and `failed` if none gave a parse.
    pub fn of_comparison(records: &[Record]) -> Self {
        // A stored parse took no time, which tells it from a parser of the same name.
        let timed = records.iter().filter(|record| has(record, "seconds"));
        let parsers: HashSet<_> = timed.map(|record| name(record, "algorithm")).collect();
        let column_of = |record: &Record| match name(record, "algorithm") {
            name if parsers.contains(name) && has(record, "phrases") && !has(record, "seconds") => {
                format!("{name} (stored)")
            }
            name => name.to_owned(),
        };
        let mut seen = HashSet::new();
        let mut columns: Vec<_> = records.iter().map(column_of).collect();
        columns.retain(|column| seen.insert(column.clone()));
        let place = |name| columns.iter().position(|column| column == name);
        let ratio = place("lzrr").zip(place("lz77"));

        let row = |runs: &[Record]| {
            let runs_of = |column: &String| {
                Vec::from_iter(runs.iter().filter(|run| column_of(run) == *column))
            };
            let sizes: Vec<_> = columns.iter().map(|column| size_range(&runs_of(column))).collect();
            let least = sizes.iter().flatten().map(|range| range.0).min();
            let len = runs.iter().find_map(length).into();
            let mut cells = vec![Cell::text(name(&runs[0], "file")), Cell::of(&len)];
            cells.extend(columns.iter().zip(&sizes).map(|(column, size)| match *size {
                Some((lower, upper)) => {
                    Cell { is_bold: Some(lower) == least, ..Cell::between(lower, Some(upper)) }
                }
                None if !runs_of(column).is_empty() => Cell::number("failed".into()),
                None => Cell::of(&Json::Null),
            }));
            cells.extend(ratio.map(|(lzrr, lz77)| {
                let both = sizes[lzrr].zip(sizes[lz77]);
                Cell::of(&both.map(|(lzrr, lz77)| lzrr.0 as f64 / lz77.0 as f64).into())
            }));
            cells
        };
        let names = ["file", "n"].into_iter().chain(columns.iter().map(String::as_str));
        Self {
            header: names.chain(ratio.map(|_| "lzrr/lz77")).map(Cell::text).collect(),
            rows: records.chunk_by(is_same_text).map(row).collect(),
        }
    }
}

fn has(record: &Record, key: &str) -> bool {
    record.get(key).is_some_and(|value| !value.is_null())
}

fn name<'a>(record: &'a Record, key: &str) -> &'a str {
    record.get(key).and_then(Json::as_str).unwrap_or_default()
}

/// The text's length. A run that failed has one only if the text is a prefix.
fn length(run: &Record) -> Option<u64> {
    ["n", "prefix"].into_iter().find_map(|key| run.get(key)?.as_u64())
}

fn is_same_text(one: &Record, next: &Record) -> bool {
    let lengths = length(one).zip(length(next));
    one.get("file") == next.get("file") && lengths.is_none_or(|(one, next)| one == next)
}

/// The least and the greatest size that these runs gave.
fn size_range(runs: &[&Record]) -> Option<(u64, u64)> {
    let sizes = runs.iter().filter_map(|run| run.get("phrases")?.as_u64());
    sizes.clone().min().zip(sizes.max())
}
