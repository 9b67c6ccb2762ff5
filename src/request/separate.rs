//! `separate`.

use lzrr_core::{Amount, Error, Result};
use lzrr_verify::{Expr, Growth, Names, Separation, Separations, Separator};
use serde::{Deserialize, Serialize};
use serde_json::json;

use super::shard::gather;
use super::{Context, Shard, Share};
use crate::report::{Cell, Json, Record};

/// A search for the families on which an expression grows most.
#[derive(Clone, Debug, Default, Serialize, Deserialize)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
#[serde(default)]
pub struct Separate {
    /// The expression, such as 'z / v', in the language of `refute`
    #[cfg_attr(feature = "cli", arg(allow_hyphen_values = true))]
    pub expression: String,
    /// Try morphisms over at most K letters [default: 3]
    #[cfg_attr(feature = "cli", arg(long, value_name = "K"))]
    pub alphabet: Option<usize>,
    /// First try this family or morphism, as it is and with the steps
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAME"))]
    pub family: Option<String>,
    /// Add a family: COMMAND gets the order as $K and prints the text. One alone needs no --family
    #[cfg_attr(feature = "cli", arg(long, value_name = "NAME=COMMAND"))]
    #[cfg_attr(feature = "cli", arg(value_parser = super::named_command))]
    pub family_with: Vec<(String, String)>,
    /// Try N families, however long that takes [default: as many as fit in 10 seconds]
    #[cfg_attr(feature = "cli", arg(long, value_name = "N"))]
    pub budget: Option<u64>,
    /// Measure each family up to this length, and the best further [default: 3000, or less if slow]
    #[cfg_attr(feature = "cli", arg(long, value_name = "N"))]
    pub max_len: Option<usize>,
}

impl Separate {
    /// Looks up every name in it, and does no work.
    pub fn check(&self, context: &Context) -> Result<()> {
        self.compile(context).map(drop)
    }

    /// Does its `share` of the search. A time limit or a cancellation gives the best so far. The JSON
    /// is a list of rows, or for a shard an object with the keys `separations` and `shard`.
    ///
    /// # Errors
    ///
    /// [`Error::WrongCall`] for a wrong request or merge; or the first error of a family, a parser or a
    /// measure.
    pub fn run(&self, context: &Context, share: &Share) -> Result<(Separations, Json)> {
        let (expr, separator) = self.compile(context)?;
        let report = match share {
            Share::Whole => separator.separate(&expr)?,
            Share::Part(part) => separator.shard(part.index, part.count)?.separate(&expr)?,
            Share::Merge(written) => Separations::merge(gather(written, &json!(self))?),
        };
        let mut json: Json = report.rows.iter().map(Self::record).collect();
        if let Some(part) = share.part() {
            let shard = Shard::new(json!(self), part, context.control.check().is_ok(), &report);
            json = json!({"separations": json, "shard": shard});
        }
        Ok((report, json))
    }

    /// A row of its JSON and CSV.
    pub fn record(row: &Separation) -> Record {
        let formulas = row.formulas.iter().map(|(name, formula)| (name, &**formula));
        let (limit, value) = match row.growth {
            Growth::Unbounded { .. } => (None, None),
            Growth::Bounded { limit } => (Some(limit), None),
            Growth::Unknown { value, .. } => (None, Some(value)),
        };
        let number = |it: Option<f64>| it.map(Amount::from_float).map(Cell::number);
        Record::new()
            .with("family", &*row.family)
            .with("from", row.from)
            .with("to", row.to)
            .with("formulas", Json::from_iter(formulas))
            .with("growth", row.growth.name())
            .with("limit", number(limit).unwrap_or_default())
            .with("claim", row.claim.clone())
            .with("rate", row.growth.rate())
            .with("value", number(value).unwrap_or_default())
            .with("proven", false)
            .with("check", row.check())
    }

    /// The same row for a paper.
    pub fn record_for_a_paper(row: &Separation) -> Record {
        Record::new()
            .with("family", &*row.family)
            .with("formulas", row.equations())
            .with("growth", row.growth.to_string())
            .with("computed, not proven, for k", format!("{} to {}", row.from, row.to))
    }

    fn compile(&self, context: &Context) -> Result<(Expr, Separator)> {
        let expr = Names::from(context.catalogue.clone()).expr(&self.expression);
        let expr = expr.map_err(|error| Error::wrong_call(error.to_string()))?;
        let mut separator = Separator::new().control(context.control.clone());
        if let Some(alphabet) = self.alphabet {
            separator = separator.alphabet(alphabet)?;
        }
        if let Some(budget) = self.budget {
            separator = separator.budget(budget);
        }
        if let Some(len) = self.max_len {
            separator = separator.max_len(len);
        }
        if let Some((catalogue, name)) =
            context.family(self.family.as_deref(), &self.family_with)?
        {
            separator = separator.family(&catalogue, name)?;
        }
        Ok((expr, separator))
    }
}
