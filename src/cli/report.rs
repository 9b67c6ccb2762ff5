//! Standard error: messages, and on a terminal a progress bar.
//!
//! Events only store numbers. A thread of its own draws them a few times a second.

use std::fmt::Display;
use std::io::{self, IsTerminal, Write};
use std::sync::atomic::Ordering::Relaxed;
use std::sync::atomic::{AtomicBool, AtomicUsize};
use std::sync::{Mutex, MutexGuard, Once, PoisonError};
use std::time::{Duration, Instant};

use crate::report::escaped;
use crate::{Control, Event};
use indicatif::{ProgressBar, ProgressStyle};

/// Work that ends sooner shows no bar.
const PATIENCE: Duration = Duration::from_millis(300);
const FRAME: Duration = Duration::from_millis(100);

static IS_QUIET: AtomicBool = AtomicBool::new(false);
static DONE: AtomicUsize = AtomicUsize::new(0);
static TOTAL: AtomicUsize = AtomicUsize::new(0);
static SCREEN: Mutex<Screen> = Mutex::new(Screen { stage: None, bounds: None, bar: None });

struct Screen {
    stage: Option<(String, Instant)>,
    bounds: Option<(usize, usize)>,
    bar: Option<ProgressBar>,
}

fn screen() -> MutexGuard<'static, Screen> {
    SCREEN.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Screen {
    fn erase(&mut self) {
        if let Some(bar) = self.bar.take() {
            bar.finish_and_clear();
        }
    }

    fn draw(&mut self) {
        let Some((stage, since)) = &self.stage else { return };
        let (done, total) = (DONE.load(Relaxed), TOTAL.load(Relaxed));
        let template = match total {
            0 => "{spinner} {prefix} {wide_msg}",
            _ => "{spinner} {prefix} [{bar:24}] {percent:>3}% {wide_msg}",
        };
        let mut message = format!("{} s", since.elapsed().as_secs());
        if let Some((lower, upper)) = self.bounds {
            message += &format!(", best {upper}, lower bound {lower}");
        }
        let style = ProgressStyle::with_template(template).expect("the template is well formed");
        let bar = self.bar.get_or_insert_with(ProgressBar::no_length);
        bar.set_style(style.progress_chars("=> "));
        bar.update(|state| {
            state.set_len(total as u64);
            state.set_pos(done as u64);
        });
        bar.set_prefix(stage.clone());
        bar.set_message(message);
    }
}

pub fn set_quiet(is_quiet: bool) {
    IS_QUIET.store(is_quiet, Relaxed);
}

/// Prints whatever `--quiet` says: for errors and warnings.
pub fn alert(message: impl Display) {
    // Whatever a message echoes, it cannot steer the terminal.
    let message = message.to_string().split('\n').map(escaped).collect::<Vec<_>>().join("\n");
    let mut screen = screen();
    screen.erase();
    // With standard error closed there is nobody to tell.
    let _ = io::stderr().write_all(format!("lzrr: {message}\n").as_bytes());
}

/// Prints unless `--quiet`.
pub fn note(message: impl Display) {
    if !IS_QUIET.load(Relaxed) {
        alert(message);
    }
}

/// Begins a stage of the command's own.
pub fn stage(name: &str) {
    static PAINTER: Once = Once::new();
    PAINTER.call_once(|| {
        if shows_progress() {
            // Without the thread there is just no bar.
            let _ = std::thread::Builder::new().spawn(|| {
                std::thread::sleep(PATIENCE);
                loop {
                    screen().draw();
                    std::thread::sleep(FRAME);
                }
            });
        }
    });
    let mut screen = screen();
    (screen.stage, screen.bounds) = (Some((name.to_owned(), Instant::now())), None);
    progress(0, 0);
}

pub fn progress(done: usize, total: usize) {
    DONE.store(done, Relaxed);
    TOTAL.store(total, Relaxed);
}

/// Takes the bar off the screen until the next stage.
pub fn end_stage() {
    let mut screen = screen();
    screen.stage = None;
    screen.erase();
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
        Event::Bounds { lower, upper, .. } => screen().bounds = Some((lower, upper)),
        _ => {}
    })
}
