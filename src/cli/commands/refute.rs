use super::searching::SearchArgs;
use crate::Catalogue;
use crate::cli::failure::{Failure, Result};
use crate::cli::input;
use crate::request::{Question, Search, Selection};

/// Search for a shortest counterexample to a claim, or for worst cases
#[derive(clap::Args)]
#[command(mut_arg("json", |it| it.help("Write a JSON object")))]
#[command(after_help = "\
A claim is made of those names, where a parser stands for the size of its parse, and:
  arithmetic   numbers, + - * / % ^, sqrt log2 floor ceil min max
  logic        < <= == != >= >, and, or, =>
  height(P)    the height of the parser P's parse
  bits(P)      its size in bits, with lengths and distances in Elias's delta code
  rev(X)       X of the reversed text
  image(\"a:ab,b:a\", X)  X of the text's image under a morphism
  min_WAY(X), max_WAY(X)  the least and the greatest X over the variants of the text, where WAY is
               edit, substitution, insertion, deletion, order (of the alphabet), rotation,
               prefix, suffix, append or prepend; or split, for X(u) + X(v) where the text is uv
  k            the member's order, with --family

Examples:
  lzrr refute 'lzrr <= lz77'
  lzrr refute 'gamma <= 3' --alphabet 2
  lzrr refute 'r <= 2*z' --alphabet 3 --words square-free
  lzrr refute 'lzrr <= z' corpus/*
  lzrr refute 'lzrr <= rev(lz77)' --time 60
  lzrr refute 'z == k' --family fibonacci --orders 1..25
  lzrr refute --maximize 'max_edit(z) / z'
  lzrr refute --maximize 'z / lzrr' --max-len 12 --latex

Quote the claim, or the shell takes < and > for redirections.
Exit status: 1 if refuted, 0 if not, 2 if the claim is malformed or was not put to the test,
or if a text or your own code fails.")]
pub struct Args {
    /// The claim, such as 'lex <= 2*r - 2'
    #[arg(required_unless_present = "maximize", allow_hyphen_values = true)]
    claim: Option<String>,
    /// Instead, tabulate the text of each length that makes EXPR greatest
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    maximize: Option<String>,
    #[command(flatten)]
    request: Search,
    #[command(flatten)]
    searching: SearchArgs,
}

impl Args {
    pub fn run(mut self, catalogue: &Catalogue) -> Result {
        self.request.question = match (self.claim, self.maximize) {
            (claim, None) => Question::Refute(claim.unwrap_or_default()),
            (file, Some(expr)) => {
                // With no claim to come first, the first of the files was taken for one.
                if let Some(file) = file {
                    insert_file(&mut self.request.texts, file)?;
                }
                Question::Maximize(expr)
            }
        };
        self.searching.run(&self.request, catalogue)
    }
}

fn insert_file(texts: &mut Selection, file: String) -> Result {
    let name = input::name(file.as_ref());
    if file.starts_with("--") {
        return Err(Failure::usage(format!("there is no option {name}; see `lzrr refute --help`")));
    }
    if texts.is_family() || texts.words.is_some() || texts.alphabet.or(texts.max_len).is_some() {
        return Err(Failure::usage(format!(
            "{name} is taken as a file, but options name other texts"
        )));
    }
    texts.files.insert(0, file.into());
    Ok(())
}
