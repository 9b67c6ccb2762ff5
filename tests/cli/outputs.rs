//! Outputs appear whole, where they were asked for, or not at all.

use crate::shell::Shell;

#[test]
fn only_force_replaces_a_file_and_nothing_replaces_an_input() {
    let shell = Shell::new();
    shell.write("old", "precious");
    shell.says("lzrr parse missing -o old", 1, "pass --force");
    shell.says("ln abra hard; lzrr parse abra -fo hard", 1, "also an input");
    shell.says("lzrr parse - -fo ./abra <abra", 1, "also an input");
    assert_eq!((shell.read("old"), shell.read("abra")), ("precious".into(), "abracadabra".into()));
    assert_eq!(shell.ok("lzrr parse abra -o old --force; lzrr decode old"), "abracadabra");
}

#[test]
fn a_bad_destination_is_found_before_the_input_is_read() {
    let shell = Shell::new();
    shell.says("lzrr parse missing -o no/such/p", 1, "there is no directory no/such");
    shell.says("lzrr parse missing -fo .", 1, "it is a directory");
    shell.says("lzrr parse missing -o new/", 1, "directory");
}

#[test]
fn new_files_follow_the_umask_and_replaced_ones_keep_their_mode() {
    let modes = Shell::new()
        .ok("umask 027; lzrr parse abra -o new; touch old; chmod 604 old; lzrr parse abra -fo old
         ls -l new old | cut -c 1-10");
    assert_eq!(modes, "-rw-r-----\n-rw----r--\n");
}

#[test]
fn what_holds_a_private_text_is_private_too() {
    let modes = Shell::new().ok("umask 022; chmod 600 abra; touch old
        lzrr parse abra -o a; lzrr parse - -o b <abra; lzrr parse abra -fo old
        lzrr decode a -o c; lzrr convert a -o d.json; lzrr draw abra -o e.svg
        ls -l a b c d.json e.svg old | cut -c 1-10");
    assert_eq!(modes, "-rw-------\n".repeat(6));
    let script = "umask 022; chmod 440 abra; lzrr parse abra -o p; ls -l p | cut -c 1-10";
    assert_eq!(Shell::new().ok(script), "-rw-r-----\n");
}

#[test]
fn links_pipes_and_devices_are_written_through() {
    let shell = Shell::new();
    shell.ok("lzrr parse abra -o p; mkdir d; ln -s ../target d/link; mkfifo fifo");
    shell.ok("lzrr decode p -o d/link; lzrr decode p -fo d/link; test -L d/link; cmp target abra");
    shell.ok("lzrr decode p -o fifo & cmp fifo abra; wait; test -p fifo");
    shell.ok("lzrr decode p -o /dev/null; test -c /dev/null");
    shell.ok("{ printf '<'; lzrr decode p -o /dev/stdout; printf '>'; } >log");
    shell.ok("lzrr decode p -o /dev/fd/3 3>>log");
    shell.ok("ln -s /dev/stdout out; lzrr decode p -fo out >>log");
    assert_eq!(shell.read("log"), b"<abracadabra>abracadabraabracadabra");
}

#[test]
fn a_failed_write_leaves_the_old_file_whole() {
    let shell = Shell::new();
    shell.write("old", "precious");
    shell.says("ulimit -f 8; lzrr generate fibonacci 30 -fo old", 1, "cannot write old");
    assert_eq!(shell.read("old"), b"precious");
    assert_eq!(shell.files(), ["abra", "old"]);
    if cfg!(target_os = "linux") {
        shell.says("lzrr parse abra >/dev/full", 1, "No space left");
        assert_eq!(shell.run("lzrr parse abra -o /dev/null 2>/dev/full").status, 0);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn bound_writes_each_output_that_it_can() {
    let shell = Shell::new();
    let ran = shell.says("lzrr bound abra -o /dev/full --certificate c.json", 1, "No space left");
    assert!(ran.stdout.starts_with("lower"), "{ran:?}");
    shell.ok("lzrr verify --certificate c.json --text abra");
    shell.says("lzrr bound abra -o p --certificate /dev/full", 1, "No space left");
    assert_eq!(shell.ok("lzrr decode p"), "abracadabra");
}

#[test]
fn a_closed_pipe_is_reported() {
    let script = "{ lzrr generate fibonacci 40; echo status $? >&2; } | head -c 1";
    Shell::new().says(script, 0, "the reader closed the pipe\nstatus 1");
}

#[test]
fn nohup_is_respected() {
    let script = "mkfifo in; trap '' HUP; lzrr parse in --format json &
        exec 3>in; kill -HUP $!; cat abra >&3; exec 3>&-; wait $!";
    assert_eq!(Shell::new().json(script)["factor_size"], 8);
}

#[test]
fn a_file_that_appears_during_the_work_is_not_replaced() {
    let shell = Shell::new();
    let with = "mine=printf precious >out; lzrr parse - --format json";
    shell.says(&format!("lzrr parse abra --with '{with}' -o out"), 1, "pass --force");
    assert_eq!(shell.read("out"), b"precious");
    shell.says("lzrr parse abra -o out/p", 1, "Not a directory");
}

#[cfg(unix)]
#[test]
fn an_unfinished_file_is_private_and_another_group_gains_nothing() {
    use std::os::unix::fs::{MetadataExt, chown};

    let shell = Shell::new();
    shell.ok("chmod 640 abra; mkdir out; touch out/old; chmod 666 out/old");
    let (input, path) = (shell.path("abra"), shell.path("out/old"));
    let output = || lzrr::output::Output::prepare(&path, true).unwrap().no_wider_than(&[&input]);
    let modes = || shell.ok("LC_ALL=C ls -lA out | tail -n +2 | cut -c 1-10");
    let look = |_: &mut dyn std::io::Write| {
        assert_eq!(modes(), "-rw-------\n-rw-rw-rw-\n");
        Ok(())
    };
    output().write(look).unwrap();
    assert_eq!(modes(), "-rw-r-----\n");
    // Only root may give a file to any group.
    if chown(&input, None, Some(input.metadata().unwrap().gid() + 1)).is_ok() {
        output().write(|_| Ok(())).unwrap();
        assert_eq!(modes(), "-rw-------\n");
    }
}
