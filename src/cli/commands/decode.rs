//! `decode` and `extract`.

use std::path::PathBuf;

use crate::cli::failure::{About, Result};
use crate::cli::output::OutputArgs;
use crate::cli::store::{self, ReadFormat, SizeLimit};
use crate::cli::{input, report, show};
use crate::format::{FormatError, Stored, SymbolKind};
use crate::load;

/// Recover the text from a stored parse
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lzrr decode book.lzrr -o book.txt
  lzrr decode tokens.pairs --symbols u32 -o tokens.bin")]
pub struct DecodeArgs {
    #[command(flatten)]
    decoding: DecodingArgs,
}

impl DecodeArgs {
    pub fn run(self) -> Result {
        self.decoding.write_text(|stored, max_size| {
            if stored.is_fasta() {
                report::note("the text is the sequences alone: headers and case were not stored");
            }
            report::stage("decoding");
            stored.decode(max_size)
        })
    }
}

/// Recover part of the text from a stored parse, without decoding the rest
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lzrr extract book.lzrr 1000 80    80 symbols, from position 1000; the first position is 0")]
pub struct ExtractArgs {
    #[command(flatten)]
    decoding: DecodingArgs,
    /// The position of the first symbol, from 0
    start: usize,
    /// How many symbols
    len: usize,
}

impl ExtractArgs {
    pub fn run(self) -> Result {
        self.decoding.write_text(|stored, max_size| {
            report::stage("extracting");
            stored.extract(self.start, self.len, max_size)
        })
    }
}

/// A stored parse whose text is wanted.
#[derive(clap::Args)]
struct DecodingArgs {
    /// The parse; `-` is standard input
    parse: PathBuf,
    #[command(flatten)]
    format: ReadFormat,
    /// The symbol type, if the parse does not name it [default: u8]
    #[arg(long, value_name = "TYPE", value_parser = load::symbol_kind())]
    symbols: Option<SymbolKind>,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    limit: SizeLimit,
}

impl DecodingArgs {
    /// Writes the bytes that `recover` makes of the parse, within the size that it is given.
    fn write_text(
        &self,
        recover: impl FnOnce(Stored, u64) -> std::result::Result<Vec<u8>, FormatError>,
    ) -> Result {
        let (output, name) = (self.output.prepare(&[&self.parse])?, input::name(&self.parse));
        let stored = store::read(&self.parse, self.format.from_format, self.symbols)?;
        let text = recover(stored, self.limit.max_size).about(&name)?;
        if output.is_terminal() && !show::is_printable(&text) {
            output.refuse_terminal("name a file with -o, or use a pipe")?;
        }
        output.write_sized(text.len() as u64, |out| out.write_all(&text))
    }
}
