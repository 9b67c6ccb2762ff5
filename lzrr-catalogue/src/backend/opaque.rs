//! A small `Copy` value of any type, held in place.
#![allow(unsafe_code)]

use std::any::TypeId;
use std::mem::MaybeUninit;

type Storage = MaybeUninit<[u128; 4]>;

/// The cursor of an index whose type is erased. A cursor is `Copy`, so it cannot own a box.
#[derive(Clone, Copy)]
pub struct Opaque {
    value: Storage,
    type_id: &'static TypeId,
}

impl Opaque {
    /// The most bytes that it holds.
    pub const CAPACITY: usize = size_of::<Storage>();

    /// Whether it can hold a `T`.
    pub const fn fits<T>() -> bool {
        size_of::<T>() <= Self::CAPACITY && align_of::<T>() <= align_of::<Storage>()
    }

    /// Panics unless a `T` [fits](Self::fits).
    #[inline(always)]
    pub fn new<T: Copy + Send + 'static>(value: T) -> Self {
        assert!(Self::fits::<T>());
        let mut storage = Storage::uninit();
        // SAFETY: the storage is large enough for a `T`, and aligned for it.
        unsafe { storage.as_mut_ptr().cast::<T>().write(value) };
        Self { value: storage, type_id: const { &TypeId::of::<T>() } }
    }

    /// Panics unless it holds a `T`.
    #[inline(always)]
    pub fn get<T: Copy + 'static>(&self) -> T {
        assert!(*self.type_id == TypeId::of::<T>(), "a cursor serves only the index that made it");
        // SAFETY: `new` wrote a `T` here.
        unsafe { self.value.as_ptr().cast::<T>().read() }
    }
}
