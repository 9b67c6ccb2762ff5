//! Tools for authors of back ends and parsers: checked allocation, prefetching, prefix comparison.

mod directory;
mod memory;
mod named;

// Shared between the lzrr crates, and not part of the API.
#[doc(hidden)]
pub use directory::{Directory, sort_by_position};
pub use memory::{ensure_memory, make_room, push, reserve, try_allocate, with_capacity, zeroed};
#[doc(hidden)]
pub use memory::{fallibly, is_fallible};

pub use crate::os::hints::prefetch;
#[doc(hidden)]
pub use crate::os::hints::{prefetch_pages, release_freed_memory};

/// The length of the longest common prefix of two slices.
#[inline]
pub fn common_prefix<S: PartialEq>(a: &[S], b: &[S]) -> usize {
    // Whole blocks of integers compare in a few vector instructions.
    let (blocks_a, blocks_b) = (a.as_chunks::<16>().0, b.as_chunks::<16>().0);
    let skipped = 16 * blocks_a.iter().zip(blocks_b).take_while(|(a, b)| a == b).count();
    skipped + a[skipped..].iter().zip(&b[skipped..]).take_while(|(a, b)| a == b).count()
}

/// What a caught panic said.
#[doc(hidden)]
pub fn panic_message(payload: &(dyn std::any::Any + Send)) -> &str {
    let owned = payload.downcast_ref::<String>().map(String::as_str);
    owned.or(payload.downcast_ref::<&str>().copied()).unwrap_or("no message")
}

/// Runs both closures, on two threads if `parallel` and a thread can be had.
#[doc(hidden)]
pub fn join<A, B: Send>(
    parallel: bool,
    first: impl FnOnce() -> A,
    second: impl FnOnce() -> B + Send,
) -> (A, B) {
    let (mut first, mut second, mut a, mut b) = (Some(first), Some(second), None, None);
    run_both(parallel, &mut || a = first.take().map(|run| run()), &mut || {
        b = second.take().map(|run| run());
    });
    a.zip(b).expect("each closure ran once")
}

/// Not generic, since starting a thread is much code.
fn run_both(parallel: bool, first: &mut dyn FnMut(), second: &mut (dyn FnMut() + Send)) {
    if !parallel {
        first();
        return second();
    }
    let has_run_second = std::thread::scope(|scope| {
        let thread = std::thread::Builder::new().spawn_scoped(scope, &mut *second).ok();
        first();
        let joined = thread.map(|thread| thread.join());
        joined.transpose().unwrap_or_else(|panic| std::panic::resume_unwind(panic)).is_some()
    });
    if !has_run_second {
        second();
    }
}
