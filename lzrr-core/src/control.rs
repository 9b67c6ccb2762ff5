//! Progress, cancellation, time and threads for long work.

use std::fmt;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};
use std::time::{Duration, Instant};

use crate::{Error, Result};

static CORES: LazyLock<usize> =
    LazyLock::new(|| std::thread::available_parallelism().map_or(1, usize::from));

/// What long work tells its observer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event<'a> {
    /// A stage begins, and the one before it has ended.
    Stage(&'a str),
    /// The current stage has advanced.
    #[non_exhaustive]
    Progress {
        /// Units of work finished.
        done: usize,
        /// Units of work in the stage.
        total: usize,
    },
    /// An anytime search has narrowed the optimum. It is proven when the two are equal.
    #[non_exhaustive]
    Bounds {
        /// No solution is smaller than this.
        lower: usize,
        /// The size of the best solution so far.
        upper: usize,
    },
    /// Something about the result that a person should read.
    Note(&'a str),
    /// Something that may make the result other than was meant. It is shown even on `--quiet`.
    Warning(&'a str),
}

type Observer = Arc<dyn Fn(Event<'_>) + Send + Sync>;

/// Lets the caller limit, watch and cancel long work: its threads, its deadline and its progress.
/// Clones share one cancellation flag.
///
/// ```
/// use lzrr_core::Control;
///
/// let control = Control::new().with_threads(1).with_observer(|event| eprintln!("{event:?}"));
/// assert!(control.check().is_ok());
/// control.clone().cancel();
/// assert!(control.check().is_err());
/// ```
#[derive(Clone, Default)]
pub struct Control {
    threads: usize,
    deadline: Option<Instant>,
    /// From this moment on, the work counts as cancelled.
    cutoff: Option<Instant>,
    cancelled: Arc<AtomicBool>,
    observer: Option<Observer>,
}

impl Control {
    /// All cores, no deadline, no observer.
    pub fn new() -> Self {
        Self::default()
    }

    /// Uses at most `threads` threads; 0 means one for each core.
    #[must_use]
    pub fn with_threads(mut self, threads: usize) -> Self {
        self.threads = threads;
        self
    }

    /// Asks anytime searches to return their best result `limit` from now. Other work ignores it.
    /// `None` leaves the deadline as it is.
    #[must_use]
    pub fn with_time_limit(mut self, limit: impl Into<Option<Duration>>) -> Self {
        self.deadline = limit.into().map_or(self.deadline, |it| Instant::now().checked_add(it));
        self
    }

    /// Sends every [`Event`] to `observer`, from whichever thread it arises on.
    #[must_use]
    pub fn with_observer(mut self, observer: impl Fn(Event<'_>) + Send + Sync + 'static) -> Self {
        self.observer = Some(Arc::new(observer));
        self
    }

    /// The same limits and cancellation flag with no observer, for inner or parallel work.
    #[must_use]
    pub fn silent(&self) -> Self {
        Self { observer: None, ..self.clone() }
    }

    /// For work whose result must not depend on the clock. It sees no deadline, so it makes no
    /// plans by one, and is cancelled when the deadline passes.
    ///
    /// ```
    /// let late = lzrr_core::Control::new().with_time_limit(std::time::Duration::ZERO);
    /// assert!(late.check().is_ok());
    /// assert!(late.strict().check().is_err() && late.strict().deadline().is_none());
    /// ```
    #[doc(hidden)]
    #[must_use]
    pub fn strict(&self) -> Self {
        let cutoff = self.cutoff.into_iter().chain(self.deadline).min();
        Self { deadline: None, cutoff, ..self.clone() }
    }

    /// The number of threads to use: at least 1, and no more than there are cores.
    pub fn threads(&self) -> usize {
        if self.threads == 0 { *CORES } else { self.threads.min(*CORES) }
    }

    /// When anytime searches should stop, if ever.
    pub fn deadline(&self) -> Option<Instant> {
        self.deadline
    }

    /// The time until the deadline, if there is one.
    pub fn time_left(&self) -> Option<Duration> {
        Some(self.deadline?.saturating_duration_since(Instant::now()))
    }

    /// Stops the work: anytime searches return their best result, the rest [`Error::Cancelled`].
    pub fn cancel(&self) {
        self.cancelled.store(true, Ordering::Relaxed);
    }

    /// Cheap enough to call for every phrase.
    ///
    /// # Errors
    ///
    /// [`Error::Cancelled`] after [`cancel`](Self::cancel).
    #[inline]
    pub fn check(&self) -> Result<()> {
        let is_over = self.cancelled.load(Ordering::Relaxed) || has_passed(self.cutoff);
        if is_over { Err(Error::Cancelled) } else { Ok(()) }
    }

    /// Whether an anytime search should stop: it was cancelled or the deadline has passed.
    pub fn should_stop(&self) -> bool {
        self.check().is_err() || has_passed(self.deadline)
    }

    /// Reports [`Event::Stage`], and [checks](Self::check) for cancellation.
    #[inline]
    pub fn stage(&self, name: &str) -> Result<()> {
        self.report(Event::Stage(name));
        self.check()
    }

    /// Reports [`Event::Progress`], and [checks](Self::check) for cancellation.
    #[inline]
    pub fn progress(&self, done: usize, total: usize) -> Result<()> {
        self.report(Event::Progress { done, total });
        self.check()
    }

    /// Reports [`Event::Bounds`].
    pub fn bounds(&self, lower: usize, upper: usize) {
        self.report(Event::Bounds { lower, upper });
    }

    /// Reports [`Event::Note`].
    pub fn note(&self, message: &str) {
        self.report(Event::Note(message));
    }

    /// Reports [`Event::Warning`].
    pub fn warn(&self, message: &str) {
        self.report(Event::Warning(message));
    }

    /// Passes on an event, as from inner work that has an observer of its own.
    #[inline]
    pub fn report(&self, event: Event<'_>) {
        if let Some(observer) = &self.observer {
            observer(event);
        }
    }
}

// It is borrowed, since threads that clone one control for each short text contend for its counter.
scoped_tls::scoped_thread_local!(static CURRENT: Control);

/// Runs `work` with `control` as this thread's [`current_control`].
pub fn with_current_control<T>(control: &Control, work: impl FnOnce() -> T) -> T {
    CURRENT.set(control, work)
}

/// The control of the parser that is running on this thread, for a builder that is given none.
pub fn current_control() -> Control {
    if CURRENT.is_set() { CURRENT.with(Control::clone) } else { Control::new() }
}

#[inline]
fn has_passed(moment: Option<Instant>) -> bool {
    moment.is_some_and(|moment| Instant::now() >= moment)
}

impl fmt::Debug for Control {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Control")
            .field("threads", &self.threads)
            .field("deadline", &self.deadline)
            .field("cancelled", &self.cancelled)
            .finish_non_exhaustive()
    }
}
