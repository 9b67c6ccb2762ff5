//! From `-a`, `--with` and the flags of single options to the catalogue's parsers.

use std::path::{Path, PathBuf};

use lzrr_catalogue::{Call, Catalogue, Choice};
use lzrr_core::listing::Metadata;

use crate::cli::failure::{About, Failure, Result};
use crate::cli::input::{self, Input};
use crate::cli::options::Limits;
use crate::cli::{report, show, store, values};
use crate::format::{self, InputFormat, Notation};
use crate::{Direction, Pace, Program};

/// The calls in each of `lists`, which are separated by commas.
pub fn calls(lists: &[String]) -> Result<Vec<Call>> {
    let calls = lists.iter().map(|list| Call::list(list)).collect::<crate::Result<Vec<_>>>()?;
    Ok(calls.concat())
}

#[derive(clap::Args)]
pub struct WithArgs {
    /// Add a parser: COMMAND gets the text on standard input and prints a parse; may be repeated
    #[arg(long, value_name = "NAME=COMMAND", value_parser = named_command)]
    with: Vec<(String, String)>,
    /// The format of what COMMAND prints, and of any --from [default: detected]
    #[arg(long, value_name = "FORMAT", value_parser = store::input_format())]
    pub from_format: Option<InputFormat>,
}

pub fn named_command(value: &str) -> std::result::Result<(String, String), &'static str> {
    match value.split_once('=').map(|(name, command)| (name.trim(), command.trim())) {
        None | Some((_, "")) => Err("expected a name, `=` and a command, such as mine=./parser.py"),
        Some((name, command)) if Call::is_name(name) => Ok((name.into(), command.into())),
        Some(_) => Err("before `=` comes a name: a letter, then letters, digits, `_` and `-`"),
    }
}

impl WithArgs {
    pub fn calls(&self) -> Vec<Call> {
        self.with.iter().map(|(name, _)| Call::new(name)).collect()
    }

    /// `catalogue` with these commands, for texts in `notation`. None may take over `--time`.
    pub fn add_to(&self, catalogue: &Catalogue, notation: Notation, limits: &Limits) -> Catalogue {
        let mut catalogue = catalogue.clone();
        for (name, command) in &self.with {
            let program = Program::new(command)
                .notation(notation)
                .format(self.from_format.unwrap_or_default());
            let program = limits.time.into_iter().fold(program, Program::timeout);
            catalogue = catalogue.parser(program.listing(name));
        }
        catalogue
    }
}

#[derive(clap::Args)]
#[command(next_help_heading = "Parsing")]
pub struct ParserArgs {
    /// Which way to read the text; the result is always a parse of the text as given [default: forward]
    #[arg(long, value_parser = values::one_of(Direction::ALL, Direction::name))]
    direction: Option<Direction>,
    #[command(flatten)]
    pub with: WithArgs,
    /// lzrr: the union-find, or for `compare` a list; it never changes the output [default: auto]
    #[arg(long, value_name = "NAME")]
    sets: Option<String>,
    /// lzrr: try at most N left references for a phrase [default: all]
    #[arg(long, value_name = "N")]
    effort: Option<u64>,
    /// lzrr: which longest phrase to take: authors, fast, nearest, fewest or most [default: authors]
    #[arg(long, value_name = "NAME")]
    ties: Option<String>,
    /// lcpcomp: make no copy shorter than N [default: 1]
    #[arg(long, value_name = "N")]
    threshold: Option<u64>,
    /// attractor: start from these positions, such as 0,4,7 [default: the ends of the LZ77 phrases]
    #[arg(long, value_name = "LIST")]
    attractor: Option<String>,
    /// attractor: read those positions from a file
    #[arg(long, value_name = "PATH", conflicts_with = "attractor")]
    attractor_file: Option<PathBuf>,
    /// refine, shallow: the seed of the random choices
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
    /// refine, shallow: stop after N moves; with the same seed, the result is the same
    #[arg(long, value_name = "N")]
    moves: Option<u64>,
}

/// The parsers that a command was asked for, known to be well called.
pub struct Selection<'a> {
    catalogue: &'a Catalogue,
    with: &'a WithArgs,
    limits: &'a Limits,
    calls: Vec<Call>,
    /// The options that flags give to every parser that has them.
    shared: Vec<(String, String)>,
}

impl Selection<'_> {
    /// The parsers, for a text in `notation`.
    pub fn choices(&self, notation: Notation) -> Result<Vec<Choice>> {
        let catalogue = self.with.add_to(self.catalogue, notation, self.limits);
        self.calls.iter().map(|call| Ok(catalogue.choose_parser(call, &self.shared)?)).collect()
    }
}

impl ParserArgs {
    pub fn direction(&self) -> Direction {
        self.direction.unwrap_or_default()
    }

    /// The union-finds that `--sets` lists. Only the first stays, to be checked as any flag is.
    pub fn take_list_of_sets(&mut self) -> Vec<String> {
        let listed = self.sets.iter().flat_map(|list| list.split(','));
        let names: Vec<_> = listed.map(|name| name.trim().to_owned()).collect();
        self.sets = names.first().cloned();
        names
    }

    pub fn inputs(&self) -> impl Iterator<Item = &Path> {
        self.attractor_file.as_deref().into_iter()
    }

    /// Checks `calls`, and warns of each flag that none of them uses.
    pub fn select<'a>(
        &'a self,
        catalogue: &'a Catalogue,
        calls: Vec<Call>,
        limits: &'a Limits,
    ) -> Result<Selection<'a>> {
        let flags = self.flags()?;
        let shared = flags.iter().map(|(_, option, value)| ((*option).into(), value.clone()));
        let selection =
            Selection { catalogue, with: &self.with, limits, calls, shared: shared.collect() };
        let chosen = selection.choices(format::SymbolKind::U8.into())?;
        let warn_unless = |flag: &str, uses: &dyn Fn(&Metadata) -> bool| {
            if !chosen.iter().any(|choice| uses(choice.metadata())) {
                let users = catalogue
                    .parsers()
                    .filter(|metadata| uses(metadata))
                    .map(|metadata| &metadata.name);
                let users = show::list(users, " and -a ");
                report::alert(format_args!("warning: {flag} is ignored: it is for -a {users}"));
            }
        };
        for (flag, option, _) in &flags {
            warn_unless(flag, &|metadata| metadata.options.iter().any(|own| own.name == *option));
        }
        if limits.time.is_some() {
            warn_unless("--time", &|metadata| {
                metadata.pace.is_anytime() || metadata.pace == Pace::Process
            });
        }
        self.check_direction(&chosen)?;
        Ok(selection)
    }

    /// Each flag that was given, the option that it stands for, and its value.
    fn flags(&self) -> Result<Vec<(&'static str, &'static str, String)>> {
        let written = |number: Option<u64>| number.map(|number| number.to_string());
        let flags = [
            ("--sets", "sets", self.sets.clone()),
            ("--effort", "effort", written(self.effort)),
            ("--ties", "ties", self.ties.clone()),
            ("--threshold", "threshold", written(self.threshold)),
            ("--attractor", "positions", self.positions()?.map(|all| show::list(all, ","))),
            ("--seed", "seed", written(self.seed)),
            ("--moves", "moves", written(self.moves)),
        ];
        Ok(flags.into_iter().filter_map(|(flag, name, value)| Some((flag, name, value?))).collect())
    }

    fn positions(&self) -> Result<Option<Vec<usize>>> {
        if let Some(list) = &self.attractor {
            let positions = format::read_positions(list.as_bytes()).map_err(Failure::usage);
            return positions.about("--attractor").map(Some);
        }
        let read = |path| Ok(format::read_positions(&Input::open(path)?.read_all()?)?);
        let read = |path| Result::about(read(path), input::name(path));
        self.attractor_file.as_deref().map(read).transpose()
    }

    fn check_direction(&self, chosen: &[Choice]) -> Result {
        let has_positions = |choice: &Choice| choice.options().any(|(name, _)| name == "positions");
        if self.direction() != Direction::Forward && chosen.iter().any(has_positions) {
            let message =
                "a given attractor is one of the text as it stands; leave out --direction";
            return Err(Failure::usage(message));
        }
        let is_search = |choice: &Choice| choice.metadata().tries_both_directions();
        if self.direction.is_some() && !chosen.is_empty() && chosen.iter().all(is_search) {
            report::alert("warning: --direction is ignored: a search tries both directions");
        }
        Ok(())
    }
}
