//! A parser in any language: a command that reads a text and prints its parse.

mod shell;
#[cfg_attr(unix, path = "program/unix.rs")]
#[cfg_attr(not(unix), path = "program/portable.rs")]
mod system;

use std::time::Duration;

use lzrr_catalogue::{DynParser, Subject};
use lzrr_core::{Control, Error, Listing, Pace, Parse, Result};

use crate::format::{InputFormat, Notation, Stored};
use crate::load::Loaded;
use crate::report::escaped;
pub(crate) use shell::{Printed, Shell};
#[cfg(all(unix, feature = "cli"))]
pub(crate) use system::GIVEN_DATA_LIMIT;

/// Unless told otherwise, a command gets this long, and so much more for each symbol.
const PATIENCE: Duration = Duration::from_secs(30);
const PATIENCE_PER_SYMBOL: Duration = Duration::from_millis(1);

/// No parse takes more bytes than this, and so many more for each symbol.
const MOST_OUTPUT: usize = 16 << 20;
const MOST_OUTPUT_PER_SYMBOL: usize = 256;

/// A shell command as a parser. It gets the text on standard input, and only there, and prints a
/// parse in any [`InputFormat`]. The catalogue verifies that parse.
///
/// All that the command starts is ended once it has answered or failed, and on Unix also when this
/// process dies. It has no terminal, so it cannot ask for a password.
///
/// ```
/// use lzrr::{Catalogue, Control, Program, catalogue::Subject};
///
/// let catalogue = Catalogue::new().parser(Program::new("echo [[-1,97],[0,2]]").listing("mine"));
/// let mine = catalogue.get("mine")?;
/// assert_eq!(mine.parse(&Subject::new("aaa"), &Control::new())?.len(), 2);
/// assert!(mine.parse(&Subject::new("aab"), &Control::new()).is_err());
/// # Ok::<(), lzrr::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Program {
    command: String,
    notation: Notation,
    format: InputFormat,
    timeout: Option<Duration>,
}

impl Program {
    /// Runs `command` with `sh -c`, or `cmd /C` on Windows, on texts of bytes.
    pub fn new(command: &str) -> Self {
        let notation = crate::format::SymbolKind::U8.into();
        Self { command: command.to_owned(), notation, format: InputFormat::Auto, timeout: None }
    }

    /// Hands over texts as files in this notation, and reads literals in it.
    #[must_use]
    pub fn notation(self, notation: Notation) -> Self {
        Self { notation, ..self }
    }

    /// Reads what it prints in this format. Only triples need it: the rest are detected.
    #[must_use]
    pub fn format(self, format: InputFormat) -> Self {
        Self { format, ..self }
    }

    /// Gives up on a command that takes longer; by default 30 s and a millisecond a symbol.
    #[must_use]
    pub fn timeout(self, timeout: Duration) -> Self {
        Self { timeout: Some(timeout), ..self }
    }

    /// Its entry in a catalogue, under `name`.
    pub fn listing(self, name: &str) -> Listing<Self> {
        let seconds = |it: f64| Duration::try_from_secs_f64(it.max(0.0)).unwrap_or(Duration::MAX);
        Listing::new(name, &format!("runs `{}`", escaped(&self.command)), move || self.clone())
            .option("timeout", "give up after this many seconds", move |program: Self, limit| {
                program.timeout(seconds(limit))
            })
            .option("format", "the format of what it prints", Self::format)
            .pace(Pace::Process)
    }

    fn shell(&self, text: &Loaded) -> Shell {
        let len = text.text().len();
        let usual = PATIENCE + PATIENCE_PER_SYMBOL * u32::try_from(len).unwrap_or(u32::MAX);
        let output = len.saturating_mul(MOST_OUTPUT_PER_SYMBOL).saturating_add(MOST_OUTPUT);
        let time = self.timeout.unwrap_or(usual);
        Shell::new(&self.command).input(text.clone()).time(time).max_output(output)
    }
}

impl DynParser for Program {
    fn parse_subject(&self, subject: &Subject, control: &Control) -> Result<Parse<u64>> {
        control.stage("running the command")?;
        let text = Loaded::new(subject.text().clone(), self.notation);
        let Printed { output, messages } = self.shell(&text).run(control)?;
        if output.trim_ascii().is_empty() && !subject.text().is_empty() {
            let cause = "it printed nothing; it must print a parse on standard output";
            return Err(shell::failure(cause, &messages));
        }
        if !messages.is_empty() {
            control.note(&messages);
        }
        let parse = Stored::read_for(self.format, &output, Some(subject.text().len()));
        let parse = parse.and_then(|stored| text.adopt(stored));
        parse.map_err(|error| Error::other(format!("what it printed is not a parse: {error}")))
    }
}
