//! A thread that stands by to save results when the process must end.
//!
//! A signal handler or the allocator can take no lock and allocate nothing, and the working thread
//! may be stuck in a user's code. So they only set a flag, which this thread polls.

use std::sync::atomic::AtomicU8;
use std::sync::atomic::Ordering::SeqCst;
use std::thread::{self, ScopedJoinHandle};
use std::time::Duration;

const POLL: Duration = Duration::from_millis(20);
const STACK: usize = 256 << 10;
/// Bytes that are held back for the rescue, in case memory is what ran out.
const RESERVE: usize = 1 << 20;

const ABSENT: u8 = 0;
const WAITING: u8 = 1;
const CALLED: u8 = 2;
static STATE: AtomicU8 = AtomicU8::new(ABSENT);

/// Starts the rescue. `false` means that there is none, or that it was started before.
pub fn call() -> bool {
    STATE.compare_exchange(WAITING, CALLED, SeqCst, SeqCst).is_ok()
}

/// Runs `work`. If [`call`] comes meanwhile, `rescue` runs on another thread and must end the process.
pub fn standing_by<R>(rescue: impl FnOnce() + Send, work: impl FnOnce() -> R) -> R {
    let mut reserve = Vec::<u8>::new();
    let _ = reserve.try_reserve_exact(RESERVE);
    let wait = move || loop {
        match STATE.load(SeqCst) {
            WAITING => thread::park_timeout(POLL),
            ABSENT => return,
            _ => {
                drop(std::hint::black_box(reserve));
                return rescue();
            }
        }
    };
    STATE.store(WAITING, SeqCst);
    thread::scope(|scope| {
        let rescuer = thread::Builder::new().stack_size(STACK).spawn_scoped(scope, wait);
        let _dismissal = rescuer.map(Dismissal).inspect_err(|_| STATE.store(ABSENT, SeqCst));
        work()
    })
}

/// Lets the thread go when the work returns or panics, unless it has been called.
struct Dismissal<'a>(ScopedJoinHandle<'a, ()>);

impl Drop for Dismissal<'_> {
    fn drop(&mut self) {
        let _ = STATE.compare_exchange(WAITING, ABSENT, SeqCst, SeqCst);
        self.0.thread().unpark();
    }
}
