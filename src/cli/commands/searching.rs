//! What `refute` and `count` share: the texts, the names and the limits of a search.

use std::path::Path;

use super::shards::ShardArgs;
use crate::cli::failure::{Failure, Result};
use crate::cli::load::TextArgs;
use crate::cli::options::{self, Limits};
use crate::cli::parsers::WithArgs;
use crate::cli::{input, interrupt};
use crate::request::{Selection, Shard};
use crate::verify::{Names, Search, ShardReport};
use crate::{Catalogue, Control, Error};

#[derive(clap::Args)]
pub struct SearchArgs {
    #[command(flatten)]
    pub texts: Selection,
    #[command(flatten)]
    pub shards: ShardArgs,
    #[command(flatten)]
    with: WithArgs,
    #[command(flatten)]
    reading: TextArgs,
    #[command(flatten)]
    limits: Limits,
}

/// Status 1 would tell a script that the claim is refuted.
pub fn failure(error: Error) -> Failure {
    match &error {
        Error::Other(_) => Failure::usage(error),
        _ => error.into(),
    }
}

impl SearchArgs {
    pub fn inputs(&self) -> Vec<&Path> {
        self.texts.files.iter().chain(&self.shards.merge).map(|path| &**path).collect()
    }

    /// The reports of the shards, if they are to be merged.
    pub fn reports(&self) -> Result<Option<Vec<ShardReport>>> {
        let written = self.shards.written()?;
        Ok((!written.is_empty()).then(|| Shard::gather(&written, &().into())).transpose()?)
    }

    /// The names that it knows, the search, and the control that a signal cancels.
    pub fn prepare(&self, catalogue: &Catalogue) -> Result<(Names, Search, Control)> {
        crate::verify::quiet_panics();
        input::check_stdin_used_once(&self.inputs())?;
        let catalogue = self.with.add_to(catalogue, &self.limits);
        let control = options::within(self.limits.time_left(0), &self.limits.control());
        interrupt::cancel_first(&control);
        let mut search = Search::new().control(control.clone()).texts(
            self.texts.texts(&self.limits.context(catalogue.clone(), self.reading.into())?)?,
        );
        if let Some(crate::request::Part { index, count }) = self.shards.shard {
            search = search.shard(index, count)?;
        }
        Ok((catalogue.into(), search, control))
    }
}
