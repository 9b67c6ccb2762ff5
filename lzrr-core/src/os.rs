//! All that knows the operating system or the processor: mapped files, memory limits and hints.

pub(crate) mod hints;
pub(crate) mod limits;
pub(crate) mod mapping;
