//! Standard error: messages, and on a terminal a progress bar.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use crate::report::escaped;
use crate::{Control, Event};

const FRAME: Duration = Duration::from_millis(100);
const WITHOUT_TOTAL: &str = "{spinner} {prefix} {elapsed}{wide_msg}";
const WITH_TOTAL: &str = "{spinner} {prefix} [{bar:24}] {percent:>3}% {elapsed}{wide_msg}";
const UNKNOWN: u64 = u64::MAX;

static IS_QUIET: AtomicBool = AtomicBool::new(false);
/// What the bar shows. Progress comes with every phrase, and the bar hears only of a change.
static PERCENT: AtomicU64 = AtomicU64::new(UNKNOWN);

fn bar() -> MutexGuard<'static, Option<ProgressBar>> {
    static BAR: Mutex<Option<ProgressBar>> = Mutex::new(None);
    BAR.lock().unwrap_or_else(PoisonError::into_inner)
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).expect("it is well formed").progress_chars("=> ")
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
    bar().as_ref().map_or_else(print, |bar| bar.suspend(print));
}

/// Prints unless `--quiet`.
pub fn note(message: impl Display) {
    if !IS_QUIET.load(Relaxed) {
        alert(message);
    }
}

/// Begins a stage of the command's own.
pub fn stage(name: &str) {
    if !shows_progress() {
        return;
    }
    let mut bar = bar();
    let bar = bar.get_or_insert_with(|| {
        let bar = ProgressBar::new(100).with_style(style(WITHOUT_TOTAL));
        bar.enable_steady_tick(FRAME);
        bar
    });
    PERCENT.store(UNKNOWN, Relaxed);
    bar.set_style(style(WITHOUT_TOTAL));
    bar.reset_elapsed();
    bar.set_prefix(escaped(name));
    bar.set_message("");
}

pub fn progress(done: usize, total: usize) {
    let Some(percent) = (100 * done as u128).checked_div(total as u128) else { return };
    if PERCENT.swap(percent as u64, Relaxed) != percent as u64
        && let Some(bar) = &*bar()
    {
        bar.set_style(style(WITH_TOTAL));
        bar.set_position(percent as u64);
    }
}

/// Takes the bar off the screen until the next stage.
pub fn end_stage() {
    if let Some(bar) = bar().take() {
        bar.finish_and_clear();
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
            if let Some(bar) = &*bar() {
                bar.set_message(format!(", best {upper}, lower bound {lower}"));
            }
        }
        _ => {}
    })
}
