//! Large allocations that fail with an error rather than an abort or the kernel's OOM killer.

use std::cell::Cell;
use std::collections::HashMap;
use std::hash::{BuildHasher, Hash};

use crate::os::hints::advise_huge_pages;
use crate::os::limits::available;
use crate::{Error, Result};

/// Below this, asking the system would cost more than it could save.
const SMALL: u64 = 32 << 20;

/// Up to this size, writing zeros is faster than `calloc`, which passes over the thread's cache.
const TINY: u64 = 1 << 10;

thread_local! {
    static IS_FALLIBLE: Cell<bool> = const { Cell::new(false) };
}

/// Runs `attempt`, which copes with a refused allocation, as `try_reserve` does. Outside such a
/// call, the command's allocator answers a refusal by ending the process with a message.
fn fallibly<T>(attempt: impl FnOnce() -> T) -> T {
    let before = IS_FALLIBLE.replace(true);
    let result = attempt();
    IS_FALLIBLE.set(before);
    result
}

/// Whether this thread is inside an allocation that copes with a refusal. It does not allocate.
#[doc(hidden)]
pub fn is_fallible() -> bool {
    IS_FALLIBLE.get()
}

/// Checks that `needed` more bytes would fit in memory. `what` names them in the error.
///
/// On Linux the limit is what is free, on the machine, in the process's control group and under
/// `ulimit`. Elsewhere it is all of the machine's memory.
///
/// # Errors
///
/// [`Error::OutOfMemory`] with the amounts needed and available.
#[inline]
pub fn ensure_memory(needed: u64, what: &'static str) -> Result<()> {
    if needed < SMALL { Ok(()) } else { ask_the_system(needed, what) }
}

fn ask_the_system(needed: u64, what: &'static str) -> Result<()> {
    match available() {
        Some(free) if free < needed => {
            Err(Error::OutOfMemory { what, needed, available: Some(free) })
        }
        _ => Ok(()),
    }
}

/// An empty vector with room for `capacity` items.
///
/// # Errors
///
/// [`Error::OutOfMemory`] if that would not fit.
pub fn with_capacity<T>(capacity: usize, what: &'static str) -> Result<Vec<T>> {
    allocate(capacity, what, || {
        let mut vector = Vec::new();
        vector.try_reserve_exact(capacity).ok().map(|()| vector)
    })
}

/// `len` zeros, which take no memory until they are touched.
///
/// # Errors
///
/// [`Error::OutOfMemory`] if that would not fit.
pub fn zeroed<T: bytemuck::Zeroable>(len: usize, what: &'static str) -> Result<Vec<T>> {
    if bytes::<T>(len) <= TINY {
        let mut zeros = with_capacity(len, what)?;
        zeros.resize_with(len, T::zeroed);
        return Ok(zeros);
    }
    allocate(len, what, || bytemuck::allocation::try_zeroed_vec(len).ok())
}

/// Appends `item` to a vector that may grow as large as the text.
///
/// # Errors
///
/// [`Error::OutOfMemory`] if that would not fit.
#[inline]
pub fn push<T>(vector: &mut Vec<T>, item: T, what: &'static str) -> Result<()> {
    if vector.len() == vector.capacity() {
        grow(vector, 1, what)?;
    }
    vector.push(item);
    Ok(())
}

/// Makes room for `more` items, growing by at least half so that many calls take linear time.
///
/// # Errors
///
/// [`Error::OutOfMemory`] if that would not fit.
#[inline]
pub fn reserve<T>(vector: &mut Vec<T>, more: usize, what: &'static str) -> Result<()> {
    if vector.capacity() - vector.len() < more { grow(vector, more, what) } else { Ok(()) }
}

#[cold]
fn grow<T>(vector: &mut Vec<T>, more: usize, what: &'static str) -> Result<()> {
    let more = more.max(vector.len() / 2).max(16);
    try_allocate(bytes::<T>(more), what, || vector.try_reserve_exact(more).ok())
}

/// Makes room for one more entry in a map that may grow as large as the text.
///
/// # Errors
///
/// [`Error::OutOfMemory`] if that would not fit.
#[inline]
pub fn make_room<K: Eq + Hash, V, H: BuildHasher>(
    map: &mut HashMap<K, V, H>,
    what: &'static str,
) -> Result<()> {
    if map.len() < map.capacity() {
        return Ok(());
    }
    try_allocate(bytes::<(K, V)>(3 * map.len()), what, || map.try_reserve(1).ok())
}

/// Makes an allocation of about `needed` bytes that is not a vector's, such as a hash map's
/// `try_reserve`. `attempt` returns `None` if it is refused.
///
/// # Errors
///
/// [`Error::OutOfMemory`] if that would not fit.
pub fn try_allocate<T>(
    needed: u64,
    what: &'static str,
    attempt: impl FnOnce() -> Option<T>,
) -> Result<T> {
    ensure_memory(needed, what)?;
    match fallibly(attempt) {
        Some(allocated) => Ok(allocated),
        None => Err(Error::OutOfMemory { what, needed, available: None }),
    }
}

fn bytes<T>(len: usize) -> u64 {
    (len as u64).saturating_mul(size_of::<T>() as u64)
}

fn allocate<T>(
    len: usize,
    what: &'static str,
    attempt: impl FnOnce() -> Option<Vec<T>>,
) -> Result<Vec<T>> {
    let mut vector = try_allocate(bytes::<T>(len), what, attempt)?;
    advise_huge_pages(&mut vector);
    Ok(vector)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_cannot_fit_is_refused_with_the_amount() {
        for refusal in
            [with_capacity::<u32>(1 << 48, "a test").err(), zeroed::<u32>(1 << 48, "a test").err()]
        {
            let message = refusal.unwrap().to_string();
            assert!(
                message.starts_with("not enough memory for a test: 1073741824 MiB needed"),
                "{message}"
            );
        }
    }

    #[test]
    fn room_grows_by_half_or_as_asked() {
        let mut vector = vec![0u8; 100];
        reserve(&mut vector, 1, "a test").unwrap();
        assert_eq!(vector.capacity(), 150);
        reserve(&mut vector, 500, "a test").unwrap();
        assert_eq!(vector.capacity(), 600);
        assert!(reserve(&mut vector, usize::MAX, "a test").is_err());
    }
}
