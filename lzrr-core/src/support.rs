//! Tools for authors of back ends and parsers: checked allocation, prefetching, prefix comparison.

mod directory;
mod memory;
mod named;

// Shared between the lzrr crates, and not part of the API.
#[doc(hidden)]
pub use directory::{Directory, sort_by_position};
#[doc(hidden)]
pub use memory::is_fallible;
pub use memory::{ensure_memory, make_room, push, reserve, try_allocate, with_capacity, zeroed};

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
