//! What a shard hands back, and how several of those become one.

use lzrr_core::{Error, Result};
use serde::{Deserialize, Serialize};

use super::coverage::Coverage;
use super::findings::{Failure, Findings};
use super::plan::Options;

/// What one shard found, as plain data for [`Search::merge`](super::Search::merge).
///
/// Send it between processes in any `serde` format. Its fields may differ between versions.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ShardReport {
    /// The claim and the options, which all shards must agree on.
    search: String,
    /// A member of a family goes without its text.
    lead: Option<Failure>,
    coverage: Coverage,
}

impl ShardReport {
    pub(super) fn new(claim: &str, options: &Options, findings: &Findings) -> Self {
        let mut lead = findings.lead.clone();
        if let Some(Failure { text, .. }) = lead.as_mut().filter(|lead| lead.text.is_given()) {
            text.text = Vec::new();
        }
        Self { search: describe(claim, options), lead, coverage: findings.coverage.clone() }
    }

    /// The lead that one process would have met first, and all that was tried.
    pub(super) fn merge(
        mut reports: Vec<Self>,
        claim: &str,
        options: &Options,
    ) -> Result<(Option<Failure>, Coverage)> {
        let search = describe(claim, options);
        if let Some(other) = reports.iter().find(|report| report.search != search) {
            let other = &other.search;
            return Err(Error::wrong_call(format!(
                "a shard of {other:?} is no part of {search:?}"
            )));
        }
        reports.sort_by_key(|report| report.coverage.shard.index);
        let shards: Vec<_> = reports.iter().map(|report| report.coverage.shard).collect();
        let is_whole =
            (0..).zip(&shards).all(|(at, it)| (it.index, it.count) == (at, shards.len()));
        let leads = reports.iter().filter_map(|report| report.lead.as_ref());
        let mut lead = leads.min_by_key(|lead| lead.text.turn()).cloned();
        let coverage = reports.into_iter().map(|report| report.coverage).reduce(Coverage::merged);
        let Some(coverage) = coverage.filter(|_| is_whole) else {
            let given: Vec<_> = shards.iter().map(ToString::to_string).collect();
            let given = given.join(", ");
            return Err(Error::wrong_call(format!("merging needs each shard once, not [{given}]")));
        };
        if let (Some(series), Some(Failure { text, .. })) = (&options.series, &mut lead) {
            text.text = series.to_vec(text.order.unwrap_or_default())?;
        }
        Ok((lead, coverage))
    }
}

fn describe(claim: &str, options: &Options) -> String {
    let Options { seed, budget, max_len, series, .. } = options;
    let choices = [
        budget.map(|budget| format!(", budget {budget}")),
        max_len.map(|len| format!(", max-len {len}")),
        series.as_ref().map(|series| format!(", {series} {:?}", series.orders())),
    ];
    format!("{claim}, seed {seed}{}", choices.into_iter().flatten().collect::<String>())
}
