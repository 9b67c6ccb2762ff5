//! Deprecated calls, kept so that programs written for earlier releases go on working.
#![allow(unsafe_code)]

use std::fs::File;

use crate::{Text, support};

impl<S: bytemuck::Pod> Text<S> {
    /// [`map_file`](Self::map_file) after [`support::catch_file_faults`], without the caller's promise.
    ///
    /// A change to the file is an error inside [`guard`](Self::guard), and no C code gets the mapped
    /// bytes from us. But safe code of yours can still see a slice change.
    #[deprecated(since = "0.1.1", note = "a file can change under its mapping: use `map_file`")]
    pub fn map(file: &File) -> Option<Self> {
        support::catch_file_faults();
        // SAFETY: nobody promised it, which is why this is deprecated. The handlers contain the harm.
        unsafe { Self::map_file(file) }
    }
}
