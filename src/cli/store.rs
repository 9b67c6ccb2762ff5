//! Stored parses, in and out.

use std::path::Path;

use crate::format::{Format, Stored, SymbolKind};

use crate::Parse;
use crate::cli::failure::{About, Result};
use crate::cli::output::{Output, OutputArgs};
use crate::cli::{input, report, values};
use crate::load::Loaded;

#[derive(clap::Args)]
pub struct SizeLimit {
    /// Refuse a parse whose text is larger, such as 500M or 20G
    #[arg(long, value_name = "BYTES", default_value = "4G", value_parser = values::size)]
    pub max_size: u64,
}

/// For a command that writes no parse, so that `--format` can mean nothing else.
#[derive(clap::Args)]
pub struct ReadFormat {
    /// The parse's format [default: detected]
    #[arg(long, visible_alias = "format", value_name = "FORMAT", value_parser = input_format())]
    pub from_format: Option<Format>,
}

/// Reads `--format`.
pub fn format() -> impl clap::builder::TypedValueParser<Value = Format> {
    values::one_of(Format::WRITABLE, Format::name)
}

/// Reads `--from-format`.
pub fn input_format() -> impl clap::builder::TypedValueParser<Value = Format> {
    values::one_of(Format::ALL, Format::name)
}

/// Reads a parse. `symbols` fills in the kind where the file names none.
pub fn read(path: &Path, format: Option<Format>, symbols: Option<SymbolKind>) -> Result<Stored> {
    let (name, format) = (input::name(path), format.unwrap_or_default());
    Stored::read_named(path, &input::read(path).about(&name)?, format, symbols).about(name)
}

/// Where a parse goes, and in what format.
pub struct Destination {
    pub output: Output,
    pub format: Format,
}

impl Destination {
    pub fn prepare(args: &OutputArgs, format: Option<Format>, inputs: &[&Path]) -> Result<Self> {
        let by_extension = args.output.as_ref().and_then(Format::from_extension);
        let format = format.or(by_extension).unwrap_or(Format::Lzrr);
        let output = args.prepare(inputs)?;
        if format.is_binary() {
            output.refuse_terminal("name a file with -o, or pass --format text")?;
        }
        Ok(Self { output, format })
    }

    /// A parse of `text`, with the checksum if the format keeps one.
    pub fn store(&self, text: &Loaded, parse: Parse<u64>) -> Result<Stored> {
        let stored = text.store(parse)?;
        Ok(if self.format == Format::Lzrr { text.add_checksum(stored) } else { stored })
    }

    pub fn write(&self, stored: &Stored) -> Result {
        self.output.write(|out| stored.write(self.format, out))?;
        let wide = stored.symbols().filter(|&kind| kind != SymbolKind::U8);
        if let (Format::Pairs, Some(kind)) = (self.format, wide) {
            report::note(format_args!("pairs has no symbol type: read it with --symbols {kind}"));
        }
        Ok(())
    }
}
