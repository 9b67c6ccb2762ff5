//! Opening and reading files, with `-` as standard input.

use std::fs;
use std::path::{Path, PathBuf};

use same_file::Handle;

use crate::cli::failure::{Failure, Result};
use crate::cli::{report, show};
use crate::load::Loader;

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

/// A command's inputs, unless standard input is among them twice.
pub fn all<'a>(paths: impl IntoIterator<Item = &'a PathBuf>) -> Result<Vec<&'a Path>> {
    let paths = Vec::from_iter(paths.into_iter().map(PathBuf::as_path));
    if paths.iter().filter(|path| is_dash(path)).count() > 1 {
        return Err(Failure::usage("standard input can be read only once; give `-` just once"));
    }
    Ok(paths)
}

/// Every byte of a file that is no text, such as a parse or a shard.
pub fn read(path: &Path) -> Result<Vec<u8>> {
    Ok(Loader::load_bytes(path, &report::control())?)
}
