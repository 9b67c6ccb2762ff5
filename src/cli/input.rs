//! Opening and reading files, with `-` as standard input.

use std::fs;
use std::io::{self, IsTerminal, Read};
use std::path::Path;

use same_file::Handle;

use crate::cli::failure::{Failure, Result};
use crate::cli::{report, show};
use crate::{Control, Event};

pub fn is_dash(path: &Path) -> bool {
    path.as_os_str() == "-"
}

/// What messages call the input.
pub fn name(path: &Path) -> String {
    if is_dash(path) { "standard input".into() } else { show::escaped(path) }
}

/// Whether `input` is the regular file `other`, under any name.
pub fn is_same_file(input: &Path, other: &Path) -> bool {
    let input = match fs::metadata(input) {
        _ if is_dash(input) => Handle::stdin(),
        Ok(metadata) if metadata.is_file() => Handle::from_path(input),
        _ => return false,
    };
    input.is_ok_and(|input| Handle::from_path(other).is_ok_and(|other| input == other))
}

pub fn check_stdin_used_once(paths: &[&Path]) -> Result {
    if paths.iter().filter(|path| is_dash(path)).count() > 1 {
        return Err(Failure::usage("standard input can be read only once; give `-` just once"));
    }
    Ok(())
}

/// Every byte of a file that is no text, such as a parse or a shard.
pub fn read(path: &Path) -> Result<Vec<u8>> {
    if !is_dash(path) && path.is_dir() {
        return Err(Failure::new("it is a directory; name a file inside it"));
    } else if !is_dash(path) {
        return Ok(fs::read(path)?);
    } else if io::stdin().is_terminal() {
        report::note("reading from the terminal; end with Ctrl-D");
    }
    let mut bytes = Vec::new();
    io::stdin().read_to_end(&mut bytes)?;
    Ok(bytes)
}

/// A control that puts the input's name before each note.
pub fn control_for(name: String) -> Control {
    let screen = report::control();
    Control::new().with_observer(move |event| match event {
        Event::Note(message) => report::note(format_args!("{name}: {message}")),
        _ => screen.report(event),
    })
}

pub struct Input(Vec<u8>);

impl Input {
    pub fn open(path: &Path) -> Result<Self> {
        read(path).map(Self)
    }

    pub fn read_all(self) -> Result<Vec<u8>> {
        Ok(self.0)
    }
}
