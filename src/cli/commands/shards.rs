//! `--shard` and `--merge`: one command's work as the jobs of an array.

use std::path::PathBuf;

use crate::cli::failure::{About, Failure, Result};
use crate::cli::input;
use crate::request::{Part, Written};

#[derive(clap::Args)]
pub struct ShardArgs {
    /// Do only the Ith of N disjoint parts of the work, from 0
    #[arg(long, value_name = "I/N")]
    pub shard: Option<Part>,
    /// Join what this command wrote with --shard and --json in these files, in any format
    #[arg(long, value_name = "FILE", num_args = 1.., conflicts_with = "shard")]
    pub merge: Vec<PathBuf>,
}

impl ShardArgs {
    /// What is in the files to merge.
    pub fn written(&self) -> Result<Vec<Written>> {
        let read = |path: &PathBuf| {
            let (name, json) = (input::name(path), input::read(path).map(|bytes| bytes.to_vec()));
            let json = json.map_err(|failure| Failure::usage(failure.message)).about(&name)?;
            Ok(Written { name, json, asked_with: "--shard and --json" })
        };
        self.merge.iter().map(read).collect()
    }
}
