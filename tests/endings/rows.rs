//! A command's finished rows survive whatever a user's code does.

use std::os::unix::process::ExitStatusExt;
use std::process::{Command, Output, Stdio};
use std::time::Duration;

use lzrr::catalogue::{DynParser, Subject};
use lzrr::{Catalogue, Control, Listing, Pace, Parse, Phrase};

use crate::shell::Shell;
use crate::signals::{launch, send};

#[global_allocator]
static ALLOCATOR: lzrr::cli::Allocator = lzrr::cli::Allocator;

/// Parses a text of under five symbols. On a longer one it ignores its `Control`, and does as the
/// file `deed` says.
struct Stubborn;

impl DynParser for Stubborn {
    fn parse_subject(&self, subject: &Subject, _: &Control) -> lzrr::Result<Parse<u64>> {
        if subject.text().len() >= 5 {
            std::fs::write("begun", "").unwrap();
            match &*std::fs::read_to_string("deed").unwrap() {
                "abort" => std::process::abort(),
                "allocate" => drop(std::hint::black_box(Vec::<u8>::with_capacity(1 << 60))),
                _ => std::thread::sleep(Duration::from_secs(600)),
            }
        }
        Parse::new(subject.text().symbols().map(Phrase::Literal).collect())
    }
}

/// Not a test: the others run it in a process of its own, as a user's binary.
#[test]
#[ignore = "a helper of the other tests"]
fn user_s_binary() {
    let Ok(arguments) = std::env::var("LZRR_ARGUMENTS") else { return };
    let listing = |name, pace| Listing::new(name, "", || Stubborn).pace(pace);
    let catalogue = Catalogue::new()
        .parser(listing("plain", Pace::Unknown))
        .parser(listing("search", Pace::Search));
    let status = lzrr::cli::run(&catalogue, arguments.split(' ').map(Into::into));
    std::process::exit(status.into());
}

/// Runs a command on three texts, and ends it on the third by `signal`, or else by `deed`.
fn ended(shell: &Shell, arguments: &str, deed: &str, signal: Option<i32>) -> Output {
    shell.write("deed", deed);
    shell.ok("printf ab >early; printf abc >later; rm -f begun");
    let mut command = Command::new(std::env::current_exe().unwrap());
    command.args(["--ignored", "--exact", "rows::user_s_binary"]).stdout(Stdio::piped());
    command.env("LZRR_ARGUMENTS", format!("lzrr {arguments} early later abra"));
    let mut child = launch(&mut command, shell, libc::SIGTERM, libc::SIG_DFL);
    if let Some(signal) = signal {
        while !shell.path("begun").exists() {
            assert_eq!(child.try_wait().unwrap(), None);
            std::thread::sleep(Duration::from_millis(5));
        }
        send(&child, signal);
    }
    child.wait_with_output().unwrap()
}

/// Each finished text is named once, and the other is not.
#[track_caller]
fn assert_has_rows(written: &[u8]) {
    let written = String::from_utf8_lossy(written);
    let counts = ["early", "later", "abra"].map(|name| written.matches(name).count());
    assert_eq!(counts, [1, 1, 0], "{written}");
    if let Some(start) = written.find('[').filter(|_| written.contains('{')) {
        serde_json::from_str::<serde_json::Value>(&written[start..]).unwrap();
    }
}

#[test]
fn a_signal_keeps_the_rows_in_every_form() {
    for command in ["measure --only plain", "compare -a plain"] {
        for form in ["", " --csv", " --json"] {
            let shell = Shell::new();
            let output = ended(&shell, &format!("{command}{form}"), "", Some(libc::SIGTERM));
            assert_eq!(output.status.signal(), Some(libc::SIGTERM));
            assert_has_rows(&output.stdout);
            for signal in [libc::SIGTERM, libc::SIGKILL] {
                ended(&shell, &format!("{command}{form} -o out"), "", Some(signal));
                assert_has_rows(&shell.read("out"));
                shell.ok("rm out");
                assert_eq!(shell.files(), ["abra", "begun", "deed", "early", "later"]);
            }
        }
        let arguments = format!("{command} --csv");
        assert_has_rows(&ended(&Shell::new(), &arguments, "", Some(libc::SIGKILL)).stdout);
    }
}

#[test]
fn a_search_that_does_not_stop_is_ended_with_its_rows() {
    let output = ended(&Shell::new(), "measure --only search --json", "", Some(libc::SIGTERM));
    assert_eq!(output.status.signal(), Some(libc::SIGTERM));
    assert_has_rows(&output.stdout);
}

#[test]
fn an_abort_or_a_refused_allocation_keeps_the_rows() {
    let aborted = ended(&Shell::new(), "measure --only plain", "abort", None);
    assert_eq!(aborted.status.signal(), Some(libc::SIGABRT));
    assert_has_rows(&aborted.stdout);
    let refused = ended(&Shell::new(), "measure --only plain", "allocate", None);
    assert_eq!(refused.status.code(), Some(1));
    assert_has_rows(&refused.stdout);
}
