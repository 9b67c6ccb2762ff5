//! Where data goes: the flags and the messages for [`crate::output`].

use std::fs::{self, File};
use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};

use crate::cli::failure::{About, Failure, Result};
use crate::cli::{input, interrupt, report, show};
use crate::output::{self, Contents};

#[derive(clap::Args)]
pub struct OutputArgs {
    /// Where to write; `-` is standard output
    #[arg(short, long, value_name = "PATH")]
    pub output: Option<PathBuf>,
    /// Replace the output file if it exists
    #[arg(short, long)]
    force: bool,
}

impl OutputArgs {
    /// Checks the destination, standard output by default. It may not be one of `inputs`, and gets
    /// no wider permissions than any of them.
    pub fn prepare(&self, inputs: &[&Path]) -> Result<Output> {
        let Some(path) = self.output.as_deref().filter(|path| !input::is_dash(path)) else {
            return Ok(Output::stdout());
        };
        let name = show::escaped(path);
        let target = self.target(path, inputs).about(format_args!("cannot write {name}"))?;
        Ok(Output { name, target })
    }

    fn target(&self, path: &Path, inputs: &[&Path]) -> Result<output::Output> {
        if path.is_file() && inputs.iter().any(|input| input::is_same_file(input, path)) {
            return Err(Failure::new("it is also an input; choose another name"));
        }
        let target = interrupt::uninterrupted(|_| output::Output::prepare(path, self.force));
        let target = target.map_err(|error| match (error.kind(), path.parent()) {
            (ErrorKind::NotFound, Some(folder)) if !Path::new(".").join(folder).exists() => {
                let folder = show::escaped(folder);
                Failure::new(format!("there is no directory {folder}; make it first"))
            }
            _ => explained(error),
        })?;
        let stdin = Path::new("/dev/stdin");
        let inputs = inputs.iter().map(|&input| if input::is_dash(input) { stdin } else { input });
        Ok(target.no_wider_than(&Vec::from_iter(inputs)))
    }

    /// As `prepare`, for a table whose rows take long. It checks `PATH.partial` too.
    pub fn prepare_table(&self, inputs: &[&Path]) -> Result<TableOutput> {
        let output = self.prepare(inputs)?;
        let partial = self.output.as_deref().zip(output.target.file()).map(|(given, file)| {
            // It must lie beside the file itself, and not beside a link, to be renamed.
            let path = if given.is_symlink() { file } else { given };
            self.at(&path.with_added_extension("partial")).prepare(&[inputs, &[path]].concat())
        });
        Ok(TableOutput { output, partial: partial.transpose()?, rows: None })
    }

    /// The same flags for a second output.
    pub fn at(&self, path: &Path) -> Self {
        Self { output: Some(path.to_owned()), force: self.force }
    }

    pub fn has_extension(&self, extension: &str) -> bool {
        let given = self.output.as_ref().and_then(|path| path.extension());
        given.is_some_and(|given| given.eq_ignore_ascii_case(extension))
    }

    /// Refuses a name whose extension is not among those `known`, since the file would not be what
    /// its name says. `writes` says what the command writes.
    pub fn check_picture(&self, writes: &str, known: &[&str]) -> Result {
        let extension = self.output.as_ref().and_then(|path| path.extension()?.to_str());
        // What `mktemp` puts after its dot is longer than any extension.
        match extension.filter(|extension| extension.len() <= 8) {
            Some(other) if !known.iter().any(|known| self.has_extension(known)) => {
                Err(Failure::usage(format!(
                    "{writes}, not {}; name a .svg file, and convert it with rsvg-convert or Inkscape",
                    show::escaped(other.to_ascii_lowercase())
                )))
            }
            _ => Ok(()),
        }
    }
}

/// A destination that was found fit before the work began, and what messages call it.
pub struct Output {
    name: String,
    target: output::Output,
}

impl Output {
    pub fn stdout() -> Self {
        Self { name: "standard output".into(), target: output::Output::stdout() }
    }

    pub fn is_stdout(&self) -> bool {
        self.target.is_stdout()
    }

    /// Whether it is written once and whole, and not as a stream.
    pub fn is_file(&self) -> bool {
        self.target.file().is_some()
    }

    /// Whether writing both would lose or garble one.
    pub fn is(&self, other: &Self) -> bool {
        let is_same_file = self.is_file() && self.target.file() == other.target.file();
        is_same_file || self.is_stdout() && other.is_stdout()
    }

    pub fn is_terminal(&self) -> bool {
        self.target.is_terminal()
    }

    /// `hint` says how else to see the data.
    pub fn refuse_terminal(&self, hint: &str) -> Result {
        if self.is_terminal() {
            return Err(Failure::usage(format!("not writing binary data to a terminal; {hint}")));
        }
        Ok(())
    }

    pub fn write(&self, mut contents: impl FnMut(&mut dyn Write) -> io::Result<()>) -> Result {
        self.write_and_keep_open(&mut contents).map(drop).map_err(|error| self.failure(error))
    }

    /// As `write`, with a progress bar for a file of `size` bytes.
    pub fn write_sized(
        &self,
        size: u64,
        mut contents: impl FnMut(&mut dyn Write) -> io::Result<()>,
    ) -> Result {
        let total = size.try_into().unwrap_or(usize::MAX);
        self.write(|out| contents(&mut Reporting { out, done: 0, total }))
    }

    /// A signal meanwhile removes the temporary file.
    fn write_and_keep_open(&self, contents: Contents<'_>) -> io::Result<Option<File>> {
        report::end_stage();
        let draft = interrupt::uninterrupted(|ending| {
            let draft = self.target.draft().transpose()?;
            ending.temporary = draft.as_ref().map(|draft| draft.temporary.path().to_owned());
            io::Result::Ok(draft)
        })?;
        let Some(draft) = draft else { return self.target.write(contents).map(|()| None) };
        report::stage("writing");
        draft.fill(contents)?;
        report::end_stage();
        interrupt::die_if_due();
        interrupt::uninterrupted(|_| draft.publish().map(Some))
    }

    fn failure(&self, error: io::Error) -> Failure {
        Failure::new(format!("cannot write {}: {}", self.name, explained(error).message))
    }
}

fn explained(error: io::Error) -> Failure {
    match error.kind() {
        ErrorKind::AlreadyExists => Failure::new("it exists; pass --force to replace it"),
        ErrorKind::IsADirectory => Failure::new("it is a directory; name a file inside it"),
        ErrorKind::BrokenPipe => Failure::new("the reader closed the pipe"),
        _ => error.into(),
    }
}

/// The destination of a long table. Until a file is whole, its rows gather in `PATH.partial`, where
/// they survive however the process ends.
pub struct TableOutput {
    pub output: Output,
    partial: Option<Output>,
    /// `PATH.partial`, once it has been made.
    rows: Option<File>,
}

impl TableOutput {
    /// Adds finished rows to `PATH.partial`. A stream gets them itself.
    pub fn append(&mut self, rows: &[u8]) -> Result {
        let Some(partial) = &self.partial else {
            return self.output.write(|out| out.write_all(rows));
        };
        if let Some(file) = &mut self.rows {
            return file.write_all(rows).map_err(|error| partial.failure(error));
        }
        let file = partial.write_and_keep_open(&mut |out| out.write_all(rows));
        self.rows = file.map_err(|error| partial.failure(error))?;
        let note = format!("the finished rows are in {}", partial.name);
        interrupt::uninterrupted(|ending| ending.note = Some(note));
        Ok(())
    }

    /// Ends a table that is just what was appended, by renaming `PATH.partial`.
    pub fn finish_appended(&mut self) -> Result {
        let path = self.partial.as_ref().and_then(|partial| partial.target.file());
        if let Some((file, path)) = self.rows.take().zip(path) {
            interrupt::die_if_due();
            self.output.target.take_over(file, path).map_err(|error| self.output.failure(error))?;
            interrupt::uninterrupted(|ending| ending.note = None);
        }
        Ok(())
    }

    /// Writes the whole table, and then removes `PATH.partial`.
    pub fn finish(&mut self, table: impl FnMut(&mut dyn Write) -> io::Result<()>) -> Result {
        self.output.write(table)?;
        interrupt::uninterrupted(|ending| ending.note = None);
        if let Some(partial) = self.rows.take().and(self.partial.as_ref()) {
            let removed = partial.target.file().map_or(Ok(()), fs::remove_file);
            removed.about(format_args!("cannot remove {}", partial.name))?;
        }
        Ok(())
    }
}

struct Reporting<'a> {
    out: &'a mut dyn Write,
    done: usize,
    total: usize,
}

impl Write for Reporting<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let len = self.out.write(&bytes[..bytes.len().min(1 << 22)])?;
        self.done += len;
        report::progress(self.done, self.total);
        Ok(len)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
