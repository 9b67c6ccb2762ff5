//! What `refute` and `count` share: the limits of a search, its shards and its output.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use super::shards::ShardArgs;
use crate::cli::failure::{Failure, Result};
use crate::cli::options::{self, Limits};
use crate::cli::output::OutputArgs;
use crate::cli::parsers::WithArgs;
use crate::cli::tables::{TableArgs, TableFormat};
use crate::cli::{input, interrupt};
use crate::load::Loader;
use crate::report::{self, Record};
use crate::request::{Answer, Question, Search};
use crate::{Catalogue, Error};

#[derive(clap::Args)]
pub struct SearchArgs {
    #[command(flatten)]
    table: TableArgs,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    shards: ShardArgs,
    #[command(flatten)]
    with: WithArgs,
    #[command(flatten)]
    reading: Loader,
    #[command(flatten)]
    limits: Limits,
}

impl SearchArgs {
    /// Runs `request` or merges its shards, writes the answer, and gives the exit status that it means.
    pub fn run(&self, request: &Search, catalogue: &Catalogue) -> Result {
        crate::verify::quiet_panics();
        let inputs = request.texts.files.iter().chain(&self.shards.merge);
        let inputs: Vec<&Path> = inputs.map(PathBuf::as_path).collect();
        input::check_stdin_used_once(&inputs)?;
        let (format, part) = (self.table.format(&self.output), self.shards.shard);
        let is_table = !matches!(format, TableFormat::Text | TableFormat::Json);
        let is_claim = matches!(request.question, Question::Refute(_));
        if is_table && is_claim {
            return Err(Failure::usage("a claim gives no table; use --json, or --maximize"));
        }
        if part.is_some() {
            format.check_for_shard()?;
        }
        let mut context =
            self.limits.context(self.with.add_to(catalogue, &self.limits), self.reading)?;
        context.control = options::within(self.limits.time_left(0), &context.control);
        let output = self.output.prepare(&inputs)?;
        interrupt::cancel_first(&context.control);
        let answered = match &self.shards.written()?[..] {
            [] => request.run(&context, part),
            written => request.merge(&context, written),
        };
        let (answer, record) = answered.map_err(|error| match error {
            Error::Cancelled => Failure::from(error),
            Error::OutOfMemory { .. } if !is_claim => Failure::from(error),
            // Status 1 would tell a script that the claim is refuted.
            _ => Failure::usage(error),
        })?;
        let is_count = matches!(answer, Answer::Counts(_));
        // Rows do not say that the count was interrupted, so they never replace a file.
        if is_count && output.is_file() && part.is_none() {
            context.control.check()?;
        }
        output.write(|out| write(out, format, &answer, &record))?;
        if is_table || is_count {
            answer.coverage().omissions().iter().for_each(|it| context.control.warn(it));
        }
        match answer {
            Answer::Refutation(report) if report.is_refuted() => Err(Failure::already_reported()),
            // Another shard may have tested it.
            Answer::Refutation(report) if report.is_untested() && part.is_none() => {
                Err(Failure::usage("the claim was not put to the test; the report says why"))
            }
            Answer::Counts(_) => Ok(context.control.check()?),
            _ => Ok(()),
        }
    }
}

fn write(
    out: &mut dyn Write,
    format: TableFormat,
    answer: &Answer,
    record: &Record,
) -> io::Result<()> {
    match (answer, format) {
        // Only a shard's counts are an object, since they need the key `shard`.
        (Answer::Counts(counts), _) if format != TableFormat::Json || counts.shard.is_none() => {
            format.write(out, &report::counts(counts))
        }
        (Answer::Counts(_), _) | (_, TableFormat::Json) => writeln!(out, "{record}"),
        (Answer::Refutation(refutation), _) => writeln!(out, "{refutation}"),
        (Answer::Maxima(maxima), TableFormat::Text) => writeln!(out, "{maxima}"),
        (Answer::Maxima(maxima), _) => {
            let rows = maxima.rows.iter().map(|row| match format {
                TableFormat::Csv => report::maximum(row),
                _ => report::maximum_for_a_paper(row, maxima.expression()),
            });
            format.write(out, &Vec::from_iter(rows))
        }
    }
}
