//! What stops the solver: the clock and memory.
//!
//! Its tables are many, and grow in its hottest loops. So rather than each allocation being
//! checked, each time that they have grown by a quarter there must be room for them to treble.

use lzrr_core::{Control, support};

use super::clauses::HEADER;

/// In words of 4 bytes: the tables for one variable, here and in its user, and a clause's watches.
const VARIABLE_WORDS: usize = 64;
const WATCH_WORDS: usize = 4;

/// Tables double as they grow, and the clauses are copied whole when some are forgotten.
const HEADROOM: usize = 3;

/// Memory is not asked about for less growth than this, and this much more is kept free.
const SMALL_WORDS: usize = 1 << 15;
const SPARE_BYTES: usize = 2 << 20;

/// Places in the arena have 32 bits.
const MOST_WORDS: usize = 1 << 31;

/// The clock is read after this many steps of propagation, or words added.
const STEPS_PER_READING: u64 = 1 << 12;

pub(super) struct Limits {
    control: Control,
    words: usize,
    /// What was added since memory was last asked about, whether or not it is still held.
    unchecked_words: usize,
    /// The steps and the words added in all, and their sum when the clock was last read.
    steps: u64,
    added: u64,
    last_reading: u64,
    is_stopped: bool,
}

impl Limits {
    pub fn new(control: &Control) -> Self {
        Self {
            control: control.clone(),
            words: 0,
            unchecked_words: 0,
            steps: 0,
            added: 0,
            last_reading: 0,
            is_stopped: false,
        }
    }

    pub fn should_stop(&mut self) -> bool {
        self.last_reading = self.steps + self.added;
        self.is_stopped |= self.control.should_stop();
        self.is_stopped
    }

    /// As [`should_stop`](Self::should_stop) after `steps` in all, but seldom reads the clock.
    pub fn should_stop_at(&mut self, steps: u64) -> bool {
        self.steps = steps;
        let is_due = steps + self.added >= self.last_reading + STEPS_PER_READING;
        if is_due { self.should_stop() } else { self.is_stopped }
    }

    pub fn admits_variable(&mut self) -> bool {
        self.admits(VARIABLE_WORDS)
    }

    pub fn admits_clause(&mut self, len: usize) -> bool {
        self.admits(HEADER + len + WATCH_WORDS)
    }

    pub fn release(&mut self, words: usize) {
        self.words -= words;
    }

    fn admits(&mut self, words: usize) -> bool {
        self.words += words;
        self.unchecked_words += words;
        self.added += words as u64;
        if !self.is_stopped && self.unchecked_words >= SMALL_WORDS.max(self.words / 4) {
            self.unchecked_words = 0;
            if let Some(cause) = self.lack_of_room() {
                self.control.warn(&format!("the search stopped early: {cause}"));
                self.is_stopped = true;
            }
        }
        !self.should_stop_at(self.steps)
    }

    fn lack_of_room(&self) -> Option<String> {
        if self.words > MOST_WORDS {
            return Some("the formula has grown too large".into());
        }
        let room = self.words.saturating_mul(4 * HEADROOM).saturating_add(SPARE_BYTES);
        // An allocation that is never used would be optimised away.
        let trial = std::hint::black_box(support::with_capacity::<u8>(room, "the SAT solver"));
        trial.err().map(|error| error.to_string())
    }
}
