//! A file in the address space, and whether it is still what it was.
#![allow(unsafe_code)]

use std::fs::{self, File};
use std::io::{self, Seek, Write};
use std::ops::Deref;
use std::os::unix::fs::MetadataExt;
use std::time::{Duration, SystemTime};
use std::{env, thread};

use memmap2::{Mmap, UncheckedAdvice};

use super::faults::Slot;
pub(super) use super::faults::install_handler;
pub use super::faults::is_mapped;
use super::limits;
use crate::{Error, Result};

/// The symbols in a [`Block`]. A multiple of every page size.
const BLOCK: usize = 1 << 20;

pub(crate) struct Mapping {
    map: Mmap,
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
    /// # Safety
    ///
    /// As [`Text::map_file`](crate::Text::map_file).
    pub unsafe fn of(mut file: &File) -> Option<Self> {
        let stamp = Stamp::of(file).filter(|stamp| stamp.len > 0)?;
        file.stream_position().ok().filter(|&position| position == 0)?;
        let file = file.try_clone().ok()?;
        // SAFETY: the caller promises that the file stays as it is.
        let map = unsafe { Mmap::map(&file) }.ok()?;
        let slot = Slot::claim()?;
        slot.cover(map.as_ptr().expose_provenance(), map.len());
        stamp.wait_out_its_tick();
        Some(Self { map, file, stamp, slot })
    }

    #[inline]
    pub fn bytes(&self) -> &[u8] {
        &self.map
    }

    pub fn has_changed(&self) -> bool {
        self.slot.has_faulted()
            || !Stamp::of(&self.file).is_some_and(|now| self.stamp.has_same_content(now))
    }

    /// The bytes in blocks of whole symbols, for a pass that will not come back to them.
    pub fn blocks(&self, width: usize) -> impl DoubleEndedIterator<Item = Block<'_>> {
        self.map.chunks(BLOCK * width).map(|bytes| Block { map: &self.map, bytes })
    }

    /// A temporary file with the symbols, each of `width` bytes, in the opposite order.
    pub fn reversed(&self, width: usize) -> Result<Self> {
        let write = || {
            let mut file = tempfile::tempfile()?;
            let free = is_in_memory(&file).then(limits::physically_available).flatten();
            if free.is_some_and(|free| free < self.map.len() as u64) {
                return Err(io::Error::other("that folder is itself in memory"));
            }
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
            // SAFETY: the file has no name, so nothing else can open it.
            unsafe { Self::of(&file) }.ok_or_else(|| io::Error::other("it cannot be mapped"))
        };
        write().map_err(|error: io::Error| {
            Error::other(format!(
                "the reversed text fits neither in memory nor in a file in {}: {error}; set TMPDIR \
                 to a folder with {} MiB free",
                env::temp_dir().display(),
                self.map.len().div_ceil(1 << 20)
            ))
        })
    }
}

impl Drop for Mapping {
    fn drop(&mut self) {
        self.slot.release();
    }
}

/// A part of a mapping that stops counting as this process's memory once it is dropped.
pub(crate) struct Block<'a> {
    map: &'a Mmap,
    bytes: &'a [u8],
}

impl Deref for Block<'_> {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        self.bytes
    }
}

impl Drop for Block<'_> {
    fn drop(&mut self) {
        let (offset, len) = (self.as_ptr().addr() - self.map.as_ptr().addr(), self.len());
        // SAFETY: these are pages of a read-only mapping, which read the same when touched again.
        let _ = unsafe { self.map.unchecked_advise_range(UncheckedAdvice::DontNeed, offset, len) };
    }
}

/// Whether `file` is in a tmpfs. Writing too much there gets a process killed, and not refused.
#[cfg(target_os = "linux")]
fn is_in_memory(file: &File) -> bool {
    use std::os::fd::AsRawFd;
    // SAFETY: all zeros is a valid `statfs`, and the descriptor is open.
    unsafe {
        let mut system: libc::statfs = std::mem::zeroed();
        libc::fstatfs(file.as_raw_fd(), &raw mut system) == 0
            && i128::from(system.f_type) == i128::from(libc::TMPFS_MAGIC)
    }
}

#[cfg(not(target_os = "linux"))]
fn is_in_memory(_file: &File) -> bool {
    false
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
        let mut file = tempfile::tempfile().unwrap();
        file.write_all(bytes).unwrap();
        file.rewind().unwrap();
        // SAFETY: only the test of faults changes its file, and it installs the handler.
        unsafe { Mapping::of(&file) }.unwrap()
    }

    #[test]
    fn each_fault_is_a_change_even_if_the_file_looks_the_same() {
        install_handler();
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
    #[cfg(target_os = "linux")]
    fn a_tmpfs_is_known_to_be_memory() {
        let mounts = fs::read_to_string("/proc/mounts").unwrap();
        assert!(!is_in_memory(&File::open("/proc/mounts").unwrap()));
        if mounts.contains(" /dev/shm tmpfs ") {
            assert!(is_in_memory(&File::open("/dev/shm").unwrap()));
        }
    }
}
