use std::path::{Path, PathBuf};

use crate::Error;
use crate::catalogue::Subject;
use crate::format::{FormatError, Stored};
use crate::load::{Loaded, Loader};

use crate::cli::failure::{About, Result};
use crate::cli::output::Output;
use crate::cli::store::{self, SizeLimit};
use crate::cli::{input, load, report, show};

/// Check that a stored parse is valid, and that it is a parse of a text; or check a certificate
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lzrr verify book.lzrr
  lzrr verify mine.json --text book.txt
  lzrr verify book.lz77 --from-format pairs40 --text book.txt
  lzrr verify --certificate proof.json --text book.txt

Exit status 1 means no; the message names the phrase or prints the cycle.")]
pub struct Args {
    /// The parse; `-` is standard input
    #[arg(required_unless_present = "certificate")]
    parse: Option<PathBuf>,
    /// Check this proof from `lzrr bound`, and print the lower bound that it proves
    #[arg(long, value_name = "PATH", requires = "text")]
    certificate: Option<PathBuf>,
    /// The text that it should stand for
    #[arg(long, value_name = "FILE")]
    text: Option<PathBuf>,
    #[command(flatten)]
    format: store::ReadFormat,
    #[command(flatten)]
    limit: SizeLimit,
    #[command(flatten)]
    reading: Loader,
}

impl Args {
    pub fn run(self) -> Result {
        input::all([&self.text, &self.parse, &self.certificate].into_iter().flatten())?;
        if self.reading.fasta && self.text.is_none() {
            report::alert("warning: --fasta is ignored: it is for --text");
        }
        let (mut verdicts, mut loaded) = (Vec::new(), None);
        if let Some(parse) = &self.parse {
            let stored = store::read(parse, self.format.from_format, self.reading.symbols)?;
            let phrases = show::count(stored.parse().len(), "phrase");
            let symbols = show::count(stored.parse().text_len(), "symbol");
            let of_text = self.text.as_deref().map(|text| format!(" of {}", input::name(text)));
            match &self.text {
                Some(text) => loaded = Some(self.check_against(stored, parse, text)?),
                None => self.check_alone(stored).about(input::name(parse))?,
            }
            verdicts
                .push(format!("valid parse{}: {phrases}, {symbols}", of_text.unwrap_or_default()));
        }
        if let Some((certificate, text)) = self.certificate.as_deref().zip(self.text.as_deref()) {
            verdicts.push(self.check_certificate(certificate, text, loaded)?);
        }
        Output::stdout().write(|out| writeln!(out, "{}", verdicts.join("\n")))
    }

    /// `loaded` is the text, if it has been read already.
    fn check_certificate(
        &self,
        path: &Path,
        text: &Path,
        loaded: Option<Loaded>,
    ) -> Result<String> {
        let (name, text_name) = (input::name(path), input::name(text));
        let certificate =
            crate::certificate::read(&input::read(path).about(&name)?).about(&name)?;
        let (text, control) =
            (loaded.map_or_else(|| load::file(self.reading, text), Ok)?, report::control());
        let subject = Subject::new(text.text().clone());
        let proven = crate::report::check_certificate(&certificate, &subject, &control)
            .about(format_args!("{name} proves nothing about {text_name}"))?;
        Ok(format!("valid certificate for {text_name}: b* >= {proven}"))
    }

    fn check_alone(&self, stored: Stored) -> Result {
        report::stage("verifying");
        if stored.checksum().is_some() {
            match stored.clone().decode(self.limit.max_size) {
                Err(FormatError::Parse(Error::OutOfMemory { .. })) => {
                    report::alert("warning: the text does not fit in memory to test its checksum");
                }
                decoded => return Ok(decoded.map(drop)?),
            }
        }
        Ok(stored.validate(self.limit.max_size)?)
    }

    /// The text bounds the work here, so the size limit has nothing to guard.
    fn check_against(&self, stored: Stored, parse: &Path, path: &Path) -> Result<Loaded> {
        let name = input::name(parse);
        let stored = stored.with_known_symbols().about(&name)?;
        let text = load::file(self.reading.like(&stored), path)?;
        report::stage("verifying");
        let claimed = stored.checksum();
        let stored = if claimed.is_some() { text.add_checksum(stored) } else { stored };
        let is_intact = stored.checksum() == claimed;
        let subject = format!("{name} is not a valid parse of {}", input::name(path));
        text.verify(&text.adopt(stored).about(&subject)?).about(&subject)?;
        if !is_intact {
            return Err(Error::other("the file is damaged: the text's checksum is wrong"))
                .about(name);
        }
        Ok(text)
    }
}
