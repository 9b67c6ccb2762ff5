use std::fmt::Display;

use super::searching::{SearchArgs, failure};
use crate::Catalogue;
use crate::cli::failure::{Failure, Result};
use crate::cli::output::Output;
use crate::report::{self, Record};

/// Search for a shortest counterexample to a claim, or for worst cases
#[derive(clap::Args)]
#[command(after_help = "\
A claim is made of those names, where a parser stands for the size of its parse, and:
  arithmetic   numbers, + - * / % ^, sqrt log2 floor ceil min max
  logic        < <= == != >= >, and, or, =>
  height(P)    the height of the parser P's parse
  bits(P)      its size in bits, with lengths and distances in Elias's delta code
  rev(X)       X of the reversed text
  image(\"a:ab,b:a\", X)  X of the text's image under a morphism
  min_WAY(X), max_WAY(X)  the least and the greatest X over the variants of the text, where WAY is
               edit, order (of the alphabet), rotation, prefix, suffix, append or prepend;
               or split, for X(u) + X(v) where the text is uv
  k            the member's order, with --family

Examples:
  lzrr refute 'lzrr <= lz77'
  lzrr refute 'gamma <= 3' --alphabet 2
  lzrr refute 'r <= 2*z' --alphabet 3 --words square-free
  lzrr refute 'lzrr <= z' corpus/*
  lzrr refute 'lzrr <= rev(lz77)' --time 60
  lzrr refute 'z == k' --family fibonacci --orders 1..25
  lzrr refute --maximize 'max_edit(z) / z'

Quote the claim, or the shell takes < and > for redirections.
Exit status: 1 if refuted, 0 if not, 2 if the claim is malformed, or a text or your own code fails.")]
pub struct Args {
    /// The claim, such as 'lex <= 2*r - 2'
    #[arg(required_unless_present = "maximize", allow_hyphen_values = true)]
    claim: Option<String>,
    /// Instead, tabulate the text of each length that makes EXPR greatest
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    maximize: Option<String>,
    /// Write a JSON object
    #[arg(long)]
    json: bool,
    /// Enumerate at most N texts, and try fewer random ones [default: some seconds' worth]
    #[arg(long, value_name = "N", conflicts_with_all = ["orders", "files", "word", "prefixes"])]
    budget: Option<u64>,
    /// The seed of the random stages
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    #[command(flatten)]
    searching: SearchArgs,
}

impl Args {
    pub fn run(mut self, catalogue: &Catalogue) -> Result {
        // With no claim to come first, the first of the files was taken for one.
        if let Some(file) = self.claim.take_if(|_| self.maximize.is_some()) {
            self.searching.texts.files.insert(0, file.into());
        }
        let (names, search, _) = self.searching.prepare(catalogue)?;
        let search = self.budget.into_iter().fold(search.seed(self.seed), |it, n| it.budget(n));
        let reports = self.searching.reports()?;
        if let Some(expr) = &self.maximize {
            let expr = names.expr(expr).map_err(Failure::usage)?;
            let maxima = match reports {
                Some(reports) => search.clone().merging(reports).maximize(&expr),
                None => search.maximize(&expr),
            };
            let maxima = maxima.map_err(failure)?;
            return self.write(&maxima, || report::maxima(&maxima));
        }
        let claim =
            names.claim(self.claim.as_deref().unwrap_or_default()).map_err(Failure::usage)?;
        let found = match reports {
            Some(reports) => search.merge(&claim, reports),
            None => search.refute(&claim),
        };
        let found = found.map_err(failure)?;
        self.write(&found, || report::refutation(&found))?;
        if found.is_refuted() { Err(Failure::already_reported()) } else { Ok(()) }
    }

    fn write(&self, report: &dyn Display, record: impl FnOnce() -> Record) -> Result {
        let shown = if self.json { record().to_string() } else { report.to_string() };
        Output::stdout().write(|out| writeln!(out, "{shown}"))
    }
}
