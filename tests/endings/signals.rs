#![allow(unsafe_code)]

use std::fs::{self, File};
use std::io::Write;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, Stdio};

use crate::shell::Shell;

const SIGNALS: [i32; 3] = [libc::SIGINT, libc::SIGTERM, libc::SIGHUP];

/// Starts the command with `signal` set to `action`, whatever this test inherited.
fn start(shell: &Shell, arguments: &str, signal: i32, action: libc::sighandler_t) -> Child {
    launch(
        Command::new(env!("CARGO_BIN_EXE_lzrr")).args(arguments.split(' ')),
        shell,
        signal,
        action,
    )
}

pub fn launch(
    command: &mut Command,
    shell: &Shell,
    signal: i32,
    action: libc::sighandler_t,
) -> Child {
    command.current_dir(shell.path("")).stderr(Stdio::null());
    // SAFETY: `signal` is async-signal-safe, and `action` is one of the system's own.
    unsafe {
        command.pre_exec(move || {
            libc::signal(signal, action);
            Ok(())
        })
    };
    command.spawn().unwrap()
}

pub fn send(child: &Child, signal: i32) {
    // SAFETY: the child has not been waited for, so the id is still its own.
    assert_eq!(unsafe { libc::kill(child.id() as i32, signal) }, 0);
}

#[test]
fn a_signal_ends_the_process_as_itself_and_leaves_nothing_behind() {
    for signal in SIGNALS {
        let shell = Shell::new();
        shell.write("old", "precious");
        let mut child = start(&shell, "generate de-bruijn 31 -fo old", signal, libc::SIG_DFL);
        let is_written = |entry: fs::DirEntry| entry.metadata().is_ok_and(|data| data.len() > 99);
        while !fs::read_dir(shell.path("")).unwrap().flatten().any(is_written) {
            assert_eq!(child.try_wait().unwrap(), None);
        }
        send(&child, signal);
        assert_eq!(child.wait().unwrap().signal(), Some(signal));
        assert_eq!(shell.read("old"), b"precious");
        assert_eq!(shell.files(), ["abra", "old"]);
    }
}

#[test]
fn an_ignored_signal_stays_ignored() {
    for signal in SIGNALS {
        let shell = Shell::new();
        shell.ok("mkfifo in");
        let mut child = start(&shell, "parse in -o p", signal, libc::SIG_IGN);
        let mut pipe = File::options().write(true).open(shell.path("in")).unwrap();
        send(&child, signal);
        pipe.write_all(b"abra").unwrap();
        drop(pipe);
        assert!(child.wait().unwrap().success());
        assert_eq!(shell.ok("lzrr decode p"), "abra");
    }
}

#[test]
fn a_search_writes_its_result_and_exits_as_usual() {
    for signal in SIGNALS {
        let shell = Shell::new();
        // By the parser's ninth call, the search has tested some texts.
        let count = "echo >> calls; test $(wc -l < calls) -lt 9 || touch begun";
        shell.ok(&format!("echo '{count}; lzrr parse - --format json' > mine; chmod +x mine"));
        let mut command = Command::new(env!("CARGO_BIN_EXE_lzrr"));
        let binaries = std::path::Path::new(command.get_program()).parent().unwrap().to_owned();
        let with = format!("mine=PATH='{}':$PATH ./mine", binaries.display());
        command.args(["refute", "mine >= 1", "--time", "600", "--with", &with]);
        let mut child = launch(command.stdout(Stdio::piped()), &shell, signal, libc::SIG_DFL);
        while !shell.path("begun").exists() {
            assert_eq!(child.try_wait().unwrap(), None);
        }
        send(&child, signal);
        let output = child.wait_with_output().unwrap();
        assert!(String::from_utf8_lossy(&output.stdout).contains("mine >= 1"), "{output:?}");
        assert!(output.status.success(), "{output:?}");
    }
}

#[test]
fn a_signal_that_reaches_a_parser_s_program_too_is_no_fault_of_it() {
    let shell = Shell::new();
    shell.write("mine", "touch begun; exec sleep 600");
    let mut command = Command::new(env!("CARGO_BIN_EXE_lzrr"));
    command.args(["parse", "abra", "-o", "out", "--with", "mine=. ./mine"]).process_group(0);
    let mut child = launch(&mut command, &shell, libc::SIGINT, libc::SIG_DFL);
    while !shell.path("begun").exists() {
        assert_eq!(child.try_wait().unwrap(), None);
    }
    // SAFETY: the group is the child's own, as Ctrl-C would find it.
    assert_eq!(unsafe { libc::killpg(child.id() as i32, libc::SIGINT) }, 0);
    assert_eq!(child.wait().unwrap().signal(), Some(libc::SIGINT));
    assert_eq!(shell.files(), ["abra", "begun", "mine"]);
}
