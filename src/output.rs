//! Writing a result. A file appears whole or not at all, and for no more readers than its inputs had.
//!
//! A file is written under a temporary name in its folder, readable by its owner alone. Once it is
//! complete, it gets its permissions and then its name. Links are followed. A device, a pipe or an
//! open descriptor such as `/dev/stdout` is written in place.
//!
//! ```
//! # let folder = tempfile::tempdir()?;
//! # let path = folder.path().join("result.txt");
//! let output = lzrr::output::Output::prepare(&path, false)?;
//! assert!(output.write(|_| Err(std::io::Error::other("no result"))).is_err());
//! assert!(!path.exists());
//! output.write(|out| writeln!(out, "8 phrases"))?;
//! assert_eq!(std::fs::read_to_string(&path)?, "8 phrases\n");
//! # Ok::<(), std::io::Error>(())
//! ```

use std::fs::{self, File, Metadata};
use std::io::{self, BufWriter, ErrorKind, IsTerminal, Write};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use tempfile::NamedTempFile;

/// A destination that was found fit before the work began.
#[derive(Debug)]
pub struct Output(Target);

#[derive(Debug)]
enum Target {
    Stdout,
    Stderr,
    /// It is opened at the first write, since opening a named pipe waits for its reader.
    Stream(PathBuf, OnceLock<File>),
    File(NewFile),
}

#[derive(Debug)]
struct NewFile {
    /// With no links in it.
    path: PathBuf,
    may_replace: bool,
    /// Of an empty file in the same folder, which shows what the umask allows.
    usual: Metadata,
    inputs: Vec<Metadata>,
}

impl Output {
    /// Standard output.
    pub fn stdout() -> Self {
        Self(Target::Stdout)
    }

    /// Checks that `path` can be written, and leaves it as it is.
    ///
    /// # Errors
    ///
    /// [`ErrorKind::AlreadyExists`] for a file, unless `may_replace`. Also if `path` is a folder, or
    /// lies in one that is missing or cannot be written.
    pub fn prepare(path: impl AsRef<Path>, may_replace: bool) -> io::Result<Self> {
        let given = path.as_ref();
        let found = match fs::metadata(given) {
            Err(error) if error.kind() != ErrorKind::NotFound => return Err(error),
            found => found.ok(),
        };
        let ends_as_folder = given.to_string_lossy().ends_with(std::path::is_separator);
        if ends_as_folder || found.as_ref().is_some_and(Metadata::is_dir) {
            return Err(ErrorKind::IsADirectory.into());
        }
        let path = resolve(given)?;
        Ok(Self(match found {
            _ if is_descriptor(&path) && path.ends_with("1") => Target::Stdout,
            _ if is_descriptor(&path) && path.ends_with("2") => Target::Stderr,
            Some(found) if !found.is_file() || is_descriptor(&path) => {
                Target::Stream(given.to_owned(), OnceLock::new())
            }
            Some(_) if !may_replace => return Err(ErrorKind::AlreadyExists.into()),
            _ => {
                let usual = temporary_beside(&path, 0o666)?.as_file().metadata()?;
                Target::File(NewFile { path, may_replace, usual, inputs: Vec::new() })
            }
        }))
    }

    /// Gives other users no access to the file that they lack to one of `inputs`. A parse holds its
    /// whole text, so the parse of a private file must be private too.
    #[must_use]
    pub fn no_wider_than(mut self, inputs: &[impl AsRef<Path>]) -> Self {
        if let Target::File(file) = &mut self.0 {
            let inputs = inputs.iter().filter_map(|input| fs::metadata(input).ok());
            file.inputs.extend(inputs.filter(Metadata::is_file));
        }
        self
    }

    /// The file that a write makes or replaces; `None` if the output is written in place.
    pub fn file(&self) -> Option<&Path> {
        if let Target::File(file) = &self.0 { Some(&file.path) } else { None }
    }

    /// Whether it is standard output, under any name.
    pub fn is_stdout(&self) -> bool {
        matches!(self.0, Target::Stdout)
    }

    /// Whether a person would see the bytes.
    pub fn is_terminal(&self) -> bool {
        match &self.0 {
            Target::Stdout => io::stdout().is_terminal(),
            Target::Stderr => io::stderr().is_terminal(),
            // Opening a named pipe to ask would wait for its reader.
            Target::Stream(path, file)
                if path.canonicalize().is_ok_and(|it| it.starts_with("/dev")) =>
            {
                open(path, file).is_ok_and(File::is_terminal)
            }
            _ => false,
        }
    }

    /// Writes `contents`: as the whole of a file, or after all that a stream has had.
    ///
    /// # Errors
    ///
    /// Those of `contents` and of the system. A file is then as it was.
    pub fn write(
        &self,
        mut contents: impl FnMut(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        match &self.0 {
            Target::Stdout => buffered(&mut io::stdout().lock(), &mut contents),
            Target::Stderr => buffered(&mut io::stderr(), &mut contents),
            Target::Stream(path, file) => buffered(&mut open(path, file)?, &mut contents),
            Target::File(_) => {
                let draft = self.draft().expect("it is a file")?;
                draft.fill(&mut contents)?;
                draft.publish().map(drop)
            }
        }
    }

    /// The first step of writing a file, for a caller that must know the temporary name.
    pub(crate) fn draft(&self) -> Option<io::Result<Draft<'_>>> {
        let Target::File(target) = &self.0 else { return None };
        Some(temporary_beside(&target.path, 0o600).map(|temporary| Draft { temporary, target }))
    }

    /// Makes `file`, which lies at `path` on the same disk, the output. If that fails, it stays there.
    #[cfg(feature = "cli")]
    pub(crate) fn take_over(&self, file: File, path: &Path) -> io::Result<()> {
        let Target::File(target) = &self.0 else { return Err(ErrorKind::Unsupported.into()) };
        let mut temporary =
            NamedTempFile::from_parts(file, tempfile::TempPath::try_from_path(path)?);
        temporary.disable_cleanup(true);
        let draft = Draft { temporary, target };
        draft.fill(&mut |_| Ok(()))?;
        draft.publish().map(drop)
    }
}

/// A file under its temporary name. Dropping it removes the file.
pub(crate) struct Draft<'a> {
    pub temporary: NamedTempFile,
    target: &'a NewFile,
}

pub(crate) type Contents<'a> = &'a mut dyn FnMut(&mut dyn Write) -> io::Result<()>;

impl Draft<'_> {
    pub fn fill(&self, contents: Contents<'_>) -> io::Result<()> {
        let mut file = self.temporary.as_file();
        buffered(&mut file, contents)?;
        let replaced = fs::metadata(&self.target.path).ok();
        set_permissions(file, self.target, replaced.as_ref());
        // The old contents may go only once the new ones are safe.
        replaced.map_or(Ok(()), |_| file.sync_data())
    }

    /// Gives the file its name. It stays open, at its end.
    pub fn publish(self) -> io::Result<File> {
        Ok(match self.target.may_replace {
            true => self.temporary.persist(&self.target.path)?,
            false => self.temporary.persist_noclobber(&self.target.path)?,
        })
    }
}

fn buffered(sink: &mut dyn Write, contents: Contents<'_>) -> io::Result<()> {
    let mut out = BufWriter::with_capacity(1 << 16, sink);
    contents(&mut out).and_then(|()| out.flush())
}

fn open<'a>(path: &Path, opened: &'a OnceLock<File>) -> io::Result<&'a File> {
    if let Some(file) = opened.get() {
        return Ok(file);
    }
    File::options().append(true).open(path).map(|file| opened.get_or_init(|| file))
}

/// The path that a write would reach. `canonicalize` alone will not do: it fails on a link to a file
/// that is yet to be made, and takes `/dev/stdout` for the file that it was redirected to.
fn resolve(path: &Path) -> io::Result<PathBuf> {
    let path = std::path::absolute(path)?;
    let (folder, name) = path.parent().zip(path.file_name()).ok_or(ErrorKind::NotFound)?;
    let path = folder.canonicalize()?.join(name);
    match path.read_link() {
        Ok(target) if !is_descriptor(&path) => resolve(&path.with_file_name(target)),
        _ => Ok(path),
    }
}

/// Whether the path stands for an open file, as `/dev/fd/3` does.
fn is_descriptor(path: &Path) -> bool {
    let is_in_fd = path.parent().is_some_and(|folder| folder.ends_with("fd"));
    is_in_fd && (path.starts_with("/proc") || path.starts_with("/dev/fd"))
}

#[cfg_attr(not(unix), expect(unused_variables, reason = "only Unix has modes"))]
fn temporary_beside(path: &Path, mode: u32) -> io::Result<NamedTempFile> {
    let mut options = File::options();
    #[cfg(unix)]
    std::os::unix::fs::OpenOptionsExt::mode(&mut options, mode);
    // Unlike `tempfile_in`, this leaves the system's error as it is, with its number.
    let create = |path: &Path| options.write(true).create_new(true).open(path);
    let folder = path.parent().unwrap_or(path);
    tempfile::Builder::new().prefix(".lzrr-").suffix(".tmp").make_in(folder, create)
}

/// The mode of the replaced file, or else the umask's, less what any input denies to other users.
/// If a call fails, as where the file system has no permissions, the file stays private.
#[cfg(unix)]
fn set_permissions(file: &File, target: &NewFile, replaced: Option<&Metadata>) {
    use std::os::unix::fs::{MetadataExt, PermissionsExt, fchown};

    let model = replaced.unwrap_or(&target.usual);
    let _ = fchown(file, None, Some(model.gid()));
    let group = file.metadata().map(|file| file.gid()).ok();
    let mut mode = model.mode() & 0o777;
    for source in target.inputs.iter().chain(replaced) {
        // Under another group, a user may be in either class, and gets only what both have.
        let for_both = source.mode() & (source.mode() >> 3) & 0o7;
        mode &= 0o700 | if group == Some(source.gid()) { source.mode() } else { for_both * 0o11 };
    }
    let _ = file.set_permissions(PermissionsExt::from_mode(mode));
}

#[cfg(not(unix))]
fn set_permissions(_: &File, _: &NewFile, _: Option<&Metadata>) {}
