//! What stops the solver: the clock and memory.
//!
//! CaDiCaL's allocations cannot be checked one by one, and a refused one aborts the process. So its
//! size is estimated from what it was given and has learnt. Each time that has grown by a quarter,
//! there must be room for [`HEADROOM`] times as much.

use lzrr_core::{Control, Error, Result, support};

/// What the solver and its user keep for a variable, for a clause, and for each literal of a clause.
const VARIABLE_BYTES: u64 = 320;
const CLAUSE_BYTES: u64 = 80;
const LITERAL_BYTES: u64 = 4;

/// Tables double as they grow, and the clauses are copied whole when some are forgotten.
const HEADROOM: u64 = 3;

/// Memory is not asked about for less growth than this.
const LEAST_GROWTH: u64 = 128 << 10;

/// This much more is kept free.
const SPARE_BYTES: u64 = 2 << 20;

/// CaDiCaL forgets most learnt clauses every √(600 c) conflicts or so, where c is their number so
/// far. It is taken to hold this many times √c, which is eight such batches.
const KEPT_PER_ROOT: u64 = 200;

pub(super) struct Limits {
    control: Control,
    /// The size of the variables and clauses that the solver was given.
    given_bytes: u64,
    /// The size of all that it has learnt, whether or not it is still held.
    learnt_bytes: u64,
    /// The sum of those two at which memory is next asked about.
    next_check: u64,
    conflicts: u64,
    /// How often CaDiCaL has asked whether to stop, which it does every eleven decisions.
    polls: u64,
    lacks_memory: bool,
    /// Why memory stopped the solver, until that is reported.
    refusal: Option<Error>,
}

impl Limits {
    /// Fails unless there is room for a new solver to grow until the first check.
    pub fn new(control: &Control) -> Result<Self> {
        require_room(2 * HEADROOM * LEAST_GROWTH)?;
        Ok(Self {
            control: control.clone(),
            given_bytes: 0,
            learnt_bytes: 0,
            next_check: LEAST_GROWTH,
            conflicts: 0,
            polls: 0,
            lacks_memory: false,
            refusal: None,
        })
    }

    /// Whether the solver has been stopped for good.
    pub fn should_stop(&self) -> bool {
        self.lacks_memory || self.control.should_stop()
    }

    /// Warns, once, if a lack of memory has stopped the solver.
    pub fn report_refusal(&mut self) {
        if let Some(cause) = self.refusal.take() {
            self.control.warn(&format!("the search stopped early: {cause}"));
        }
    }

    pub fn work(&self) -> u64 {
        self.conflicts + self.polls
    }

    pub fn admits_variable(&mut self) -> bool {
        self.admits(VARIABLE_BYTES)
    }

    pub fn admits_clause(&mut self, len: usize) -> bool {
        self.admits(clause_bytes(len))
    }

    fn admits(&mut self, bytes: u64) -> bool {
        self.given_bytes += bytes;
        self.check_memory();
        self.report_refusal();
        !self.should_stop()
    }

    /// Stops the solver if it has grown and there is no room for more.
    fn check_memory(&mut self) {
        let added = self.given_bytes + self.learnt_bytes;
        if self.lacks_memory || added < self.next_check {
            return;
        }
        let kept = self.conflicts.min(KEPT_PER_ROOT * self.conflicts.isqrt());
        let size = self.given_bytes + self.learnt_bytes / self.conflicts.max(1) * kept;
        self.next_check = added + LEAST_GROWTH.max(size / 4);
        self.refusal = require_room(HEADROOM * size + SPARE_BYTES).err();
        self.lacks_memory = self.refusal.is_some();
    }

    /// CaDiCaL's question whether to stop. A panic cannot pass through it, so this calls nothing of
    /// the user's, such as an observer.
    pub fn poll(&mut self) -> bool {
        self.polls += 1;
        self.check_memory();
        self.should_stop()
    }

    /// Counts a conflict, from which CaDiCaL has learnt a clause of that length.
    pub fn note_learnt(&mut self, len: usize) {
        self.conflicts += 1;
        self.learnt_bytes += clause_bytes(len);
    }
}

/// Allocates that much, and frees it again untouched.
fn require_room(bytes: u64) -> Result<()> {
    let bytes = usize::try_from(bytes).unwrap_or(usize::MAX);
    // An allocation that is never used would be optimised away.
    std::hint::black_box(support::with_capacity::<u8>(bytes, "the SAT solver")).map(drop)
}

fn clause_bytes(len: usize) -> u64 {
    CLAUSE_BYTES + LITERAL_BYTES * len as u64
}
