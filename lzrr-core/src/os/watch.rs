//! Turning whatever a changing file does to some work into one error.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard, Once, PoisonError};
use std::thread;
use std::time::Duration;

use super::mapping::{self, Mapping};
use crate::{Control, Error, Result};

const BETWEEN_LOOKS: Duration = Duration::from_millis(100);

/// A stack counts against a limit on data, and the watcher needs next to none.
const WATCHER_STACK: usize = 64 << 10;

/// Completed once the program has called [`catch_file_faults`].
static ASKED: Once = Once::new();

thread_local! {
    /// The addresses of the mapping and the cancellation flag of this thread's innermost guard.
    static GUARDED: Cell<Option<(usize, usize)>> = const { Cell::new(None) };
}

pub(crate) fn check(mapping: &Mapping) -> Result<()> {
    if mapping.has_changed() {
        return Err(Error::other(
            "the file changed while it was being read, or its disk failed; try again once nothing \
             writes to it, or work on a copy",
        ));
    }
    Ok(())
}

/// Runs `work`, and cancels `control` as soon as the file is seen to have changed. Right inside a
/// call for the same mapping and cancellation flag, the watcher of that one serves.
pub(crate) fn run(mapping: &Arc<Mapping>, control: &Control, work: &mut dyn FnMut()) -> Result<()> {
    check(mapping)?;
    if ASKED.is_completed() {
        // Other code, such as Python's `faulthandler`, may have displaced the handler since.
        mapping::install_handler();
    }
    watched().push(Arc::clone(mapping));
    let ours = Some((Arc::as_ptr(mapping).addr(), control.flag_id()));
    let outer = GUARDED.replace(ours);
    let mut caught = || panic::catch_unwind(AssertUnwindSafe(&mut *work));
    let outcome = if outer == ours { caught() } else { with_watcher(mapping, control, caught) };
    GUARDED.set(outer);
    let mut watched = watched();
    if let Some(ours) = watched.iter().position(|other| Arc::ptr_eq(other, mapping)) {
        watched.swap_remove(ours);
    }
    drop(watched);
    check(mapping)?;
    outcome.map_err(|panic| panic::resume_unwind(panic))
}

fn with_watcher<T>(mapping: &Mapping, control: &Control, work: impl FnOnce() -> T) -> T {
    thread::scope(|scope| {
        let (_working, ended) = mpsc::channel::<()>();
        // Without this thread, a change is still found at the end.
        let _ = thread::Builder::new().stack_size(WATCHER_STACK).spawn_scoped(scope, move || {
            while ended.recv_timeout(BETWEEN_LOOKS) == Err(RecvTimeoutError::Timeout) {
                if mapping.has_changed() {
                    return control.cancel();
                }
            }
        });
        work()
    })
}

/// The mappings on which guarded work is running.
fn watched() -> MutexGuard<'static, Vec<Arc<Mapping>>> {
    static WATCHED: Mutex<Vec<Arc<Mapping>>> = Mutex::new(Vec::new());
    WATCHED.lock().unwrap_or_else(PoisonError::into_inner)
}

/// Lets the process survive a [mapped](crate::Text::map_file) file that changes: work inside
/// [`Text::guard`](crate::Text::guard) then ends with an error, and prints nothing.
///
/// This is for a program and not for a library, since it changes the whole process for good. It
/// installs a handler for `SIGBUS`, so that a read past the end of a file that shrank gives zeros,
/// and a panic hook. Both pass on whatever is not about a changed text.
pub fn catch_file_faults() {
    mapping::install_handler();
    if thread::panicking() {
        return;
    }
    ASKED.call_once(|| {
        let previous = panic::take_hook();
        panic::set_hook(Box::new(move |panic| {
            if !watched().iter().any(|mapping| mapping.has_changed()) {
                previous(panic);
            }
        }));
    });
}
