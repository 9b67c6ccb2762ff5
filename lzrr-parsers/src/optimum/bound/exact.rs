//! Closing the last of the gap with the exact solver.

use std::sync::Arc;

use lzrr_core::{Error, Event, Parse, Result, SuffixIndex};

use crate::local::refine::Bracket;
use crate::optimum::optimal::Optimal;

/// Past this length the solver seldom gets anywhere, and the time is better spent on the parse.
pub(super) const LONGEST_TEXT: usize = 4096;

/// Runs the solver until the deadline, narrowing `bracket`. Returns its parse, unless it could not
/// start.
pub(super) fn narrow<I: SuffixIndex>(
    index: &I,
    bracket: &Arc<Bracket>,
) -> Result<Option<Parse<I::Symbol>>> {
    let shared = Arc::clone(bracket);
    // Only its lower bounds are passed on as they come. An upper bound must wait for its parse.
    let control = bracket.control.clone().with_observer(move |event| {
        if let Event::Bounds { lower, .. } = event {
            shared.narrow(lower, usize::MAX);
        }
    });
    match Optimal::new().solve(index, &control) {
        Ok(solution) => {
            bracket.narrow(solution.lower_bound, solution.parse.len());
            Ok(Some(solution.parse))
        }
        Err(Error::TextTooLong { .. } | Error::OutOfMemory { .. } | Error::Cancelled) => Ok(None),
        Err(error) => Err(error),
    }
}
