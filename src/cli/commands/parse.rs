mod summary;

use std::path::{Path, PathBuf};

use lzrr_catalogue::{Backend, Call, Catalogue, Choice};

use crate::cli::failure::{About, Failure, Result};
use crate::cli::load::{OneText, TextArgs};
use crate::cli::options::{self, WorkArgs};
use crate::cli::output::{Output, OutputArgs};
use crate::cli::parsers::ParserArgs;
use crate::cli::store::{self, Destination};
use crate::cli::{input, interrupt, report};
use crate::format::{Format, Stored};
use crate::load::Loaded;
use crate::parsers::Refine;
use crate::{Control, Direction, Parse};
use summary::{preview, summary};

/// Parse a text; with no -o or --format, print a summary and the first phrases
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lzrr parse book.txt
  lzrr parse --word abaababa
  lzrr parse book.txt --direction best -o book.lzrr
  lzrr parse genomes.fa.gz --fasta -a lz77 -o genomes.json
  lzrr parse book.txt -a 'shallow(height=8)' --time 30 -o shallow.lzrr
  lzrr parse book.txt --from book.lzrr --time 10m -o smaller.lzrr
  lzrr parse book.txt --with mine=./parser.py")]
pub struct Args {
    #[command(flatten)]
    text: OneText,
    /// The parser, with any options: `lzrr list` has both [default: lzrr; that of --with; with --from, refine]
    #[arg(short, long, value_name = "NAME")]
    algorithm: Option<String>,
    #[command(flatten)]
    output: OutputArgs,
    /// The format to write [default: by the output's extension, else lzrr]
    #[arg(long, value_parser = store::format())]
    format: Option<Format>,
    /// Refine this stored parse of the text
    #[arg(long, value_name = "PARSE")]
    from: Option<PathBuf>,
    #[command(flatten)]
    reading: TextArgs,
    #[command(flatten)]
    parsing: ParserArgs,
    #[command(flatten)]
    work: WorkArgs,
}

impl Args {
    pub fn run(self, catalogue: &Catalogue) -> Result {
        // Refining a stored parse in place loses nothing, so `--from` may be the output.
        let inputs: Vec<&Path> = self.parsing.inputs().chain(self.text.file.as_deref()).collect();
        input::check_stdin_used_once(&[&inputs, self.from.as_deref().as_slice()].concat())?;
        let selection = self.parsing.select(catalogue, vec![self.call()?], &self.work.limits)?;
        let backend = catalogue.backend(&self.work.index)?;
        let is_stored = self.output.output.is_some() || self.format.is_some();
        let destination = is_stored
            .then(|| Destination::prepare(&self.output, self.format, &inputs))
            .transpose()?;

        let (text, start) = self.load()?;
        let parser = selection.choices(text.notation())?.remove(0);
        let limits = &self.work.limits;
        let control = options::within(limits.time_left(text.text().len()), &limits.control());
        if parser.metadata().pace.is_anytime() {
            interrupt::cancel_first(&control);
        }
        let (parse, method) = match start {
            Some(start) => self.refined(&parser, start, &text, &backend, &control)?,
            None => self.fresh(&parser, &text, &backend, &control)?,
        };
        let summary = summary(&parse, &method);
        let Some(destination) = destination else {
            let preview = text.guard(&control, || Result::Ok(preview(&parse, &text)?))?;
            return Output::stdout().write(|out| write!(out, "{summary}\n{preview}"));
        };
        destination.write(&destination.store(&text, parse)?)?;
        report::note(summary);
        Ok(())
    }

    fn call(&self) -> Result<Call> {
        let given = self.algorithm.as_deref().map(str::parse::<Call>).transpose()?;
        let call = given.or(self.parsing.with.calls().pop());
        match (call, &self.from) {
            (call, None) => Ok(call.unwrap_or(Call::new("lzrr"))),
            (None, Some(_)) => Ok(Call::new("refine")),
            (Some(call), Some(_)) if call.name.eq_ignore_ascii_case("refine") => Ok(call),
            (Some(other), Some(_)) => {
                let other = crate::report::escaped(other.name);
                Err(Failure::usage(format!("--from is for -a refine, and not for -a {other}")))
            }
        }
    }

    /// The text, and the parse to start from.
    fn load(&self) -> Result<(Loaded, Option<Stored>)> {
        let Some(from) = &self.from else { return Ok((self.text.load(self.reading, None)?, None)) };
        let start = store::read(from, self.parsing.with.from_format, self.reading.symbols)?;
        let start = store::with_known_symbols(start).about(input::name(from))?;
        Ok((self.text.load(self.reading, Some(&start))?, Some(start)))
    }

    /// A parse, and how it was made.
    fn fresh(
        &self,
        parser: &Choice,
        text: &Loaded,
        backend: &Backend,
        control: &Control,
    ) -> Result<(Parse<u64>, String)> {
        let ran = parser.run(&options::subject(text, backend), self.parsing.direction(), control);
        Ok(match ran.about(self.text.name())? {
            (parse, Direction::Best) => (parse, parser.to_string()),
            (parse, direction) => (parse, format!("{parser}, {direction}")),
        })
    }

    fn refined(
        &self,
        parser: &Choice,
        start: Stored,
        text: &Loaded,
        backend: &Backend,
        control: &Control,
    ) -> Result<(Parse<u64>, String)> {
        let (name, from) = (self.text.name(), self.from.as_deref().map(input::name));
        let unfit = format!("{} is not a valid parse of {name}", from.unwrap_or_default());
        // Refining checks this too, but only after the index is built.
        report::stage("verifying");
        let start = text.adopt(start).about(&unfit)?;
        text.text().verify(&start).about(&unfit)?;
        let refine = Refine::listing().build(parser.options())?;
        let parse = options::subject(text, backend).refine(&refine, &start, control).about(name)?;
        Ok((parse, format!("{parser}, from {}", start.len())))
    }
}
