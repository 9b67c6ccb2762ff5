//! The rows of a long command, which are written however it ends.
//!
//! | Output | Written |
//! |---|---|
//! | a file | anew and atomically as rows come, so that even SIGKILL leaves a whole one |
//! | CSV on standard output | line by line |
//! | anything else | once: at the end, on an error or a panic, or just before a sudden end |

use std::io::{self, Write};
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use crate::cli::failure::Result;
use crate::cli::interrupt;
use crate::cli::output::Output;

/// Each write renders every row, so early writes get this long and a twentieth of the work's time.
const FREE_TIME: Duration = Duration::from_millis(200);

pub type Render<'a, T> = &'a (dyn Fn(&mut dyn Write, &[T]) -> io::Result<()> + Sync);

pub struct Rows<'a, T> {
    output: &'a Output,
    render: Render<'a, T>,
    writes_early: bool,
    started: Instant,
    state: Mutex<State<T>>,
}

struct State<T> {
    rows: Vec<T>,
    /// How many of them have been written.
    written: usize,
    /// What standard output has had, which cannot be taken back.
    sent: Vec<u8>,
    time_writing: Duration,
}

/// Runs `work`, and writes the rows that it adds to `output`, unless there are none.
///
/// `render` writes the whole document for some rows. `is_csv` promises that more rows only add to
/// its end. A `second` output, such as a plot, is written once, after the first.
pub fn keep<T: Send>(
    output: &Output,
    is_csv: bool,
    render: impl Fn(&mut dyn Write, &[T]) -> io::Result<()> + Sync,
    second: Option<(&Output, Render<'_, T>)>,
    work: impl FnOnce(&Rows<'_, T>) -> Result,
) -> Result<Vec<T>> {
    let state = State { rows: vec![], written: 0, sent: vec![], time_writing: Duration::ZERO };
    let writes_early = is_csv && output.is_stdout();
    let (started, state) = (Instant::now(), Mutex::new(state));
    let rows = Rows { output, render: &render, writes_early, started, state };
    let write_last = |state: &mut State<T>| {
        let written = rows.write(state);
        let second = second.filter(|_| !state.rows.is_empty());
        written.and(
            second.map_or(Ok(()), |(output, render)| output.write(|out| render(out, &state.rows))),
        )
    };
    let save = || {
        let mut state = rows.state();
        let _ = write_last(&mut state);
        // The lock is kept, so that the work starts no write that the end would cut short.
        std::mem::forget(state);
    };
    let (worked, written) = interrupt::saving_first(save, || {
        let worked = panic::catch_unwind(AssertUnwindSafe(|| work(&rows)));
        (worked, write_last(&mut rows.state()))
    });
    written.and(worked.unwrap_or_else(|payload| panic::resume_unwind(payload)))?;
    Ok(std::mem::take(&mut rows.state().rows))
}

impl<T> Rows<'_, T> {
    pub fn push(&self, row: T) -> Result {
        self.extend([row])
    }

    pub fn extend(&self, rows: impl IntoIterator<Item = T>) -> Result {
        // Making them may be the slow part, which must not hold the lock.
        let rows: Vec<T> = rows.into_iter().collect();
        let mut state = self.state();
        state.rows.extend(rows);
        if self.writes_early && state.time_writing < FREE_TIME + self.started.elapsed() / 20 {
            let started = Instant::now();
            self.write(&mut state)?;
            state.time_writing += started.elapsed();
        }
        Ok(())
    }

    fn state(&self) -> MutexGuard<'_, State<T>> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn write(&self, state: &mut State<T>) -> Result {
        if std::mem::replace(&mut state.written, state.rows.len()) == state.rows.len() {
            return Ok(());
        }
        if !(self.writes_early && self.output.is_stdout()) {
            return self.output.write(|out| (self.render)(out, &state.rows));
        }
        let mut document = Vec::new();
        (self.render)(&mut document, &state.rows)?;
        let unsent = document.strip_prefix(&*state.sent).unwrap_or(&document);
        self.output.write(|out| out.write_all(unsent))?;
        state.sent = document;
        Ok(())
    }
}
