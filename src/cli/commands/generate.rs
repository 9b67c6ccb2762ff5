use std::io;

use crate::Error;
use crate::catalogue::{Catalogue, Family};
use crate::cli::failure::{Failure, Result};
use crate::cli::output::OutputArgs;
use crate::cli::{report, values};
use crate::request::{Context, Generate};

/// Write a member of a standard family of repetitive texts
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lzrr generate fibonacci 41 -o fib41       the paper's texts: also thue-morse 29, run-rich 13
  lzrr generate thue-morse 12 | lzrr measure -
  lzrr generate a:aab,b:b 10
  lzrr generate '0->01 1->10' 4
  lzrr generate mutated-copies 1000 --seed 7 -o genomes.txt")]
#[command(mut_arg("family", |it| it.value_parser(values::Offering(Family::ALL.iter().map(Family::to_string).collect()))))]
pub struct Args {
    #[command(flatten)]
    request: Generate,
    #[command(flatten)]
    output: OutputArgs,
}

impl Args {
    pub fn run(self, catalogue: &Catalogue) -> Result {
        let (context, order) =
            (Context::new(catalogue.clone(), report::control()), self.request.order);
        let family = self.request.family(&context)?;
        let len = family.member_len(order)?;
        let mut failure = None;
        let written = self.output.prepare(&[])?.write_sized(len.unwrap_or(0), |out| {
            // The output words its own errors.
            family.write_member(order, out, &context.control).map_err(|error| match error {
                Error::Other(cause) if cause.is::<io::Error>() => {
                    *cause.downcast().expect("it is one")
                }
                _ => io::Error::other(failure.insert(Failure::from(error)).message.clone()),
            })
        });
        failure.map_or(written, Err)
    }
}
