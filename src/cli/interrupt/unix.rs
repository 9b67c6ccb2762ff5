//! Signal handlers. They may run between any two instructions, even inside the allocator, so all
//! that they reach takes no lock and allocates nothing.
#![allow(unsafe_code)]

use std::ffi::{CString, c_char, c_int};
use std::io::{self, IsTerminal};
use std::os::unix::ffi::OsStrExt;
use std::path::Path;
use std::sync::atomic::Ordering::SeqCst;
use std::sync::atomic::{AtomicBool, AtomicI32, AtomicPtr, AtomicU32};
use std::sync::{LazyLock, OnceLock};
use std::time::{Duration, Instant};
use std::{mem, ptr};

use super::rescue;
use crate::Control;

/// `timeout` sends its signal twice. No person presses a key again this soon.
const ECHO: Duration = Duration::from_millis(50);
/// The seconds that a search gets to stop, and then those that saving the rows gets.
const SECONDS_TO_STOP: u32 = 3;
const SECONDS_TO_SAVE: u32 = 2;

// What these two point to is never freed, since a handler may be using it.
static SEARCH: AtomicPtr<Control> = AtomicPtr::new(ptr::null_mut());
static TEMPORARY: AtomicPtr<c_char> = AtomicPtr::new(ptr::null_mut());
/// The signal that asked us to stop, or 0, and when, in milliseconds from `INSTALLED`.
static STOPPED_BY: AtomicI32 = AtomicI32::new(0);
static STOPPED_AT: AtomicI32 = AtomicI32::new(0);
/// How the process is to end: by this signal, or if it is negative, with minus this status.
static ENDING: AtomicI32 = AtomicI32::new(0);
static MORE_SECONDS: AtomicU32 = AtomicU32::new(0);
static INSTALLED: LazyLock<Instant> = LazyLock::new(Instant::now);
static HAS_TERMINAL: AtomicBool = AtomicBool::new(false);
static OUT_OF_MEMORY: OnceLock<fn() -> !> = OnceLock::new();

/// Makes the next signal cancel `control` instead of ending the process. If one has come, it
/// is cancelled now.
pub fn cancel_first(control: &Control) {
    SEARCH.store(Box::into_raw(Box::new(control.clone())), SeqCst);
    if STOPPED_BY.load(SeqCst) != 0 {
        SEARCH.store(ptr::null_mut(), SeqCst);
        control.cancel();
    }
}

/// Gives a search longer to stop.
pub fn allow_seconds(seconds: u32) {
    MORE_SECONDS.store(seconds, SeqCst);
}

/// The command has returned, so the time that it had to stop no longer runs.
pub fn finish() {
    if STOPPED_BY.load(SeqCst) != 0 {
        set_alarm(0);
    }
}

/// Names the file that a sudden end removes. Call it before the file is made.
pub fn remove_on_exit(path: Option<&Path>) {
    let path = path.and_then(|path| CString::new(path.as_os_str().as_bytes()).ok());
    TEMPORARY.store(path.map_or(ptr::null_mut(), CString::into_raw), SeqCst);
}

/// For a search that a signal stopped before it had a result: dies by that signal.
pub fn die_if_stopped() {
    match STOPPED_BY.load(SeqCst) {
        0 => {}
        signal => die_by(signal),
    }
}

pub fn install(out_of_memory: fn() -> !) {
    LazyLock::force(&INSTALLED);
    SEARCH.store(ptr::null_mut(), SeqCst);
    STOPPED_BY.store(0, SeqCst);
    HAS_TERMINAL.store(io::stderr().is_terminal(), SeqCst);
    OUT_OF_MEMORY.get_or_init(|| out_of_memory);
    for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGHUP] {
        handle_unless_ignored(signal, on_request);
    }
    handle_unless_ignored(libc::SIGABRT, on_abort);
    // A file-size limit is now a write error. An ignored signal would pass to the programs we run.
    handle_unless_ignored(libc::SIGXFSZ, do_nothing);
}

/// Tidies up, and ends the process without running its destructors.
pub fn exit(message: &str, status: u8) -> ! {
    static HAS_SPOKEN: AtomicBool = AtomicBool::new(false);
    // Threads run out of memory together. The first one speaks and ends the others.
    if HAS_SPOKEN.swap(true, SeqCst) {
        std::thread::sleep(Duration::from_secs(5));
    }
    say(message);
    end_after_rescue(-c_int::from(status))
}

/// Ends the process in the way that has been decided on.
pub fn end_now() -> ! {
    let ending = ENDING.load(SeqCst);
    if ending > 0 {
        die_by(ending)
    }
    remove_temporary();
    // SAFETY: `_exit` may be called anywhere.
    unsafe { libc::_exit(-ending) }
}

/// For a thread that cannot go on.
fn end_after_rescue(ending: c_int) -> ! {
    ENDING.store(ending, SeqCst);
    if rescue::call() {
        std::thread::sleep(Duration::from_secs(SECONDS_TO_SAVE.into()));
    }
    end_now()
}

/// For a handler. It returns if there are rows to save, since its thread may hold a lock that
/// saving them needs.
fn end_soon(signal: c_int, message: &str) {
    // A second call comes from the alarm or an impatient user. Even `say` may be what is stuck.
    if ENDING.swap(signal, SeqCst) != 0 {
        end_now()
    }
    set_alarm(SECONDS_TO_SAVE);
    say(message);
    if !rescue::call() {
        end_now()
    }
}

/// Ends the process after so many seconds; with 0, never.
fn set_alarm(seconds: u32) {
    // SAFETY: both calls and the handler are async-signal-safe.
    unsafe {
        libc::signal(libc::SIGALRM, on_alarm as *const () as usize);
        libc::alarm(seconds);
    }
}

/// `nohup` and a script's background jobs rely on an ignored signal staying so. If the handler
/// cannot be set, the signal keeps its default.
fn handle_unless_ignored(signal: c_int, handler: extern "C" fn(c_int)) {
    // SAFETY: all zeros is a valid `sigaction`, and our handlers are async-signal-safe.
    unsafe {
        let mut action: libc::sigaction = mem::zeroed();
        libc::sigaction(signal, ptr::null(), &raw mut action);
        if action.sa_sigaction != libc::SIG_IGN {
            action.sa_sigaction = handler as *const () as usize;
            action.sa_flags = libc::SA_RESTART | libc::SA_NODEFER;
            libc::sigaction(signal, &raw const action, ptr::null_mut());
        }
    }
}

extern "C" fn on_request(signal: c_int) {
    let now = INSTALLED.elapsed().as_millis() as i32;
    let since_last = now.wrapping_sub(STOPPED_AT.load(SeqCst)).unsigned_abs();
    if STOPPED_BY.load(SeqCst) == signal && u128::from(since_last) < ECHO.as_millis() {
        return;
    }
    STOPPED_AT.store(now, SeqCst);
    STOPPED_BY.store(signal, SeqCst);
    // SAFETY: the pointer is null or from a box that is never freed.
    let Some(search) = (unsafe { SEARCH.swap(ptr::null_mut(), SeqCst).as_ref() }) else {
        return end_soon(signal, "lzrr: interrupted\n");
    };
    set_alarm(SECONDS_TO_STOP.saturating_add(MORE_SECONDS.load(SeqCst)));
    say("lzrr: stopping with the best result so far; press Ctrl-C again to quit at once\n");
    search.cancel();
}

extern "C" fn on_alarm(_: c_int) {
    end_soon(STOPPED_BY.load(SeqCst), "lzrr: interrupted: the work in hand did not stop\n");
}

/// Under another allocator than ours, Rust aborts when memory is refused.
extern "C" fn on_abort(signal: c_int) {
    match OUT_OF_MEMORY.get() {
        Some(end) if io::Error::last_os_error().raw_os_error() == Some(libc::ENOMEM) => end(),
        _ => end_after_rescue(signal),
    }
}

extern "C" fn do_nothing(_: c_int) {}

/// The parent must see the signal, not a status: only then does a shell's loop stop too.
fn die_by(signal: c_int) -> ! {
    remove_temporary();
    // SAFETY: these calls are async-signal-safe. The first process of a container outlives
    // `raise`, hence the `_exit`.
    unsafe {
        libc::signal(signal, libc::SIG_DFL);
        libc::raise(signal);
        libc::_exit(128 + signal)
    }
}

fn remove_temporary() {
    let path = TEMPORARY.load(SeqCst);
    if !path.is_null() {
        // SAFETY: it is a C string that is never freed.
        unsafe { libc::unlink(path) };
    }
}

/// Writes to standard error, over any progress bar.
fn say(message: &str) {
    let erase = if HAS_TERMINAL.load(SeqCst) { "\r\x1b[2K" } else { "" };
    for text in [erase, message].into_iter().filter(|text| !text.is_empty()) {
        // SAFETY: the call only reads `text`.
        unsafe { libc::write(libc::STDERR_FILENO, text.as_ptr().cast(), text.len()) };
    }
}
