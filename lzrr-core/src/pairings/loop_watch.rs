//! Cycle detection along one chain.

/// Notices in constant space that a sequence has started to repeat, by Brent's method.
#[derive(Debug)]
pub struct LoopWatch {
    remembered: usize,
    steps: usize,
}

impl LoopWatch {
    /// Watches the sequence that starts with `first`.
    pub fn new(first: usize) -> Self {
        Self { remembered: first, steps: 0 }
    }

    /// Takes the next position, and says whether the sequence is now known to repeat.
    #[inline]
    pub fn has_seen(&mut self, position: usize) -> bool {
        let seen = position == self.remembered;
        self.steps += 1;
        if self.steps.is_power_of_two() {
            self.remembered = position;
        }
        seen
    }
}
