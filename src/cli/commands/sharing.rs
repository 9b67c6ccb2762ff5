//! The flags of the commands whose work can be shared among the jobs of an array.

use std::path::{Path, PathBuf};

use crate::Catalogue;
use crate::cli::failure::{About, Failure, Result};
use crate::cli::options::Limits;
use crate::cli::output::{Output, OutputArgs};
use crate::cli::parsers::WithArgs;
use crate::cli::tables::{TableArgs, TableFormat};
use crate::cli::{input, interrupt, report};
use crate::load::Loader;
use crate::request::{Context, Part, Share, Written};

#[derive(clap::Args)]
pub struct JobArgs {
    #[command(flatten)]
    table: TableArgs,
    #[command(flatten)]
    pub output: OutputArgs,
    /// Do only the Ith of N disjoint parts of the work, from 0
    #[arg(long, value_name = "I/N")]
    pub shard: Option<Part>,
    /// Join what this command wrote with --shard and --json in these files, in any format
    #[arg(long, value_name = "FILE", num_args = 1.., conflicts_with = "shard")]
    pub merge: Vec<PathBuf>,
    #[command(flatten)]
    pub with: WithArgs,
    #[command(flatten)]
    pub limits: Limits,
}

impl JobArgs {
    /// `files`, and those to merge.
    pub fn inputs<'a>(&'a self, files: &'a [PathBuf]) -> Result<Vec<&'a Path>> {
        input::all(files.iter().chain(&self.merge))
    }

    /// It says before the work, not after it, if a shard in this format could not be merged.
    pub fn format(&self) -> Result<TableFormat> {
        const HINT: &str = "write each shard with --json, and choose the format with --merge";
        let format = self.table.format(&self.output);
        if self.shard.is_some() && format.is_for_a_paper() {
            return Err(Failure::usage(format!("a shard has only part of the table; {HINT}")));
        }
        if self.shard.is_some() && format != TableFormat::Json {
            report::note(format_args!("hint: to join the shards, {HINT}"));
        }
        Ok(format)
    }

    /// It reads the files to merge.
    pub fn share(&self) -> Result<Share> {
        let read = |path: &PathBuf| {
            let name = input::name(path);
            let json = input::read(path).map_err(|it| Failure::usage(it.message)).about(&name)?;
            Ok(Written { name, json, asked_with: "--shard and --json" })
        };
        Ok(match self.shard {
            Some(part) => Share::Part(part),
            None if self.merge.is_empty() => Share::Whole,
            None => Share::Merge(self.merge.iter().map(read).collect::<Result<_>>()?),
        })
    }

    /// Sets up one search, which `--time` or a signal ends with its result so far.
    pub fn begin_search(
        &self,
        catalogue: &Catalogue,
        files: &[PathBuf],
        loader: Loader,
    ) -> Result<(Context, Output)> {
        crate::verify::quiet_panics();
        let mut context = self.limits.context(catalogue, &self.with, loader)?;
        context.control = context.control.with_time_limit(self.limits.time_left(0));
        let output = self.output.prepare(&self.inputs(files)?)?;
        interrupt::cancel_first(&context.control);
        Ok((context, output))
    }
}
