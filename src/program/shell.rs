//! Running a shell command with bounds on its time and its output.
//!
//! Each pipe has a thread of its own, so a command that reads nothing, or prints before it has read
//! everything, cannot block us. The threads are never joined: a process that we may not end can hold
//! a pipe open for ever.

use std::io::{self, BufWriter, Read, Write};
use std::process::{ExitStatus, Stdio};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::{Duration, Instant};

use lzrr_core::{Control, Error, Result, support};

use super::system::{Processes, signal_in};
use crate::load::Loaded;
use crate::report::escaped;

/// How often a wait looks for a cancellation.
const GLANCE: Duration = Duration::from_millis(20);
/// A command may exit and leave a child that holds its output open. After this much silence, what
/// it has printed is its answer.
const SILENCE: Duration = Duration::from_millis(200);
/// Of standard error, only so many last bytes are kept.
const MESSAGES_KEPT: usize = 2000;

/// A command for `sh -c`, or `cmd /C` on Windows. By default it has no input and no limits.
pub struct Shell {
    command: String,
    variables: Vec<(String, String)>,
    input: Option<Loaded>,
    time: Duration,
    max_output: usize,
}

pub struct Printed {
    pub output: Vec<u8>,
    /// The end of standard error, fit for a terminal.
    pub messages: String,
}

impl Shell {
    pub fn new(command: &str) -> Self {
        let (command, variables) = (command.to_owned(), Vec::new());
        Self { command, variables, input: None, time: Duration::MAX, max_output: usize::MAX }
    }

    /// Sets a variable of its environment.
    #[cfg_attr(not(feature = "cli"), allow(dead_code, reason = "for --family-with"))]
    pub fn env(mut self, name: &str, value: &str) -> Self {
        self.variables.push((name.to_owned(), value.to_owned()));
        self
    }

    /// Gives it the file of `text` on standard input, which it need not read.
    pub fn input(self, text: Loaded) -> Self {
        Self { input: Some(text), ..self }
    }

    pub fn time(self, time: Duration) -> Self {
        Self { time, ..self }
    }

    pub fn max_output(self, bytes: usize) -> Self {
        Self { max_output: bytes, ..self }
    }

    /// Runs it, and ends all that it started. An error calls the command "it".
    pub fn run(self, control: &Control) -> Result<Printed> {
        let mut processes = Processes::start(&self.command, |shell| {
            shell.envs(self.variables.iter().cloned());
            shell.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
        })
        .map_err(cannot_start)?;
        let child = &mut processes.child;
        let pipes = (child.stdin.take(), child.stdout.take(), child.stderr.take());
        let (Some(stdin), Some(stdout), Some(stderr)) = pipes else {
            unreachable!("all are piped")
        };

        let (text, mut stdin) = (self.input.clone(), BufWriter::new(stdin));
        let (block_sender, blocks) = mpsc::sync_channel(16);
        let (message_sender, messages) = mpsc::channel();
        in_background(move || text.map(|text| text.write(&mut stdin).and(stdin.flush())))?;
        in_background(move || drain(stdout, |block| block_sender.send(block.to_vec()).is_ok()))?;
        in_background(move || message_sender.send(last_lines(stderr)))?;

        let (status, output) = self.collect(&mut processes, &blocks, control)?;
        drop(processes);
        let messages = messages.recv_timeout(5 * SILENCE).unwrap_or_default();
        if status.success() {
            return Ok(Printed { output, messages });
        }
        let Some(signal) = signal_in(status) else {
            return Err(failure(&format!("it ended with {status}"), &messages));
        };
        // A scheduler signals every process of a job, and that is not the command's fault.
        std::thread::sleep(SILENCE);
        control.check()?;
        Err(failure(&format!("it ended with {status}, which stands for {signal}"), &messages))
    }

    /// Waits until the command has failed, or has exited and printed all that it will.
    fn collect(
        &self,
        processes: &mut Processes,
        blocks: &Receiver<Vec<u8>>,
        control: &Control,
    ) -> Result<(ExitStatus, Vec<u8>)> {
        let (started, mut last_heard) = (Instant::now(), Instant::now());
        let (mut output, mut status) = (Vec::new(), None);
        loop {
            let received = blocks.recv_timeout(GLANCE);
            control.check()?;
            if let Ok(block) = &received {
                self.append(&mut output, block)?;
            }
            if received.is_ok() || status.is_none() {
                last_heard = Instant::now();
            }
            if status.is_none() {
                status = processes.status().map_err(Error::other)?;
            }
            let is_closed = received == Err(RecvTimeoutError::Disconnected);
            let is_silent = !output.is_empty() && last_heard.elapsed() > SILENCE;
            match status {
                Some(status) if is_closed || is_silent || !status.success() => {
                    return Ok((status, output));
                }
                Some(_) if received.is_err() && !output.is_empty() => {}
                _ if started.elapsed() > self.time => return Err(self.no_answer()),
                _ if is_closed => std::thread::sleep(GLANCE.min(started.elapsed() / 8)),
                _ => {}
            }
        }
    }

    fn append(&self, output: &mut Vec<u8>, block: &[u8]) -> Result<()> {
        if block.len() > self.max_output - output.len() {
            let limit = self.max_output;
            let cause =
                format!("it printed over {limit} bytes, more than any parse or text may be");
            return Err(Error::other(cause));
        }
        support::reserve(output, block.len(), "the command's output")?;
        output.extend_from_slice(block);
        Ok(())
    }

    fn no_answer(&self) -> Error {
        let (seconds, cure) = (self.time.as_secs_f64(), "raise --time, or its option `timeout`");
        Error::other(format!("it gave no answer in {seconds:.1} s; {cure}"))
    }
}

/// `cause`, and what the command said if anything.
pub fn failure(cause: &str, messages: &str) -> Error {
    let lead = if messages.is_empty() { "" } else { "; it said:\n" };
    Error::other(format!("{cause}{lead}{messages}"))
}

fn cannot_start(error: io::Error) -> Error {
    Error::other(format!("it could not be started: {error}"))
}

fn in_background<T>(work: impl FnOnce() -> T + Send + 'static) -> Result<()> {
    std::thread::Builder::new().spawn(move || drop(work())).map(drop).map_err(cannot_start)
}

/// Hands `consume` each block of `pipe`, while it wants more. A pipe that breaks has just ended.
fn drain(mut pipe: impl Read, mut consume: impl FnMut(&[u8]) -> bool) {
    let mut block = [0; 1 << 16];
    loop {
        match pipe.read(&mut block) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            Ok(len @ 1..) if consume(&block[..len]) => {}
            _ => return,
        }
    }
}

fn last_lines(pipe: impl Read) -> String {
    let mut tail = Vec::new();
    drain(pipe, |block| {
        tail.extend_from_slice(block);
        tail.drain(..tail.len().saturating_sub(MESSAGES_KEPT));
        true
    });
    let lines: Vec<_> = String::from_utf8_lossy(&tail).trim().lines().map(escaped).collect();
    lines.join("\n")
}
