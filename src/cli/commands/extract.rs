use crate::cli::failure::Result;
use crate::cli::output::OutputArgs;
use crate::cli::report;
use crate::cli::store::DecodingArgs;

/// Recover part of the text from a stored parse, without decoding the rest
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lzrr extract book.lzrr 1000 80    80 symbols, from position 1000; the first position is 0")]
pub struct Args {
    #[command(flatten)]
    decoding: DecodingArgs,
    /// The position of the first symbol, from 0
    start: usize,
    /// How many symbols
    len: usize,
    #[command(flatten)]
    output: OutputArgs,
}

impl Args {
    pub fn run(self) -> Result {
        self.decoding.write_text(&self.output, |stored, max_size| {
            report::stage("extracting");
            stored.extract(self.start, self.len, max_size)
        })
    }
}
