//! The reports of a search for counterexamples or worst cases.

use lzrr_verify::{Coverage, Maxima, Maximum, Refutation};
use serde_json::json;

use super::record::{Json, Record};

/// A longer member of a family is left out of a table: its order says which it is.
const LONGEST_MEMBER: usize = 1 << 16;

/// The keys of `refute --json`. Only a shard's report has `shard`, which deserialises to a
/// [`ShardReport`](lzrr_verify::ShardReport).
pub fn refutation(report: &Refutation) -> Record {
    let found = report.counterexample.as_ref();
    let record = Record::new()
        .with("claim", report.claim())
        .with("refuted", report.is_refuted())
        .with("counterexample", found.map(|found| String::from_utf8_lossy(&found.text)))
        .with("sides", found.map(|found| found.sides.clone()))
        .with("proven_shortest", found.map(|found| found.is_shortest))
        .with("coverage", coverage(&report.coverage))
        .with("k", found.and_then(|found| found.order))
        .with("explanation", found.map(|found| found.explanation.clone()))
        .with("untested", report.is_untested())
        .with("unmet_premises", report.unmet_premises.clone());
    match &report.shard {
        Some(shard) => record.with("shard", json!(shard)),
        None => record,
    }
}

/// The keys of `refute --maximize --json`.
pub fn maxima(maxima: &Maxima) -> Record {
    Record::new()
        .with("expression", maxima.expression())
        .with("maxima", maxima.rows.iter().map(maximum).collect::<Json>())
        .with("coverage", coverage(&maxima.coverage))
}

fn maximum(row: &Maximum) -> Record {
    let is_shown = row.order.is_none() || row.text.len() <= LONGEST_MEMBER;
    let record = row.order.map_or_else(Record::new, |order| Record::new().with("k", order));
    let (value, exact) = match row.exact {
        Some((whole, 1)) => (Json::from(whole), Some(whole.to_string())),
        exact => (row.value.into(), exact.map(|(up, down)| format!("{up}/{down}"))),
    };
    record
        .with("n", row.text.len())
        .with("value", value)
        .with("proven", row.is_proven)
        .with("text", is_shown.then(|| String::from_utf8_lossy(&row.text)))
        .with("exact", exact)
}

fn coverage(coverage: &Coverage) -> Record {
    Record::new()
        .with("exhaustive_len", coverage.exhaustive_len(usize::MAX))
        .with("exhaustive_len_binary", coverage.exhaustive_len(2))
        .with("enumerated", coverage.enumerated)
        .with("families", coverage.families)
        .with("random", coverage.random)
        .with("undefined", coverage.undefined)
        .with("vacuous", coverage.vacuous)
        .with("undecided", coverage.undecided)
        .with("cut_short", coverage.was_cut_short)
        .with("skipped", coverage.skipped)
        .with("omissions", coverage.omissions())
}
