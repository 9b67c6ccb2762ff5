//! A `--with` command and its process group end when we do, and start as we were started.

use std::fs::File;
use std::io::Read;
use std::os::unix::process::ExitStatusExt;
use std::process::{Child, Command};
use std::sync::mpsc;
use std::time::Duration;

use crate::shell::Shell;
use crate::signals::{launch, send};

const ANSWER: &str = "echo [[-1,97],[0,2]]";
/// Ways to start a process. Each holds the pipe `alive` open, and says when it runs.
const CHILDREN: &[&str] =
    &["sh child", "(sh child &); sleep 600", "trap '' HUP INT TERM; sh child | cat"];

/// Starts `lzrr` with `script` as its parser, and waits until the script's child runs.
fn start(shell: &Shell, script: &str, more: &[&str]) -> (Child, File) {
    shell.write("aaa", "aaa");
    shell.write("child", "exec 3>alive; echo >&3; touch begun; exec sleep 600");
    shell.ok("mkfifo alive");
    let mut command = Command::new(env!("CARGO_BIN_EXE_lzrr"));
    command.args(["parse", "aaa", "-o", "out", "--with", &format!("mine={script}")]).args(more);
    let child = launch(&mut command, shell, libc::SIGINT, libc::SIG_DFL);
    let mut alive = File::open(shell.path("alive")).unwrap();
    alive.read_exact(&mut [0]).unwrap();
    (child, alive)
}

/// The pipe ends when the last process that holds it does.
#[track_caller]
fn assert_ends(mut alive: File, script: &str) {
    let (sender, receiver) = mpsc::channel();
    std::thread::spawn(move || sender.send(alive.read(&mut [0]).unwrap()));
    assert_eq!(receiver.recv_timeout(Duration::from_secs(60)), Ok(0), "{script}");
}

#[test]
fn no_process_outlives_a_signal_even_sigkill() {
    for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGKILL] {
        for script in CHILDREN {
            let shell = Shell::new();
            let (mut child, alive) = start(&shell, script, &[]);
            send(&child, signal);
            assert_eq!(child.wait().unwrap().signal(), Some(signal));
            assert_ends(alive, script);
        }
    }
}

#[test]
fn no_process_outlives_the_time_limit() {
    let shell = Shell::new();
    let (mut child, alive) = start(&shell, "sh child | cat", &["--time", "2"]);
    assert_eq!(child.wait().unwrap().code(), Some(1));
    assert_ends(alive, "sh child | cat");
}

#[test]
fn a_program_that_leaves_a_child_gives_its_answer_or_its_failure() {
    for script in CHILDREN {
        for (last, status) in [(ANSWER, 0), ("exit 3", 1)] {
            let shell = Shell::new();
            // A child that holds the output open would hold up an answer, but not a failure.
            let output = if status == 0 { ">/dev/null" } else { "" };
            let script =
                format!("({script}) {output} & until [ -e begun ]; do sleep 0.01; done; {last}");
            let (mut child, alive) = start(&shell, &script, &["--time", "600"]);
            assert_eq!(child.wait().unwrap().code(), Some(status), "{script}");
            assert_ends(alive, &script);
        }
    }
}

#[test]
fn a_child_may_give_the_answer_after_the_program_has_exited() {
    let script = format!("printf aaa | lzrr parse - --with 'mine=(sleep 0.5; {ANSWER}) &'");
    assert!(Shell::new().ok(&script).starts_with("2 phrases"));
}

#[test]
fn output_is_read_to_its_end() {
    let shell = Shell::new();
    let family = "--family-with 'f=printf ab; (sleep 0.5; printf cd) &' --orders 1";
    assert_eq!(shell.json(&format!("lzrr measure {family} --only n --json"))[0]["n"], 4);
    let script = format!("lzrr parse --word aaa --with 'mine=sleep 600 & {ANSWER}' --time 1");
    shell.says(&script, 1, "still holds its output open");
}

#[test]
fn a_program_need_not_read_a_long_text_and_may_say_much() {
    let shell = Shell::new();
    shell.write("long", "a".repeat(1 << 20));
    let mine = "head -c 1000000 /dev/zero >&2; echo [[-1,97],[0,1048575]]";
    assert!(shell.ok(&format!("lzrr parse long --with 'mine={mine}'")).starts_with("2 phrases"));
}

#[test]
fn a_family_s_complaint_is_shown_and_gives_no_row() {
    let shell = Shell::new();
    let measure = |command| format!("lzrr measure --family-with 'f={command}' --orders 1..2 --csv");
    assert_eq!(shell.says(&measure("no-such $K | tr -d x"), 1, "no-such").stdout, "");
    shell.says(&measure("printf ab; no-such | cat"), 0, "no-such");
    assert_eq!(shell.ok(&measure("true")).lines().count(), 3);
}

#[test]
fn a_program_that_dies_of_a_signal_is_named_with_it() {
    let shell = Shell::new();
    for name in ["INT", "TERM"] {
        let with = format!("mine=kill -{name} $$");
        let mut command = Command::new(env!("CARGO_BIN_EXE_lzrr"));
        command.args(["refute", "mine >= 1", "--with", &with]);
        launch(&mut command, &shell, libc::SIGINT, libc::SIG_DFL).wait().unwrap();
        let output = command.stderr(std::process::Stdio::piped()).output().unwrap();
        let said = String::from_utf8_lossy(&output.stderr);
        assert!(said.contains("mine failed") && said.contains(&format!("SIG{name}")), "{said}");
        assert_eq!(output.status.code(), Some(2));
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_program_starts_with_the_limits_and_signals_that_we_were_given() {
    let shell = Shell::new();
    shell.write("show", "grep SigIgn /proc/self/status; cat /proc/self/limits");
    for given in ["", "trap '' XFSZ HUP INT; ulimit -Sd 900000;"] {
        let with = format!("--with 'mine=sh show >theirs; {ANSWER}'");
        shell.ok(&format!("{given} sh show >ours; printf aaa | lzrr parse - {with}"));
        assert_eq!(shell.ok("cat theirs"), shell.ok("cat ours"));
    }
}
