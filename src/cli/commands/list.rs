use crate::cli::failure::Result;
use crate::cli::output::Output;
use crate::{Catalogue, report};

/// List every parser, measure, class of words and family, with its options
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lzrr list
  lzrr parse book.txt -a 'lcpcomp(threshold=5)'    an option follows its name in brackets")]
pub struct Args {
    /// Write a JSON object
    #[arg(long)]
    json: bool,
}

impl Args {
    pub fn run(self, catalogue: &Catalogue) -> Result {
        Output::stdout().write(|out| match self.json {
            true => writeln!(out, "{}", report::list(catalogue)),
            false => write!(out, "{}", report::list_in_words(catalogue)),
        })
    }
}
