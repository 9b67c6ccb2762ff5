//! Ctrl-C where there are no signals. Its handler runs on a thread of its own.

use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicU8, Ordering::SeqCst};
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

use super::rescue;
use crate::Control;
use crate::cli::{failure, report};

static SEARCH: Mutex<Option<Control>> = Mutex::new(None);
static TEMPORARY: Mutex<Option<PathBuf>> = Mutex::new(None);
static STATUS: AtomicU8 = AtomicU8::new(0);

fn replace<T>(slot: &Mutex<Option<T>>, value: Option<T>) -> Option<T> {
    std::mem::replace(&mut slot.lock().unwrap_or_else(PoisonError::into_inner), value)
}

/// Makes the next Ctrl-C cancel `control` instead of ending the process.
pub fn cancel_first(control: &Control) {
    replace(&SEARCH, Some(control.clone()));
}

/// Names the file that a sudden end removes.
pub fn remove_on_exit(path: Option<&Path>) {
    replace(&TEMPORARY, path.map(Path::to_owned));
}

/// The exit status alone tells of an interruption here.
pub fn die_if_stopped() {}

/// A search has no time in which it must stop here: the second Ctrl-C ends it.
pub fn allow_seconds(_: u32) {}

pub fn finish() {}

pub fn install(_out_of_memory: fn() -> !) {
    // If this fails, Ctrl-C still ends the process and the old output stays whole.
    let _ = ctrlc::set_handler(|| {
        let Some(search) = replace(&SEARCH, None) else {
            report::end_stage();
            exit("lzrr: interrupted\n", failure::INTERRUPTED)
        };
        report::alert("stopping with the best result so far; press Ctrl-C again to quit at once");
        search.cancel();
    });
}

/// Tidies up, and ends the process.
pub fn exit(message: &str, status: u8) -> ! {
    let _ = io::stderr().write_all(message.as_bytes());
    STATUS.store(status, SeqCst);
    if rescue::call() {
        std::thread::sleep(Duration::from_secs(2));
    }
    end_now()
}

/// Ends the process in the way that has been decided on.
pub fn end_now() -> ! {
    if let Some(path) = replace(&TEMPORARY, None) {
        let _ = std::fs::remove_file(path);
    }
    std::process::exit(STATUS.load(SeqCst).into())
}
