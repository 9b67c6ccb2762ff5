use std::io;

use crate::Error;
use crate::catalogue::{Catalogue, Family};
use crate::cli::failure::{Failure, Result};
use crate::cli::output::OutputArgs;
use crate::cli::{report, values};

/// Write a member of a standard family of repetitive texts
#[derive(clap::Args)]
#[command(after_help = "\
Examples:
  lzrr generate fibonacci 41 -o fib41       the paper's texts: also thue-morse 29, run-rich 13
  lzrr generate thue-morse 12 | lzrr measure -
  lzrr generate a:aab,b:b 10
  lzrr generate mutated-copies 1000 --seed 7 -o genomes.txt")]
pub struct Args {
    /// The family, or a morphism such as a:ab,b:a, whose first letter is order 1
    #[arg(value_parser = values::Offering(Family::ALL.iter().map(Family::to_string).collect()))]
    family: String,
    /// The order; for mutated-copies, the number of copies
    #[arg(value_name = "K")]
    order: u64,
    #[command(flatten)]
    output: OutputArgs,
    /// mutated-copies: the length of the genome [default: 30000]
    #[arg(long, value_name = "N")]
    length: Option<u64>,
    /// mutated-copies: the chance that a base differs from the genome's [default: 0.001]
    #[arg(long, value_name = "P")]
    rate: Option<f64>,
    /// mutated-copies: picks the genome and the mutations [default: 0]
    #[arg(long, value_name = "N")]
    seed: Option<u64>,
}

impl Args {
    pub fn run(self, catalogue: &Catalogue) -> Result {
        let family = catalogue.get_family(&self.call())?;
        let len = family.member_len(self.order)?;
        let (output, control) = (self.output.prepare(&[])?, report::control());
        let Some(len) = len else {
            let text = family.member(self.order, &control)?;
            let bytes = text.as_bytes().ok_or_else(|| Failure::new("its members are not bytes"))?;
            return output.write(|out| out.write_all(bytes));
        };
        output.write_sized(len, |out| {
            family.write_member(self.order, out, &control).map_err(|error| match error {
                Error::Other(cause) => cause.downcast().map_or_else(io::Error::other, |it| *it),
                _ => io::Error::other(error),
            })
        })
    }

    fn call(&self) -> String {
        let options = [
            self.length.map(|length| format!("length={length},")),
            self.rate.map(|rate| format!("rate={rate},")),
            self.seed.map(|seed| format!("seed={seed},")),
        ];
        let options: String = options.into_iter().flatten().collect();
        if self.family == Family::MutatedCopies.name() {
            return format!("{}({options})", self.family);
        }
        if !options.is_empty() {
            report::alert("warning: --length, --rate and --seed are only for mutated-copies");
        }
        self.family.clone()
    }
}
