mod table;

use std::io::Write;
use std::path::{Path, PathBuf};

use lzrr_catalogue::{Call, Catalogue, Subject};

use crate::Error;
use crate::cli::failure::{About, Failure, Result};
use crate::cli::heap::Allocator;
use crate::cli::load::TextArgs;
use crate::cli::options::WorkArgs;
use crate::cli::output::OutputArgs;
use crate::cli::parsers::{self, ParserArgs};
use crate::cli::tables::{TableArgs, TableFormat};
use crate::cli::texts::Texts;
use crate::cli::{input, report, rows, store};
use crate::format::Stored;
use crate::load::Loaded;
use crate::report::{Comparison, Failed, Record, Row, Table};

/// Tabulate parsers on files: phrases, ratio to LZ77, time and peak memory
#[derive(clap::Args)]
#[command(after_help = "\
--latex and --markdown give the sizes alone, with a row for each text and a column for each parser,
and the least of each row in bold.

Examples:
  lzrr compare book.txt genomes.txt
  lzrr compare corpus/* -a lz77,lex,lzrr --direction best --csv > table.csv
  lzrr compare corpus/* -a lz77,lex,lzrr --direction best --latex
  lzrr compare book.txt -a 'lzrr,lcpcomp(threshold=5),refine' --time 10
  lzrr compare book.txt -a lzrr,mine --with mine=./parser.py --from best.lzrr
  lzrr compare book.txt -a lzrr --index libsais,run-length --sets links,rank --counts
  lzrr compare --family fibonacci --orders 5..20 -a lz77,lzrr --csv")]
pub struct Args {
    #[command(flatten)]
    texts: Texts,
    /// The parsers, separated by commas, each with any options [default: all but the searches]
    #[arg(short, long, value_name = "NAMES")]
    algorithm: Vec<String>,
    /// Add a row for a stored parse of the text; may be repeated
    #[arg(long, value_name = "PARSE")]
    from: Vec<PathBuf>,
    /// Also count the steps that each parser asks of the index, and its finds and unions
    #[arg(long)]
    counts: bool,
    #[command(flatten)]
    table: TableArgs,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    reading: TextArgs,
    #[command(flatten)]
    parsing: ParserArgs,
    #[command(flatten)]
    work: WorkArgs,
}

impl Args {
    pub fn run(mut self, catalogue: &Catalogue) -> Result {
        let sets = self.parsing.take_list_of_sets();
        let from = self.from.iter().map(PathBuf::as_path);
        let inputs: Vec<&Path> =
            self.texts.files().chain(from).chain(self.parsing.inputs()).collect();
        input::check_stdin_used_once(&inputs)?;
        let with_programs =
            self.parsing.with.add_to(catalogue, self.reading.kind().into(), &self.work.limits);
        let selection =
            self.parsing.select(catalogue, self.calls(&with_programs)?, &self.work.limits)?;
        let backends = self.work.index.split(',').map(|name| catalogue.backend(name.trim()));
        let backends = backends.collect::<crate::Result<Vec<_>>>()?;
        let comparison_for = |notation| -> Result<Comparison> {
            let comparison = Comparison::new(selection.choices(notation)?)
                .sets(catalogue, sets.iter().map(String::as_str))?
                .backends(backends.clone())
                .direction(self.parsing.direction())
                .counts(self.counts)
                .meter(Allocator::meter);
            Ok(self.work.limits.time.into_iter().fold(comparison, Comparison::time_each))
        };
        // It checks the names before any text is read, and labels the rows of one that cannot be.
        let unread = comparison_for(self.reading.kind().into())?;
        let output = self.output.prepare(&inputs)?;
        let read =
            |path: &PathBuf| store::read(path, self.parsing.with.from_format, self.reading.symbols);
        let stored: Vec<_> = self.from.iter().map(read).collect::<Result<_>>()?;

        let format = self.table.format(&self.output);
        let layout = table::Layout {
            direction: self.parsing.direction(),
            has_indexes: backends.len() > 1,
            has_sets: sets.len() > 1,
            has_counts: self.counts,
        };
        let render = |out: &mut dyn Write, rows: &[(Row, Record)]| match format {
            Some(format) => {
                let records = Vec::from_iter(rows.iter().map(|row| row.1.clone()));
                format.write(out, &records, Table::of_comparison)
            }
            None => layout.write(out, &Vec::from_iter(rows.iter().map(|row| &row.0))),
        };
        let is_csv = format == Some(TableFormat::Csv);
        let rows = rows::keep(&output, is_csv, render, None, |rows| {
            self.texts.for_each(&with_programs, self.reading, |origin, text| {
                let mut written = Ok(());
                let mut emit = |row: Row| {
                    let mut record = row.record_with(origin.order());
                    if format.is_some_and(TableFormat::is_for_a_paper) {
                        record = record.with("file", &*origin.label);
                    }
                    written = std::mem::replace(&mut written, Ok(())).and(rows.push((row, record)));
                };
                let compared = text.and_then(|text| {
                    let comparison =
                        self.with_stored(comparison_for(text.notation())?, &stored, &text)?;
                    let (subject, control) =
                        (Subject::new(text.text().clone()), self.work.limits.control());
                    comparison.for_each_row(&origin.file, &subject, &control, &mut emit);
                    Ok(())
                });
                if let Err(failure) = compared {
                    let failed = Failed::from(Error::other(failure.message));
                    let stored = self.from.iter().map(|path| {
                        unread.row(&origin.file, (&self.name_of(path), None), Err(failed.clone()))
                    });
                    unread
                        .failed_rows(&origin.file, &failed)
                        .into_iter()
                        .chain(stored)
                        .for_each(emit);
                }
                written
            })
        })?;
        let failed = rows.iter().filter_map(|row| row.0.result.as_ref().err());
        let mut errors: Vec<_> = failed.map(|failed| &failed.message).collect();
        errors.dedup();
        errors.iter().for_each(report::alert);
        if errors.is_empty() { Ok(()) } else { Err(Failure::already_reported()) }
    }

    fn calls(&self, catalogue: &Catalogue) -> Result<Vec<Call>> {
        if !self.algorithm.is_empty() {
            return parsers::calls(&self.algorithm);
        }
        Ok(Comparison::usual_parsers(catalogue).map(Call::new).collect())
    }

    /// A table for a paper has one column for each name, so names that are not UTF-8 must stay apart.
    fn name_of(&self, stored: &Path) -> String {
        match self.table.format(&self.output).is_some_and(TableFormat::is_for_a_paper) {
            true => input::name(stored),
            false => stored.to_string_lossy().into(),
        }
    }

    fn with_stored(
        &self,
        mut comparison: Comparison,
        stored: &[Stored],
        text: &Loaded,
    ) -> Result<Comparison> {
        for (path, stored) in self.from.iter().zip(stored) {
            let parse = text.adopt(stored.clone()).about(input::name(path))?;
            comparison = comparison.stored(&self.name_of(path), parse);
        }
        Ok(comparison)
    }
}
