//! A safe handle on CaDiCaL's C interface, `ccadical.h`.
//!
//! The crate `cadical` builds and links the solver. Its own wrapper cannot set an option, and the
//! solver does not stop on time without one. That is the reason for the `unsafe` here.
#![allow(unsafe_code)]

use std::ffi::{CStr, c_char, c_int, c_void};
use std::ptr::null_mut;

use cadical as _;

use super::limits::Limits;

type Terminate = extern "C" fn(state: *mut c_void) -> c_int;
type Learn = extern "C" fn(state: *mut c_void, clause: *mut c_int);

unsafe extern "C" {
    safe fn ccadical_init() -> *mut c_void;
    fn ccadical_release(solver: *mut c_void);
    fn ccadical_set_option(solver: *mut c_void, name: *const c_char, value: c_int);
    fn ccadical_limit(solver: *mut c_void, name: *const c_char, limit: c_int);
    fn ccadical_add(solver: *mut c_void, literal: c_int);
    fn ccadical_assume(solver: *mut c_void, literal: c_int);
    fn ccadical_solve(solver: *mut c_void) -> c_int;
    fn ccadical_val(solver: *mut c_void, literal: c_int) -> c_int;
    fn ccadical_failed(solver: *mut c_void, literal: c_int) -> c_int;
    fn ccadical_set_terminate(solver: *mut c_void, state: *mut c_void, call: Option<Terminate>);
    fn ccadical_set_learn(solver: *mut c_void, state: *mut c_void, len: c_int, call: Option<Learn>);
}

const SATISFIABLE: c_int = 10;
const UNSATISFIABLE: c_int = 20;

/// One solver. A literal is a variable's number from 1, or that negated.
///
/// CaDiCaL checks each call, and aborts the process on one that its state does not allow. So this
/// keeps the last answer, and asks for a model or a core only while there is one.
pub(super) struct Cadical {
    /// Invariant: it came from `ccadical_init`, and is released only on drop.
    solver: *mut c_void,
    answer: Option<bool>,
}

// SAFETY: a solver shares no state with another, and keeps none for a thread.
unsafe impl Send for Cadical {}

impl Cadical {
    pub fn new(options: &[(&CStr, c_int)]) -> Self {
        let solver = ccadical_init();
        for &(name, value) in options {
            // SAFETY: the solver is live, and the name ends in a zero.
            unsafe { ccadical_set_option(solver, name.as_ptr(), value) };
        }
        Self { solver, answer: None }
    }

    pub fn add(&mut self, clause: &[c_int]) {
        self.answer = None;
        for &literal in clause.iter().chain(&[0]) {
            // SAFETY: the solver is live.
            unsafe { ccadical_add(self.solver, literal) };
        }
    }

    /// `None` after that many conflicts, unless the number is negative, or if `limits` stop it.
    pub fn solve(
        &mut self,
        assumptions: impl Iterator<Item = c_int>,
        conflicts: c_int,
        limits: &mut Limits,
    ) -> Option<bool> {
        let (solver, state) = (self.solver, std::ptr::from_mut(limits).cast());
        self.answer = None;
        // SAFETY: the solver is live. It holds `state` only during this borrow of `limits`.
        let code = unsafe {
            assumptions.for_each(|literal| ccadical_assume(solver, literal));
            ccadical_limit(solver, c"conflicts".as_ptr(), conflicts);
            ccadical_set_terminate(solver, state, Some(terminate));
            ccadical_set_learn(solver, state, c_int::MAX, Some(learn));
            let code = ccadical_solve(solver);
            ccadical_set_terminate(solver, null_mut(), None);
            ccadical_set_learn(solver, null_mut(), 0, None);
            code
        };
        self.answer = matches!(code, SATISFIABLE | UNSATISFIABLE).then_some(code == SATISFIABLE);
        self.answer
    }

    pub fn holds(&self, literal: c_int) -> bool {
        assert_eq!(self.answer, Some(true), "there is no model");
        // SAFETY: the solver is live.
        let value = unsafe { ccadical_val(self.solver, literal.abs()) };
        (value > 0) == (literal > 0)
    }

    pub fn failed(&self, assumption: c_int) -> bool {
        assert_eq!(self.answer, Some(false), "there is no refutation");
        // SAFETY: the solver is live.
        unsafe { ccadical_failed(self.solver, assumption) != 0 }
    }
}

impl Drop for Cadical {
    fn drop(&mut self) {
        // SAFETY: the solver is live, and is not used again.
        unsafe { ccadical_release(self.solver) };
    }
}

extern "C" fn terminate(state: *mut c_void) -> c_int {
    // SAFETY: `solve` has lent its limits, and the callbacks run one at a time on its thread.
    unsafe { &mut *state.cast::<Limits>() }.poll().into()
}

extern "C" fn learn(state: *mut c_void, clause: *mut c_int) {
    let mut len = 0;
    // SAFETY: the clause ends in a zero, and `state` is as in `terminate`.
    unsafe {
        while *clause.add(len) != 0 {
            len += 1;
        }
        (*state.cast::<Limits>()).note_learnt(len);
    }
}
