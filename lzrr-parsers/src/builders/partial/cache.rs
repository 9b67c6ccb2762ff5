//! A table that the search can do without.

use std::ops::Deref;

use lzrr_core::support;

/// Empty until it is first written to, and for good if memory is short then.
pub(super) struct Cache<T> {
    slots: Vec<T>,
    /// The length still to be asked for.
    wanted: Option<usize>,
}

impl<T: Clone + Default> Cache<T> {
    pub fn new(len: usize) -> Self {
        Self { slots: Vec::new(), wanted: Some(len) }
    }

    #[inline]
    pub fn get_mut(&mut self, slot: usize) -> Option<&mut T> {
        // Asking for half as much again leaves room for what the parse cannot do without.
        if let Some(len) = self.wanted.take()
            && let Ok(slots) = support::with_capacity(len + len / 2, "a cache")
        {
            self.slots = slots;
            self.slots.resize(len, T::default());
            self.slots.shrink_to_fit();
        }
        self.slots.get_mut(slot)
    }
}

impl<T> Deref for Cache<T> {
    type Target = [T];

    #[inline]
    fn deref(&self) -> &[T] {
        &self.slots
    }
}
