//! Hints to the processor and the kernel. They change speed and nothing else.
#![allow(unsafe_code)]

/// Starts loading `slice[index]` into the cache. Any index is safe.
#[inline(always)]
pub fn prefetch<T>(slice: &[T], index: usize) {
    let address = slice.as_ptr().wrapping_add(index);
    #[cfg(target_arch = "x86_64")]
    // SAFETY: a prefetch reads nothing that the program can see and never faults.
    unsafe {
        std::arch::x86_64::_mm_prefetch::<{ std::arch::x86_64::_MM_HINT_T0 }>(address.cast());
    }
    #[cfg(not(target_arch = "x86_64"))]
    let _ = address;
}

/// Asks for huge pages, without which random access to a large array mostly waits on the TLB.
#[cfg(target_os = "linux")]
pub(crate) fn advise_huge_pages<T>(vector: &mut Vec<T>) {
    const HUGE_PAGE: usize = 2 << 20;
    let bytes = vector.capacity() * size_of::<T>();
    let base = vector.as_mut_ptr().cast::<u8>();
    let skipped = base.addr().wrapping_neg() % HUGE_PAGE;
    let len = bytes.saturating_sub(skipped) / HUGE_PAGE * HUGE_PAGE;
    if len > 0 {
        // SAFETY: the range lies inside the vector's allocation, and this advice keeps its contents.
        unsafe { libc::madvise(base.wrapping_add(skipped).cast(), len, libc::MADV_HUGEPAGE) };
    }
}

#[cfg(not(target_os = "linux"))]
pub(crate) fn advise_huge_pages<T>(_vector: &mut Vec<T>) {}

/// Starts reading `items` from the disk, if they are part of a mapped file. A page fault would wait for
/// the disk, and would read hundreds of neighbouring pages too.
#[cfg(target_os = "linux")]
pub fn prefetch_pages<T>(items: &[T]) {
    let first = items.as_ptr().cast::<u8>().cast_mut();
    let skipped = first.addr() % rustix::param::page_size();
    let (first, len) = (first.wrapping_sub(skipped), skipped + size_of_val(items));
    // SAFETY: these pages hold `items`, so they are mapped, and this advice keeps their contents.
    unsafe { libc::madvise(first.cast(), len, libc::MADV_WILLNEED) };
}

/// Does nothing on this system.
#[cfg(not(target_os = "linux"))]
pub fn prefetch_pages<T>(_items: &[T]) {}

/// Gives freed memory back to the system. glibc keeps it, and large arrays never reuse it.
pub fn release_freed_memory() {
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    // SAFETY: this call takes no pointer, and leaves every live allocation as it is.
    unsafe {
        libc::malloc_trim(0);
    }
}
