//! How work calls back into Python, which runs only on the thread that made the call.

use std::sync::atomic::{AtomicBool, AtomicU64, AtomicUsize, Ordering::Relaxed};
use std::sync::mpsc::{self, Sender};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};

use lzrr::{Control, Error, Event};
use pyo3::exceptions::PyException;
use pyo3::prelude::*;

use crate::failure::Failure;

/// How often signals are looked for, and progress is shown.
pub const TICK: Duration = Duration::from_millis(50);

pub type Callback = Box<dyn FnOnce(Python<'_>) -> PyResult<()> + Send>;

pub struct Caller {
    /// Where a worker thread sends its callbacks, and then `None` to say that it is done.
    pub outbox: Sender<Option<Callback>>,
    /// Whether the work runs on the calling thread itself.
    pub does_the_work: AtomicBool,
    is_given_up: AtomicBool,
    /// The exception for which the work was given up.
    interruption: Mutex<Option<PyErr>>,
    control: Control,
    /// It has the methods `stage`, `bounds`, `note`, `warn` and `tick`.
    watcher: Option<Py<PyAny>>,
    /// The units done and the units in all, of the current stage.
    progress: [AtomicUsize; 2],
    started: Instant,
    ticks: AtomicU64,
}

impl Caller {
    pub fn new(
        outbox: Sender<Option<Callback>>,
        control: Control,
        watcher: Option<Py<PyAny>>,
    ) -> Self {
        let (does_the_work, is_given_up, interruption, progress, ticks) = Default::default();
        let started = Instant::now();
        Self {
            outbox,
            does_the_work,
            is_given_up,
            interruption,
            control,
            watcher,
            progress,
            started,
            ticks,
        }
    }

    /// Runs `task` on the calling thread. An `Exception` comes back as a [`Failure`] in
    /// [`Error::Other`]; one such as `KeyboardInterrupt` gives up the whole work.
    pub fn ask<T: Send + 'static>(
        &self,
        task: impl FnOnce(Python<'_>) -> PyResult<T> + Send + 'static,
    ) -> lzrr::Result<T> {
        let (reply, answer) = mpsc::sync_channel(1);
        self.tell(Box::new(move |py| {
            let result = match task(py) {
                Err(error) if !error.is_instance_of::<PyException>(py) => return Err(error),
                result => result.map_err(|error| Error::other(Failure::from(error))),
            };
            let _ = reply.send(result);
            Ok(())
        }));
        answer.recv().unwrap_or(Err(Error::Cancelled))
    }

    fn tell(&self, callback: Callback) {
        if self.does_the_work.load(Relaxed) {
            Python::attach(|py| self.attend(py, callback));
        } else {
            // Sending fails only if the work was given up, and then nobody is waiting.
            let _ = self.outbox.send(Some(callback));
        }
    }

    /// Runs `callback`, then looks for signals and shows progress. An error gives up the work.
    pub fn attend(&self, py: Python<'_>, callback: impl FnOnce(Python<'_>) -> PyResult<()>) {
        if !self.is_given_up()
            && let Err(error) = callback(py).and_then(|()| self.tick(py))
        {
            *self.interruption.lock().unwrap_or_else(PoisonError::into_inner) = Some(error);
            self.is_given_up.store(true, Relaxed);
            self.control.cancel();
        }
    }

    pub fn is_given_up(&self) -> bool {
        self.is_given_up.load(Relaxed)
    }

    /// The exception must not stay here: its traceback holds the job, in a cycle that Python cannot collect.
    pub fn take_interruption(&self) -> Option<PyErr> {
        self.interruption.lock().unwrap_or_else(PoisonError::into_inner).take()
    }

    fn tick(&self, py: Python<'_>) -> PyResult<()> {
        py.check_signals()?;
        let now = self.ticks_so_far();
        if let Some(watcher) = &self.watcher
            && self.ticks.swap(now, Relaxed) < now
        {
            let [done, total] = self.progress.each_ref().map(|units| units.load(Relaxed));
            watcher.call_method1(py, "tick", (done.min(total), total))?;
        }
        Ok(())
    }

    fn ticks_so_far(&self) -> u64 {
        self.started.elapsed().as_millis() as u64 / TICK.as_millis() as u64
    }

    /// Progress comes with every phrase, so it is only noted. The other events are passed on.
    pub fn observe(self: &Arc<Self>, event: Event<'_>) {
        let say = |method, message: &str| self.notify(method, (message.to_owned(),));
        match event {
            _ if self.watcher.is_none() => {}
            Event::Progress { done, total, .. } => self.note_progress(done, total),
            Event::Stage(name) => {
                self.note_progress(0, 0);
                say("stage", name);
            }
            Event::Bounds { lower, upper, .. } => self.notify("bounds", (lower, upper)),
            Event::Note(message) => say("note", message),
            Event::Warning(message) => say("warn", message),
            _ => {}
        }
    }

    fn note_progress(&self, done: usize, total: usize) {
        self.progress[0].store(done, Relaxed);
        self.progress[1].store(total, Relaxed);
        if self.does_the_work.load(Relaxed) && self.ticks.load(Relaxed) < self.ticks_so_far() {
            self.tell(Box::new(|_| Ok(())));
        }
    }

    fn notify<A>(self: &Arc<Self>, method: &'static str, arguments: A)
    where
        A: for<'py> pyo3::call::PyCallArgs<'py> + Send + 'static,
    {
        let caller = Arc::clone(self);
        self.tell(Box::new(move |py| match &caller.watcher {
            Some(watcher) => watcher.call_method1(py, method, arguments).map(drop),
            None => Ok(()),
        }));
    }
}
