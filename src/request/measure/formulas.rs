//! `measure --fit`: a formula in k for each column of a family's table.

use lzrr_core::{Error, Result};
use lzrr_verify::Fit;

use super::{Measure, MeasuredText};
use crate::report::Record;
use crate::request::Context;

/// How many orders past a formula's last one the command that checks it goes.
const FURTHER_ORDERS: u64 = 3;

impl Measure {
    /// For each column of `rows`, the keys `column`, `formula`, `from`, `to` and `claim`. The last four
    /// are null if no formula fits, and `claim` is null for a recurrence.
    pub fn formulas(rows: &[MeasuredText]) -> Vec<Record> {
        let members = || {
            let whole = rows.iter().filter(|row| row.origin.prefix.is_none());
            whole.filter_map(|row| row.origin.k.zip(row.values.as_ref().ok()))
        };
        let record = |column: &str| {
            let fit =
                Fit::of(members().filter_map(|(k, row)| Some((k, row.cell(column)?.amount()?))));
            let fit = fit.as_ref();
            Record::new()
                .with("column", column)
                .with("formula", fit.map(|fit| fit.formula(column)))
                .with("from", fit.map(|fit| fit.from))
                .with("to", fit.map(|fit| fit.to))
                .with("claim", fit.and_then(|fit| fit.claim(column)))
        };
        members()
            .take(1)
            .flat_map(|(_, row)| row.cells())
            .map(|(column, _)| record(column))
            .collect()
    }

    /// Refuses to fit formulas unless the texts `are_members` of a family.
    pub(super) fn check_fit(&self, context: &Context, are_members: bool) -> Result<()> {
        if self.fit && !are_members {
            let [fit, family] = ["fit", "family"].map(|name| context.loader.spell(name));
            return Err(Error::wrong_call(format!("{fit} needs the whole members of a {family}")));
        }
        Ok(())
    }

    /// The arguments of `lzrr refute` that check one of the [`formulas`](Self::formulas) on a few more
    /// orders, if it has a claim and the request names its family.
    pub fn refute_arguments(&self, formula: &Record) -> Option<Vec<String>> {
        let (from, to) = (formula.get("from")?.as_u64()?, formula.get("to")?.as_u64()?);
        let step = match self.texts.orders.as_ref()?.listed().ok()?[..] {
            [first, second, ..] => first.abs_diff(second).max(1),
            _ => 1,
        };
        let last = to.saturating_add(step.saturating_mul(FURTHER_ORDERS));
        let orders =
            if step == 1 { format!("{from}..{last}") } else { format!("{from}..{last}:{step}") };
        let mut arguments = vec![formula.get("claim")?.as_str()?.to_owned()];
        let mut add = |flag: &str, value: String| arguments.extend([flag.to_owned(), value]);
        self.texts.family.iter().for_each(|name| add("--family", name.clone()));
        self.texts
            .family_with
            .iter()
            .for_each(|(name, run)| add("--family-with", format!("{name}={run}")));
        add("--orders", orders);
        self.texts.conditions.iter().for_each(|claim| add("--where", claim.clone()));
        Some(arguments)
    }
}
