//! The command's arguments and help, with the names of a catalogue filled in.

use std::ffi::OsString;

use clap::{Arg, ArgMatches, CommandFactory, FromArgMatches};
use lzrr_catalogue::Catalogue;
use lzrr_core::listing::{Metadata, OptionKind};

use crate::cli::commands::Command;
use crate::cli::{report, show, values};

/// Bidirectional (macro-scheme) parsing: LZRR and its rivals
#[derive(clap::Parser)]
#[command(name = "lzrr", version, propagate_version = true, max_term_width = 100)]
#[command(after_help = "\
Examples:
  lzrr parse book.txt                     a summary and the first phrases
  lzrr parse book.txt -o book.lzrr        store the parse
  lzrr decode book.lzrr -o copy.txt       recover the text
  lzrr compare book.txt --direction best  every parser, side by side
  lzrr bound book.txt --time 30           how near that is to the smallest parse
  lzrr refute 'lzrr <= lz77'              a shortest counterexample
  lzrr list                               every parser and measure

Exit status: 0 on success; 1 when the answer is no, or a file fails; 2 for a wrong call.")]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    /// Print no progress, hints or notes
    #[arg(short, long, global = true)]
    pub quiet: bool,
}

/// Reads the arguments, of which the first is the program's name.
pub fn read(catalogue: &Catalogue, arguments: &[OsString]) -> Result<Cli, clap::Error> {
    let matches = command(catalogue).try_get_matches_from(arguments).map_err(|error| {
        // An error echoes an argument as it is, so have the escaped ones make the same error.
        let escaped = command(catalogue).try_get_matches_from(arguments.iter().map(show::escaped));
        escaped.err().filter(|again| again.kind() == error.kind()).unwrap_or(error)
    })?;
    if matches.subcommand().is_some_and(|(_, matches)| has_idle_format(matches)) {
        report::alert("warning: --from-format is ignored: it is for --from and --with");
    }
    Cli::from_arg_matches(&matches)
}

/// Whether a command that runs parsers was given `--from-format` and no parse to read.
fn has_idle_format(matches: &ArgMatches) -> bool {
    let has = |id: &str| matches.ids().any(|given| given == id);
    has("from_format") && !["with", "from", "parse", "certificate"].into_iter().any(has)
}

/// What reads the arguments, and what help, completions and the man page are made from.
pub fn command(catalogue: &Catalogue) -> clap::Command {
    let with_names = |command: clap::Command| command.mut_args(|arg| offering(catalogue, arg));
    Cli::command().mut_subcommands(with_names).mut_subcommand("refute", |refute| {
        let lines =
            [("Parsers", names(catalogue.parsers())), ("Measures", names(catalogue.measures()))];
        let lines = lines.map(|(title, names)| format!("{title}: {}\n", names.join(", ")));
        let rest = refute.get_after_help().map(ToString::to_string).unwrap_or_default();
        refute.after_help(format!("{}\n{rest}", show::list(lines, "")))
    })
}

/// `arg` with the names that the catalogue has for it, if it takes such names.
fn offering(catalogue: &Catalogue, arg: Arg) -> Arg {
    let offered = match arg.get_id().as_str() {
        "algorithm" => names(catalogue.parsers()),
        "only" => names(catalogue.measures().chain(catalogue.parsers())),
        "index" => catalogue.backends().iter().map(|backend| backend.name().to_owned()).collect(),
        "sets" => {
            let options = catalogue.parsers().flat_map(|metadata| &metadata.options);
            match options.filter(|option| option.name == "sets").map(|it| &it.kind).next() {
                Some(OptionKind::Choice(names)) => names.clone(),
                _ => return arg,
            }
        }
        _ => return arg,
    };
    arg.value_parser(values::Offering(offered))
}

fn names<'a>(listed: impl Iterator<Item = &'a Metadata>) -> Vec<String> {
    listed.map(|metadata| metadata.name.clone()).collect()
}
