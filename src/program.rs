//! A parser or a family in any language: a command that prints a parse, or a text.

mod group;
mod shell;

use std::sync::Once;
use std::time::Duration;

use lzrr_catalogue::{AnyText, DynParser, Subject, TextFamily};
use lzrr_core::{Control, Error, Listing, Pace, Parse, Result, Text};
use subprocess::Exec;

use crate::format::Format;
use crate::load::Loaded;
use crate::report::escaped;
use shell::{Limits, Printed};

/// Unless told otherwise, a parser gets this long, and so much more for each symbol.
const TIMEOUT: Duration = Duration::from_secs(30);
const TIMEOUT_PER_SYMBOL: Duration = Duration::from_millis(1);

/// No parse takes more bytes than this, and so many more for each symbol.
const MOST_OUTPUT: usize = 16 << 20;
const MOST_OUTPUT_PER_SYMBOL: usize = 256;

/// A shell command as a parser. It gets the text on standard input, and only there, and prints a
/// parse in any [`Format`]. The catalogue verifies that parse.
///
/// Its output is read to the end. On Unix its process group is then ended, as it is when this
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
    format: Format,
    timeout: Option<Duration>,
}

impl Program {
    /// Runs `command` with `sh -c`, or `cmd /C` on Windows. It gets each text in the notation in
    /// which that text was read.
    pub fn new(command: &str) -> Self {
        Self { command: command.to_owned(), format: Format::Auto, timeout: None }
    }

    /// Reads what it prints in this format. Triples and another tool's binary pairs must be named.
    #[must_use]
    pub fn format(self, format: Format) -> Self {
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

    /// The command as a family's entry in a catalogue, under `name`. It gets the order in the
    /// environment, as `K`, and prints the member's bytes. By default it may take any time.
    pub fn family(self, name: &str) -> Listing<impl TextFamily + use<>> {
        Listing::new(name, &format!("runs `{}`", escaped(&self.command)), move || {
            let program = self.clone();
            move |order, control: &Control| program.member(order, control)
        })
    }

    fn member(&self, order: u64, control: &Control) -> Result<AnyText> {
        static HINT: Once = Once::new();
        let command = Exec::shell(&self.command).env("K", order.to_string());
        let limits = Limits { time: self.timeout.unwrap_or(Duration::MAX), output: usize::MAX };
        let Printed { output, messages } = shell::run(command, None, &limits, control)?;
        // A pipeline has the status of its last command, so a complaint is all that shows a failure.
        if !messages.is_empty() {
            if output.trim_ascii().is_empty() {
                return Err(shell::failure("it printed no text", &messages));
            }
            control.warn(&format!("for order {order}, the family's command said:\n{messages}"));
        }
        if output.split_last().is_some_and(|(&last, rest)| last == b'\n' && !rest.contains(&last)) {
            HINT.call_once(|| {
                control.note(
                    "hint: the family's command ends its text with a line break, which counts as \
                     a symbol; print none, or add `| tr -d '\\n'`",
                );
            });
        }
        Ok(Text::from(output).into())
    }

    fn limits(&self, text_len: usize) -> Limits {
        let usual = TIMEOUT + TIMEOUT_PER_SYMBOL * u32::try_from(text_len).unwrap_or(u32::MAX);
        let output = text_len.saturating_mul(MOST_OUTPUT_PER_SYMBOL).saturating_add(MOST_OUTPUT);
        Limits { time: self.timeout.unwrap_or(usual), output }
    }
}

impl DynParser for Program {
    fn parse_subject(&self, subject: &Subject, control: &Control) -> Result<Parse<u64>> {
        control.stage("running the command")?;
        let text = Loaded::of(subject.text().clone());
        let (command, limits) = (Exec::shell(&self.command), self.limits(subject.text().len()));
        let Printed { output, messages } =
            shell::run(command, Some(text.clone()), &limits, control)?;
        if output.trim_ascii().is_empty() && !subject.text().is_empty() {
            let cause = "it printed nothing; it must print a parse on standard output";
            return Err(shell::failure(cause, &messages));
        }
        if !messages.is_empty() {
            control.note(&messages);
        }
        let parse = text.read_parse(self.format, &output);
        parse.map_err(|error| Error::other(format!("what it printed is not a parse: {error}")))
    }
}
