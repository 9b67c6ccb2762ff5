//! Running a shell command with limits on its time and its output, and ending all that it started.

use std::io::{self, BufWriter, ErrorKind, Read, Write};
use std::sync::mpsc;
use std::time::{Duration, Instant};

use lzrr_core::{Control, Error, Result, support};
use subprocess::{Exec, ExitStatus, Job, Redirection::Pipe};

use super::group::Group;
use crate::load::Loaded;
use crate::report::escaped;

/// How often a wait looks for a cancellation.
const POLL: Duration = Duration::from_millis(20);
/// The most output that is read between two such looks.
const BLOCK: usize = 1 << 20;
/// Of standard error, only so many last bytes are kept.
const MESSAGES_KEPT: usize = 2000;

pub struct Limits {
    pub time: Duration,
    pub output: usize,
}

pub struct Printed {
    pub output: Vec<u8>,
    /// The end of standard error, fit for a terminal.
    pub messages: String,
}

/// Runs `command`, and reads its output to the end. It gets the file of `input` on standard input,
/// which it need not read. An error calls the command "it".
pub fn run(
    command: Exec,
    input: Option<Loaded>,
    limits: &Limits,
    control: &Control,
) -> Result<Printed> {
    let mut group =
        Group::start(command.stdin(Pipe).stdout(Pipe).stderr(Pipe)).map_err(cannot_start)?;
    // These two pipes get threads that are never joined. A process left in the background may hold
    // either one open, and that must not delay the answer.
    let (stdin, stderr) = (group.job.stdin.take(), group.job.stderr.take());
    if let Some((text, mut stdin)) = input.zip(stdin.map(BufWriter::new)) {
        in_background(move || text.write(&mut stdin).and(stdin.flush()))?;
    }
    let (sender, messages) = mpsc::channel();
    in_background(move || sender.send(stderr.map(last_lines).unwrap_or_default()))?;

    let (status, output) = collect(&mut group.job, limits, control)?;
    drop(group);
    let messages = messages.recv_timeout(Duration::from_secs(1)).unwrap_or_default();
    if status.success() {
        return Ok(Printed { output, messages });
    }
    // A shell reports a signal as 128 plus its number.
    #[cfg(unix)]
    if let Some(signal @ 1..32) = status.signal().or(status.code().map(|it| it as i32 - 128)) {
        // A scheduler signals every process of a job, and that is not the command's fault.
        std::thread::sleep(10 * POLL);
        control.check()?;
        let signal: std::process::ExitStatus =
            std::os::unix::process::ExitStatusExt::from_raw(signal);
        return Err(failure(&format!("it ended with {signal}"), &messages));
    }
    Err(failure(&format!("it ended with {status}"), &messages))
}

/// Waits until the command has failed, or has exited and its output has ended.
fn collect(job: &mut Job, limits: &Limits, control: &Control) -> Result<(ExitStatus, Vec<u8>)> {
    let mut pipes = job.communicate().map_err(Error::other)?.limit_time(POLL).limit_size(BLOCK);
    let (started, mut output, mut block) = (Instant::now(), Vec::new(), Vec::new());
    loop {
        let has_ended = match pipes.read_to(&mut block, io::sink()) {
            Ok(()) => block.len() < BLOCK,
            Err(error) if error.kind() == ErrorKind::TimedOut => false,
            Err(error) => return Err(Error::other(error)),
        };
        control.check()?;
        if block.len() > limits.output - output.len() {
            let most = limits.output;
            return Err(Error::other(format!("it printed over {most} bytes, more than any parse")));
        }
        support::reserve(&mut output, block.len(), "the command's output")?;
        output.append(&mut block);
        let status = job.wait_timeout(if has_ended { POLL } else { Duration::ZERO });
        let status = status.map_err(Error::other)?;
        if let Some(status) = status.filter(|status| has_ended || !status.success()) {
            return Ok((status, output));
        }
        if started.elapsed() > limits.time {
            let hint = match status {
                Some(_) => "a process that it left running still holds its output open",
                None => "raise --time, or its option `timeout`",
            };
            let seconds = limits.time.as_secs_f64();
            return Err(Error::other(format!("it gave no answer in {seconds:.1} s; {hint}")));
        }
    }
}

/// `cause`, and what the command said if anything.
pub fn failure(cause: &str, messages: &str) -> Error {
    let separator = if messages.is_empty() { "" } else { "; it said:\n" };
    Error::other(format!("{cause}{separator}{messages}"))
}

fn cannot_start(error: io::Error) -> Error {
    Error::other(format!("it could not be started: {error}"))
}

fn in_background<T>(work: impl FnOnce() -> T + Send + 'static) -> Result<()> {
    std::thread::Builder::new().spawn(move || drop(work())).map(drop).map_err(cannot_start)
}

fn last_lines(mut pipe: impl Read) -> String {
    let mut tail = Vec::new();
    while let Ok(1..) = pipe.by_ref().take(MESSAGES_KEPT as u64).read_to_end(&mut tail) {
        tail.drain(..tail.len().saturating_sub(MESSAGES_KEPT));
    }
    let lines: Vec<_> = String::from_utf8_lossy(&tail).trim().lines().map(escaped).collect();
    lines.join("\n")
}
