//! The two bounds on b* that searches on several threads narrow together.

use std::sync::{Mutex, MutexGuard, PoisonError};

use lzrr_core::Control;

pub(crate) struct Bracket {
    pub control: Control,
    bounds: Mutex<(usize, usize)>,
}

impl Bracket {
    /// Reports these bounds to `control`, and later each change to them.
    pub fn new(lower: usize, upper: usize, control: &Control) -> Self {
        control.bounds(lower, upper);
        Self { control: control.clone(), bounds: Mutex::new((lower, upper)) }
    }

    fn lock(&self) -> MutexGuard<'_, (usize, usize)> {
        self.bounds.lock().unwrap_or_else(PoisonError::into_inner)
    }

    pub fn lower(&self) -> usize {
        self.lock().0
    }

    pub fn upper(&self) -> usize {
        self.lock().1
    }

    /// Takes whichever of these is better than what it has.
    pub fn narrow(&self, lower: usize, upper: usize) {
        // Reporting under the lock keeps the reports in order.
        let mut bounds = self.lock();
        if lower > bounds.0 || upper < bounds.1 {
            *bounds = (bounds.0.max(lower), bounds.1.min(upper));
            self.control.bounds(bounds.0, bounds.1);
        }
    }

    /// Whether the bounds have met, or the control stops the work.
    pub fn is_over(&self) -> bool {
        let (lower, upper) = *self.lock();
        upper <= lower || self.control.should_stop()
    }
}
