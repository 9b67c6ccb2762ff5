//! Work on a thread that is left behind if it will not stop.
//!
//! Sorting a long text's suffixes cannot be cancelled, and a user's code may ignore its control.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use crate::claim::Clock;

/// How often the clock is looked at.
const GLANCE: Duration = Duration::from_millis(20);
/// Work gets so many glances after it was told to stop: time for a solver to hand in its bounds.
const GRACE: usize = 12;

/// The result of `work`, or `None` if it is still running soon after `clock` is over. It then runs
/// on until it notices that, or ends.
pub(super) fn apart<T: Send + 'static>(
    clock: &Clock,
    work: impl Fn() -> T + Clone + Send + 'static,
) -> Option<T> {
    let ((sender, receiver), there) = (mpsc::channel(), work.clone());
    let Ok(thread) = std::thread::Builder::new().spawn(move || drop(sender.send(there()))) else {
        return Some(work());
    };
    let mut late_glances = 0;
    while late_glances < GRACE {
        match receiver.recv_timeout(GLANCE) {
            Err(RecvTimeoutError::Timeout) => late_glances += usize::from(clock.is_over()),
            result => {
                thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
                return result.ok();
            }
        }
    }
    None
}
