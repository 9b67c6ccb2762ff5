//! Files in the address space, for texts that do not fit in memory.
//!
//! Another process can change or shorten a mapped file at any moment, and nothing can tell reliably
//! that it did. So what we map is a private copy: a file with no name, which nothing else can open.
#![allow(unsafe_code)]

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use memmap2::Mmap;

use crate::{Control, Error, Result};

/// The bytes that are copied between two reports of progress.
const COPIED_AT_ONCE: u64 = 64 << 20;
/// The symbols that are reversed in memory at a time.
const REVERSED_AT_ONCE: usize = 1 << 20;

pub(crate) struct Mapping {
    pub bytes: Mmap,
    /// Whether this is the caller's own file, and not a private copy.
    pub is_shared: bool,
    /// The folder of the original file, which is the last place to try for a copy.
    folder: Option<PathBuf>,
}

impl Mapping {
    /// # Safety
    ///
    /// Nothing may change or shorten the file while the mapping is alive.
    pub unsafe fn in_place(file: &File) -> io::Result<Self> {
        // SAFETY: the caller promises that the file stays as it is.
        Ok(Self { bytes: unsafe { Mmap::map(file) }?, is_shared: true, folder: None })
    }

    pub fn copy_of(path: &Path, control: &Control) -> Result<Self> {
        let original = File::open(path).map_err(Error::other)?;
        let len = original.metadata().map_err(Error::other)?.len();
        let folder = path.canonicalize().ok().and_then(|path| Some(path.parent()?.to_owned()));
        let mut copy = nameless_file(len, folder.as_deref())?;
        control.stage("copying the text")?;
        let mut done = 0;
        loop {
            // Between two files, `io::copy` shares the blocks if the file system can.
            let copied = io::copy(&mut (&original).take(COPIED_AT_ONCE), &mut copy);
            match copied.map_err(|cause| cannot_copy(len, cause))? {
                0 => return Self::of_nameless(&copy, len, folder),
                copied => done += copied,
            }
            control.progress((done >> 20) as usize, (len.max(done) >> 20) as usize)?;
        }
    }

    /// A private file with the symbols, each of `width` bytes, in the opposite order.
    pub fn reversed(&self, width: usize) -> Result<Self> {
        let len = self.bytes.len() as u64;
        let mut file = nameless_file(len, self.folder.as_deref())?;
        for block in self.bytes.chunks(REVERSED_AT_ONCE * width).rev() {
            let mut block = block.to_vec();
            block.reverse();
            if width > 1 {
                block.chunks_mut(width).for_each(<[u8]>::reverse);
            }
            file.write_all(&block).map_err(|cause| cannot_copy(len, cause))?;
        }
        Self::of_nameless(&file, len, self.folder.clone())
    }

    fn of_nameless(file: &File, len: u64, folder: Option<PathBuf>) -> Result<Self> {
        // SAFETY: the file has no name, so nothing else can open it, and we have finished writing.
        match unsafe { Mmap::map(file) } {
            Ok(bytes) => Ok(Self { bytes, is_shared: false, folder }),
            Err(cause) if cause.kind() == io::ErrorKind::OutOfMemory => {
                Err(Error::OutOfMemory { what: "the text", needed: len, available: None })
            }
            Err(cause) => Err(cannot_copy(len, cause)),
        }
    }
}

/// An empty file, in the first folder whose disk has room for `len` bytes.
fn nameless_file(len: u64, last_folder: Option<&Path>) -> Result<File> {
    let temporary = std::env::temp_dir();
    let folders = [&temporary, Path::new("/var/tmp")].into_iter().chain(last_folder);
    let mut files = folders.filter_map(|folder| tempfile::tempfile_in(folder).ok());
    files.find(|file| has_room(file, len)).ok_or_else(|| cannot_copy(len, "no folder has room"))
}

/// A tmpfs has no room, since its files take the memory that the text does not fit in.
#[cfg(target_os = "linux")]
fn has_room(file: &File, len: u64) -> bool {
    rustix::fs::fstatfs(file).is_ok_and(|disk| {
        let free = i128::from(disk.f_bavail) * i128::from(disk.f_bsize);
        i128::from(disk.f_type) != i128::from(libc::TMPFS_MAGIC) && free >= i128::from(len)
    })
}

#[cfg(not(target_os = "linux"))]
fn has_room(_file: &File, _len: u64) -> bool {
    true
}

fn cannot_copy(len: u64, cause: impl std::fmt::Display) -> Error {
    Error::other(format!(
        "not enough memory for the text, and it cannot be copied to a temporary file: {cause}; set \
         TMPDIR to a folder on a disk with {} MiB free",
        len.div_ceil(1 << 20)
    ))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_reversed_file_keeps_the_bytes_of_each_symbol_in_order() {
        let symbols = Vec::from_iter((0..REVERSED_AT_ONCE + 1000).map(|at| (at % 60_001) as u16));
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, bytemuck::cast_slice(&symbols)).unwrap();
        let reversed = Mapping::copy_of(file.path(), &Control::new()).unwrap().reversed(2).unwrap();
        assert!(bytemuck::cast_slice::<u8, u16>(&reversed.bytes).iter().eq(symbols.iter().rev()));
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn a_text_that_no_disk_can_hold_is_refused_with_the_amount() {
        let refusal = nameless_file(1 << 62, None).unwrap_err().to_string();
        assert!(refusal.ends_with("on a disk with 4398046511104 MiB free"), "{refusal}");
    }

    #[test]
    #[cfg(target_os = "linux")]
    fn a_tmpfs_has_no_room() {
        if std::fs::read_to_string("/proc/mounts").unwrap().contains(" /dev/shm tmpfs ") {
            assert!(!has_room(&File::open("/dev/shm").unwrap(), 1));
        }
    }
}
