//! A scratch directory with the binary on the path.

use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::{env, fs};

pub struct Shell(tempfile::TempDir);

#[derive(Debug)]
pub struct Ran {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}

impl Shell {
    /// Holds `abra`, which is `abracadabra`.
    pub fn new() -> Self {
        let shell = Self(tempfile::tempdir().unwrap());
        shell.write("abra", "abracadabra");
        shell
    }

    pub fn path(&self, name: impl AsRef<Path>) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn write(&self, name: impl AsRef<Path>, contents: impl AsRef<[u8]>) {
        fs::write(self.path(name), contents).unwrap();
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        fs::read(self.path(name)).unwrap()
    }

    /// Every name in the directory, hidden ones too.
    pub fn files(&self) -> Vec<String> {
        self.ok("ls -A").lines().map(String::from).collect()
    }

    pub fn command(&self, script: &str) -> Command {
        let binaries = Path::new(env!("CARGO_BIN_EXE_lzrr")).parent().unwrap().to_owned();
        let inherited = env::var_os("PATH").unwrap_or_default();
        let examples = binaries.join("examples");
        let path =
            env::join_paths([binaries, examples].into_iter().chain(env::split_paths(&inherited)));
        let mut command = Command::new("sh");
        command.args(["-c", script]).current_dir(self.0.path()).stdin(Stdio::null());
        command.env("PATH", path.unwrap()).env("NO_COLOR", "1").env("LC_ALL", "C");
        command
    }

    pub fn run(&self, script: &str) -> Ran {
        let output = self.command(script).output().unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr]
            .map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
        Ran { status: output.status.code().unwrap_or(-1), stdout, stderr }
    }

    /// Standard output, of a script whose every line must succeed.
    #[track_caller]
    pub fn ok(&self, script: &str) -> String {
        let ran = self.run(&format!("set -e\n{script}"));
        assert_eq!(ran.status, 0, "{script}\n{ran:#?}");
        ran.stdout
    }

    /// Asserts the exit status, and some words on standard error.
    #[track_caller]
    pub fn says(&self, script: &str, status: i32, words: &str) -> Ran {
        let ran = self.run(script);
        assert!(ran.status == status && ran.stderr.contains(words), "{script}\n{ran:#?}");
        ran
    }

    #[track_caller]
    pub fn json(&self, script: &str) -> serde_json::Value {
        serde_json::from_str(&self.ok(script)).unwrap()
    }
}
