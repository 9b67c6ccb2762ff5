use std::io::{self, Write};
use std::path::PathBuf;

use lzrr_catalogue::Catalogue;

use crate::cli::failure::{About, Failure, Result};
use crate::cli::interrupt;
use crate::cli::load::OneText;
use crate::cli::options::{self, WorkArgs};
use crate::cli::output::{Output, OutputArgs};
use crate::cli::show::{self, Align};
use crate::cli::store::{self, Destination};
use crate::format::Format;
use crate::load::Loader;
use crate::parsers::bound::{Argument, Bound, Bounds};

/// Close in on b*, the size of a smallest parse, from both sides, with a proof of the lower bound
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lzrr bound book.txt --time 30
  lzrr bound book.txt --time 5m -o best.lzrr --certificate proof.json
  lzrr verify --certificate proof.json --text book.txt

It stops when the bounds meet, or at --time. By default that is 5 s, and a second more for each \
5,000 phrases and each million symbols.")]
pub struct Args {
    #[command(flatten)]
    text: OneText,
    /// Write a JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    output: OutputArgs,
    /// The format of the parse that -o stores [default: by the output's extension, else lzrr]
    #[arg(long, requires = "output", value_parser = store::format())]
    format: Option<Format>,
    /// Write the proof of the lower bound
    #[arg(long, value_name = "PATH")]
    certificate: Option<PathBuf>,
    /// The seed of the search for small parses
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    reading: Loader,
    #[command(flatten)]
    work: WorkArgs,
}

impl Args {
    pub fn run(self, catalogue: &Catalogue) -> Result {
        let backend = self.work.index.backend(catalogue)?;
        let (destination, proof) = self.outputs()?;
        let text = self.text.load(self.reading, None)?;
        let limits = &self.work.limits;
        let control = limits.control().with_time_limit(limits.time_left(text.text().len()));
        interrupt::cancel_first(&control);
        let subject = options::subject(&text, &backend);
        let bounds =
            subject.bound(&Bound::new().seed(self.seed), &control).about(self.text.name())?;

        // The search may have taken hours, so an output that fails does not cost the others.
        let stored = destination
            .as_ref()
            .map(|destination| destination.write(&destination.store(&text, bounds.parse.clone())?));
        let proved = proof.as_ref().map(|proof| {
            proof.write(|mut out| crate::certificate::write(&bounds.certificate, &mut out))
        });
        let write = |out: &mut dyn Write| match self.json {
            true => writeln!(out, "{}", crate::report::bound(&bounds)),
            false => write_table(out, &bounds),
        };
        let has_stdout = destination.is_some_and(|it| it.output.is_stdout())
            || proof.is_some_and(|it| it.is_stdout());
        let shown = match has_stdout {
            true => write(&mut io::stderr()).map_err(Failure::from),
            false => Output::stdout().write(write),
        };
        let failures = [stored, proved, Some(shown)].into_iter().flatten().filter_map(Result::err);
        let messages: Vec<_> = failures.map(|failure| failure.message).collect();
        if messages.is_empty() { Ok(()) } else { Err(Failure::new(messages.join("; "))) }
    }

    /// Where the parse and the certificate go.
    fn outputs(&self) -> Result<(Option<Destination>, Option<Output>)> {
        let inputs = Vec::from_iter(self.text.file.as_deref());
        let destination = |_| Destination::prepare(&self.output, self.format, &inputs);
        let destination = self.output.output.as_ref().map(destination).transpose()?;
        let proof = self.certificate.as_ref().map(|path| self.output.at(path).prepare(&inputs));
        let proof = proof.transpose()?;
        if destination
            .as_ref()
            .zip(proof.as_ref())
            .is_some_and(|(parse, proof)| parse.output.is(proof))
        {
            return Err(Failure::usage("-o and --certificate name one file; give each its own"));
        }
        Ok((destination, proof))
    }
}

fn write_table(out: &mut dyn Write, bounds: &Bounds<u64>) -> io::Result<()> {
    let argument = match bounds.argument {
        Argument::Certificate => "by the certificate".to_owned(),
        other => format!("by {other}; the certificate proves only {}", bounds.certified),
    };
    let verdict = match bounds.is_proven() {
        true => format!("proven smallest: b* = {}", bounds.lower),
        false => "that parse is at most so much larger than a smallest one".to_owned(),
    };
    let rows = [
        vec![
            "lower".into(),
            bounds.lower.to_string(),
            format!("no parse has fewer phrases, {argument}"),
        ],
        vec![
            "upper".into(),
            bounds.upper().to_string(),
            "phrases in the smallest parse found".into(),
        ],
        vec!["gap".into(), format!("{:.2}%", 100.0 * bounds.gap()), verdict],
    ];
    show::table(out, &[Align::Left, Align::Right, Align::Left], &rows)
}
