use std::io::{self, Write};
use std::path::Path;

use lzrr_catalogue::{Backend, Catalogue, Choice};

use super::shards::ShardArgs;
use crate::cli::failure::{About, Failure, INTERRUPTED, Result};
use crate::cli::load::TextArgs;
use crate::cli::options::{self, WorkArgs};
use crate::cli::output::OutputArgs;
use crate::cli::parsers::WithArgs;
use crate::cli::show::{self, Align};
use crate::cli::texts::{Origin, Texts};
use crate::cli::{input, interrupt, report, rows};
use crate::format::Notation;
use crate::load::Loaded;
use crate::report::{EXACT_MEASURES, Measured, Record, USUAL_MEASURES, write_csv, write_json};
use crate::{Amount, Control, Pace, Value};

/// Measure the repetitiveness of texts: by default n, sigma, r, delta, z, v and a lower bound on b*
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lzrr measure book.txt
  printf abracadabra | lzrr measure - --exact --json
  lzrr measure corpus/* --only z,z78,delta,lzrr --csv > table.csv
  lzrr measure --family thue-morse --orders 1..7 --only n,gamma,b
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
    /// Write JSON: an object for one file, and otherwise a list of them
    #[arg(long, conflicts_with = "csv")]
    json: bool,
    /// Write CSV, with a row for each text
    #[arg(long)]
    csv: bool,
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
        if !self.shards.merge.is_empty() {
            let table = self.shards.table()?;
            return self.output.prepare(&inputs)?.write(|out| table.write(out));
        }
        let notation = self.reading.kind().into();
        let choices = self.choices(catalogue, notation, self.texts.is_family().then_some(0))?;
        let is_timed = |pace: Pace| pace.is_anytime() || pace == Pace::Process;
        if self.work.limits.time.is_some() && !choices.iter().any(|it| is_timed(it.card().pace)) {
            report::alert("warning: --time is ignored: it is for --exact and other searches");
        }
        let backend = catalogue.backend(&self.work.index)?;
        let output = self.output.prepare(&inputs)?;

        let mut has_failed = false;
        let render = |out: &mut dyn Write, rows: &[(Origin, Measured)]| self.write(out, rows);
        rows::keep(&output, self.is_csv(), render, |rows| {
            let (shard, names) = (
                self.shards.shard.unwrap_or((0, 1)),
                self.with.add_to(catalogue, notation, &self.work.limits),
            );
            self.texts.for_each_of_shard(shard, &names, self.reading, |origin, text| {
                let control = self.work.limits.control();
                match text.and_then(|it| self.measure(catalogue, &backend, &origin, &it, &control))
                {
                    Ok(measured) => rows.push((origin, measured))?,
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

    fn is_csv(&self) -> bool {
        self.csv || !self.json && self.output.has_extension("csv")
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
        origin: &Origin,
        text: &Loaded,
        control: &Control,
    ) -> Result<Measured> {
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
        if choices.iter().any(|choice| choice.card().pace.is_anytime()) {
            interrupt::cancel_first(&control);
        }
        let subject = options::subject(text, backend);
        crate::report::measure(&choices, &subject, &control).about(&origin.name)
    }

    fn write(&self, out: &mut dyn Write, rows: &[(Origin, Measured)]) -> io::Result<()> {
        let records = |values: fn(&Measured) -> Record| -> Vec<_> {
            let lead = |origin: &Origin| {
                self.shards.columns(origin.number).with("file", &*origin.file).and(origin.order())
            };
            rows.iter().map(|(origin, measured)| lead(origin).and(values(measured))).collect()
        };
        let is_json = self.json || !self.csv && self.output.has_extension("json");
        match (is_json, self.is_one_text()) {
            (true, true) => writeln!(out, "{}", rows[0].1.record()),
            (true, false) => write_json(out, &records(Measured::record)),
            _ if self.is_csv() => write_csv(out, &records(Measured::columns)),
            (_, true) => write_with_meanings(out, &rows[0].1),
            (_, false) => write_side_by_side(out, rows),
        }
    }
}

fn write_with_meanings(out: &mut dyn Write, measured: &Measured) -> io::Result<()> {
    let row = |(choice, value): &(Choice, Value)| {
        let meaning = match (value.amount.real(), &value.remark) {
            (None, Some(remark)) if value.amount == Amount::Unknown => remark,
            (None, _) => "not proven: the search stopped with these bounds",
            _ if let Some(digits) = &value.digits => &format!("exactly {digits}"),
            (_, Some(remark)) => remark,
            (_, None) => &choice.card().description,
        };
        vec![crate::report::escaped(choice.label()), value.amount.to_string(), meaning.to_owned()]
    };
    let rows: Vec<_> = measured.values.iter().map(row).collect();
    show::table(out, &[Align::Left, Align::Right, Align::Left], &rows)
}

fn write_side_by_side(out: &mut dyn Write, rows: &[(Origin, Measured)]) -> io::Result<()> {
    let labels = rows[0].1.values.iter().map(|(choice, _)| crate::report::escaped(choice.label()));
    let mut lines = vec![["file".to_owned()].into_iter().chain(labels).collect::<Vec<_>>()];
    for (origin, measured) in rows {
        let amounts = measured.values.iter().map(|(_, value)| value.amount.to_string());
        lines.push([origin.name.clone()].into_iter().chain(amounts).collect());
    }
    let mut columns = vec![Align::Right; lines[0].len()];
    columns[0] = Align::Left;
    show::table(out, &columns, &lines)
}
