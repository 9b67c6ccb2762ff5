//! An allocator that turns a lack of memory into the end of one task. It serves this module alone,
//! not the interpreter.
//!
//! The library's large allocations can fail, and give an error. For any other, Rust would abort, and
//! an allocator may not unwind. Three rules keep a refusal to the task that caused it:
//!
//! 1. A large allocation must leave headroom, for the small ones of all threads and of Python.
//! 2. A thread that is refused first waits for any task on a longer text, which holds more.
//! 3. Then it cancels its own task and releases a reserve. On that, the task runs to its next check
//!    of `Control`, returns, and frees all that it held.
#![allow(unsafe_code)]

use std::alloc::{GlobalAlloc, Layout};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use lzrr::cli::Allocator;
use lzrr::support;
use memmap2::MmapMut;

use crate::task::Task;

#[global_allocator]
static HEAP: Heap = Heap;
static IS_COMMAND: AtomicBool = AtomicBool::new(false);

const LARGE: usize = 256 << 10;
/// Enough for a helper thread's stack too.
const HEADROOM: usize = 4 << 20;
const RESERVE: usize = 8 << 20;
const BETWEEN_TRIES: Duration = Duration::from_millis(10);
/// The longest that a thread waits for memory at a time.
const PATIENCE: Duration = Duration::from_secs(3);

/// Pages that are never touched. They count against a limit, and take no real memory.
fn pages(bytes: usize) -> Option<MmapMut> {
    MmapMut::map_anon(bytes).ok()
}

fn reserve() -> MutexGuard<'static, Option<MmapMut>> {
    static PAGES: Mutex<Option<MmapMut>> = Mutex::new(None);
    PAGES.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Sets the reserve aside if there is room, unless a task is ending on it.
pub fn fill_reserve() {
    let mut reserve = reserve();
    if reserve.is_none() && !Task::is_any_ending() {
        *reserve = pages(HEADROOM).and_then(|_headroom| pages(RESERVE));
    }
}

/// Whether `bytes` more would use up the headroom.
pub fn is_tight(bytes: usize) -> bool {
    pages(bytes + HEADROOM).is_none()
}

/// Runs `spawn`, which starts a thread with a stack of `bytes`, unless memory is too short for that.
///
/// glibc aborts if a new stack leaves no room for the thread's own data. So when it might, a ballast
/// keeps a new stack from fitting at all. The stack of a thread that has ended can still serve.
pub fn with_room_for_a_stack<T>(bytes: usize, spawn: impl FnOnce() -> Option<T>) -> Option<T> {
    const MARGIN: usize = 1 << 20;
    if pages(bytes + MARGIN).is_some() {
        return spawn();
    }
    let _ballast = pages(MARGIN)?;
    drop(pages(MARGIN)?);
    spawn()
}

/// From now on a refusal ends the process with the command's message.
pub fn serve_the_command() {
    IS_COMMAND.store(true, Relaxed);
}

/// The allocator counts for one piece of work at a time. Another, meanwhile, goes uncounted.
pub fn meter(work: &mut dyn FnMut()) -> Option<(usize, usize)> {
    static TURN: Mutex<()> = Mutex::new(());
    let Ok(_turn) = TURN.try_lock() else {
        work();
        return None;
    };
    Allocator::meter(work)
}

struct Heap;

/// `attempt` asks the command's allocator for `growth` more bytes. Outside `fallibly`, that ends the
/// process if it fails.
#[inline]
fn allocate(growth: usize, attempt: impl Fn() -> *mut u8) -> *mut u8 {
    let block = try_once(growth, &attempt);
    if block.is_null() { after_refusal(growth, &attempt) } else { block }
}

#[inline]
fn try_once(growth: usize, attempt: impl Fn() -> *mut u8) -> *mut u8 {
    // Holding the headroom meanwhile, or what is left of it, keeps the allocation out of it. To ask
    // for the sum instead would refuse what the allocator could serve from memory that it has kept.
    let hold = || (0..4).find_map(|halvings| pages(HEADROOM >> halvings));
    let _headroom = (growth >= LARGE && support::is_fallible()).then(hold);
    support::fallibly(attempt)
}

/// Nothing here may allocate.
#[cold]
fn after_refusal(growth: usize, attempt: &dyn Fn() -> *mut u8) -> *mut u8 {
    if IS_COMMAND.load(Relaxed) {
        return attempt();
    }
    let retry_while = |is_worth_waiting: &dyn Fn() -> bool| {
        let started = Instant::now();
        loop {
            let goes_on = is_worth_waiting() && started.elapsed() < PATIENCE;
            let block = try_once(growth, attempt);
            if !block.is_null() || !goes_on {
                return block;
            }
            std::thread::sleep(BETWEEN_TRIES);
        }
    };
    let task = Task::current();
    let mut block = retry_while(&|| task.as_deref().is_some_and(Task::may_wait));
    if !block.is_null() || support::is_fallible() {
        return block;
    }
    task.iter().for_each(|task| task.refuse());
    *reserve() = None;
    // SAFETY: this only reads a thread-local value, and needs no interpreter lock.
    let is_pythons = unsafe { !pyo3::ffi::PyGILState_GetThisThreadState().is_null() };
    loop {
        block = retry_while(&|| true);
        if !block.is_null() {
            return block;
        } else if is_pythons {
            // No other thread could raise an exception for this one.
            return attempt();
        }
        task.iter().for_each(|task| task.stall());
    }
}

// SAFETY: every call goes to `Allocator` with its arguments, and so its contract, unchanged. One
// that failed has changed nothing, and may be made again.
unsafe impl GlobalAlloc for Heap {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        allocate(layout.size(), || unsafe { Allocator.alloc(layout) })
    }

    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        allocate(layout.size(), || unsafe { Allocator.alloc_zeroed(layout) })
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        allocate(size.saturating_sub(layout.size()), || unsafe {
            Allocator.realloc(block, layout, size)
        })
    }

    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { Allocator.dealloc(block, layout) }
    }
}
