//! Sudden ends. A signal stops a search, which keeps its result; it ends any other work, and so
//! does a lack of memory. A search that does not stop soon is ended too. Finished rows are written
//! first, and no half-written file is left.

#[cfg(unix)]
mod limits;
mod rescue;
#[cfg_attr(unix, path = "interrupt/unix.rs")]
#[cfg_attr(not(unix), path = "interrupt/portable.rs")]
mod system;

use std::panic;
use std::sync::Once;

pub use system::{cancel_first, die_if_stopped, finish, remove_on_exit};

use crate::cli::failure;

/// How the standard library's panics start when there is no memory for a thread.
const NO_THREAD: [&str; 3] = [
    "failed to spawn thread",
    "failed to allocate an alternative stack",
    "failed to set up alternative stack",
];

/// Gives a stopped search the time to store a parse of so many symbols.
pub fn allow_for(text_len: usize) {
    system::allow_seconds(u32::try_from(text_len / 10_000_000).unwrap_or(u32::MAX));
}

/// Runs `work`. A sudden end meanwhile runs `save` first, on another thread.
pub fn saving_first<R>(save: impl FnOnce() + Send, work: impl FnOnce() -> R) -> R {
    let rescue = || {
        save();
        system::end_now()
    };
    rescue::standing_by(rescue, work)
}

/// Call it before each command.
pub fn install() {
    static HOOK: Once = Once::new();
    #[cfg(unix)]
    limits::adapt();
    system::install(out_of_memory);
    HOOK.call_once(explain_missing_threads);
}

fn explain_missing_threads() {
    let usual = panic::take_hook();
    panic::set_hook(Box::new(move |info| match info.payload_as_str() {
        Some(message) if NO_THREAD.iter().any(|start| message.starts_with(start)) => system::exit(
            "lzrr: not enough memory or processes to start a thread; raise the limit, or pass \
             --threads 1\n",
            failure::NO,
        ),
        _ => usual(info),
    }));
}

/// Ends the process with a message. It allocates nothing.
pub fn out_of_memory() -> ! {
    let message = "lzrr: not enough memory; free some, raise the limit or use a shorter text\n";
    system::exit(message, failure::NO)
}
