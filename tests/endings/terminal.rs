#![allow(unsafe_code)]

use std::fs::File;
use std::io::{Read, Write};
use std::os::fd::FromRawFd;
use std::process::Child;
use std::ptr;

use crate::shell::Shell;

const THE_END: &str = "and no more";

/// A script whose three streams are a terminal.
struct Terminal {
    child: Child,
    keyboard: File,
    screen: String,
}

impl Terminal {
    fn run(shell: &Shell, script: &str) -> Self {
        let (mut ours, mut theirs) = (0, 0);
        let size = libc::winsize { ws_row: 24, ws_col: 200, ws_xpixel: 0, ws_ypixel: 0 };
        // SAFETY: the pointers are valid or null, and on success the two descriptors are ours alone.
        let [keyboard, device] = unsafe {
            let (name, settings) = (ptr::null_mut(), ptr::null());
            assert_eq!(libc::openpty(&mut ours, &mut theirs, name, settings, &size), 0);
            [ours, theirs].map(|descriptor| File::from_raw_fd(descriptor))
        };
        let stream = || device.try_clone().unwrap();
        let mut command = shell.command(&format!("{script}; echo status $? {THE_END}"));
        command.env("TERM", "xterm").env_remove("NO_COLOR");
        let child = command.stdin(stream()).stdout(stream()).stderr(stream()).spawn().unwrap();
        Self { child, keyboard, screen: String::new() }
    }

    /// Reads on until the screen has `words`, which must come before the script ends.
    #[track_caller]
    fn shows(&mut self, words: &str) -> &mut Self {
        while !self.screen.contains(words) {
            assert!(!self.screen.contains(THE_END), "{}", self.screen);
            let mut block = [0; 4096];
            let len = self.keyboard.read(&mut block).unwrap();
            self.screen += &String::from_utf8_lossy(&block[..len]);
        }
        self
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

#[test]
fn a_terminal_gets_text_and_nothing_that_could_steer_it() {
    let shell = Shell::new();
    shell.ok(r"lzrr parse abra -o plain; printf 'a\033[2J' | lzrr parse - -o steering");
    Terminal::run(&shell, "lzrr decode plain").shows("abracadabra").shows("status 0");
    for script in ["lzrr decode steering", "lzrr parse abra --format lzrr -o /dev/stdout"] {
        let mut terminal = Terminal::run(&shell, script);
        terminal.shows("not writing binary data to a terminal").shows("status 2");
        assert!(!terminal.screen.contains("[2J"));
    }
}

#[test]
fn a_typed_text_is_asked_for() {
    let shell = Shell::new();
    let mut terminal = Terminal::run(&shell, "lzrr parse - --format json");
    terminal.shows("end with Ctrl-D").keyboard.write_all(b"aaa\n\x04").unwrap();
    terminal.shows(r#""factor_size":3"#).shows("status 0");
}

#[test]
fn a_long_search_shows_how_far_it_is() {
    let shell = Shell::new();
    shell.ok("lzrr generate mutated-copies 1 --length 3000 -o text");
    let script = "lzrr bound text --time 1h & read enough; kill $!; wait $!";
    let mut terminal = Terminal::run(&shell, script);
    terminal.shows(", lower bound ").keyboard.write_all(b"\n").unwrap();
    terminal.shows("\r\x1b[2Klzrr: stopping with the best result").shows("status 0");
}
