//! Reading the text that a command is given.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use crate::cli::failure::{About, Result};
use crate::cli::{input, report, show};
use crate::format::Stored;
use crate::load::{Loaded, Loader};
use crate::{Control, Event};

/// Reads the text at `path`, with its name before any message.
pub fn file(loader: Loader, path: &Path) -> Result<Loaded> {
    loader.check()?;
    loader.load(path, &control_for(input::name(path))).about(input::name(path))
}

/// The text of a command that takes one.
#[derive(clap::Args)]
#[group(id = "one_text", required = true, multiple = false)]
pub struct OneText {
    /// The text; `-` is standard input
    pub file: Option<PathBuf>,
    /// Take this word in place of a file
    #[arg(long)]
    word: Option<OsString>,
}

impl OneText {
    pub fn is_given(&self) -> bool {
        self.file.is_some() || self.word.is_some()
    }

    /// What messages call it.
    pub fn name(&self) -> String {
        let word = || show::escaped(self.word.as_deref().unwrap_or_default());
        self.file.as_deref().map_or_else(word, input::name)
    }

    /// Reads it as `stored` says that its text was read, and otherwise as `loader` does.
    pub fn load(&self, loader: Loader, stored: Option<&Stored>) -> Result<Loaded> {
        let loader = stored.map_or(loader, |stored| loader.like(stored));
        if let Some(path) = &self.file {
            return file(loader, path);
        }
        let word = self.word.as_deref().unwrap_or_default().as_encoded_bytes();
        loader.read(word, &control_for(self.name())).about(self.name())
    }
}

/// A control that puts the input's name before each note.
fn control_for(name: String) -> Control {
    let screen = report::control();
    Control::new().with_observer(move |event| match event {
        Event::Note(message) => report::note(format_args!("{name}: {message}")),
        _ => screen.report(event),
    })
}
