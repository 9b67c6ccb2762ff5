mod line;

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use lzrr_catalogue::{Backend, Catalogue, Choice};

use super::shards::ShardArgs;
use crate::cli::failure::{About, Failure, INTERRUPTED, Result};
use crate::cli::load::TextArgs;
use crate::cli::options::{self, WorkArgs};
use crate::cli::output::{Output, OutputArgs};
use crate::cli::parsers::WithArgs;
use crate::cli::rows::{self, Render};
use crate::cli::tables::{TableArgs, TableFormat};
use crate::cli::texts::{Origin, Texts};
use crate::cli::{input, interrupt, report};
use crate::format::Notation;
use crate::load::Loaded;
use crate::report::{EXACT_MEASURES, Table, USUAL_MEASURES};
use crate::{Control, Pace};
use line::Line;

/// Measure the repetitiveness of texts: by default n, sigma, r, delta, z, v and a lower bound on b*
#[derive(clap::Args)]
#[command(mut_arg("json", |it| it.help("Write JSON: an object for one file, and otherwise a list of them")))]
#[command(after_help = "\
Examples:
  lzrr measure book.txt
  printf abracadabra | lzrr measure - --exact --json
  lzrr measure corpus/* --only z,z78,delta,lzrr --csv > table.csv
  lzrr measure --family thue-morse --orders 1..7 --only n,gamma,b
  lzrr measure --family fibonacci --orders 5..25 --only z,lzrr --plot growth.svg --latex
  lzrr measure book.txt --prefixes 10 --only 'n,rev(lzrr),lzrr/z'")]
pub struct Args {
    #[command(flatten)]
    texts: Texts,
    /// Take just these, separated by commas: measures, parsers for their sizes, or any expressions
    #[arg(long, value_name = "NAMES")]
    only: Vec<String>,
    /// Add gamma and b*, by SAT; for short texts
    #[arg(long)]
    exact: bool,
    #[command(flatten)]
    table: TableArgs,
    /// Also plot each column against n, with log scales where the values call for them
    #[arg(long, value_name = "OUT.svg", conflicts_with = "shard")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    shards: ShardArgs,
    #[command(flatten)]
    with: WithArgs,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    reading: TextArgs,
    #[command(flatten)]
    work: WorkArgs,
}

impl Args {
    pub fn run(self, catalogue: &Catalogue) -> Result {
        let merged = self.shards.merge.iter().map(|path| &**path);
        let inputs: Vec<&Path> = self.texts.files().chain(merged).collect();
        input::check_stdin_used_once(&inputs)?;
        let format = self.table.format(&self.output);
        if self.shards.shard.is_some() {
            TableFormat::check_for_shard(format)?;
        }
        let notation = self.reading.kind().into();
        let backend = catalogue.backend(&self.work.index)?;
        if self.shards.merge.is_empty() {
            let choices = self.choices(catalogue, notation, self.texts.is_family().then_some(0))?;
            let is_timed = |pace: Pace| pace.is_anytime() || pace == Pace::Process;
            if self.work.limits.time.is_some()
                && !choices.iter().any(|it| is_timed(it.metadata().pace))
            {
                report::alert("warning: --time is ignored: it is for --exact and other searches");
            }
        }
        let output = self.output.prepare(&inputs)?;
        let plot = self.prepare_plot(&output, &inputs)?;

        let render = |out: &mut dyn Write, lines: &[Line]| self.write(out, format, lines);
        let plot = plot.as_ref().map(|plot| (plot, &write_plot as Render<'_, Line>));
        let mut has_failed = false;
        rows::keep(&output, format == Some(TableFormat::Csv), render, plot, |rows| {
            if !self.shards.merge.is_empty() {
                let lines: Vec<Line> = self.shards.rows()?;
                if lines.iter().any(|line| !line.labels().eq(lines[0].labels())) {
                    return Err(Failure::usage("the shards differ in their columns"));
                }
                return rows.extend(lines);
            }
            let (shard, names) = (
                self.shards.shard.unwrap_or((0, 1)),
                self.with.add_to(catalogue, notation, &self.work.limits),
            );
            self.texts.for_each_of_shard(shard, &names, self.reading, |origin, text| {
                let control = self.work.limits.control();
                match text.and_then(|it| self.measure(catalogue, &backend, origin, &it, &control)) {
                    Ok(line) => rows.push(line)?,
                    Err(failure) if self.is_one_text() || failure.status == INTERRUPTED => {
                        return Err(failure);
                    }
                    Err(failure) => {
                        has_failed = true;
                        report::alert(failure.message);
                    }
                }
                // Ctrl-C has stopped a search: its row counts, and the texts after it are left.
                if self.is_one_text() { Ok(()) } else { Ok(control.check()?) }
            })
        })?;
        if has_failed { Err(Failure::already_reported()) } else { Ok(()) }
    }

    fn is_one_text(&self) -> bool {
        self.texts.is_one_file() && self.shards.shard.is_none()
    }

    fn prepare_plot(&self, table: &Output, inputs: &[&Path]) -> Result<Option<Output>> {
        let Some(plot) = self.plot.as_ref().map(|path| self.output.at(path)) else {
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

    fn choices(
        &self,
        catalogue: &Catalogue,
        notation: Notation,
        k: Option<u64>,
    ) -> Result<Vec<Choice>> {
        let mut columns = self.only.clone();
        if columns.is_empty() {
            columns.extend(USUAL_MEASURES.iter().map(ToString::to_string));
            columns.extend(self.with.calls().into_iter().map(|call| call.name));
        }
        columns.extend(EXACT_MEASURES.iter().filter(|_| self.exact).map(ToString::to_string));
        let catalogue = self.with.add_to(catalogue, notation, &self.work.limits);
        Ok(crate::report::columns(&catalogue, &columns, k)?)
    }

    fn measure(
        &self,
        catalogue: &Catalogue,
        backend: &Backend,
        origin: Origin,
        text: &Loaded,
        control: &Control,
    ) -> Result<Line> {
        let (choices, limits) =
            (self.choices(catalogue, text.notation(), origin.k)?, &self.work.limits);
        if self.exact {
            let fits = catalogue.get("b")?.check_len(text.text().len());
            fits.about(format_args!("{} is too long for --exact", origin.name))?;
        }
        let time = if self.is_one_text() { limits.time_left(0) } else { limits.time };
        let mut control = options::within(time, control);
        if !self.is_one_text() {
            control = crate::report::about(&origin.name, &control);
        }
        if choices.iter().any(|choice| choice.metadata().pace.is_anytime()) {
            interrupt::cancel_first(&control);
        }
        let subject = options::subject(text, backend);
        let measured = crate::report::measure(&choices, &subject, &control).about(&origin.name)?;
        Ok(Line::new(origin, text.text().len(), &measured, self.texts.is_one_file()))
    }

    fn write(
        &self,
        out: &mut dyn Write,
        format: Option<TableFormat>,
        lines: &[Line],
    ) -> io::Result<()> {
        let format = match (format, self.is_one_text() && lines.len() == 1) {
            (Some(TableFormat::Json), true) => return writeln!(out, "{}", lines[0].json),
            (Some(format), _) => format,
            (None, true) => return lines[0].write_with_meanings(out),
            (None, false) => return line::write_side_by_side(out, lines),
        };
        let record = |line: &Line| {
            let origin = &line.origin;
            let file = if format.is_for_a_paper() { &origin.label } else { &origin.file };
            let lead = self.shards.columns(origin.number).with("file", &**file).and(origin.order());
            match format {
                TableFormat::Json => self.shards.carrying(line, lead.and(line.json.clone())),
                _ => lead.and(line.columns.clone()),
            }
        };
        format.write(out, &Vec::from_iter(lines.iter().map(record)), Table::new)
    }
}

fn write_plot(out: &mut dyn Write, lines: &[Line]) -> io::Result<()> {
    let svg = crate::report::plot(&Vec::from_iter(lines.iter().map(Line::point)));
    out.write_all(svg.map_err(io::Error::other)?.as_bytes())
}
