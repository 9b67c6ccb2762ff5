use std::path::PathBuf;

use lzrr_catalogue::{Backend, Catalogue, Choice};

use crate::cli::failure::{About, Failure, Result};
use crate::cli::load::OneText;
use crate::cli::options::{self, WorkArgs};
use crate::cli::output::OutputArgs;
use crate::cli::parsers::{self, WithArgs};
use crate::cli::store::{self, SizeLimit};
use crate::cli::{input, report, values};
use crate::draw::{Drawing, Style};
use crate::load::{Loaded, Loader};
use crate::report::{about, escaped};
use crate::request::Parsing;
use crate::{Control, Direction};

/// Picture parses as SVG or TikZ: boxes and arcs for a short text, a plot for a long one
#[derive(clap::Args)]
#[command(mut_group("one_text", |text| text.required(false)))]
#[command(after_help = "\
Examples:
  lzrr draw --word abracadabra -a lz77,lzrr -o abracadabra.svg
  lzrr draw --word abracadabra -o figure.tex
  lzrr draw book.txt -o book.svg
  lzrr draw --from mine.json -o mine.svg")]
pub struct Args {
    #[command(flatten)]
    text: OneText,
    /// The parsers, separated by commas, one panel each [default: those of --with; else lzrr, unless --from is given]
    #[arg(short, long, value_name = "NAMES")]
    algorithm: Vec<String>,
    /// Add a panel for a stored parse; may be repeated
    #[arg(long, value_name = "PARSE")]
    from: Vec<PathBuf>,
    /// `auto` is arcs up to 100 symbols, and a plot beyond
    #[arg(long, default_value_t, value_parser = values::one_of(Style::ALL, Style::name))]
    style: Style,
    /// Write a TikZ picture for LaTeX; -o OUT.tex implies it
    #[arg(long, alias = "tikz")]
    latex: bool,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    limit: SizeLimit,
    #[command(flatten)]
    reading: Loader,
    #[command(flatten)]
    parsing: Parsing,
    #[command(flatten)]
    with: WithArgs,
    #[command(flatten)]
    work: WorkArgs,
}

impl Args {
    pub fn run(self, catalogue: &Catalogue) -> Result {
        let is_tikz = self.latex || ["tex", "tikz"].iter().any(|it| self.output.has_extension(it));
        if !is_tikz {
            self.output.check_picture("draw writes SVG, or TikZ to a .tex file", &["svg"])?;
        }
        let files = self.text.file.iter().chain(&self.from).chain(&self.parsing.attractor_file);
        let inputs = input::all(files)?;
        let context = self.work.limits.context(catalogue, &self.with, self.reading)?;
        let parsers = self.parsing.choose(&self.calls()?, &context)?;
        parsers::warn_of_idle_flags(&self.parsing, &self.work.limits, &parsers, catalogue);
        let backend = self.work.index.backend(catalogue)?;
        let output = self.output.prepare(&inputs)?;

        let blank = Drawing::new().style(self.style);
        let drawing = match self.text.is_given() {
            false => self.add_stored(blank, None)?,
            true => {
                let text = self.text.load(self.reading, None)?;
                let drawing =
                    self.add_parsed(blank, &text, &parsers, &backend, &context.control)?;
                self.add_stored(drawing, Some(&text))?
            }
        };
        let picture = if is_tikz { drawing.to_tikz() } else { drawing.to_string() };
        output.write(|out| out.write_all(picture.as_bytes()))
    }

    fn calls(&self) -> Result<Vec<String>> {
        let mut calls = self.algorithm.clone();
        if calls.is_empty() {
            calls = self.with.with.iter().map(|(name, _)| name.clone()).collect();
        }
        if calls.is_empty() && self.from.is_empty() {
            calls.push("lzrr".into());
        }
        if !calls.is_empty() && !self.text.is_given() {
            return Err(Failure::usage("-a or --with needs a text; name a FILE, or give --word"));
        }
        Ok(calls)
    }

    fn add_parsed(
        &self,
        mut drawing: Drawing,
        text: &Loaded,
        parsers: &[Choice],
        backend: &Backend,
        control: &Control,
    ) -> Result<Drawing> {
        let (len, subject) = (text.text().len(), options::subject(text, backend));
        self.style.check_len(len)?;
        parsers.iter().try_for_each(|parser| parser.check_len(len))?;
        for parser in parsers {
            let label = escaped(parser.label());
            let control = about(&label, control).with_time_limit(self.work.limits.time);
            let (parse, direction) =
                parser.run(&subject, self.parsing.direction.unwrap_or_default(), &control)?;
            let suffix = if direction == Direction::Reverse { " (reverse)" } else { "" };
            drawing = drawing.notation(text.notation()).panel(&(label + suffix), &parse)?;
        }
        Ok(drawing)
    }

    fn add_stored(&self, mut drawing: Drawing, text: Option<&Loaded>) -> Result<Drawing> {
        for path in &self.from {
            let name = input::name(path);
            let given = text.map(Loaded::kind).or(self.reading.symbols);
            let stored = store::read(path, self.with.from_format, given)?;
            let stored = stored.with_known_symbols().about(&name)?;
            report::stage("validating");
            drawing = drawing.notation(text.map_or(stored.notation(), Loaded::notation));
            let parse = match text {
                Some(text) => {
                    let parse = text.adopt(stored).about(&name)?;
                    text.verify(&parse).about(&name)?;
                    parse
                }
                None => {
                    stored.validate(self.limit.max_size).about(&name)?;
                    stored.into_parse()
                }
            };
            let label = path.file_name().map_or(name.clone(), escaped);
            drawing = drawing.panel(&label, &parse).about(name)?;
        }
        Ok(drawing)
    }
}
