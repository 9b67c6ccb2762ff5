//! The `lzrr` binary, run through a shell as users run it.

#![cfg(unix)]

mod catalogue;
mod claims;
mod damaged;
#[cfg(all(feature = "libsais", feature = "sat"))]
mod docs;
mod factorisers;
mod inputs;
mod options;
mod outputs;
mod paper;
mod reports;
mod searches;
mod separate;
mod shell;
mod tables;
