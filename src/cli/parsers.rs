//! `--with`, and warnings of the flags that no chosen parser uses.

use std::time::Duration;

use lzrr_catalogue::{Catalogue, Choice};
use lzrr_core::listing::Metadata;

use crate::cli::options::Limits;
use crate::cli::{report, show, store};
use crate::format::Format;
use crate::request::{Parsing, named_command};
use crate::{Pace, Program};

#[derive(clap::Args)]
pub struct WithArgs {
    /// Add a parser: COMMAND gets the text on standard input and prints a parse; may be repeated
    #[arg(long, value_name = "NAME=COMMAND", value_parser = named_command)]
    pub with: Vec<(String, String)>,
    /// The format of the parses that are read, such as what COMMAND prints [default: detected]
    #[arg(long, value_name = "FORMAT", value_parser = store::input_format())]
    pub from_format: Option<Format>,
}

impl WithArgs {
    pub fn names(&self) -> Vec<String> {
        self.with.iter().map(|(name, _)| name.clone()).collect()
    }

    /// `catalogue` with these commands. None may take over `timeout`.
    pub fn add_to(&self, catalogue: &Catalogue, timeout: Option<Duration>) -> Catalogue {
        let mut catalogue = catalogue.clone();
        for (name, command) in &self.with {
            let mut program = Program::new(command).format(self.from_format.unwrap_or_default());
            if let Some(time) = timeout {
                program = program.timeout(time);
            }
            catalogue = catalogue.parser(program.listing(name));
        }
        catalogue
    }
}

/// Warns of each flag that none of the `chosen` parsers uses.
pub fn warn_of_idle_flags(parsing: &Parsing, limits: &Limits, chosen: &[Choice], all: &Catalogue) {
    let warn_unless = |flag: &str, uses: &dyn Fn(&Metadata) -> bool| {
        if !chosen.iter().any(|choice| uses(choice.metadata())) {
            let users =
                all.parsers().filter(|metadata| uses(metadata)).map(|metadata| &metadata.name);
            let users = show::list(users, " and -a ");
            report::alert(format_args!("warning: --{flag} is ignored: it is for -a {users}"));
        }
    };
    for (option, _) in parsing.plain_options() {
        warn_unless(&option, &|metadata| metadata.options.iter().any(|own| own.name == option));
    }
    if parsing.attractor.is_some() || parsing.attractor_file.is_some() {
        warn_unless("attractor", &|metadata| {
            metadata.options.iter().any(|own| own.name == "positions")
        });
    }
    if limits.time.is_some() {
        warn_unless("time", &|metadata| {
            metadata.pace.is_anytime() || metadata.pace == Pace::Process
        });
    }
    let is_search = |choice: &Choice| choice.metadata().tries_both_directions();
    if parsing.direction.is_some() && !chosen.is_empty() && chosen.iter().all(is_search) {
        report::alert("warning: --direction is ignored: a search tries both directions");
    }
}
