//! All that knows the operating system or the processor: mapped files, memory limits and hints.

#[cfg(unix)]
mod faults;
pub(crate) mod hints;
pub(crate) mod limits;
#[cfg_attr(not(unix), path = "os/no_mapping.rs")]
pub(crate) mod mapping;
pub(crate) mod watch;
