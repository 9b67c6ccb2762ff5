use crate::cli::failure::{About, Result};
use crate::cli::load::OneText;
use crate::cli::output::OutputArgs;
use crate::cli::tables::{TableArgs, TableFormat};
use crate::load::Loader;
use crate::report::Arrays;

/// Tabulate SA, ISA, LCP, BWT, LPF and LNF of a short text, beside its sorted suffixes
#[derive(clap::Args)]
#[command(mut_arg("json", |json| json.help("Write JSON: an object with a list for each array")))]
#[command(after_help = "\
Row i has entry i of each array, and the suffix that starts at SA[i]. No terminator is added: the
BWT has the symbol before each suffix, and $ for the whole text. The limit is 10,000 symbols.

Examples:
  lzrr arrays --word banana
  lzrr arrays --word abababaabb --one-based --latex")]
pub struct Args {
    #[command(flatten)]
    text: OneText,
    /// Count positions and ranks from 1, as papers do
    #[arg(long)]
    one_based: bool,
    #[command(flatten)]
    table: TableArgs,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    reading: Loader,
}

impl Args {
    pub fn run(self) -> Result {
        let output = self.output.prepare(self.text.file.as_deref().as_slice())?;
        let arrays = Arrays::of(&self.text.load(self.reading, None)?).about(self.text.name())?;
        let arrays = arrays.one_based(self.one_based);
        output.write(|out| match self.table.format(&self.output) {
            TableFormat::Json => writeln!(out, "{}", arrays.record()),
            format => format.write(out, &arrays.rows()),
        })
    }
}
