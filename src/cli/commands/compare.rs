mod table;

use std::path::{Path, PathBuf};

use lzrr_catalogue::{Call, Catalogue};

use crate::Error;
use crate::cli::failure::{About, Failure, Result};
use crate::cli::heap::Allocator;
use crate::cli::load::TextArgs;
use crate::cli::options::{self, WorkArgs};
use crate::cli::output::OutputArgs;
use crate::cli::parsers::{self, ParserArgs, Selection};
use crate::cli::texts::{Origin, Texts};
use crate::cli::{input, report, store};
use crate::format::Stored;
use crate::load::Loaded;
use crate::report::{Comparison, Row, write_csv, write_json};

/// Tabulate parsers on files: phrases, ratio to LZ77, time and peak memory
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lzrr compare book.txt genomes.txt
  lzrr compare corpus/* -a lz77,lex,lzrr --direction best --csv > table.csv
  lzrr compare book.txt -a 'lzrr,lcpcomp(threshold=5),refine' --time 10
  lzrr compare book.txt -a lzrr,mine --with mine=./parser.py --from best.lzrr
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
    /// Write JSON: a list with an object for each row
    #[arg(long, conflicts_with = "csv")]
    json: bool,
    /// Write CSV
    #[arg(long)]
    csv: bool,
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
    pub fn run(self, catalogue: &Catalogue) -> Result {
        let from = self.from.iter().map(PathBuf::as_path);
        let inputs: Vec<&Path> =
            self.texts.files().chain(from).chain(self.parsing.inputs()).collect();
        input::check_stdin_used_once(&inputs)?;
        let selection =
            self.parsing.select(catalogue, self.calls(catalogue)?, &self.work.limits)?;
        let backend = catalogue.backend(&self.work.index)?;
        let output = self.output.prepare(&inputs)?;
        let read =
            |path: &PathBuf| store::read(path, self.parsing.with.from_format, self.reading.symbols);
        let stored: Vec<_> = self.from.iter().map(read).collect::<Result<_>>()?;

        let (mut rows, mut records) = (Vec::new(), Vec::new());
        self.texts.for_each(self.reading, |origin, text| {
            let compared = text.and_then(|text| {
                let (comparison, control) =
                    (self.comparison(&selection, &stored, &text)?, self.work.limits.control());
                let subject = options::subject(&text, &backend);
                let rows = || Ok::<_, Error>(comparison.rows(&origin.file, &subject, &control));
                text.guard(&control, rows).about(&origin.name)
            });
            let new = compared.or_else(|failure| self.failed_rows(&selection, &origin, failure))?;
            records.extend(new.iter().map(|row| row.record().and(origin.order())));
            rows.extend(new);
            Ok(())
        })?;

        output.write(|out| {
            if self.json || !self.csv && self.output.has_extension("json") {
                write_json(out, &records)
            } else if self.csv || self.output.has_extension("csv") {
                write_csv(out, &records)
            } else {
                table::write(out, &rows, self.parsing.direction())
            }
        })?;
        let failed = rows.iter().filter_map(|row| row.result.as_ref().err());
        let mut errors: Vec<_> = failed.map(|failed| &failed.message).collect();
        errors.dedup();
        errors.iter().for_each(report::alert);
        if errors.is_empty() { Ok(()) } else { Err(Failure::already_reported()) }
    }

    fn calls(&self, catalogue: &Catalogue) -> Result<Vec<Call>> {
        if !self.algorithm.is_empty() {
            return parsers::calls(&self.algorithm);
        }
        let catalogue =
            self.parsing.with.add_to(catalogue, self.reading.kind().into(), &self.work.limits);
        Ok(Comparison::usual_parsers(&catalogue).map(Call::new).collect())
    }

    fn comparison(
        &self,
        selection: &Selection,
        stored: &[Stored],
        text: &Loaded,
    ) -> Result<Comparison> {
        let parsers = selection.choices(text.notation())?;
        let mut comparison = Comparison::new(parsers).direction(self.parsing.direction());
        comparison = self.work.limits.time.into_iter().fold(comparison, Comparison::time_each);
        for (path, stored) in self.from.iter().zip(stored) {
            let parse = text.adopt(stored.clone()).about(input::name(path))?;
            comparison = comparison.stored(&path.to_string_lossy(), parse);
        }
        Ok(comparison.meter(Allocator::meter))
    }

    fn failed_rows(
        &self,
        selection: &Selection,
        origin: &Origin,
        failure: Failure,
    ) -> Result<Vec<Row>> {
        let parsers = selection.choices(self.reading.kind().into())?;
        let stored = self.from.iter().map(|path| path.to_string_lossy().into_owned());
        let labels = parsers.iter().map(ToString::to_string).chain(stored);
        let failed = Error::other(failure.message).into();
        Ok(labels.map(|label| Row::failed(&origin.file, &label, &failed)).collect())
    }
}
