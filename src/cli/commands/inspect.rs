use std::io::{self, Write};
use std::path::PathBuf;

use crate::cli::failure::{About, Result};
use crate::cli::output::OutputArgs;
use crate::cli::show::{self, Align};
use crate::cli::{input, report, store};
use crate::report::Inspection;

/// Describe a stored parse: its phrases by kind and by length, and its height
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lzrr inspect book.lzrr
  lzrr parse book.txt -a 'shallow(height=8)' --format lzrr | lzrr inspect - --json")]
pub struct Args {
    /// The parse; `-` is standard input
    parse: PathBuf,
    #[command(flatten)]
    format: store::ReadFormat,
    /// Write a JSON object
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    output: OutputArgs,
}

impl Args {
    pub fn run(self) -> Result {
        let output = self.output.prepare(&[&self.parse])?;
        let stored = store::read(&self.parse, self.format.from_format, None)?;
        report::stage("measuring heights");
        let found = Inspection::of(stored.parse()).about(input::name(&self.parse))?;
        output.write(|out| match self.json || self.output.has_extension("json") {
            true => writeln!(out, "{}", found.record()),
            false => write_tables(out, &found),
        })
    }
}

fn write_tables(out: &mut dyn Write, found: &Inspection) -> io::Result<()> {
    let [least, median, most] = found.lengths;
    let spread = format!("symbols a phrase; from {least} to {most}, with median {median}");
    let rows = [
        ("n", found.n.to_string(), "symbols"),
        ("phrases", found.phrases.to_string(), ""),
        ("literals", found.shape.literals.to_string(), ""),
        ("left", found.shape.left.to_string(), "copies from the left"),
        ("right", found.shape.right.to_string(), "copies from the right"),
        ("height", found.height.to_string(), "the most steps to read a symbol"),
        ("mean_height", format!("{:.3}", found.mean_height), ""),
        ("mean_length", format!("{:.3}", found.mean_length()), &spread),
    ];
    let rows = rows.map(|(name, value, meaning)| vec![name.into(), value, meaning.into()]);
    show::table(out, &[Align::Left, Align::Right, Align::Left], &rows)?;
    let mut rows = vec![vec!["length".into(), "phrases".into()]];
    rows.extend(found.length_classes().map(|(from, to, count)| {
        vec![
            if from == to { from.to_string() } else { format!("{from} to {to}") },
            count.to_string(),
        ]
    }));
    writeln!(out)?;
    show::table(out, &[Align::Right; 2], &rows)
}
