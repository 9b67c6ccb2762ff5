//! How the `lzrr` process ends on a signal or when memory runs out, and what it does to a terminal.

#![cfg(unix)]

#[cfg(target_os = "linux")]
mod memory;
mod programs;
mod rows;
#[allow(dead_code, reason = "the other tests of the command use the rest")]
#[path = "../cli/shell.rs"]
mod shell;
mod signals;
#[cfg(target_os = "linux")]
mod terminal;
