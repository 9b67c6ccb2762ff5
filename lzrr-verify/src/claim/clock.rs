//! When an evaluation must stop, and what a report then says.

use std::time::Duration;

use lzrr_core::Control;

/// The [cause](Clock::stop_cause) of a stop that no time limit made.
pub(crate) const CANCELLATION: &str = "a cancellation";

pub(crate) struct Clock {
    /// For exact solvers, which give the bounds that they have at its deadline.
    pub solvers: Control,
    /// For all other work. It is [strict](Control::strict), so no value depends on the time.
    pub others: Control,
    /// The time that a search allowed itself, if the caller set no limit.
    pub default_time: Option<Duration>,
}

impl Clock {
    /// Everything stops at `control`'s deadline.
    pub fn new(control: &Control) -> Self {
        Self { solvers: control.clone(), others: control.strict(), default_time: None }
    }

    /// Only the solvers stop at `control`'s deadline.
    pub fn without_cutoff(control: &Control) -> Self {
        Self { others: control.clone().with_time_limit(Duration::MAX), ..Self::new(control) }
    }

    /// Whether all work must stop.
    pub fn is_over(&self) -> bool {
        self.others.check().is_err()
    }

    /// What stopped the work, as in "stopped by …".
    pub fn stop_cause(&self) -> String {
        let has_limit = self.solvers.deadline().is_some();
        match self.default_time {
            _ if self.solvers.check().is_err() || !has_limit => CANCELLATION.to_owned(),
            Some(time) => format!("the default time limit of {} s", time.as_secs()),
            None => "the time limit".to_owned(),
        }
    }

    /// Why the value of `what` is missing.
    pub fn why_missing(&self, what: impl std::fmt::Display) -> String {
        format!("{what} was stopped by {}", self.stop_cause())
    }
}
