//! One text's row of `measure`, in the form that each format takes.

use std::io::{self, Write};

use serde::{Deserialize, Serialize};

use crate::cli::show::{self, Align};
use crate::cli::texts::Origin;
use crate::report::{Json, Measured, Record, escaped};
use crate::{Amount, Value};

/// A shard's JSON carries it whole, so that merged rows are written just as one process writes them.
#[derive(Serialize, Deserialize)]
pub struct Line {
    pub origin: Origin,
    n: usize,
    #[serde(with = "Fields")]
    pub json: Record,
    #[serde(with = "Fields")]
    pub columns: Record,
    /// Each label, its value as a terminal shows it, and its meaning if that was asked for.
    shown: Vec<Vec<String>>,
}

/// A record as a list, which keeps its order.
#[derive(Serialize, Deserialize)]
#[serde(remote = "Record")]
struct Fields(Vec<(String, Json)>);

impl Line {
    pub fn new(origin: Origin, n: usize, measured: &Measured, has_meanings: bool) -> Self {
        let shown = measured.values.iter().map(|(choice, value)| {
            let cells = [escaped(choice.label()), value.amount.to_string()];
            let meaning = has_meanings.then(|| meaning(value, &choice.metadata().description));
            cells.into_iter().chain(meaning).collect()
        });
        let (json, columns) = (measured.record(), measured.columns());
        Self { origin, n, json, columns, shown: shown.collect() }
    }

    pub fn labels(&self) -> impl Iterator<Item = &String> {
        self.shown.iter().filter_map(|shown| shown.first())
    }

    /// Its row for a plot, where `file` names the line that it lies on.
    pub fn point(&self) -> Record {
        let Origin { label, k, prefix, .. } = &self.origin;
        let line = match (prefix, k) {
            (Some(_), _) => label,
            (None, Some(k)) => label.strip_suffix(&format!(" {k}")).unwrap_or_default(),
            (None, None) => "",
        };
        self.columns.clone().with("n", self.n).with("file", line)
    }

    pub fn write_with_meanings(&self, out: &mut dyn Write) -> io::Result<()> {
        show::table(out, &[Align::Left, Align::Right, Align::Left], &self.shown)
    }
}

fn meaning(value: &Value, description: &str) -> String {
    match (value.amount.real(), &value.remark) {
        (None, Some(remark)) if value.amount == Amount::Unknown => remark.clone(),
        (None, _) => "not proven: the search stopped with these bounds".into(),
        _ if let Some(digits) = &value.digits => format!("exactly {digits}"),
        (_, remark) => remark.as_deref().unwrap_or(description).to_owned(),
    }
}

pub fn write_side_by_side(out: &mut dyn Write, lines: &[Line]) -> io::Result<()> {
    let cells = |name: &str, line: &Line, part: usize| -> Vec<_> {
        let parts = line.shown.iter().filter_map(|shown| shown.get(part).cloned());
        [name.to_owned()].into_iter().chain(parts).collect()
    };
    let mut rows = vec![cells("file", &lines[0], 0)];
    rows.extend(lines.iter().map(|line| cells(&line.origin.name, line, 1)));
    let mut columns = vec![Align::Right; rows[0].len()];
    columns[0] = Align::Left;
    show::table(out, &columns, &rows)
}
