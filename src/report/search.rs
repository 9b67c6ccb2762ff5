//! The reports of a search for counterexamples or worst cases, and of a count.

use lzrr_verify::{
    Count, Counterexample, Counts, Coverage, Maxima, Maximum, Refutation, ShardReport,
};
use serde_json::json;

use super::record::{Json, Record};

/// The keys of `refute --json`. Only a shard's report has `shard`, which deserialises to a
/// [`ShardReport`].
pub fn refutation(report: &Refutation) -> Record {
    let found = report.counterexample.as_ref();
    let record = Record::new()
        .with("claim", report.claim())
        .with("refuted", report.is_refuted())
        .with("counterexample", found.and_then(Counterexample::written))
        .with("sides", found.map(|found| found.sides.clone()))
        .with("proven_shortest", found.map(|found| found.is_shortest))
        .with("coverage", coverage(&report.coverage))
        .with("k", found.and_then(|found| found.order))
        .with("explanation", found.map(|found| found.explanation.clone()))
        .with("untested", report.is_untested())
        .with("unmet_premises", report.unmet_premises.clone())
        .with("file", found.and_then(|found| found.name.clone()));
    with_shard(record, report.shard.as_ref())
}

/// The keys of `refute --maximize --json`, with `shard` as in [`refutation`].
pub fn maxima(maxima: &Maxima) -> Record {
    let record = Record::new()
        .with("expression", maxima.expression())
        .with("maxima", maxima.rows.iter().map(maximum).collect::<Json>())
        .with("coverage", coverage(&maxima.coverage));
    with_shard(record, maxima.shard.as_ref())
}

/// The rows of `count`: `n`, `value` and `words`. If some value is no integer, each also has `exact`.
pub fn counts(counts: &Counts) -> Vec<Record> {
    let has_exact = counts.rows.iter().any(|row| row.value.integer().is_none());
    let record = |row: &Count| {
        let (value, exact) = number(row.value);
        let record = Record::new().with("n", row.len).with("value", value).with("words", row.words);
        if has_exact { record.with("exact", exact) } else { record }
    };
    counts.rows.iter().map(record).collect()
}

fn with_shard(record: Record, shard: Option<&ShardReport>) -> Record {
    shard.into_iter().fold(record, |record, shard| record.with("shard", json!(shard)))
}

/// An integer if it is one and otherwise the nearest float, and its digits if it is exact.
fn number(amount: crate::Amount) -> (Json, Option<String>) {
    let (nearest, exact) = (amount.real(), amount.fraction());
    match exact {
        Some((whole, 1)) => ((whole as i64).into(), Some(whole.to_string())),
        _ => (nearest.into(), exact.map(|(up, down)| format!("{up}/{down}"))),
    }
}

fn maximum(row: &Maximum) -> Record {
    let (value, exact) = number(row.value);
    let record = match (row.order, &row.name) {
        (Some(order), _) => Record::new().with("k", order),
        (None, Some(name)) => Record::new().with("file", &**name),
        (None, None) => Record::new(),
    };
    record
        .with("n", row.len)
        .with("value", value)
        .with("proven", row.is_proven)
        .with("text", row.written())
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
        .with("scope", coverage.scope())
        .with("alphabet", coverage.alphabet())
}
