use std::path::PathBuf;

use crate::format::{Format, SymbolKind};

use crate::cli::failure::{About, Result};
use crate::cli::output::OutputArgs;
use crate::cli::store::{self, Destination, SizeLimit};
use crate::cli::{input, report};
use crate::load;

/// Write a stored parse in another format
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lzrr convert book.lzrr                  show it as text
  lzrr convert book.lzrr -o book.pairs")]
pub struct Args {
    /// The parse, in any format; `-` is standard input
    parse: PathBuf,
    #[command(flatten)]
    output: OutputArgs,
    /// The format to write [default: by the output's extension, else lzrr; with no -o, text]
    #[arg(long, value_parser = store::format())]
    format: Option<Format>,
    /// The format to read [default: detected]
    #[arg(long, value_name = "FORMAT", value_parser = store::input_format())]
    from_format: Option<Format>,
    /// The symbol type, if the parse does not name it
    #[arg(long, value_name = "TYPE", value_parser = load::symbol_kind())]
    symbols: Option<SymbolKind>,
    #[command(flatten)]
    limit: SizeLimit,
}

impl Args {
    pub fn run(self) -> Result {
        let format = self.format.or(self.output.output.is_none().then_some(Format::Text));
        let destination = Destination::prepare(&self.output, format, &[&self.parse])?;
        let name = input::name(&self.parse);
        let stored = store::read(&self.parse, self.from_format, self.symbols)?;
        if destination.format == Format::Lzrr {
            stored.check_literals().about(&name)?;
        }
        report::stage("validating");
        stored.validate(self.limit.max_size).about(&name)?;
        destination.write(&stored)
    }
}
