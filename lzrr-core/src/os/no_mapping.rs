//! Stands in for `mapping.rs` where files are always read.
#![allow(unsafe_code)]

pub(crate) enum Mapping {}

/// Whether `bytes` lie in a mapped text.
pub fn is_mapped(_bytes: &[u8]) -> bool {
    false
}

pub(super) fn install_handler() {}

impl Mapping {
    pub unsafe fn of(_file: &std::fs::File) -> Option<Self> {
        None
    }

    pub fn bytes(&self) -> &[u8] {
        match *self {}
    }

    pub fn has_changed(&self) -> bool {
        match *self {}
    }

    pub fn blocks(&self, _width: usize) -> std::iter::Empty<Vec<u8>> {
        match *self {}
    }

    pub fn reversed(&self, _width: usize) -> crate::Result<Self> {
        match *self {}
    }
}
