//! The flags that say how to read a text.

use std::ffi::OsString;
use std::io;
use std::path::{Path, PathBuf};

use clap::builder::ArgPredicate;

use crate::cli::failure::{About, Failure, Result};
use crate::cli::{input, interrupt, report, show, values};
use crate::format::{Stored, SymbolKind};
use crate::load::typed_word::stray_marks;
use crate::load::{Loaded, Loader};
use crate::{Control, Event};

#[derive(clap::Args, Clone, Copy)]
#[command(next_help_heading = "Reading the text")]
pub struct TextArgs {
    /// Bytes, little-endian integers, UTF-8 code points, a NumPy vector, or typed integers [default: u8]
    #[arg(long, value_name = "TYPE", value_parser = values::one_of(SymbolKind::ALL, SymbolKind::name))]
    #[arg(default_value_if("column", ArgPredicate::IsPresent, "decimal"))]
    pub symbols: Option<SymbolKind>,
    /// Read the integers in just this column of a table, from 1; an OEIS b-file's values are column 2
    #[arg(long, value_name = "N", conflicts_with = "fasta")]
    #[arg(value_parser = clap::value_parser!(u32).range(1..))]
    column: Option<u32>,
    /// Read FASTA or FASTQ, plain or compressed: each sequence in upper case, then a newline
    #[arg(long, visible_alias = "fastq", overrides_with = "fasta")]
    pub fasta: bool,
    /// Read what a gzip, xz, zstd or bzip2 file holds
    #[arg(long)]
    pub decompress: bool,
}

impl TextArgs {
    pub fn kind(self) -> SymbolKind {
        self.symbols.unwrap_or_default()
    }

    pub fn check(self) -> Result {
        if self.fasta && self.kind() != SymbolKind::U8 {
            return Err(Failure::usage("--fasta reads bytes; leave out --symbols"));
        }
        if self.column.is_some() && self.kind() != SymbolKind::Decimal {
            return Err(Failure::usage("--column is for --symbols decimal"));
        }
        Ok(())
    }

    /// Reads a text, which may be mapped: work on it inside [`Loaded::guard`], and write after.
    pub fn load(self, path: &Path) -> Result<Loaded> {
        load_with(self.loader_for(None)?, path)
    }

    /// As `load`, but as `stored` says that its text was read.
    pub fn load_for(self, stored: &Stored, path: &Path) -> Result<Loaded> {
        load_with(self.loader_for(Some(stored))?, path)
    }

    fn loader_for(self, stored: Option<&Stored>) -> Result<Loader> {
        Self { symbols: stored.and_then(Stored::symbols).or(self.symbols), ..self }.check()?;
        Ok(stored.into_iter().fold(self.loader(), Loader::like))
    }

    fn loader(self) -> Loader {
        let loader = self.column.map_or(Loader::new(), |it| Loader::new().column(it as usize));
        let loader = loader.symbols(self.kind()).fasta(self.fasta);
        // SAFETY: a command takes its input to stay as it is, and the handlers catch an accident.
        #[allow(unsafe_code)]
        unsafe {
            loader.decompress(self.decompress).map_files(crate::load::SMALLEST_MAPPED)
        }
    }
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

    /// Reads it as `stored` says that its text was read, and otherwise as `reading` does.
    pub fn load(&self, reading: TextArgs, stored: Option<&Stored>) -> Result<Loaded> {
        let loader = reading.loader_for(stored)?;
        if let Some(path) = &self.file {
            return load_with(loader, path);
        }
        let word = self.word.as_deref().unwrap_or_default().as_encoded_bytes();
        loader.read(word, &control_for(self.name(), false)).about(self.name())
    }
}

fn load_with(loader: Loader, path: &Path) -> Result<Loaded> {
    let name = input::name(path);
    let loaded = match input::is_dash(path) {
        true => loader.read(io::stdin(), &control_for(name.clone(), !input::asks_the_terminal())),
        false => loader.load(path, &control_for(name.clone(), true)),
    };
    let loaded = loaded.about(&name)?;
    interrupt::allow_for(loaded.text().len());
    if let Some(hint) = stray_marks(&loaded) {
        report::note(format_args!("{name}: hint: {hint}"));
    }
    Ok(loaded)
}

/// A control that puts the file's name before what the loader says.
fn control_for(name: String, shows_progress: bool) -> Control {
    let screen = report::control();
    Control::new().with_observer(move |event| match event {
        Event::Note(message) => report::note(format_args!("{name}: {message}")),
        Event::Warning(message) => report::alert(format_args!("warning: {name}: {message}")),
        _ if shows_progress => screen.report(event),
        _ => {}
    })
}
