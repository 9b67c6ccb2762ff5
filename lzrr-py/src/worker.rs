//! Running work without the interpreter lock, in a way that Ctrl-C can stop.
//!
//! Python handles signals on its main thread alone, and a suffix sorter cannot be stopped. So long
//! steps go to a worker thread, while the calling thread waits and runs whatever Python they ask
//! for. Ctrl-C then reaches a user's endless loop too, and a debugger sees one thread.

use std::any::Any;
use std::cell::Cell;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::mpsc::{self, Receiver};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Duration;

use lzrr::{Control, support};
use pyo3::exceptions::{PyMemoryError, PyRecursionError, PyRuntimeError};
use pyo3::prelude::*;

use crate::caller::{Callback, Caller, TICK};
use crate::failure::Result;

/// It counts for `compare`'s `peak_bytes`, and serves this module alone, not the interpreter.
#[global_allocator]
static ALLOCATOR: lzrr::cli::Allocator = lzrr::cli::Allocator;

/// As much as a main thread has.
const STACK: usize = 8 << 20;
/// Near-linear work on fewer symbols than this ends within milliseconds.
const SHORT_TEXT: usize = 1 << 14;
/// A user's function may call the library in turn, and Python does not count the stack that this
/// takes. From this depth on, work always gets a worker thread, and so a stack of its own.
const MAX_DEPTH_ON_CALLER: usize = 4;
const MAX_DEPTH: usize = 64;

thread_local! {
    static DEPTH: Cell<usize> = const { Cell::new(0) };
}

/// How long some work takes, on a text of this many symbols.
#[derive(Clone, Copy, PartialEq)]
pub enum Cost {
    /// Near-linear time. On a short text the calling thread does it.
    Linear(usize),
    /// Any time at all.
    Unbounded,
}

impl Cost {
    /// For work that calls Python every few milliseconds, and so notices Ctrl-C by itself. Staying on
    /// the calling thread saves it two switches of thread for each of those calls.
    pub const IN_SMALL_STEPS: Self = Self::Linear(0);
}

/// Runs the steps of one call from Python, one after another, under that call's limits.
#[pyclass(frozen, module = "lzrr._native")]
pub struct Worker {
    pub caller: Arc<Caller>,
    /// It reports to the caller.
    control: Control,
    /// Dropped once work has been given up, which fails all its waiting callbacks at once.
    inbox: Mutex<Option<Receiver<Option<Callback>>>>,
}

#[pymethods]
impl Worker {
    #[new]
    fn new(watcher: Option<Py<PyAny>>, threads: usize, time: Option<Duration>) -> Self {
        let control = Control::new().with_threads(threads).with_time_limit(time);
        let (outbox, inbox) = mpsc::channel();
        let caller = Arc::new(Caller::new(outbox, control.clone(), watcher));
        let observer = Arc::clone(&caller);
        let control = control.with_observer(move |event| observer.observe(event));
        Self { caller, control, inbox: Mutex::new(Some(inbox)) }
    }
}

impl Worker {
    /// After Ctrl-C this returns at once, and `work` ends later. So it must own all that it uses.
    pub fn run<T: Send + 'static>(
        &self,
        py: Python<'_>,
        cost: Cost,
        work: impl FnOnce(&Control) -> Result<T> + Send + 'static,
    ) -> PyResult<T> {
        let depth = DEPTH.get();
        if depth >= MAX_DEPTH {
            let message = format!("calls of lzrr are nested {depth} deep");
            return Err(PyRecursionError::new_err(message));
        }
        let (control, (reply, answer)) = (self.control.clone(), mpsc::sync_channel(1));
        let work = move || drop(reply.send(catch_unwind(AssertUnwindSafe(|| work(&control)))));
        let stays = depth < MAX_DEPTH_ON_CALLER && matches!(cost, Cost::Linear(..SHORT_TEXT));
        self.caller.does_the_work.store(stays, Relaxed);
        DEPTH.set(depth + 1);
        let served = if stays {
            py.detach(work);
            Ok(())
        } else {
            self.serve(py, Box::new(work))
        };
        DEPTH.set(depth);
        served?;
        if let Some(error) = self.caller.take_interruption() {
            return Err(error);
        }
        Ok(answer.try_recv().expect("work that is not given up replies").map_err(panicked)??)
    }

    /// Gives `work` a thread, and runs its callbacks until it is done or given up.
    fn serve(&self, py: Python<'_>, work: Box<dyn FnOnce() + Send>) -> PyResult<()> {
        let slot = || self.inbox.lock().unwrap_or_else(PoisonError::into_inner);
        let mut inbox = slot().take().ok_or_else(|| PyRuntimeError::new_err("it was given up"))?;
        let outbox = self.caller.outbox.clone();
        let thread = std::thread::Builder::new().stack_size(STACK).spawn(move || {
            work();
            let _ = outbox.send(None);
        });
        let thread = thread.map_err(|_| {
            PyMemoryError::new_err("not enough memory or processes for a thread; raise the limit")
        })?;
        while !self.caller.is_given_up() {
            let waiting = &mut inbox;
            match py.detach(move || waiting.recv_timeout(TICK)) {
                Ok(Some(callback)) => self.caller.attend(py, callback),
                Ok(None) => {
                    // The next step can then use this thread's stack and heap again.
                    py.detach(|| thread.join()).map_err(panicked)?;
                    *slot() = Some(inbox);
                    break;
                }
                Err(_) => self.caller.attend(py, |_| Ok(())),
            }
        }
        Ok(())
    }
}

fn panicked(payload: Box<dyn Any + Send>) -> PyErr {
    let message = support::panic_message(&*payload);
    PyRuntimeError::new_err(format!("lzrr panicked, which is a bug: {message}"))
}

/// Each new SAT solver looks up some 150 variables `CADICAL_*`. On Linux that crashes if a Python
/// thread changes `os.environ` meanwhile, so here they are never set. See `build.rs`.
///
/// # Safety
///
/// `name` must be a C string.
#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
#[unsafe(no_mangle)]
unsafe extern "C" fn __wrap_getenv(name: *const std::ffi::c_char) -> *mut std::ffi::c_char {
    unsafe extern "C" {
        fn __real_getenv(name: *const std::ffi::c_char) -> *mut std::ffi::c_char;
    }
    // SAFETY: the caller passes a C string, as `getenv` asks.
    unsafe {
        let is_solvers = std::ffi::CStr::from_ptr(name).to_bytes().starts_with(b"CADICAL_");
        if is_solvers { std::ptr::null_mut() } else { __real_getenv(name) }
    }
}
