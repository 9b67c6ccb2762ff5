//! Which work a thread is doing, so that the allocator cancels that work and no other.

use std::cell::Cell;
use std::fs::File;
use std::io::Read;
use std::sync::atomic::{AtomicBool, AtomicU32, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use lzrr::Control;

const THREAD_NAME: &str = "lzrr ";

thread_local! {
    static CURRENT: Cell<Option<u32>> = const { Cell::new(None) };
}

/// One run of work, with all the threads that it starts.
pub struct Task {
    number: u32,
    text_len: usize,
    control: Control,
    is_refused: AtomicBool,
    is_stalled: AtomicBool,
}

/// The allocator takes this lock, so nothing may allocate under it.
fn running() -> MutexGuard<'static, Vec<Arc<Task>>> {
    static RUNNING: Mutex<Vec<Arc<Task>>> = Mutex::new(Vec::new());
    RUNNING.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Task {
    pub fn new(text_len: usize, control: Control) -> Arc<Self> {
        static STARTED: AtomicU32 = AtomicU32::new(0);
        let (number, (is_refused, is_stalled)) =
            (STARTED.fetch_add(1, Relaxed), Default::default());
        Arc::new(Self { number, text_len, control, is_refused, is_stalled })
    }

    /// For its worker thread. On Linux, the threads which that one starts inherit the name.
    pub fn thread_name(&self) -> String {
        format!("{THREAD_NAME}{}", self.number)
    }

    /// Runs `work`, which must not unwind, as this task.
    pub fn run<T>(self: &Arc<Self>, work: impl FnOnce(&Control) -> T) -> T {
        self.enlist();
        let outer = CURRENT.replace(Some(self.number));
        let result = work(&self.control);
        CURRENT.set(outer);
        running().retain(|task| task.number != self.number);
        result
    }

    fn enlist(self: &Arc<Self>) {
        let mut larger = Vec::new();
        loop {
            let mut tasks = running();
            let len = tasks.len();
            if len < larger.capacity() {
                larger.append(&mut tasks);
                std::mem::swap(&mut *tasks, &mut larger);
            }
            if len < tasks.capacity() {
                return tasks.push(Arc::clone(self));
            }
            drop(tasks);
            larger.reserve(2 * len + 1);
        }
    }

    /// The task of this thread. It does not allocate.
    pub fn current() -> Option<Arc<Self>> {
        let number = CURRENT.get().or_else(number_in_thread_name)?;
        running().iter().find(|task| task.number == number).cloned()
    }

    /// Whether a task was refused memory, and is about to free its own.
    pub fn is_any_ending() -> bool {
        running().iter().any(|task| task.is_refused() && !task.is_stalled())
    }

    /// Whether another task should run out of memory, or end, before this one gives up.
    pub fn may_wait(&self) -> bool {
        let goes_first = |other: &Arc<Self>| {
            !other.is_stalled() && (other.is_refused() || other.text_len > self.text_len)
        };
        !self.is_refused() && running().iter().any(goes_first)
    }

    /// Ends it for lack of memory. Whatever it returns does not count.
    pub fn refuse(&self) {
        self.is_refused.store(true, Relaxed);
        self.control.cancel();
    }

    pub fn is_refused(&self) -> bool {
        self.is_refused.load(Relaxed)
    }

    /// Notes that it cannot even end until more memory is free, so its caller should not wait.
    pub fn stall(&self) {
        self.is_stalled.store(true, Relaxed);
    }

    pub fn is_stalled(&self) -> bool {
        self.is_stalled.load(Relaxed)
    }
}

fn number_in_thread_name() -> Option<u32> {
    let mut file = cfg!(target_os = "linux").then(|| File::open("/proc/thread-self/comm"))?.ok()?;
    let mut name = [0; 16];
    let len = file.read(&mut name).ok()?;
    str::from_utf8(&name[..len]).ok()?.strip_prefix(THREAD_NAME)?.trim_end().parse().ok()
}
