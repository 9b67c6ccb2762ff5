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
                _ => std::thread::sleep(Duration::from_secs(60)),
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

/// Runs a command on three texts, and ends it on the third by `signal`, or else by `deed`. A search
/// gets the signal again and again.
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
        while arguments.contains("search") && child.try_wait().unwrap().is_none() {
            send(&child, signal);
            std::thread::sleep(Duration::from_millis(100));
        }
    }
    child.wait_with_output().unwrap()
}

/// Each finished text is named once, and the other is not.
#[track_caller]
fn assert_has_rows(written: &[u8]) {
    let written = String::from_utf8_lossy(written);
    let counts = ["early", "later", "abra"].map(|name| written.matches(name).count());
    assert_eq!(counts, [1, 1, 0], "{written}");
}

#[test]
fn a_signal_keeps_the_rows_in_every_form() {
    for command in ["measure --only plain", "compare -a plain"] {
        for form in ["", " --csv", " --json"] {
            let shell = Shell::new();
            let output = ended(&shell, &format!("{command}{form}"), "", Some(libc::SIGTERM));
            assert_eq!(output.status.signal(), Some(libc::SIGTERM));
            assert_has_rows(&output.stdout);
            if form == " --json" {
                let written = String::from_utf8(output.stdout).unwrap();
                let list = &written[written.find('[').unwrap()..];
                serde_json::from_str::<serde_json::Value>(list).unwrap();
            }
        }
        let arguments = format!("{command} --csv");
        assert_has_rows(&ended(&Shell::new(), &arguments, "", Some(libc::SIGKILL)).stdout);
    }
}

#[test]
fn a_table_that_is_cut_short_leaves_the_old_file_and_its_rows_under_another_name() {
    for command in ["measure --only plain", "compare -a plain", "measure --only search"] {
        for name in ["t.csv", "t.json", "t.tex"] {
            for signal in [libc::SIGTERM, libc::SIGKILL] {
                let (shell, partial) = (Shell::new(), format!("{name}.partial"));
                shell.write(name, "precious");
                let output = ended(&shell, &format!("{command} -fo {name}"), "", Some(signal));
                assert_eq!(output.status.signal(), Some(signal));
                assert_eq!(shell.read(name), b"precious");
                assert_has_rows(&shell.read(&partial));
                let files = ["abra", "begun", "deed", "early", "later", name, &partial];
                assert_eq!(shell.files(), files);
            }
        }
    }
}

#[test]
fn an_abort_or_a_refused_allocation_keeps_the_rows() {
    let shell = Shell::new();
    let aborted = ended(&shell, "measure --only plain -o a", "abort", None);
    assert_eq!(aborted.status.signal(), Some(libc::SIGABRT));
    assert_has_rows(&shell.read("a.partial"));
    let refused = ended(&shell, "measure --only plain -o b", "allocate", None);
    assert_eq!(refused.status.code(), Some(1));
    assert_has_rows(&shell.read("b.partial"));
}

#[test]
fn only_force_replaces_the_rows_of_an_earlier_run_and_a_whole_table_leaves_none() {
    for name in ["t.csv", "t.tex"] {
        let shell = Shell::new();
        shell.ok(&format!("echo rows >{name}.partial; chmod 600 abra"));
        shell.says(&format!("lzrr measure abra abra -o {name}"), 1, ".partial: it exists");
        shell.says(&format!("lzrr measure * -fo {name}"), 1, "also an input");
        shell.ok(&format!("lzrr measure abra abra -fo {name}"));
        assert_eq!(shell.files(), ["abra", name]);
        assert!(shell.ok(&format!("ls -l {name}")).starts_with("-rw-------"));
    }
}
