//! `generate`.

use lzrr_catalogue::{Call, Family, FamilyChoice};
use lzrr_core::Result;
use serde::{Deserialize, Serialize};

use super::Context;

/// One member of a family.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[serde(default)]
pub struct Generate {
    /// The family, or a morphism such as a:ab,b:a, whose first letter is order 1. Steps may follow,
    /// each after a |: reverse, drop-first, drop-last, append(WORD), prepend(WORD), map(a:b,b:a)
    #[cfg_attr(feature = "cli", arg(index = 1))]
    pub family: String,
    /// The order; for mutated-copies, the number of copies
    #[cfg_attr(feature = "cli", arg(index = 2, value_name = "K"))]
    pub order: u64,
    /// mutated-copies: the length of the genome [default: 30000]
    #[cfg_attr(feature = "cli", arg(long, value_name = "N"))]
    pub length: Option<u64>,
    /// mutated-copies: the chance that a base differs from the genome's [default: 0.001]
    #[cfg_attr(feature = "cli", arg(long, value_name = "P"))]
    pub rate: Option<f64>,
    /// mutated-copies: picks the genome and the mutations [default: 0]
    #[cfg_attr(feature = "cli", arg(long, value_name = "N"))]
    pub seed: Option<u64>,
}

impl Generate {
    /// The family with its options set, which makes or writes the member of [`order`](Self::order).
    /// It warns of options that the family does not take.
    ///
    /// # Errors
    ///
    /// [`Error::WrongCall`](lzrr_core::Error::WrongCall) for an unknown family or a wrong option.
    pub fn family(&self, context: &Context) -> Result<FamilyChoice> {
        let family = context.catalogue.get_family(&self.family)?;
        let options = [
            ("length", self.length.map(|length| length.to_string())),
            ("rate", self.rate.map(|rate| rate.to_string())),
            ("seed", self.seed.map(|seed| seed.to_string())),
        ];
        let options = options.into_iter().filter_map(|(name, value)| Some((name.into(), value?)));
        let options: Vec<_> = options.collect();
        let label = family.to_string();
        let (name, steps) = label.split_at(label.find('|').unwrap_or(label.len()));
        match name.trim().parse::<Call>() {
            _ if options.is_empty() => {}
            Ok(mut call) if call.name == Family::MutatedCopies.name() => {
                call.options.extend(options);
                return context.catalogue.get_family(&format!("{call}{steps}"));
            }
            _ => context.control.warn("length, rate and seed are only for mutated-copies"),
        }
        Ok(family)
    }
}
