use std::path::{Path, PathBuf};

use super::shards::ShardArgs;
use crate::Catalogue;
use crate::cli::failure::{Failure, Result};
use crate::cli::options::{self, Limits};
use crate::cli::output::OutputArgs;
use crate::cli::parsers::WithArgs;
use crate::cli::tables::{TableArgs, TableFormat};
use crate::cli::{input, interrupt};
use crate::load::Loader;
use crate::request::Separate;

/// Search for the families of words on which an expression grows most, with formulas
#[derive(clap::Args)]
#[command(after_help = "\
It tries the built-in families and the morphisms, the shortest first, each also after steps such as
drop-last. On each it fits a formula in the order k to every name in the expression, and ranks the
families by the growth that the formulas imply. The result is computed, and not proven.

Examples:
  lzrr separate 'z / v'
  lzrr separate 'lzrr / z' --alphabet 2 --latex
  lzrr separate 'r / rev(r)' --family fibonacci
  lzrr separate 'b / gamma' --time 60")]
pub struct Args {
    #[command(flatten)]
    request: Separate,
    #[command(flatten)]
    table: TableArgs,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    shards: ShardArgs,
    #[command(flatten)]
    with: WithArgs,
    #[command(flatten)]
    limits: Limits,
}

impl Args {
    pub fn run(self, catalogue: &Catalogue) -> Result {
        let Self { request, table, output, shards, with, limits } = self;
        crate::verify::quiet_panics();
        let inputs: Vec<&Path> = shards.merge.iter().map(PathBuf::as_path).collect();
        input::check_stdin_used_once(&inputs)?;
        let format = table.format(&output);
        if shards.shard.is_some() {
            format.check_for_shard()?;
        }
        let mut context = limits.context(with.add_to(catalogue, &limits), Loader::default())?;
        context.control = options::within(limits.time_left(0), &context.control);
        let output = output.prepare(&inputs)?;
        interrupt::cancel_first(&context.control);
        let (report, json) = match &shards.written()?[..] {
            [] => request.run(&context, shards.shard)?,
            written => request.merge(written)?,
        };
        if report.rows.is_empty() && shards.shard.is_none() {
            context.control.check()?;
            return Err(Failure::usage(format!("{report}; try more --time, or another --max-len")));
        }
        let record =
            if format.is_for_a_paper() { Separate::record_for_a_paper } else { Separate::record };
        output.write(|out| match format {
            TableFormat::Text => writeln!(out, "{report}"),
            TableFormat::Json if shards.shard.is_some() => writeln!(out, "{json}"),
            _ => format.write(out, &Vec::from_iter(report.rows.iter().map(record))),
        })
    }
}
