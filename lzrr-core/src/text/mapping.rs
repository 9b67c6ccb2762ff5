//! A file in the address space, and whether it is still what it was.
#![allow(unsafe_code)]

use std::fs::{self, File};
use std::io::{self, Seek, Write};
use std::ops::Deref;
use std::os::fd::AsRawFd;
use std::os::unix::fs::{MetadataExt, OpenOptionsExt};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::time::{Duration, SystemTime};
use std::{env, process, ptr, slice, thread};

use super::faults::Slot;
use crate::{Error, Result};

/// The symbols in a [`Block`]. A multiple of every page size.
const BLOCK: usize = 1 << 20;

pub(super) struct Mapping {
    /// An exposed address rather than a pointer, so that the type stays `Send` and `Sync`.
    address: usize,
    len: usize,
    file: File,
    stamp: Stamp,
    slot: &'static Slot,
}

/// What a change to a file leaves behind.
#[derive(Clone, Copy)]
struct Stamp {
    len: u64,
    names: u64,
    modified: (i64, i64),
    /// No one can set this time back, as `cp -p` does the other.
    touched: (i64, i64),
}

impl Stamp {
    fn of(file: &File) -> Option<Self> {
        let data = file.metadata().ok().filter(fs::Metadata::is_file)?;
        Some(Self {
            len: data.len(),
            names: data.nlink(),
            modified: (data.mtime(), data.mtime_nsec()),
            touched: (data.ctime(), data.ctime_nsec()),
        })
    }

    /// Deleting or replacing a file touches it too, but leaves what we mapped as it is.
    fn has_same_content(self, later: Self) -> bool {
        (self.len, self.modified) == (later.len, later.modified)
            && (self.touched == later.touched || self.names != later.names)
    }

    /// Waits for the file system's clock to move on, since a write in the same tick would not show.
    fn wait_out_its_tick(self) {
        let (seconds, nanoseconds) = self.touched;
        let tick = Duration::from_millis(if nanoseconds == 0 { 2000 } else { 20 });
        let touched = Duration::new(seconds.max(0).cast_unsigned(), nanoseconds as u32);
        let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
        thread::sleep(tick.saturating_sub(now.abs_diff(touched)));
    }
}

impl Mapping {
    pub fn of(mut file: &File) -> Option<Self> {
        let stamp = Stamp::of(file)?;
        let len = usize::try_from(stamp.len).ok().filter(|&len| len > 0)?;
        file.stream_position().ok().filter(|&position| position == 0)?;
        let file = file.try_clone().ok()?;
        let slot = Slot::claim()?;
        // SAFETY: a new mapping at an address of the system's choice disturbs no other memory.
        let start = unsafe {
            libc::mmap(ptr::null_mut(), len, libc::PROT_READ, libc::MAP_SHARED, file.as_raw_fd(), 0)
        };
        if start == libc::MAP_FAILED {
            slot.release();
            return None;
        }
        let address = start.expose_provenance();
        slot.cover(address, len);
        stamp.wait_out_its_tick();
        Some(Self { address, len, file, stamp, slot })
    }

    #[inline]
    pub fn bytes(&self) -> &[u8] {
        // SAFETY: the range stays readable until `drop`, since a fault turns it into zeros. That the
        // file stays as it is cannot be enforced; `Text::guard` discards what was made if it did not.
        unsafe { slice::from_raw_parts(ptr::with_exposed_provenance(self.address), self.len) }
    }

    pub fn has_changed(&self) -> bool {
        self.slot.has_faulted()
            || !Stamp::of(&self.file).is_some_and(|now| self.stamp.has_same_content(now))
    }

    /// The bytes in blocks of whole symbols, for a pass that will not come back to them.
    pub fn blocks(&self, width: usize) -> impl DoubleEndedIterator<Item = Block<'_>> {
        self.bytes().chunks(BLOCK * width).map(Block)
    }

    /// A temporary file with the symbols, each of `width` bytes, in the opposite order.
    pub fn reversed(&self, width: usize) -> Result<Self> {
        let write = || {
            let mut file = nameless_file()?;
            let mut reversed = Vec::new();
            for block in self.blocks(width).rev() {
                reversed.clear();
                reversed.extend(block.iter().rev());
                if width > 1 {
                    reversed.chunks_mut(width).for_each(<[u8]>::reverse);
                }
                file.write_all(&reversed)?;
            }
            file.rewind()?;
            Self::of(&file).ok_or_else(|| io::Error::other("it cannot be mapped"))
        };
        write().map_err(|error: io::Error| {
            Error::other(format!(
                "the reversed text fits neither in memory nor in a file in {}: {error}; set TMPDIR \
                 to a folder with {} MiB free",
                env::temp_dir().display(),
                self.len.div_ceil(1 << 20)
            ))
        })
    }
}

impl Drop for Mapping {
    fn drop(&mut self) {
        self.slot.release();
        // SAFETY: this is the range that `of` mapped, and no borrow of it outlives `self`.
        unsafe { libc::munmap(ptr::with_exposed_provenance_mut(self.address), self.len) };
    }
}

/// A part of a mapping that stops counting as this process's memory once it is dropped.
pub(super) struct Block<'a>(&'a [u8]);

impl Deref for Block<'_> {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        self.0
    }
}

impl Drop for Block<'_> {
    fn drop(&mut self) {
        // SAFETY: these are pages of a read-only mapping, which read the same when touched again.
        unsafe { libc::madvise(self.as_ptr().cast_mut().cast(), self.len(), libc::MADV_DONTNEED) };
    }
}

/// A file that the system deletes when it is closed.
fn nameless_file() -> io::Result<File> {
    static COUNT: AtomicUsize = AtomicUsize::new(0);
    loop {
        let name = format!("lzrr-{}-{}", process::id(), COUNT.fetch_add(1, Ordering::Relaxed));
        let path = env::temp_dir().join(name);
        match File::options().read(true).write(true).create_new(true).mode(0o600).open(&path) {
            Err(error) if error.kind() == io::ErrorKind::AlreadyExists => {}
            file => return file.and_then(|file| fs::remove_file(path).map(|()| file)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_reversed_file_keeps_the_bytes_of_each_symbol_in_order() {
        let symbols: Vec<u16> = (0..BLOCK + 1000).map(|at| (at % 60_001) as u16).collect();
        let reversed = mapping_of(bytemuck::cast_slice(&symbols)).reversed(2).unwrap();
        assert!(bytemuck::cast_slice::<u8, u16>(reversed.bytes()).iter().eq(symbols.iter().rev()));
    }

    fn mapping_of(bytes: &[u8]) -> Mapping {
        let mut file = nameless_file().unwrap();
        file.write_all(bytes).unwrap();
        file.rewind().unwrap();
        Mapping::of(&file).unwrap()
    }

    #[test]
    fn each_fault_is_a_change_even_if_the_file_looks_the_same() {
        for mut mapping in [(); 2].map(|()| mapping_of(&[7; 100_000])) {
            mapping.file.set_len(1).unwrap();
            mapping.stamp = Stamp::of(&mapping.file).unwrap();
            assert!(!mapping.has_changed());
            assert_eq!(std::hint::black_box(mapping.bytes()[99_999]), 0);
            assert!(mapping.has_changed());
        }
    }

    #[test]
    fn a_block_holds_whole_symbols_of_any_width() {
        assert!(mapping_of(&vec![0; 6 * BLOCK]).blocks(3).all(|block| block.len() % 3 == 0));
    }

    #[test]
    fn a_name_that_is_taken_is_passed_over() {
        let name = |count| env::temp_dir().join(format!("lzrr-{}-{count}", process::id()));
        // Every other name, so that of two new files one meets a taken one.
        let taken: Vec<_> =
            (0..20).step_by(2).map(name).filter(|it| File::create_new(it).is_ok()).collect();
        let made = [nameless_file(), nameless_file()];
        taken.into_iter().for_each(|path| fs::remove_file(path).unwrap());
        assert!(made.iter().all(Result::is_ok));
    }
}
