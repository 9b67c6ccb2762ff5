use std::io::{self, Write};

use lzrr_catalogue::Catalogue;
use lzrr_core::listing::{Metadata, OptionKind};

use crate::cli::failure::Result;
use crate::cli::output::Output;
use crate::cli::show::{self, Align};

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
        Output::stdout().write(|out| {
            if self.json {
                return writeln!(out, "{}", crate::report::list(catalogue));
            }
            section(out, "Parsers", catalogue.parsers())?;
            section(out, "\nMeasures", catalogue.measures())?;
            section(out, "\nClasses of words", catalogue.word_classes())?;
            section(out, "\nFamilies", catalogue.families())?;
            let indexes = catalogue.backends().iter().map(|backend| backend.name());
            writeln!(out, "\nIndexes: {}", show::list(indexes, ", "))
        })
    }
}

fn section<'a>(
    out: &mut dyn Write,
    title: &str,
    listed: impl Iterator<Item = &'a Metadata>,
) -> io::Result<()> {
    let mut rows = Vec::new();
    for metadata in listed {
        rows.push(vec![format!("  {}", metadata.name), metadata.description.clone()]);
        for option in &metadata.options {
            let (name, kind) = (&option.name, option.kind.name().to_uppercase());
            rows.push(vec![format!("    {name}={kind}"), format!("  {}", option.description)]);
            if let OptionKind::Choice(_) = option.kind {
                rows.push(vec![String::new(), format!("  {}", option.kind)]);
            }
        }
    }
    writeln!(out, "{title}")?;
    show::table(out, &[Align::Left; 2], &rows)
}
