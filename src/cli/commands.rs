//! The subcommands.

mod arrays;
mod bound;
mod compare;
mod completions;
mod convert;
mod decode;
mod draw;
mod generate;
mod inspect;
mod list;
mod man;
mod measure;
mod parse;
mod search;
mod sharing;
mod verify;

use lzrr_catalogue::Catalogue;

use crate::cli::failure::Result;
use crate::cli::output::Output;

/// `cargo install` ships only the binary, so it carries them.
const NOTICES: &[u8] = include_bytes!("../../THIRD-PARTY-NOTICES.txt");

#[derive(clap::Subcommand)]
pub enum Command {
    Parse(parse::Args),
    Decode(decode::DecodeArgs),
    Verify(verify::Args),
    Inspect(inspect::Args),
    Extract(decode::ExtractArgs),
    Compare(compare::Args),
    Measure(measure::Args),
    Bound(bound::Args),
    Generate(generate::Args),
    Refute(search::RefuteArgs),
    Separate(search::SeparateArgs),
    Count(search::CountArgs),
    Draw(draw::Args),
    Arrays(arrays::Args),
    Convert(convert::Args),
    List(list::Args),
    Completions(completions::Args),
    Man(man::Args),
    /// Print the licences of lzrr and of the code that it links
    #[command(
        alias = "licences",
        after_help = "Examples:\n  lzrr licenses > THIRD-PARTY-NOTICES.txt"
    )]
    Licenses,
}

impl Command {
    /// `definition` gives the whole command, for those that describe it.
    pub fn run(self, catalogue: &Catalogue, definition: impl Fn() -> clap::Command) -> Result {
        match self {
            Self::Parse(args) => args.run(catalogue),
            Self::Decode(args) => args.run(),
            Self::Verify(args) => args.run(),
            Self::Inspect(args) => args.run(),
            Self::Extract(args) => args.run(),
            Self::Compare(args) => args.run(catalogue),
            Self::Measure(args) => args.run(catalogue),
            Self::Bound(args) => args.run(catalogue),
            Self::Generate(args) => args.run(catalogue),
            Self::Refute(args) => args.run(catalogue),
            Self::Separate(args) => args.run(catalogue),
            Self::Count(args) => args.run(catalogue),
            Self::Draw(args) => args.run(catalogue),
            Self::Arrays(args) => args.run(),
            Self::Convert(args) => args.run(),
            Self::List(args) => args.run(catalogue),
            Self::Completions(args) => args.run(definition()),
            Self::Man(args) => args.run(definition()),
            Self::Licenses => Output::stdout().write(|out| out.write_all(NOTICES)),
        }
    }
}
