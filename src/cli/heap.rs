//! An allocator that can count, since the system only tells the peak of the whole process, and
//! that answers a refusal with a message where Rust would abort.

#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout, System};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicIsize};
use std::sync::{Mutex, TryLockError};

use crate::cli::interrupt;
use crate::support;

static IS_COUNTING: AtomicBool = AtomicBool::new(false);
static HELD: AtomicIsize = AtomicIsize::new(0);
static PEAK: AtomicIsize = AtomicIsize::new(0);

/// The system's allocator, counted. As the `#[global_allocator]`, it lets `compare` report memory.
///
/// In the command, an allocation that fails outside [`support`] ends the process with a message and
/// status 1, where Rust would abort.
#[derive(Clone, Copy, Debug)]
pub struct Allocator;

impl Allocator {
    /// Runs `work`, and gives the most bytes that it held at once, on any thread, and the bytes that
    /// it kept. It gives nothing if this is not the global allocator, or another call is counting.
    pub fn meter(work: &mut dyn FnMut()) -> Option<(usize, usize)> {
        static TURN: Mutex<()> = Mutex::new(());
        let turn = TURN.try_lock();
        if matches!(turn, Err(TryLockError::WouldBlock)) {
            work();
            return None;
        }
        HELD.store(0, Relaxed);
        PEAK.store(0, Relaxed);
        IS_COUNTING.store(true, Relaxed);
        // One allocation that cannot be optimised away shows whether they come here.
        drop(std::hint::black_box(Box::new(0u8)));
        work();
        IS_COUNTING.store(false, Relaxed);
        let [peak, kept] = [&PEAK, &HELD].map(|bytes| bytes.load(Relaxed).try_into().unwrap_or(0));
        (peak > 0).then_some((peak, kept))
    }
}

#[inline]
fn record(block: *mut u8, new_size: usize, old_size: usize) -> *mut u8 {
    if block.is_null() {
        if !support::is_fallible() {
            interrupt::exit_for_lack_of_memory();
        }
    } else if IS_COUNTING.load(Relaxed) {
        let change = new_size.cast_signed() - old_size.cast_signed();
        PEAK.fetch_max(HELD.fetch_add(change, Relaxed) + change, Relaxed);
    }
    block
}

// SAFETY: every call goes to `System` with its arguments, and so its contract, unchanged.
unsafe impl GlobalAlloc for Allocator {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        record(unsafe { System.alloc(layout) }, layout.size(), 0)
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        record(unsafe { System.alloc_zeroed(layout) }, layout.size(), 0)
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        record(unsafe { System.realloc(block, layout, size) }, size, layout.size())
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { System.dealloc(record(block, 0, layout.size()), layout) }
    }
}

/// Keeps glibc from holding much more than is in use. For each thread it would keep up to 64 MiB that
/// was freed, and set aside as many addresses, which a `ulimit` counts as used.
#[cfg(all(target_os = "linux", target_env = "gnu"))]
pub fn limit_spare_memory() {
    const SPARE_BYTES: i32 = 4 << 20;
    let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: 0 };
    // SAFETY: `getrlimit` gets a valid `rlimit`, and `mallopt` only tunes the allocator.
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, SPARE_BYTES);
        libc::mallopt(libc::M_TRIM_THRESHOLD, SPARE_BYTES);
        for resource in [libc::RLIMIT_AS, libc::RLIMIT_DATA] {
            libc::getrlimit(resource, &raw mut limit);
            if limit.rlim_cur != libc::RLIM_INFINITY {
                libc::mallopt(libc::M_ARENA_MAX, 1);
            }
        }
    }
}
