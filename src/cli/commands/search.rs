//! `refute`, `count` and `separate`.

use std::io::{self, Write};

use super::sharing::JobArgs;
use crate::cli::failure::{Failure, Result};
use crate::cli::input;
use crate::cli::tables::TableFormat;
use crate::load::Loader;
use crate::report::{self, Record};
use crate::request::{Answer, Question, Search, Selection, Separate};
use crate::{Catalogue, Error};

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
pub struct RefuteArgs {
    /// The claim, such as 'lex <= 2*r - 2'
    #[arg(required_unless_present = "maximize", allow_hyphen_values = true)]
    claim: Option<String>,
    /// Instead, tabulate the text of each length that makes EXPR greatest
    #[arg(long, value_name = "EXPR", allow_hyphen_values = true)]
    maximize: Option<String>,
    #[command(flatten)]
    request: Search,
    #[command(flatten)]
    job: JobArgs,
    #[command(flatten)]
    reading: Loader,
}

impl RefuteArgs {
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
        search(&self.request, &self.job, self.reading, catalogue)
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

/// Count how many words of each length have each value
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lzrr count z --alphabet 2 --max-len 8
  lzrr count 'lzrr - b' --alphabet 2 --max-len 12 --csv
  lzrr count n --alphabet 3 --words square-free --max-len 20")]
pub struct CountArgs {
    /// What to take of each word: a name, or any expression of `lzrr refute`
    #[arg(value_name = "EXPR", allow_hyphen_values = true)]
    expr: String,
    #[command(flatten)]
    texts: Selection,
    #[command(flatten)]
    job: JobArgs,
    #[command(flatten)]
    reading: Loader,
}

impl CountArgs {
    pub fn run(self, catalogue: &Catalogue) -> Result {
        let request =
            Search { question: Question::Count(self.expr), texts: self.texts, ..Search::default() };
        search(&request, &self.job, self.reading, catalogue)
    }
}

/// Does a share of `request`, writes the answer, and gives the exit status that it means.
fn search(request: &Search, job: &JobArgs, loader: Loader, catalogue: &Catalogue) -> Result {
    let (format, part) = (job.format()?, job.shard);
    let is_table = !matches!(format, TableFormat::Text | TableFormat::Json);
    let is_claim = matches!(request.question, Question::Refute(_));
    if is_table && is_claim {
        return Err(Failure::usage("a claim gives no table; use --json, or --maximize"));
    }
    let (context, output) = job.begin_search(catalogue, &request.texts.files, loader)?;
    let answered = request.run(&context, &job.share()?);
    let (answer, record) = answered.map_err(|error| match error {
        Error::Cancelled => Failure::from(error),
        Error::OutOfMemory { .. } if !is_claim => Failure::from(error),
        // Status 1 would tell a script that the claim is refuted.
        _ => Failure::usage(error),
    })?;
    let is_count = matches!(answer, Answer::Counts(_));
    // Rows do not say that the count was interrupted, so they never replace a file.
    if is_count && output.is_file() && part.is_none() {
        context.control.check()?;
    }
    output.write(|out| write(out, format, &answer, &record))?;
    if is_table || is_count {
        answer.coverage().omissions().iter().for_each(|it| context.control.warn(it));
    }
    match answer {
        Answer::Refutation(report) if report.is_refuted() => Err(Failure::already_reported()),
        // Another shard may have tested it.
        Answer::Refutation(report) if report.is_untested() && part.is_none() => {
            Err(Failure::usage("the claim was not put to the test; the report says why"))
        }
        Answer::Counts(_) => Ok(context.control.check()?),
        _ => Ok(()),
    }
}

fn write(
    out: &mut dyn Write,
    format: TableFormat,
    answer: &Answer,
    record: &Record,
) -> io::Result<()> {
    match (answer, format) {
        // Only a shard's counts are an object, since they need the key `shard`.
        (Answer::Counts(counts), _) if format != TableFormat::Json || counts.shard.is_none() => {
            format.write(out, &report::counts(counts))
        }
        (Answer::Counts(_), _) | (_, TableFormat::Json) => writeln!(out, "{record}"),
        (Answer::Refutation(refutation), _) => writeln!(out, "{refutation}"),
        (Answer::Maxima(maxima), TableFormat::Text) => writeln!(out, "{maxima}"),
        (Answer::Maxima(maxima), _) => {
            let rows = maxima.rows.iter().map(|row| match format {
                TableFormat::Csv => report::maximum(row),
                _ => report::maximum_for_a_paper(row, maxima.expression()),
            });
            format.write(out, &Vec::from_iter(rows))
        }
    }
}

/// Search for the families of words on which an expression grows most, with formulas
#[derive(clap::Args)]
#[command(after_help = "\
It tries the built-in families and the morphisms, the shortest first, each also after steps such as
drop-last. On each it fits a formula in the order k to every name in the expression, and ranks the
families by the growth that the formulas imply. The result is computed, and not proven.

Examples:
  lzrr separate 'z / v'
  lzrr separate 'lzrr / z' --alphabet 2 --latex
  lzrr separate 'r / rev(r)' --family fibonacci
  lzrr separate 'b / gamma' --time 60")]
pub struct SeparateArgs {
    #[command(flatten)]
    request: Separate,
    #[command(flatten)]
    job: JobArgs,
}

impl SeparateArgs {
    pub fn run(self, catalogue: &Catalogue) -> Result {
        let (format, part) = (self.job.format()?, self.job.shard);
        let (context, output) = self.job.begin_search(catalogue, &[], Loader::default())?;
        let (report, json) = self.request.run(&context, &self.job.share()?)?;
        if report.rows.is_empty() && part.is_none() {
            context.control.check()?;
            return Err(Failure::usage(format!("{report}; try more --time, or another --max-len")));
        }
        let record =
            if format.is_for_a_paper() { Separate::record_for_a_paper } else { Separate::record };
        output.write(|out| match format {
            TableFormat::Text => writeln!(out, "{report}"),
            TableFormat::Json if part.is_some() => writeln!(out, "{json}"),
            _ => format.write(out, &Vec::from_iter(report.rows.iter().map(record))),
        })
    }
}
