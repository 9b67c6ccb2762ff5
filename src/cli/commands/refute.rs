use std::fmt::Display;

use crate::catalogue::Fault;
use crate::cli::failure::{Failure, Result};
use crate::cli::interrupt;
use crate::cli::options::{self, Limits};
use crate::cli::output::Output;
use crate::cli::parsers::WithArgs;
use crate::cli::texts::FamilyArgs;
use crate::format::SymbolKind;
use crate::report::{self, Record};
use crate::verify::{Names, Search};
use crate::{Catalogue, Error};

/// Search for a shortest counterexample to a claim, or for worst cases
#[derive(clap::Args)]
#[command(after_help = "\
A claim is made of those names, where a parser stands for the size of its parse, and:
  arithmetic   numbers, + - * / % ^, sqrt log2 floor ceil min max
  logic        < <= == != >= >, and, or, =>
  height(P)    the height of the parser P's parse
  rev(X)       X of the reversed text
  max_edit(X)  the greatest X one substitution, insertion or deletion away
  min_order(X), max_order(X)  the least and the greatest X over the orders of the alphabet
  k            the member's order, with --family

Examples:
  lzrr refute 'lzrr <= lz77'
  lzrr refute 'sigma == 2 => gamma <= 3'
  lzrr refute 'lzrr <= rev(lz77)' --time 60
  lzrr refute 'z == k' --family fibonacci --orders 1..25
  lzrr refute --maximize 'max_edit(z) / z'

Quote the claim, or the shell takes < and > for redirections.
Exit status: 1 if refuted, 0 if not, 2 if the claim is malformed or a parser of your own fails.")]
pub struct Args {
    /// The claim, such as 'lex <= 2*r - 2'
    #[arg(required_unless_present = "maximize", allow_hyphen_values = true)]
    claim: Option<String>,
    /// Instead, tabulate the text of each length that makes EXPR greatest
    #[arg(long, value_name = "EXPR", conflicts_with = "claim", allow_hyphen_values = true)]
    maximize: Option<String>,
    /// Write a JSON object
    #[arg(long)]
    json: bool,
    /// Try no text longer than N
    #[arg(long, value_name = "N", conflicts_with = "family")]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=1 << 24))]
    max_len: Option<u32>,
    /// Enumerate at most N texts, and try fewer random ones [default: some seconds' worth]
    #[arg(long, value_name = "N", conflicts_with = "family")]
    budget: Option<u64>,
    /// The seed of the random stages
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Do only the Ith of N disjoint parts of the search, from 0
    #[arg(long, value_name = "I/N", value_parser = shard)]
    shard: Option<(usize, usize)>,
    #[command(flatten)]
    family: FamilyArgs,
    #[command(flatten)]
    with: WithArgs,
    #[command(flatten)]
    limits: Limits,
}

fn shard(value: &str) -> std::result::Result<(usize, usize), &'static str> {
    let numbers = value.split_once('/');
    let numbers = numbers.and_then(|(index, count)| index.parse().ok().zip(count.parse().ok()));
    numbers.ok_or("expected two whole numbers, as in 0/4")
}

/// Status 1 would tell a script that the claim is refuted.
fn failure(error: Error) -> Failure {
    match &error {
        Error::Other(cause) if cause.is::<Fault>() => Failure::usage(error),
        _ => error.into(),
    }
}

impl Args {
    pub fn run(self, catalogue: &Catalogue) -> Result {
        crate::verify::quiet_panics();
        let names = Names::from(self.with.add_to(catalogue, SymbolKind::U8.into(), &self.limits));
        if let Some(expr) = &self.maximize {
            let expr = names.expr(expr).map_err(Failure::usage)?;
            let maxima = self.search()?.maximize(&expr).map_err(failure)?;
            return self.write(&maxima, || report::maxima(&maxima));
        }
        let claim = names.claim(self.claim.as_deref().unwrap_or_default());
        let found = self.search()?.refute(&claim.map_err(Failure::usage)?).map_err(failure)?;
        self.write(&found, || report::refutation(&found))?;
        if found.is_refuted() { Err(Failure::already_reported()) } else { Ok(()) }
    }

    fn search(&self) -> Result<Search> {
        let control = options::within(self.limits.time_left(0), &self.limits.control());
        interrupt::cancel_first(&control);
        let mut search = Search::new().control(control).seed(self.seed);
        if let Some(texts) = self.budget {
            search = search.budget(texts);
        }
        if let Some(len) = self.max_len {
            search = search.max_len(len as usize);
        }
        if let Some(series) = self.family.series()? {
            search = search.family(series)?;
        }
        if let Some((index, count)) = self.shard {
            search = search.shard(index, count)?;
        }
        Ok(search)
    }

    fn write(&self, report: &dyn Display, record: impl FnOnce() -> Record) -> Result {
        let shown = if self.json { record().to_string() } else { report.to_string() };
        Output::stdout().write(|out| writeln!(out, "{shown}"))
    }
}
