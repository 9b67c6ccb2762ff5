use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::sharing::JobArgs;
use crate::cli::failure::{Failure, Result};
use crate::cli::options;
use crate::cli::output::Output;
use crate::cli::rows::{Layout, Rows};
use crate::cli::show::{self, Align};
use crate::cli::tables::TableFormat;
use crate::cli::{interrupt, report};
use crate::load::Loader;
use crate::report::{Json, Record, Table, USUAL_MEASURES};
use crate::request::{Context, Measure, MeasuredText};
use crate::{Catalogue, Direction, Error, Pace};

/// Measure the repetitiveness of texts: by default n, sigma, r, delta, z, v and a lower bound on b*
#[derive(clap::Args)]
#[command(mut_arg("json", |it| it.help("Write JSON: an object for one file, and otherwise a list of them")))]
#[command(after_help = "\
Examples:
  lzrr measure book.txt
  printf abracadabra | lzrr measure - --exact --json
  lzrr measure corpus/* --only z,z78,delta,lzrr --csv > table.csv
  lzrr measure words.txt --lines --only n,z,b
  lzrr measure --family thue-morse --orders 1..7 --only n,gamma,b
  lzrr measure --family fibonacci --orders 5..25 --only z,lzrr --plot growth.svg --latex
  lzrr measure --family thue-morse --orders 1..14 --only z,v --fit
  lzrr measure book.txt --prefixes 10 --only 'n,rev(lzrr),lzrr/z'")]
pub struct Args {
    #[command(flatten)]
    request: Measure,
    /// Also plot each column against n, with log scales where the values call for them
    #[arg(long, value_name = "OUT.svg", conflicts_with = "shard")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    job: JobArgs,
    #[command(flatten)]
    reading: Loader,
}

impl Args {
    pub fn run(mut self, catalogue: &Catalogue) -> Result {
        if self.request.only.is_none() && !self.job.with.with.is_empty() {
            self.request.only =
                Some([vec![USUAL_MEASURES.join(",")], self.job.with.names()].concat());
        }
        let inputs = self.job.inputs(&self.request.texts.files)?;
        let (format, part) = (self.job.format()?, self.job.shard);
        let context = self.context(catalogue)?;
        let table = self.job.output.prepare_table(&inputs)?;
        let plot = self.prepare_plot(&table.output, &inputs)?;

        let is_alone = self.request.texts.is_one() && part.is_none();
        let shard = part.map(|part| self.request.shard(&context, part)).transpose()?;
        let rows = Rows::new(
            table,
            match format {
                _ if self.request.fit && part.is_none() => {
                    let (request, with) = (self.request.clone(), self.job.with.with.clone());
                    Layout::Whole(Box::new(move |out, rows| {
                        write_formulas(out, format, &request, &with, rows)
                    }))
                }
                TableFormat::Csv => Layout::Csv,
                TableFormat::Json if !is_alone => Layout::Json(shard),
                _ => Layout::Whole(Box::new(move |out, rows| lay_out(out, format, rows, is_alone))),
            },
        );
        let (mut points, mut has_failed) = (Vec::new(), false);
        let emit = |mut batch: Vec<MeasuredText>| {
            for failed in batch.iter().filter_map(|row| row.values.as_ref().err()) {
                if is_alone && matches!(*failed.cause, Error::WrongCall { .. }) {
                    return Err(Failure::usage(failed));
                }
                has_failed = true;
                report::alert(failed);
            }
            // A merge must fail where one process would, so a shard's JSON keeps a failed row.
            batch.retain(|row| row.values.is_ok() || part.is_some() && format == TableFormat::Json);
            if plot.is_some() {
                points.extend(batch.iter().map(point));
            }
            rows.push(batch, |row| match part {
                Some(part) => row.shard_record(part),
                None => row.record(),
            })
        };
        let mut ended = self.request.run(&context, &self.job.share()?, emit);
        if !is_alone {
            // A search that a signal stopped has a row, but the table is not the one that was asked for.
            ended = ended.and_then(|()| Ok(context.control.check()?));
        }
        rows.finish(ended)?;
        if let Some(plot) = plot.filter(|_| !points.is_empty()) {
            let svg = crate::report::plot(&points)?;
            plot.write(|out| out.write_all(svg.as_bytes()))?;
        }
        if has_failed { Err(Failure::already_reported()) } else { Ok(()) }
    }

    /// The request's context, once its names are known to be right.
    fn context(&self, catalogue: &Catalogue) -> Result<Context> {
        let mut context = self.job.limits.context(catalogue, &self.job.with, self.reading)?;
        self.request.indexing.backend(&context.catalogue)?;
        let columns = self.request.columns(&context, None)?;
        if !self.job.merge.is_empty() {
            return Ok(context);
        }
        options::check_has_texts(&self.request.texts, &context)?;
        let has =
            |test: fn(Pace) -> bool| columns.iter().any(|column| test(column.metadata().pace));
        if has(Pace::is_anytime) {
            interrupt::cancel_first(&context.control);
        } else if self.job.limits.time.is_some() && !has(|pace| pace == Pace::Process) {
            report::alert("warning: --time is ignored: it is for --exact and other searches");
        }
        if self.request.texts.is_one() && self.job.shard.is_none() {
            context.control = context.control.with_time_limit(self.job.limits.time_left(0));
            context.time_each = None;
        }
        Ok(context)
    }

    fn prepare_plot(&self, table: &Output, inputs: &[&Path]) -> Result<Option<Output>> {
        let Some(plot) = self.plot.as_ref().map(|path| self.job.output.at(path)) else {
            return Ok(None);
        };
        plot.check_picture("--plot writes SVG", &["svg"])?;
        let plot = plot.prepare(inputs)?;
        if plot.is(table) {
            return Err(Failure::usage(
                "the plot and the table would go to one place; set -o to another",
            ));
        }
        Ok(Some(plot))
    }
}

/// Lays out rows that have all succeeded.
fn lay_out(
    out: &mut dyn Write,
    format: TableFormat,
    rows: &[MeasuredText],
    is_alone: bool,
) -> io::Result<()> {
    let values = |row: &MeasuredText| row.values.clone().unwrap_or_default();
    match (format, rows) {
        (TableFormat::Json, [row]) => writeln!(out, "{}", values(row)),
        (TableFormat::Text, [row]) if is_alone => {
            let (values, mut lines) = (values(row), Vec::new());
            for ((label, cell), meaning) in values.cells().zip(&row.meanings) {
                lines.push(vec![show::escaped(label), cell.to_string(), meaning.clone()]);
            }
            show::table(out, &[Align::Left, Align::Right, Align::Left], &lines)
        }
        (TableFormat::Text, _) => {
            let record =
                |row: &MeasuredText| Record::new().with("file", row.origin.name()).and(values(row));
            format.write(out, &Vec::from_iter(rows.iter().map(record)))
        }
        _ => {
            let record = |row: &MeasuredText| row.clone().record().with("file", row.origin.label());
            let table = Table::new(&Vec::from_iter(rows.iter().map(record)));
            format.write_for_a_paper(out, &table.direction(Direction::Forward))
        }
    }
}

/// Only aligned text has room to say what a formula is worth. Other formats leave that to a note.
fn write_formulas(
    out: &mut dyn Write,
    format: TableFormat,
    request: &Measure,
    programs: &[(String, String)],
    rows: &[MeasuredText],
) -> io::Result<()> {
    let formulas = Measure::formulas(rows);
    let mut caveat = String::from("The formulas are computed on those orders, and not proven.");
    for mut arguments in formulas.iter().filter_map(|formula| request.refute_arguments(formula)) {
        arguments.extend(programs.iter().map(|(name, run)| format!("--with={name}={run}")));
        let intro = if caveat.contains('\n') { "" } else { " To check further:" };
        caveat += &format!("{intro}\n  lzrr refute {}", show::command_line(&arguments));
    }
    if format != TableFormat::Text {
        format.write(out, &formulas)?;
        report::note(caveat);
        return Ok(());
    }
    let line = |formula: &Record| {
        let cell = |key| formula.cell(key).map(ToString::to_string).unwrap_or_default();
        match formula.get("formula").is_some_and(Json::is_null) {
            true => vec![cell("column"), "no formula fits".into()],
            false => vec![
                cell("column"),
                cell("formula"),
                format!("for k = {} to {}", cell("from"), cell("to")),
            ],
        }
    };
    show::table(out, &[Align::Left; 3], &Vec::from_iter(formulas.iter().map(line)))?;
    writeln!(out, "{caveat}")
}

/// A row for a plot, where `file` names the line that it lies on.
fn point(row: &MeasuredText) -> Record {
    let label = row.origin.label();
    let line = match (row.origin.prefix, row.origin.k) {
        (Some(_), _) => label,
        (None, Some(k)) => label.strip_suffix(&format!(" {k}")).unwrap_or_default(),
        (None, None) => "",
    };
    row.values.clone().unwrap_or_default().with("n", row.n).with("file", line)
}
