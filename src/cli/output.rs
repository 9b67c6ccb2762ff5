//! Where data goes. A file appears whole or not at all.

use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use tempfile::NamedTempFile;

use crate::cli::failure::{About, Failure, Result};
use crate::cli::{input, interrupt, report, show};

#[derive(clap::Args)]
pub struct OutputArgs {
    /// Where to write; `-` is standard output
    #[arg(short, long, value_name = "PATH")]
    pub output: Option<PathBuf>,
    /// Replace the output file if it exists
    #[arg(short, long)]
    force: bool,
}

/// A destination that was found fit before the work began.
pub struct Output {
    name: String,
    sink: Sink,
}

enum Sink {
    Stdout,
    /// A device, a pipe or an open descriptor, which is written to and never replaced.
    Stream(PathBuf),
    File {
        path: PathBuf,
        /// By `--force`, or because an earlier write of ours made it.
        may_replace: AtomicBool,
    },
}

impl OutputArgs {
    /// Checks the destination, standard output by default. It may not be one of `inputs`.
    pub fn prepare(&self, inputs: &[&Path]) -> Result<Output> {
        let Some(path) = self.output.as_deref().filter(|path| !input::is_dash(path)) else {
            return Ok(Output::stdout());
        };
        let name = show::escaped(path);
        let sink = self.sink(path, inputs).about(format_args!("cannot write {name}"))?;
        Ok(Output { name, sink })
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

    fn sink(&self, given: &Path, inputs: &[&Path]) -> Result<Sink> {
        let metadata = match fs::metadata(given) {
            Err(error) if error.kind() != ErrorKind::NotFound => return Err(error.into()),
            found => found.ok(),
        };
        let names_directory = given.to_string_lossy().ends_with(std::path::is_separator);
        if names_directory || metadata.as_ref().is_some_and(fs::Metadata::is_dir) {
            return Err(Failure::new("it is a directory; name a file inside it"));
        }
        let is_file = metadata.as_ref().is_some_and(fs::Metadata::is_file);
        if is_file && inputs.iter().any(|input| input::is_same_file(input, given)) {
            return Err(Failure::new("it is also an input; choose another name"));
        }
        let path = follow_links(given);
        if is_descriptor(&path) && path.ends_with("1") {
            return Ok(Sink::Stdout);
        }
        if metadata.is_some() && (!is_file || is_descriptor(&path)) {
            return Ok(Sink::Stream(path));
        }
        if is_file && !self.force {
            return Err(already_exists());
        }
        if !directory_of(&path).is_dir() {
            let directory = show::escaped(directory_of(&path));
            return Err(Failure::new(format!("there is no directory {directory}; make it first")));
        }
        temporary_beside(&path)?;
        Ok(Sink::File { path, may_replace: self.force.into() })
    }
}

impl Output {
    pub fn stdout() -> Self {
        Self { name: "standard output".into(), sink: Sink::Stdout }
    }

    pub fn is_stdout(&self) -> bool {
        matches!(self.sink, Sink::Stdout)
    }

    /// Whether each write replaces the one before.
    pub fn is_file(&self) -> bool {
        matches!(self.sink, Sink::File { .. })
    }

    /// Whether writing both would lose or garble one.
    pub fn is(&self, other: &Self) -> bool {
        let place = |path: &Path| {
            (fs::canonicalize(directory_of(path)).ok(), path.file_name().map(ToOwned::to_owned))
        };
        match (&self.sink, &other.sink) {
            (Sink::File { path, .. }, Sink::File { path: other, .. }) => {
                place(path) == place(other)
            }
            _ => self.is_stdout() && other.is_stdout(),
        }
    }

    pub fn is_terminal(&self) -> bool {
        match &self.sink {
            Sink::Stdout => io::stdout().is_terminal(),
            // Opening a named pipe to ask would wait for its reader and then hang up on it.
            Sink::Stream(path) => {
                is_device(path) && open_stream(path).is_ok_and(|file| file.is_terminal())
            }
            Sink::File { .. } => false,
        }
    }

    /// `cure` says how else to see the data.
    pub fn refuse_terminal(&self, cure: &str) -> Result {
        if self.is_terminal() {
            return Err(Failure::usage(format!("not writing binary data to a terminal; {cure}")));
        }
        Ok(())
    }

    pub fn write(&self, mut contents: impl FnMut(&mut dyn Write) -> io::Result<()>) -> Result {
        report::end_stage();
        self.write_dyn(&mut contents).about(format_args!("cannot write {}", self.name))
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

    fn write_dyn(&self, contents: &mut dyn FnMut(&mut dyn Write) -> io::Result<()>) -> Result {
        let mut fill = |sink: &mut dyn Write| {
            let mut out = BufWriter::with_capacity(1 << 16, sink);
            contents(&mut out).and_then(|()| out.flush()).map_err(|error| match error.kind() {
                ErrorKind::BrokenPipe => Failure::new("the reader closed the pipe"),
                _ => error.into(),
            })
        };
        let (path, may_replace) = match &self.sink {
            Sink::Stdout => return fill(&mut io::stdout().lock()),
            Sink::Stream(path) => return fill(&mut open_stream(path)?),
            Sink::File { path, may_replace } => (path, may_replace),
        };
        report::stage("writing");
        let mut temporary = temporary_beside(path)?;
        let old = fs::metadata(path).ok();
        if let Some(old) = &old {
            // Some file systems have no permissions to keep.
            let _ = temporary.as_file().set_permissions(old.permissions());
        }
        fill(temporary.as_file_mut())?;
        if old.is_some() {
            // The old contents may go only once the new ones are safe.
            temporary.as_file().sync_data()?;
        }
        report::end_stage();
        let renamed = if may_replace.load(Relaxed) {
            temporary.persist(path)
        } else {
            temporary.persist_noclobber(path)
        };
        match renamed.map_err(|failed| failed.error) {
            Err(error) if error.kind() == ErrorKind::AlreadyExists => Err(already_exists()),
            renamed => Ok(renamed.map(|_| may_replace.store(true, Relaxed))?),
        }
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

fn already_exists() -> Failure {
    Failure::new("it exists; pass --force to replace it")
}

fn open_stream(path: &Path) -> io::Result<File> {
    File::options().append(true).open(path)
}

fn directory_of(path: &Path) -> &Path {
    path.parent().filter(|parent| !parent.as_os_str().is_empty()).unwrap_or(Path::new("."))
}

/// The path that a write would reach, whether or not it exists yet.
fn follow_links(path: &Path) -> PathBuf {
    let next = |path: &PathBuf| {
        let target = fs::read_link(path).ok().filter(|_| !is_descriptor(path))?;
        Some(directory_of(path).join(target))
    };
    std::iter::successors(Some(path.to_owned()), next).take(64).last().unwrap_or_default()
}

/// Whether the path stands for an open file, as `/dev/fd/3` does.
fn is_descriptor(path: &Path) -> bool {
    fs::canonicalize(directory_of(path)).is_ok_and(|directory| {
        directory.ends_with("fd") && ["/proc", "/dev"].iter().any(|top| directory.starts_with(top))
    })
}

#[cfg(unix)]
fn is_device(path: &Path) -> bool {
    use std::os::unix::fs::FileTypeExt;
    fs::metadata(path).is_ok_and(|metadata| metadata.file_type().is_char_device())
}

#[cfg(not(unix))]
fn is_device(_: &Path) -> bool {
    false
}

fn temporary_beside(path: &Path) -> io::Result<NamedTempFile> {
    // Opened as any new file is, so that the umask decides its permissions.
    let create = |path: &Path| {
        interrupt::remove_on_exit(Some(path));
        File::create_new(path).inspect_err(|_| interrupt::remove_on_exit(None))
    };
    tempfile::Builder::new().prefix(".lzrr-").suffix(".tmp").make_in(directory_of(path), create)
}
