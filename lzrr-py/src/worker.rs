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
use std::thread::JoinHandle;
use std::time::Duration;

use lzrr::{Control, support};
use pyo3::exceptions::{PyMemoryError, PyRecursionError, PyRuntimeError};
use pyo3::prelude::*;

use crate::caller::{Callback, Caller, TICK};
use crate::failure::Result;
use crate::heap;
use crate::task::Task;

/// As much as a main thread has.
const STACK: usize = 8 << 20;
/// Near-linear work on fewer symbols than this ends within milliseconds.
const SHORT_TEXT: usize = 1 << 14;
/// If no thread can be had, the caller does near-linear work on fewer symbols than this too. With
/// more, a refusal could outgrow the reserve, and on the caller's thread that ends the process.
const TEXT_WITHIN_RESERVE: usize = 1 << 18;
const NO_THREAD: &str = "not enough memory or processes to start a thread; raise the limit";
const NO_MEMORY: &str = "not enough memory; free some, raise the limit or use a shorter text";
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
    Unbounded(usize),
}

impl Cost {
    /// For work that calls Python every few milliseconds, and so heeds Ctrl-C by itself. Staying on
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
        let control = Control::new().with_threads(threads);
        let control = time.into_iter().fold(control, Control::with_time_limit);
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
        heap::fill_reserve();
        let (Cost::Linear(text_len) | Cost::Unbounded(text_len)) = cost;
        let mut control = self.control.clone();
        if !matches!(cost, Cost::Linear(..SHORT_TEXT)) && heap::is_tight(STACK) {
            // A further thread whose stack only just fits would abort the process.
            control = control.with_threads(1);
        }
        let (task, (reply, answer)) = (Task::new(text_len, control), mpsc::sync_channel(1));
        let running = Arc::clone(&task);
        let work: Work = Arc::new(Mutex::new(Some(Box::new(move || {
            drop(reply.send(running.run(|it| catch_unwind(AssertUnwindSafe(|| work(it))))));
        }))));
        let may_stay =
            |limit| depth < MAX_DEPTH_ON_CALLER && matches!(cost, Cost::Linear(len) if len < limit);
        self.caller.does_the_work.store(false, Relaxed);
        let thread = if may_stay(SHORT_TEXT) { None } else { self.spawn(&task, &work) };
        DEPTH.set(depth + 1);
        let served = match thread {
            Some(thread) => self.serve(py, &task, thread),
            None if may_stay(TEXT_WITHIN_RESERVE) => {
                self.caller.does_the_work.store(true, Relaxed);
                py.detach(|| do_once(&work));
                Ok(())
            }
            None => Err(PyMemoryError::new_err(NO_THREAD)),
        };
        DEPTH.set(depth);
        served?;
        if let Some(error) = self.caller.take_interruption() {
            return Err(error);
        }
        if task.is_refused() {
            return Err(PyMemoryError::new_err(NO_MEMORY));
        }
        Ok(answer.try_recv().expect("work that is not given up replies").map_err(panicked)??)
    }

    fn spawn(&self, task: &Task, work: &Work) -> Option<JoinHandle<()>> {
        let (work, outbox) = (Arc::clone(work), self.caller.outbox.clone());
        let thread = std::thread::Builder::new().name(task.thread_name()).stack_size(STACK);
        let run = move || {
            do_once(&work);
            let _ = outbox.send(None);
        };
        heap::with_room_for_a_stack(STACK, || thread.spawn(run).ok())
    }

    /// Runs the callbacks of a worker thread until it is done or given up.
    fn serve(&self, py: Python<'_>, task: &Task, thread: JoinHandle<()>) -> PyResult<()> {
        let slot = || self.inbox.lock().unwrap_or_else(PoisonError::into_inner);
        let mut inbox = slot().take().ok_or_else(|| PyRuntimeError::new_err("it was given up"))?;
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
                Err(_) if task.is_stalled() => {
                    self.caller.attend(py, |_| Err(PyMemoryError::new_err(NO_MEMORY)));
                }
                Err(_) => self.caller.attend(py, |_| Ok(())),
            }
        }
        Ok(())
    }
}

/// It is shared, so that the caller still has it if a thread fails to start.
type Work = Arc<Mutex<Option<Box<dyn FnOnce() + Send>>>>;

fn do_once(work: &Work) {
    let work = work.lock().unwrap_or_else(PoisonError::into_inner).take();
    work.into_iter().for_each(|work| work());
}

fn panicked(payload: Box<dyn Any + Send>) -> PyErr {
    match support::panic_message(&*payload) {
        message if message.starts_with("failed to spawn") => PyMemoryError::new_err(NO_THREAD),
        message => PyRuntimeError::new_err(format!("lzrr panicked, which is a bug: {message}")),
    }
}
