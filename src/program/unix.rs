//! A command and every process that it starts, none of which outlives us.
//!
//! A process that is killed runs no code, so the ending is left to another: `supervisor.sh` runs the
//! command in a session of its own, and watches a socket that the system closes when we die. On
//! Linux it is also a subreaper (see `prctl(2)`): orphans become its children, so it finds those
//! that left the process group, as `timeout` and `setsid` do.
#![allow(unsafe_code)]

use std::ffi::c_int;
use std::io::{self, ErrorKind, Read, Write};
use std::net::Shutdown;
use std::os::fd::AsRawFd;
use std::os::unix::net::UnixStream;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::process::{Child, Command, ExitStatus};
use std::sync::OnceLock;
use std::time::Duration;

/// Where the supervisor expects its socket: the highest descriptor that every shell can name.
const SOCKET: c_int = 9;
/// How long the supervisor gets to end the processes.
const LONGEST_END: Duration = Duration::from_secs(2);

/// The limit on data that this process was started with, if it has since lowered its own.
pub static GIVEN_DATA_LIMIT: OnceLock<libc::rlimit> = OnceLock::new();

/// Dropping it ends the processes.
pub struct Processes {
    pub child: Child,
    socket: UnixStream,
    has_finished: bool,
}

impl Processes {
    /// `prepare` sets the streams and the environment.
    pub fn start(command: &str, prepare: impl FnOnce(&mut Command)) -> io::Result<Self> {
        let (socket, theirs) = UnixStream::pair()?;
        socket.set_nonblocking(true)?;
        let mut shell = Command::new("sh");
        prepare(shell.args(["-c", include_str!("supervisor.sh"), "sh", command]));
        let data_limit = GIVEN_DATA_LIMIT.get().copied();
        // SAFETY: between `fork` and `exec`, `detach` makes system calls and nothing else.
        unsafe { shell.pre_exec(move || detach(theirs.as_raw_fd(), data_limit)) };
        Ok(Self { child: shell.spawn()?, socket, has_finished: false })
    }

    /// How the command ended, if it has. Once this has answered, it may not be asked again.
    pub fn status(&mut self) -> io::Result<Option<ExitStatus>> {
        let mut line = [0; 8];
        let len = match self.socket.read(&mut line) {
            Err(error) if error.kind() == ErrorKind::WouldBlock => return Ok(None),
            read => read?,
        };
        self.has_finished = true;
        match String::from_utf8_lossy(&line[..len]).trim().parse::<i32>() {
            Ok(code) => Ok(Some(ExitStatus::from_raw(code.min(255) << 8))),
            // The supervisor was killed along with the command.
            Err(_) => Ok(Some(ExitStatus::from_raw(libc::SIGKILL))),
        }
    }
}

impl Drop for Processes {
    fn drop(&mut self) {
        // Each step fails only if the processes have ended already.
        if self.has_finished {
            let _ = self.socket.write_all(b"\n");
        }
        let _ = self.socket.shutdown(Shutdown::Write);
        let _ = self.socket.set_nonblocking(false);
        let _ = self.socket.set_read_timeout(Some(LONGEST_END));
        if io::copy(&mut self.socket, &mut io::sink()).is_err() {
            // SAFETY: the child has not been waited for, so the group of that id is still its own.
            unsafe { libc::killpg(self.child.id().cast_signed(), libc::SIGKILL) };
        }
        let _ = self.child.wait();
    }
}

/// The signal that `status` tells of. A shell reports one as 128 plus its number.
pub fn signal_in(status: ExitStatus) -> Option<ExitStatus> {
    status.code().filter(|code| (129..160).contains(code)).map(|it| ExitStatus::from_raw(it - 128))
}

fn detach(socket: c_int, data_limit: Option<libc::rlimit>) -> io::Result<()> {
    // SAFETY: these calls change only the new process, and the one pointer is valid.
    let has_failed = unsafe {
        #[cfg(target_os = "linux")]
        libc::prctl(libc::PR_SET_CHILD_SUBREAPER, 1 as libc::c_ulong);
        if let Some(limit) = data_limit {
            libc::setrlimit(libc::RLIMIT_DATA, &raw const limit);
        }
        libc::setsid() < 0
            || libc::dup2(socket, SOCKET) < 0
            || libc::fcntl(SOCKET, libc::F_SETFD, 0) < 0
    };
    if has_failed { Err(io::Error::last_os_error()) } else { Ok(()) }
}
