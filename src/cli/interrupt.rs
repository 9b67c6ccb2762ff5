//! Sudden ends. A signal stops a search, which keeps its result. It ends any other work, and so do a
//! second signal and a lack of memory. No temporary file is left.
//!
//! The handlers only note a signal. It is answered on an ordinary thread, which may take locks.

use std::io::{self, Write};
use std::path::PathBuf;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, LazyLock, Mutex, MutexGuard, Once, PoisonError};
use std::time::{Duration, Instant};
use std::{fs, thread};

use signal_hook::low_level;

use crate::Control;
use crate::cli::{failure, report};

/// `timeout` sends its signal twice. No person presses a key again this soon.
const ECHO: Duration = Duration::from_millis(50);
/// Stacks count against `ulimit`, and the threads here need little.
const STACK: usize = 256 << 10;

static LISTENING: Once = Once::new();
/// The last signal that has come, or 0.
static SIGNAL: LazyLock<Arc<AtomicUsize>> = LazyLock::new(Arc::default);
static ENDING: Mutex<Ending> = Mutex::new(Ending::NOTHING);

/// What a sudden end has to do.
pub struct Ending {
    /// A file to remove.
    pub temporary: Option<PathBuf>,
    /// Something to say if the command does not succeed.
    pub note: Option<String>,
    /// When the first signal came.
    signalled: Option<Instant>,
    search: Option<Control>,
    last_task: Option<Box<dyn FnOnce() + Send>>,
}

impl Ending {
    const NOTHING: Self =
        Self { temporary: None, note: None, signalled: None, search: None, last_task: None };

    fn remove_temporary(&self) {
        if let Some(path) = &self.temporary {
            let _ = fs::remove_file(path);
        }
    }
}

fn ending() -> MutexGuard<'static, Ending> {
    ENDING.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Runs a short `step`, such as making or renaming a file, which no signal cuts in two.
pub fn uninterrupted<T>(step: impl FnOnce(&mut Ending) -> T) -> T {
    step(&mut ending())
}

/// Makes the first signal cancel `control` instead of ending the process. If a signal has come,
/// `control` is cancelled now.
pub fn cancel_first(control: &Control) {
    ending().search = Some(control.clone());
    if SIGNAL.load(SeqCst) != 0 {
        control.cancel();
    }
}

/// Runs `task` on another thread just before a first signal ends the process.
pub fn before_exit(task: Box<dyn FnOnce() + Send>) {
    ending().last_task = Some(task);
}

/// Call it before each command.
pub fn begin() {
    *ending() = Ending::NOTHING;
    SIGNAL.store(0, SeqCst);
    // Without the thread, a signal still ends the process, and an old output stays whole.
    LISTENING.call_once(|| drop(listen()));
}

/// Call it after a command that failed. If a signal cut the command short, the process dies by it.
pub fn finish(status: u8) {
    if status == failure::INTERRUPTED && SIGNAL.load(SeqCst) != 0 {
        die();
    }
    if let Some(note) = ending().note.take() {
        report::alert(note);
    }
}

/// Dies now if a signal has come that is to end the process. The same Ctrl-C may have cut our input
/// short, so nothing may count as finished in the moment before the signal is answered.
pub fn die_if_due() {
    if SIGNAL.load(SeqCst) != 0 && uninterrupted(|ending| ending.search.is_none()) {
        die();
    }
}

#[cfg(unix)]
fn listen() -> io::Result<()> {
    use signal_hook::consts::{SIGHUP, SIGINT, SIGTERM, SIGXFSZ};

    // No signal is caught until the thread that answers it is running.
    let mut signals = signal_hook::iterator::Signals::new([0; 0])?;
    let (sender, running) = std::sync::mpsc::channel();
    thread::Builder::new().stack_size(STACK).spawn(move || {
        let _ = sender.send(signals.handle());
        signals.forever().for_each(answer);
    })?;
    let handle = running.recv().map_err(io::Error::other)?;
    for signal in [SIGINT, SIGTERM, SIGHUP].into_iter().filter(|&signal| !is_ignored(signal)) {
        signal_hook::flag::register_usize(signal, Arc::clone(&SIGNAL), signal as usize)?;
        handle.add_signal(signal)?;
    }
    // With any handler, passing a limit on a file's size is an error of the write, and not death.
    if !is_ignored(SIGXFSZ) {
        signal_hook::flag::register(SIGXFSZ, Arc::default())?;
    }
    Ok(())
}

#[cfg(not(unix))]
fn listen() -> io::Result<()> {
    ctrlc::set_handler(|| answer(signal_hook::consts::SIGINT)).map_err(io::Error::other)
}

/// `nohup` and a script's background jobs rely on an ignored signal staying so.
#[cfg(unix)]
#[allow(unsafe_code)]
fn is_ignored(signal: i32) -> bool {
    // SAFETY: all zeros is a valid `sigaction`, and with no new action the call only reads.
    unsafe {
        let mut action: libc::sigaction = std::mem::zeroed();
        libc::sigaction(signal, std::ptr::null(), &raw mut action);
        action.sa_sigaction == libc::SIG_IGN
    }
}

fn answer(signal: i32) {
    SIGNAL.store(signal as usize, SeqCst);
    let mut ending = ending();
    match ending.signalled {
        Some(first) if first.elapsed() < ECHO => return,
        Some(_) => die_holding(ending),
        None => ending.signalled = Some(Instant::now()),
    }
    let (search, last_task) = (ending.search.clone(), ending.last_task.take());
    let stop = move || {
        if let Some(search) = search {
            report::alert(
                "stopping with the best result so far; press Ctrl-C again to quit at once",
            );
            return search.cancel();
        }
        if let Some(task) = last_task {
            task();
        }
        report::end_stage();
        report::alert("interrupted");
        die();
    };
    // Writing may block, and this thread must stay free for a second signal.
    if thread::Builder::new().stack_size(STACK).spawn(stop).is_err() {
        die_holding(ending);
    }
}

fn die() -> ! {
    let note = ending().note.take();
    if let Some(note) = note {
        report::alert(note);
    }
    die_holding(ending())
}

/// The lock is kept to the end, so that no other thread makes a file meanwhile.
fn die_holding(ending: MutexGuard<'_, Ending>) -> ! {
    ending.remove_temporary();
    let signal = SIGNAL.load(SeqCst) as i32;
    // The parent must see the signal, and not a status: only then does a shell's loop stop too.
    // The first process of a container cannot die by a signal of its own.
    if cfg!(unix) && std::process::id() != 1 {
        let _ = low_level::emulate_default_handler(signal);
    }
    low_level::exit(128 + signal)
}

/// If this process is the command, ends it with a message. It allocates nothing.
pub fn exit_for_lack_of_memory() {
    // Threads run out of memory together. The first one speaks, and the others wait here.
    static EXITING: Once = Once::new();
    if !LISTENING.is_completed() {
        return;
    }
    EXITING.call_once(|| {
        let message = "lzrr: not enough memory; free some, raise the limit or use a shorter text\n";
        let _ = io::stderr().write_all(message.as_bytes());
        // This very thread may hold the lock.
        let ending = ENDING.try_lock().inspect(|ending| ending.remove_temporary());
        if let Some(note) = ending.as_ref().ok().and_then(|ending| ending.note.as_ref()) {
            let _ = writeln!(io::stderr(), "lzrr: {note}");
        }
        low_level::exit(failure::NO.into())
    });
}
