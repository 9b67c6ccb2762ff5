use std::io::{self, Write};
use std::path::PathBuf;

use crate::cli::failure::{About, Result};
use crate::cli::load::OneText;
use crate::cli::options::Limits;
use crate::cli::output::{Output, OutputArgs};
use crate::cli::parsers::{self, WithArgs};
use crate::cli::show::{self, Align, escaped};
use crate::cli::store::{self, Destination};
use crate::cli::{input, interrupt, report};
use crate::format::Format;
use crate::load::{Loaded, Loader};
use crate::report::Shape;
use crate::{Catalogue, Parse, request};

const PHRASES_SHOWN: usize = 10;
const SYMBOLS_SHOWN: usize = 32;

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
    #[command(flatten)]
    output: OutputArgs,
    /// The format to write [default: by the output's extension, else lzrr]
    #[arg(long, value_parser = store::format())]
    format: Option<Format>,
    /// Refine this stored parse of the text
    #[arg(long, value_name = "PARSE")]
    from: Option<PathBuf>,
    #[command(flatten)]
    request: request::Parse,
    #[command(flatten)]
    with: WithArgs,
    #[command(flatten)]
    reading: Loader,
    #[command(flatten)]
    limits: Limits,
}

impl Args {
    pub fn run(mut self, catalogue: &Catalogue) -> Result {
        self.request.algorithm = self.request.algorithm.or(self.with.names().pop());
        // Refining a stored parse in place loses nothing, so `--from` may be the output.
        let files = self.request.parsing.attractor_file.iter().chain(&self.text.file);
        input::all(files.clone().chain(&self.from))?;
        let inputs = input::all(files)?;
        let mut context = self.limits.context(catalogue, &self.with, self.reading)?;
        let parser = self.request.parser(&context, self.from.is_some())?;
        let chosen = std::slice::from_ref(&parser);
        parsers::warn_of_idle_flags(&self.request.parsing, &self.limits, chosen, catalogue);
        let is_stored = self.output.output.is_some() || self.format.is_some();
        let destination = is_stored
            .then(|| Destination::prepare(&self.output, self.format, &inputs))
            .transpose()?;

        let (text, start) = self.load()?;
        context.control = context.control.with_time_limit(self.limits.time_left(text.text().len()));
        if parser.metadata().pace.is_anytime() {
            interrupt::cancel_first(&context.control);
        }
        let made = self.request.run(&context, &parser, text.text().clone(), start.as_ref());
        let (parse, method) = made.about(self.text.name())?;
        let summary = summary(&parse, &method);
        let Some(destination) = destination else {
            return Output::stdout().write(|out| {
                writeln!(out, "{summary}")?;
                write_first_phrases(out, &parse, &text)
            });
        };
        destination.write(&destination.store(&text, parse)?)?;
        report::note(summary);
        Ok(())
    }

    /// The text, and any valid parse of it to start from.
    fn load(&self) -> Result<(Loaded, Option<Parse<u64>>)> {
        let Some(from) = &self.from else { return Ok((self.text.load(self.reading, None)?, None)) };
        let start = store::read(from, self.with.from_format, self.reading.symbols)?;
        let start = start.with_known_symbols().about(input::name(from))?;
        let text = self.text.load(self.reading, Some(&start))?;
        // Refining checks this too, but only after the index is built.
        report::stage("verifying");
        let unfit = format!("{} is not a valid parse of {}", input::name(from), self.text.name());
        let start = text.adopt(start).about(&unfit)?;
        text.verify(&start).about(&unfit)?;
        Ok((text, Some(start)))
    }
}

fn summary(parse: &Parse<u64>, method: &str) -> String {
    let Shape { literals, left, right } = Shape::of(parse);
    format!(
        "{} for {} ({}): {}, {left} left and {right} right references",
        show::count(parse.len(), "phrase"),
        show::count(parse.text_len(), "symbol"),
        escaped(method),
        show::count(literals, "literal"),
    )
}

fn write_first_phrases(out: &mut dyn Write, parse: &Parse<u64>, text: &Loaded) -> io::Result<()> {
    if parse.is_empty() {
        return Ok(());
    }
    let mut rows = vec![["start", "length", "source", "text"].map(String::from).to_vec()];
    rows.extend(parse.positioned().take(PHRASES_SHOWN).map(|(start, phrase)| {
        let shown = phrase.len().min(SYMBOLS_SHOWN);
        let symbols = (start..start + shown).map(|position| text.text().symbol(position));
        let more = if shown < phrase.len() { "..." } else { "" };
        let source = phrase.source().map_or("literal".into(), |source| source.to_string());
        let symbols = show::symbols(symbols, text.notation()) + more;
        vec![start.to_string(), phrase.len().to_string(), source, symbols]
    }));
    show::table(out, &[Align::Right, Align::Right, Align::Right, Align::Left], &rows)?;
    if parse.len() > PHRASES_SHOWN {
        writeln!(out, "and {} more; -o FILE stores them all", parse.len() - PHRASES_SHOWN)?;
    }
    Ok(())
}
