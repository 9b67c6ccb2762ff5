//! A command under `cmd.exe`, and the processes that it starts.

use std::io;
use std::process::{Child, Command, ExitStatus};

/// Dropping it ends the processes, if the command is still running.
pub struct Processes {
    pub child: Child,
}

impl Processes {
    /// `prepare` sets the streams and the environment.
    pub fn start(command: &str, prepare: impl FnOnce(&mut Command)) -> io::Result<Self> {
        // `cmd` does not read the quoting of `arg`. With `/S` it strips just the outer quotes.
        let mut shell = Command::new("cmd");
        let arguments = format!("/S /C \"{command}\"");
        #[cfg(windows)]
        std::os::windows::process::CommandExt::raw_arg(&mut shell, arguments);
        #[cfg(not(windows))]
        shell.arg(arguments);
        prepare(&mut shell);
        Ok(Self { child: shell.spawn()? })
    }

    /// How the command ended, if it has.
    pub fn status(&mut self) -> io::Result<Option<ExitStatus>> {
        self.child.try_wait()
    }
}

impl Drop for Processes {
    fn drop(&mut self) {
        if let Ok(None) = self.child.try_wait() {
            let id = self.child.id().to_string();
            let _ = Command::new("taskkill").args(["/F", "/T", "/PID", &id]).output();
            let _ = self.child.kill().and_then(|()| self.child.wait());
        }
    }
}

/// There are no signals here.
pub fn signal_in(_: ExitStatus) -> Option<ExitStatus> {
    None
}
