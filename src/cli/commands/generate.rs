use std::io;

use crate::catalogue::{Call, Catalogue};
use crate::verify::family::{Family, FamilyError, Member, Series};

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
        if self.family.parse().is_ok_and(|call: Call| catalogue.family_card(&call.name).is_some()) {
            let output = self.output.prepare(&[])?;
            let text =
                catalogue.get_family(&self.family)?.member(self.order, &report::control())?;
            let bytes = text.as_bytes().ok_or_else(|| Failure::new("its members are not bytes"))?;
            return output.write(|out| out.write_all(bytes));
        }
        let series = self.series().map_err(Failure::usage)?;
        let len = series.text_len(self.order).map_err(Failure::usage)?;
        let output = self.output.prepare(&[])?;
        output.write_sized(len, |out| {
            series.write_to(self.order, out).map_err(|error| match error {
                FamilyError::Io(error) => error,
                _ => io::Error::other(error),
            })
        })
    }

    fn series(&self) -> std::result::Result<Series, FamilyError> {
        let orders = self.order..=self.order;
        if self.family != Family::MutatedCopies.name() {
            if self.length.is_some() || self.rate.is_some() || self.seed.is_some() {
                report::alert("warning: --length, --rate and --seed are only for mutated-copies");
            }
            return Series::new(&self.family, orders);
        }
        let plain = Family::MutatedCopies.member(self.order);
        let mut member = self.length.into_iter().fold(plain, Member::genome_len);
        member = self.rate.into_iter().fold(member, Member::mutation_rate);
        Series::like(self.seed.into_iter().fold(member, Member::seed), orders)
    }
}
