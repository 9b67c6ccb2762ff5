//! What a shard hands back, and how several of those become one.

use std::collections::BTreeMap;

use lzrr_core::{Error, Result};
use serde::{Deserialize, Serialize};

use super::coverage::Coverage;
use super::findings::{Failure, Findings, Record, Tally};

/// A longer text of the caller's is left out, and made again when it is needed.
const LONGEST_SENT: usize = 1 << 10;

/// What one shard found, as plain data for [`Search::merge`](super::Search::merge) and its like.
///
/// Send it between processes in any `serde` format. Its fields may differ between versions.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub struct ShardReport {
    /// The question and the options, which all shards must agree on.
    search: String,
    lead: Option<Failure>,
    records: BTreeMap<u64, Record>,
    tallies: BTreeMap<usize, Tally>,
    coverage: Coverage,
}

impl ShardReport {
    pub(super) fn new(search: String, findings: &Findings) -> Self {
        let mut sent = findings.clone();
        for kept in
            sent.texts().into_iter().filter(|it| it.is_given() && it.text.len() > LONGEST_SENT)
        {
            (kept.text, kept.is_left_out) = (Vec::new(), true);
        }
        let Findings { lead, records, tallies, coverage, .. } = sent;
        Self { search, lead, records, tallies, coverage }
    }

    /// Makes `findings` what one process would have found, before it followed its lead.
    pub(super) fn merge(
        mut reports: Vec<Self>,
        search: &str,
        findings: &mut Findings,
    ) -> Result<()> {
        if let Some(Self { search: other, .. }) = reports.iter().find(|it| it.search != search) {
            return Err(Error::wrong_call(format!(
                "a shard of {other:?} is no part of {search:?}"
            )));
        }
        reports.sort_by_key(|report| report.coverage.shard.index);
        let shards: Vec<_> = reports.iter().map(|report| report.coverage.shard).collect();
        let is_whole =
            (0..).zip(&shards).all(|(at, it)| (it.index, it.count) == (at, shards.len()));
        let coverage =
            reports.iter().map(|report| report.coverage.clone()).reduce(Coverage::merged);
        let Some(coverage) = coverage.filter(|_| is_whole) else {
            let given: Vec<_> = shards.iter().map(ToString::to_string).collect();
            let given = given.join(", ");
            return Err(Error::wrong_call(format!("merging needs each shard once, not [{given}]")));
        };
        let leads = reports.iter().filter_map(|report| report.lead.as_ref());
        findings.lead = leads.min_by_key(|lead| lead.text.turn()).cloned();
        findings.coverage = coverage;
        for Self { records, tallies, .. } in reports {
            records.into_iter().for_each(|(key, record)| findings.merge_record(key, record));
            for (len, tally) in tallies {
                tally.into_iter().for_each(|(value, texts)| findings.tally(len, value.0, texts));
            }
        }
        Ok(())
    }
}
