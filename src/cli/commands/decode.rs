use crate::cli::failure::Result;
use crate::cli::output::OutputArgs;
use crate::cli::report;
use crate::cli::store::DecodingArgs;

/// Recover the text from a stored parse
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lzrr decode book.lzrr -o book.txt
  lzrr decode tokens.pairs --symbols u32 -o tokens.bin")]
pub struct Args {
    #[command(flatten)]
    decoding: DecodingArgs,
    #[command(flatten)]
    output: OutputArgs,
}

impl Args {
    pub fn run(self) -> Result {
        self.decoding.write_text(&self.output, |stored, max_size| {
            if stored.is_fasta() {
                report::note("the text is the sequences alone: headers and case were not stored");
            }
            report::stage("decoding");
            stored.decode(max_size)
        })
    }
}
