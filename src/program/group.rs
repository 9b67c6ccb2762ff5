//! A command and its process group, which end with us.
//!
//! A process that is killed runs no code, so another must end the group. That is a small shell which
//! waits on a pipe from us: the system closes the pipe however we die.

use std::io;
#[cfg(unix)]
use std::io::Write;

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
    ender: Job,
}

#[cfg(unix)]
impl Group {
    pub fn start(command: Exec) -> io::Result<Self> {
        use subprocess::ExecExt;
        use subprocess::Redirection::{Null, Pipe};

        // In a group of its own, it is out of reach of Ctrl-C.
        let ender =
            Exec::shell(END_GROUP).stdin(Pipe).stdout(Null).stderr(Null).setpgid().start()?;
        let pipe = ender.stdin.as_ref().expect("its input is a pipe").try_clone()?;
        // A new session is a new group with no terminal, where a prompt fails and does not hang.
        // The child names the group itself, since we may die before we learn of it.
        // SAFETY: neither call takes a lock or allocates, so a forked child may make them.
        #[allow(unsafe_code)]
        let command = unsafe {
            command.pre_exec(move || match libc::setsid() {
                -1 => Err(io::Error::last_os_error()),
                group => writeln!(&pipe, "{group}"),
            })
        };
        Ok(Self { job: command.start()?, ender })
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
        if let Some(mut pipe) = self.ender.stdin.take() {
            let _ = pipe.write_all(if has_exited { b"exited\n" } else { b"running\n" });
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
