//! A command and its process group, which end with us.
//!
//! A process that is killed runs no code, so another must end the group. That is a small shell which
//! waits on a pipe from us: the system closes the pipe however we die.

use std::io;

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
        // A new session is a new group with no terminal, where a prompt fails and does not hang.
        // SAFETY: `setsid` takes no lock and allocates nothing, so a forked child may call it.
        #[allow(unsafe_code)]
        let command = unsafe {
            command.pre_exec(|| match libc::setsid() {
                -1 => Err(io::Error::last_os_error()),
                _ => Ok(()),
            })
        };
        let group = Self { job: command.start()?, ender };
        group.tell(&group.job.pid().to_string()).map(|()| group)
    }

    fn tell(&self, line: &str) -> io::Result<()> {
        let mut pipe = self.ender.stdin.as_ref().expect("its input is a pipe");
        io::Write::write_all(&mut pipe, format!("{line}\n").as_bytes())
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
        if self.tell(if has_exited { "exited" } else { "running" }).is_ok() {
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
