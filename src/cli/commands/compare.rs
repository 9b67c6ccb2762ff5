use std::io::{self, Write};
use std::path::{Path, PathBuf};

use crate::cli::failure::{Failure, Result};
use crate::cli::heap::Allocator;
use crate::cli::options::{self, Limits};
use crate::cli::output::OutputArgs;
use crate::cli::parsers::{self, WithArgs};
use crate::cli::rows::{Layout, Rows};
use crate::cli::show;
use crate::cli::tables::{TableArgs, TableFormat};
use crate::cli::{input, report, store};
use crate::load::{Loaded, Loader};
use crate::report::{Cost, Figures, Record, Row, Table};
use crate::request::{Compare, MadeParse, Origin};
use crate::{Catalogue, Direction, Error};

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
    /// Add a row for a stored parse of the text; may be repeated
    #[arg(long, value_name = "PARSE")]
    from: Vec<PathBuf>,
    #[command(flatten)]
    table: TableArgs,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    request: Compare,
    #[command(flatten)]
    with: WithArgs,
    #[command(flatten)]
    reading: Loader,
    #[command(flatten)]
    limits: Limits,
}

impl Args {
    pub fn run(mut self, catalogue: &Catalogue) -> Result {
        self.request.meter = Some(Allocator::meter);
        let Compare { texts, parsing, indexing, .. } = &self.request;
        let files = texts.files.iter().chain(&self.from).chain(&parsing.attractor_file);
        let inputs = input::all(files)?;
        let context = self.limits.context(catalogue, &self.with, self.reading)?;
        let parsers = self.request.parsers(&context)?;
        parsers::warn_of_idle_flags(parsing, &self.limits, &parsers, catalogue);
        let has_indexes = indexing.backends(catalogue)?.len() > 1;
        options::check_has_texts(texts, &context)?;
        let format = self.table.format(&self.output);
        let view = View {
            format,
            direction: parsing.direction.unwrap_or_default(),
            has_indexes,
            has_sets: parsing.sets().count() > 1,
        };
        let rows = Rows::new(
            self.output.prepare_table(&inputs)?,
            match format {
                TableFormat::Csv => Layout::Csv,
                TableFormat::Json => Layout::Json(None),
                _ => Layout::Whole(Box::new(move |out, rows| view.write(out, rows))),
            },
        );
        let made =
            self.from.iter().map(|path| self.made(path, format)).collect::<Result<Vec<_>>>()?;

        let mut last_error = None;
        let ended = self.request.run(&context, parsers, &made, |origin, row| {
            // The rows of a text that failed as a whole share one message.
            if let Err(failed) = &row.result
                && last_error.replace(failed.message.clone()).as_ref() != Some(&failed.message)
            {
                report::alert(failed);
            }
            rows.push(vec![(origin.clone(), row)], |(origin, row)| row.record_with(origin.record()))
        });
        rows.finish(ended)?;
        if last_error.is_some() { Err(Failure::already_reported()) } else { Ok(()) }
    }

    /// The stored parse at `path`. A table for a paper calls it by its base name, if that is unambiguous.
    fn made(&self, path: &Path, format: TableFormat) -> Result<MadeParse> {
        let stored = store::read(path, self.with.from_format, self.reading.symbols)?;
        let is_unique = self.from.iter().all(|it| it == path || it.file_name() != path.file_name());
        let name = match path.file_name() {
            _ if !format.is_for_a_paper() => path.to_string_lossy().into(),
            Some(base) if is_unique => input::name(base.as_ref()),
            _ => input::name(path),
        };
        let shown = input::name(path);
        let for_text = Box::new(move |text: &crate::catalogue::AnyText| {
            let parse = Loaded::of(text.clone()).adopt(stored.clone());
            parse.map_err(|error| Error::other(format!("{shown}: {error}")))
        });
        Ok(MadeParse { name, for_text })
    }
}

/// What the command asked for, and so which columns people see.
struct View {
    format: TableFormat,
    direction: Direction,
    has_indexes: bool,
    has_sets: bool,
}

impl View {
    fn write(&self, out: &mut dyn Write, rows: &[(Origin, Row)]) -> io::Result<()> {
        if self.format == TableFormat::Text {
            return self.write_aligned(out, rows);
        }
        let record = |(origin, row): &(Origin, Row)| {
            row.record_with(origin.record()).with("file", origin.label())
        };
        let table = Table::of_comparison(&Vec::from_iter(rows.iter().map(record)));
        self.format.write_for_a_paper(out, &table.direction(self.direction))
    }

    /// An aligned table for each text.
    fn write_aligned(&self, out: &mut dyn Write, rows: &[(Origin, Row)]) -> io::Result<()> {
        let direction = match self.direction {
            Direction::Best => "the better direction of each parser".into(),
            direction => format!("direction {direction}"),
        };
        for (number, rows) in rows.chunk_by(|one, next| one.0.number == next.0.number).enumerate() {
            let (gap, name) = (if number == 0 { "" } else { "\n" }, rows[0].0.name());
            let succeeded: Vec<_> =
                rows.iter().filter_map(|row| row.1.result.as_ref().ok()).collect();
            let Some(figures) = succeeded.first() else {
                writeln!(out, "{gap}{name}: failed")?;
                continue;
            };
            writeln!(out, "{gap}{name}: {}, {direction}", show::count(figures.n, "symbol"))?;
            let lines = rows.iter().map(|row| self.line(&row.1));
            let indexes = succeeded.chunk_by(|one, next| one.index == next.index).map(index_line);
            self.format.write(out, &Vec::from_iter(lines.chain(indexes)))?;
        }
        Ok(())
    }

    fn line(&self, row: &Row) -> Record {
        let (mut line, figures) =
            (Record::new().with("algorithm", &*row.algorithm), row.result.as_ref());
        if self.has_indexes {
            line = line.with("index", figures.ok().map(|figures| &*figures.index));
        }
        if self.has_sets {
            line = line.with("sets", row.sets.clone());
        }
        let Ok(figures) = figures else { return line.with("direction", "failed") };
        let is_proven = figures.bounds.is_none_or(|(lower, upper)| lower == upper);
        let ratio = figures.ratio().filter(|_| is_proven).map(|ratio| format!("{ratio:.3}"));
        line = line.with("direction", figures.direction.name()).with("phrases", figures.size());
        line = line.with("to lz77", ratio).and(cost_cells(figures.cost));
        match figures.counts {
            Some(work) => {
                line.with("steps", work.steps).with("finds", work.finds).with("unions", work.unions)
            }
            None => line,
        }
    }
}

/// What building the index of these rows cost. A row that took both directions has paid for both.
fn index_line(rows: &[&Figures]) -> Record {
    let cost = rows.iter().map(|figures| figures.index_cost).max_by_key(|cost| cost.time);
    Record::new().with("algorithm", format!("({} index)", rows[0].index)).and(cost_cells(cost))
}

fn cost_cells(cost: Option<Cost>) -> Record {
    let peak = cost.and_then(|cost| cost.peak_bytes).map(|bytes| bytes as f64 / f64::from(1 << 20));
    Record::new()
        .with("seconds", cost.map(|cost| format!("{:.3}", cost.time.as_secs_f64())))
        .with("peak MiB", peak.map(|peak| format!("{peak:.1}")))
}
