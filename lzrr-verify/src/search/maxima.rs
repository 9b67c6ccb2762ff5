//! The worst cases that a search found.

use std::fmt;

use super::coverage::Coverage;
use super::findings::Findings;
use super::shard_report::ShardReport;
use crate::claim::Number;
use crate::show;

/// The result of looking for worst cases. It displays as a table.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[must_use]
pub struct Maxima {
    /// By length: each short length, then the family members that beat all shorter texts. Of the
    /// caller's [`Texts`](crate::Texts), each that has a value, in their order.
    pub rows: Vec<Maximum>,
    /// What was tried.
    pub coverage: Coverage,
    /// What [`Search::merge_maxima`](super::Search::merge_maxima) needs, if this is a shard's.
    pub shard: Option<ShardReport>,
    expr: String,
}

/// The best text found of one length.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Maximum {
    /// The text, as [`Counterexample::text`](super::Counterexample::text).
    pub text: Vec<u8>,
    /// Its length.
    pub len: usize,
    /// Its name, if it is one of the caller's texts.
    pub name: Option<String>,
    /// The `f64` nearest to its value.
    pub value: f64,
    /// Its value as a numerator and a denominator, unless it is irrational or had to be rounded.
    pub exact: Option<(i64, i64)>,
    /// Whether no text of this length does better, in the search's [scope](Coverage::scope).
    pub is_proven: bool,
    /// Its order, in a search of a [family](super::Search::family).
    pub order: Option<u64>,
    shown: String,
    /// Whether no text that was tried can have done better, for all the rounding.
    is_certain: bool,
    origin: Option<String>,
}

impl Maxima {
    /// What was maximised, as written.
    pub fn expression(&self) -> &str {
        &self.expr
    }

    pub(super) fn new(expr: String, findings: Findings, shard: Option<ShardReport>) -> Self {
        let Findings { records, coverage, table_len, .. } = findings;
        let table_len = table_len.max(coverage.enumerated_len());
        let (mut rows, mut highest) = (Vec::new(), None::<Number>);
        for record in records.into_values() {
            let (is_certain, number, holder) =
                (record.is_certain(), record.score.number, record.holder);
            let is_highest = highest.is_none_or(|highest| number.likely_order(highest).is_gt());
            if is_highest {
                highest = Some(number);
            }
            if holder.len <= table_len || holder.is_given() || is_highest {
                rows.push(Maximum {
                    value: number.estimate(),
                    exact: number.as_fraction(),
                    is_proven: is_certain && coverage.settles(holder.len),
                    shown: number.to_string(),
                    is_certain,
                    name: holder.origin.clone().filter(|_| holder.is_given()),
                    len: holder.len,
                    text: holder.text,
                    order: holder.order,
                    origin: holder.origin,
                });
            }
        }
        Self { rows, coverage, shard, expr }
    }
}

impl fmt::Display for Maxima {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let values = self.rows.iter().map(|row| row.shown.len());
        let width = values.fold(self.expr.chars().count(), usize::max);
        if self.coverage.scope.is_family {
            writeln!(f, "{:>6}  {:>12}  {}", "k", "n", self.expr)?;
            for Maximum { order, len, shown, .. } in &self.rows {
                writeln!(f, "{:>6}  {len:>12}  {shown}", order.unwrap_or_default())?;
            }
            return self.coverage.fmt(f);
        }
        if self.coverage.scope.given.is_some() {
            writeln!(f, "{:>12}  {:width$}  text", "n", self.expr)?;
            for Maximum { len, shown, name, .. } in &self.rows {
                writeln!(
                    f,
                    "{len:>12}  {shown:width$}  {}",
                    show::name(name.as_deref().unwrap_or_default())
                )?;
            }
            return self.coverage.fmt(f);
        }
        writeln!(f, "{:>6}  {:width$}  {:12}  text", "n", self.expr, "greatest")?;
        for row in &self.rows {
            let (len, letters) = (row.text.len(), row.text.escape_ascii());
            let standing = match self.coverage.alphabet_at(len) {
                _ if row.is_proven => "proven".to_owned(),
                sigma @ 2.. if row.is_certain && self.coverage.is_decided(len) => {
                    format!("to {sigma} letters")
                }
                _ => "found".to_owned(),
            };
            write!(f, "{len:>6}  {:width$}  {standing:12}  ", row.shown)?;
            match &row.origin {
                Some(origin) if len > 64 => writeln!(f, "({origin})")?,
                Some(origin) => writeln!(f, "{letters} ({origin})")?,
                None => writeln!(f, "{letters}")?,
            }
        }
        write!(f, "{}\nA value that is not proven is a lower bound on the greatest.", self.coverage)
    }
}
