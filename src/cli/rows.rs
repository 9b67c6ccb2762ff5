//! Writing a long table while it is worked out, so that the finished rows survive an early end.
//!
//! CSV and JSON are written as rows come, and are never held. The other formats need all rows for their
//! layout. Until a file is whole, its rows are in `PATH.partial`, which for those formats is CSV.

use std::io::{self, Write};
use std::sync::{Arc, Mutex, PoisonError};

use crate::Error;
use crate::cli::failure::Result;
use crate::cli::interrupt;
use crate::cli::output::TableOutput;
use crate::report::{Csv, Record};
use crate::request::Shard;

/// How rows of the type `T` are written.
pub enum Layout<T> {
    Csv,
    /// A list, or for a shard an object with the list under `rows`.
    Json(Option<Shard>),
    /// By a function of all the rows.
    Whole(Box<LayOut<T>>),
}

type LayOut<T> = dyn Fn(&mut dyn Write, &[T]) -> io::Result<()> + Send;

/// A table that is being written. A signal ends it before the process dies, and leaves `None`.
pub struct Rows<T>(Arc<Mutex<Option<Table<T>>>>);

struct Table<T> {
    out: TableOutput,
    layout: Layout<T>,
    csv: Csv,
    held: Vec<T>,
    is_begun: bool,
    /// What is not yet written. JSON waits here for a terminal, where a progress bar would overwrite
    /// its unfinished last line.
    pending: Vec<u8>,
}

impl<T: Clone + Send + 'static> Rows<T> {
    pub fn new(out: TableOutput, layout: Layout<T>) -> Self {
        let (csv, held, is_begun, pending) = Default::default();
        let table = Table { out, layout, csv, held, is_begun, pending };
        let shared = Arc::new(Mutex::new(Some(table)));
        let rows = Self(Arc::clone(&shared));
        interrupt::before_exit(Box::new(move || drop(rows.finish(Err(Error::Cancelled.into())))));
        Self(shared)
    }

    /// Adds finished rows, of which `record` gives the keys for CSV and JSON.
    pub fn push(&self, rows: Vec<T>, record: impl Fn(T) -> Record) -> Result {
        let mut table = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        table.as_mut().ok_or(Error::Cancelled)?.push(rows, record)
    }

    /// Ends the table, and passes on how the work `ended`. A file gets its name, and a shard says that
    /// it finished, only if the work ended well.
    pub fn finish(self, ended: Result) -> Result {
        let mut table = self.0.lock().unwrap_or_else(PoisonError::into_inner);
        let written = table.take().ok_or(Error::Cancelled)?.end(ended.is_ok());
        ended.and(written)
    }
}

impl<T: Clone> Table<T> {
    fn push(&mut self, rows: Vec<T>, record: impl Fn(T) -> Record) -> Result {
        if rows.is_empty() {
            return Ok(());
        }
        let mut before = if self.is_begun { "," } else { self.opening() };
        self.is_begun = true;
        if let Layout::Whole(_) = self.layout {
            self.held.extend_from_slice(&rows);
            if !self.out.output.is_file() {
                return Ok(());
            }
        }
        let records = rows.into_iter().map(record);
        if let Layout::Json(_) = self.layout {
            for record in records {
                write!(self.pending, "{before}\n  {record}")?;
                before = ",";
            }
            if self.out.output.is_terminal() {
                return Ok(());
            }
        } else {
            self.csv.write(&mut self.pending, &Vec::from_iter(records))?;
        }
        self.append("")
    }

    /// Writes what is pending, and then `end`.
    fn append(&mut self, end: &str) -> Result {
        self.pending.extend(end.as_bytes());
        self.out.append(&std::mem::take(&mut self.pending))
    }

    fn opening(&self) -> &'static str {
        if let Layout::Json(Some(_)) = self.layout { "{\"rows\": [" } else { "[" }
    }

    fn end(mut self, is_whole: bool) -> Result {
        let opening = if self.is_begun { "" } else { self.opening() };
        match &self.layout {
            // A finished shard says so even if it has no rows.
            Layout::Json(Some(shard)) if self.is_begun || is_whole => {
                let shard = serde_json::json!(shard.clone().finished(is_whole));
                self.append(&format!("{opening}\n], \"shard\": {shard}}}\n"))?;
            }
            _ if !self.is_begun => return Ok(()),
            Layout::Json(_) => self.append("\n]\n")?,
            Layout::Whole(lay_out) if is_whole || !self.out.output.is_file() => {
                return self.out.finish(|out| lay_out(out, &self.held));
            }
            Layout::Whole(_) | Layout::Csv => {}
        }
        if is_whole { self.out.finish_appended() } else { Ok(()) }
    }
}
