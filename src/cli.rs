//! The `lzrr` command, for any [`Catalogue`]. This is the whole of the binary:
//!
//! ```no_run
//! #[global_allocator]
//! static ALLOCATOR: lzrr::cli::Allocator = lzrr::cli::Allocator;
//!
//! fn main() -> std::process::ExitCode {
//!     lzrr::cli::main(lzrr::Catalogue::new())
//! }
//! ```
//!
//! With a parser of your own in the catalogue, every command knows it.

mod commands;
mod definition;
mod failure;
mod heap;
mod input;
mod interrupt;
mod load;
mod options;
mod output;
mod parsers;
mod report;
mod rows;
mod show;
mod store;
mod tables;
pub(crate) mod values;

use std::ffi::OsString;
use std::process::ExitCode;
use std::sync::LazyLock;

pub use heap::Allocator;
use lzrr_catalogue::Catalogue;

/// Runs the command that the process was called with. It takes over the process's signals.
pub fn main(catalogue: Catalogue) -> ExitCode {
    run(&catalogue, std::env::args_os()).into()
}

/// As [`main`], with these arguments, of which the first is the program's name. Returns the exit
/// status.
pub fn run(catalogue: &Catalogue, arguments: impl IntoIterator<Item = OsString>) -> u8 {
    run_with(catalogue, arguments.into_iter().collect())
}

/// Not generic, so that a caller's crate compiles none of it.
fn run_with(catalogue: &Catalogue, arguments: Vec<OsString>) -> u8 {
    LazyLock::force(&options::STARTED);
    let cli = match definition::read(catalogue, &arguments) {
        Ok(cli) => cli,
        Err(help_or_error) => {
            // With the stream closed there is nobody to tell.
            let _ = help_or_error.print();
            return if help_or_error.use_stderr() { failure::WRONG_CALL } else { 0 };
        }
    };
    report::set_quiet(cli.quiet);
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    heap::limit_spare_memory();
    interrupt::begin();
    let result = cli.command.run(catalogue, || definition::command(catalogue));
    report::end_stage();
    interrupt::die_if_due();
    let Err(failure) = result else { return 0 };
    if !failure.message.is_empty() {
        report::alert(&failure.message);
    }
    interrupt::finish(failure.status);
    failure.status
}
