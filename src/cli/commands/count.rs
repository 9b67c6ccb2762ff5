use super::searching::SearchArgs;
use crate::Catalogue;
use crate::cli::failure::Result;
use crate::request::{Question, Search, Selection};

/// Count how many words of each length have each value
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lzrr count z --alphabet 2 --max-len 8
  lzrr count 'lzrr - b' --alphabet 2 --max-len 12 --csv
  lzrr count n --alphabet 3 --words square-free --max-len 20")]
pub struct Args {
    /// What to take of each word: a name, or any expression of `lzrr refute`
    #[arg(value_name = "EXPR", allow_hyphen_values = true)]
    expr: String,
    #[command(flatten)]
    texts: Selection,
    #[command(flatten)]
    searching: SearchArgs,
}

impl Args {
    pub fn run(self, catalogue: &Catalogue) -> Result {
        let request =
            Search { question: Question::Count(self.expr), texts: self.texts, ..Search::default() };
        self.searching.run(&request, catalogue)
    }
}
