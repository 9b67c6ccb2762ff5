//! A command and its process group, which end with us.
//!
//! A process that is killed runs no code, so another must end the group. That is a small shell which
//! waits on a pipe from us: the system closes the pipe however we die.

use std::io;
#[cfg(unix)]
use std::{
    io::Write,
    os::unix::process::CommandExt,
    process::{Child, Command, Stdio},
};

use subprocess::{Exec, Job};

/// It reads the group's id, and then waits for a line or for the pipe to close. A command that has
/// not exited first gets a moment to tidy up.
#[cfg(unix)]
const END_GROUP: &str = r#"read group || exit
    read state
    [ "$state" = exited ] || { kill -TERM "-$group" && sleep 0.2; }
    kill -KILL "-$group""#;

/// Dropping it ends the processes.
pub struct Group {
    pub job: Job,
    #[cfg(unix)]
    ender: Child,
    #[cfg(unix)]
    pipe: io::PipeWriter,
}

#[cfg(unix)]
impl Group {
    pub fn start(command: Exec) -> io::Result<Self> {
        use subprocess::ExecExt;

        // In a group of its own, it is out of reach of Ctrl-C.
        let (theirs, pipe) = io::pipe()?;
        let mut ender = Command::new("sh");
        ender.args(["-c", END_GROUP]).process_group(0);
        let ender = ender.stdin(theirs).stdout(Stdio::null()).stderr(Stdio::null()).spawn()?;
        let in_child = pipe.try_clone()?;
        // A new session is a new group with no terminal, where a prompt fails and does not hang.
        // The child names the group itself, since we may die before we learn of it.
        // SAFETY: neither call takes a lock or allocates, so a forked child may make them.
        #[allow(unsafe_code)]
        let command = unsafe {
            command.pre_exec(move || match libc::setsid() {
                -1 => Err(io::Error::last_os_error()),
                group => writeln!(&in_child, "{group}"),
            })
        };
        Ok(Self { job: command.start()?, ender, pipe })
    }
}

#[cfg(not(unix))]
impl Group {
    pub fn start(command: Exec) -> io::Result<Self> {
        Ok(Self { job: command.start()? })
    }
}

impl Drop for Group {
    fn drop(&mut self) {
        // Each step fails only if the processes have ended already.
        let has_exited = self.job.poll().is_some();
        #[cfg(unix)]
        if writeln!(self.pipe, "{}", if has_exited { "exited" } else { "running" }).is_ok() {
            let _ = self.ender.wait();
        }
        #[cfg(not(unix))]
        if !has_exited {
            let pid = self.job.pid().to_string();
            let _ = Exec::cmd("taskkill").args(["/F", "/T", "/PID", &pid]).capture();
        }
        let _ = self.job.kill();
    }
}
