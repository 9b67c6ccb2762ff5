//! Catching the panics of the code under test.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use lzrr_core::support;

thread_local! {
    static IS_CATCHING: Cell<bool> = const { Cell::new(false) };
    static LOCATION: Cell<Option<String>> = const { Cell::new(None) };
}

/// Keeps the panics that kits and searches catch off standard error, and puts their place in the
/// source into the reports instead.
///
/// It wraps the process's panic hook for good; that hook goes on serving every other panic. Without
/// this call the hook is left alone, and prints each panic, caught or not.
pub fn quiet_panics() {
    static WRAP_HOOK: Once = Once::new();
    WRAP_HOOK.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if IS_CATCHING.get() {
                LOCATION.set(info.location().map(ToString::to_string));
            } else {
                usual(info);
            }
        }));
    });
}

/// What a check found where it had no way to return it.
struct Abandoned(String);

/// If `check` has failed, ends the work inside the nearest [`catch`]. The panic hook is not called.
pub(crate) fn abandon_unless(check: Result<(), String>) {
    if let Err(details) = check {
        panic::resume_unwind(Box::new(Abandoned(details)));
    }
}

/// The result of `work`, or what its panic said and, after [`quiet_panics`], where.
pub(crate) fn catch<T>(work: impl FnOnce() -> T) -> Result<T, String> {
    let was_catching = IS_CATCHING.replace(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(work));
    IS_CATCHING.set(was_catching);
    outcome.map_err(|payload| {
        if let Some(Abandoned(details)) = payload.downcast_ref() {
            return details.clone();
        }
        let place = LOCATION.take().map(|place| format!(" at {place}")).unwrap_or_default();
        format!("panicked{place}: {}", support::panic_message(&*payload))
    })
}
