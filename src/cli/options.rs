//! The options for time, threads and the index, which several commands share.

use std::sync::LazyLock;
use std::time::{Duration, Instant};

use lzrr_catalogue::{Backend, Subject};

use crate::cli::failure::{Failure, Result};
use crate::cli::parsers::WithArgs;
use crate::cli::{report, values};
use crate::load::{Loaded, Loader};
use crate::request::{Context, Indexing, Selection};
use crate::{Catalogue, Control};

/// When the process began; `main` forces it first.
pub static STARTED: LazyLock<Instant> = LazyLock::new(Instant::now);

#[derive(clap::Args)]
#[command(next_help_heading = "Resources")]
pub struct WorkArgs {
    #[command(flatten)]
    pub index: Indexing,
    #[command(flatten)]
    pub limits: Limits,
}

#[derive(clap::Args)]
#[command(next_help_heading = "Resources")]
pub struct Limits {
    /// The most threads to use; 0 means one for each core
    #[arg(long, value_name = "N", default_value_t = 0)]
    threads: usize,
    /// End a search after this long, with its best result
    #[arg(long, value_name = "SECONDS", value_parser = values::duration)]
    pub time: Option<Duration>,
}

/// `text`, to be indexed with `backend`.
pub fn subject(text: &Loaded, backend: &Backend) -> Subject {
    Subject::new(text.text().clone()).backend(backend.clone())
}

impl Limits {
    /// A control with no deadline.
    pub fn control(&self) -> Control {
        report::control().with_threads(self.threads)
    }

    /// What a request runs with. The searches on each text get `--time`, and so does each program.
    pub fn context(
        &self,
        catalogue: &Catalogue,
        with: &WithArgs,
        loader: Loader,
    ) -> Result<Context> {
        loader.check()?;
        let mut context = Context::new(with.add_to(catalogue, self.time), self.control());
        (context.time_each, context.loader) = (self.time, loader);
        Ok(context)
    }

    /// The time left for a search, if the whole process is to end within `--time`. Some is kept
    /// back to write the result and to free the memory for `text_len` symbols.
    pub fn time_left(&self, text_len: usize) -> Option<Duration> {
        let time = self.time?;
        let fixed = (time / 50 + Duration::from_millis(40)).min(Duration::from_secs(1));
        let margin = fixed + Duration::from_nanos(text_len as u64) * 8;
        Some(time.saturating_sub(margin.min(time / 2) + STARTED.elapsed()))
    }
}

/// Refuses all words with no bound on them, which only `refute` can take.
pub fn check_has_texts(texts: &Selection, context: &Context) -> Result {
    if texts.is_words(context)
        && texts.orders.is_none()
        && texts.alphabet.and(texts.max_len).is_none()
    {
        let hint = "name a FILE, or use --word, --family, or --alphabet with --max-len";
        return Err(Failure::usage(format!("no texts: {hint}")));
    }
    Ok(())
}
