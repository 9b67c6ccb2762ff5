//! Standard error: messages, and on a terminal a progress bar.
//!
//! Events come with every phrase, so they only store numbers, which indicatif draws at its own pace.

use std::fmt::{self, Display};
use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::sync::{LazyLock, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressState, ProgressStyle};

use crate::report::escaped;
use crate::{Control, Event};

/// Work that ends sooner shows no bar.
const DELAY: Duration = Duration::from_millis(300);
const FRAME: Duration = Duration::from_millis(100);
const BAR_WIDTH: usize = 25;

static IS_QUIET: AtomicBool = AtomicBool::new(false);
static DONE: AtomicUsize = AtomicUsize::new(0);
static TOTAL: AtomicUsize = AtomicUsize::new(0);
static IS_DRAWN: AtomicBool = AtomicBool::new(false);

/// It locks [`current`] to draw, so never call it while holding that lock.
static BAR: LazyLock<ProgressBar> = LazyLock::new(|| {
    let style = ProgressStyle::with_template("{stage}").expect("the template is well formed");
    let bar = ProgressBar::no_length().with_style(style.with_key("stage", draw));
    bar.enable_steady_tick(FRAME);
    bar
});

struct Stage {
    name: String,
    started: Instant,
    bounds: Option<(usize, usize)>,
}

fn current() -> MutexGuard<'static, Option<Stage>> {
    static CURRENT: Mutex<Option<Stage>> = Mutex::new(None);
    CURRENT.lock().unwrap_or_else(PoisonError::into_inner)
}

fn draw(bar: &ProgressState, out: &mut dyn fmt::Write) {
    let current = current();
    let Some(stage) = current.as_ref().filter(|_| bar.elapsed() > DELAY) else { return };
    IS_DRAWN.store(true, Relaxed);
    let mut line = escaped(&stage.name);
    let (done, total) = (DONE.load(Relaxed), TOTAL.load(Relaxed));
    if total > 0 {
        let percent = (100.0 * done.min(total) as f64 / total as f64) as usize;
        let filled = "=".repeat(BAR_WIDTH * percent / 100);
        line += &format!(" [{filled:BAR_WIDTH$}] {percent:>3}%");
    }
    line += &format!(" {} s", stage.started.elapsed().as_secs());
    if let Some((lower, upper)) = stage.bounds {
        line += &format!(", best {upper}, lower bound {lower}");
    }
    let _ = out.write_str(&line);
}

pub fn set_quiet(is_quiet: bool) {
    IS_QUIET.store(is_quiet, Relaxed);
}

/// Prints whatever `--quiet` says: for errors and warnings.
pub fn alert(message: impl Display) {
    // Whatever a message echoes, it cannot steer the terminal.
    let message = message.to_string().split('\n').map(escaped).collect::<Vec<_>>().join("\n");
    // With standard error closed there is nobody to tell.
    let print = || drop(io::stderr().write_all(format!("lzrr: {message}\n").as_bytes()));
    if shows_progress() { BAR.suspend(print) } else { print() }
}

/// Prints unless `--quiet`.
pub fn note(message: impl Display) {
    if !IS_QUIET.load(Relaxed) {
        alert(message);
    }
}

/// Begins a stage of the command's own.
pub fn stage(name: &str) {
    if shows_progress() {
        LazyLock::force(&BAR);
        *current() = Some(Stage { name: name.to_owned(), started: Instant::now(), bounds: None });
        progress(0, 0);
    }
}

pub fn progress(done: usize, total: usize) {
    DONE.store(done, Relaxed);
    TOTAL.store(total, Relaxed);
}

/// Takes the bar off the screen until the next stage.
pub fn end_stage() {
    *current() = None;
    if IS_DRAWN.swap(false, Relaxed) {
        BAR.force_draw();
    }
}

fn shows_progress() -> bool {
    !IS_QUIET.load(Relaxed) && io::stderr().is_terminal()
}

/// A control whose events end up here.
pub fn control() -> Control {
    let shows_progress = shows_progress();
    Control::new().with_observer(move |event| match event {
        Event::Note(message) => note(message),
        Event::Warning(message) => alert(format_args!("warning: {message}")),
        _ if !shows_progress => {}
        Event::Stage(name) => stage(name),
        Event::Progress { done, total, .. } => progress(done, total),
        Event::Bounds { lower, upper, .. } => {
            if let Some(stage) = &mut *current() {
                stage.bounds = Some((lower, upper));
            }
        }
        _ => {}
    })
}
