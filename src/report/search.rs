//! The reports of a search for counterexamples or worst cases, and of a count.

use lzrr_verify::{Count, Counts, Coverage, Maxima, Maximum, Refutation, ShardReport};
use serde_json::json;

use super::record::{Json, Record};

/// A longer member of a family is left out of a table: its order says which it is.
const LONGEST_MEMBER: usize = 1 << 16;

/// The keys of `refute --json`. Only a shard's report has `shard`, which deserialises to a
/// [`ShardReport`].
pub fn refutation(report: &Refutation) -> Record {
    let found = report.counterexample.as_ref();
    let record = Record::new()
        .with("claim", report.claim())
        .with("refuted", report.is_refuted())
        .with("counterexample", found.and_then(|found| whole(&found.text, found.len)))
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
    let has_exact = counts.rows.iter().any(|row| !matches!(row.exact, Some((_, 1))));
    let record = |row: &Count| {
        let (value, exact) = number(row.value, row.exact);
        let record = Record::new().with("n", row.len).with("value", value).with("words", row.words);
        if has_exact { record.with("exact", exact) } else { record }
    };
    counts.rows.iter().map(record).collect()
}

fn with_shard(record: Record, shard: Option<&ShardReport>) -> Record {
    shard.into_iter().fold(record, |record, shard| record.with("shard", json!(shard)))
}

/// The text, if the report has all of it.
fn whole(text: &[u8], len: usize) -> Option<String> {
    (text.len() == len).then(|| String::from_utf8_lossy(text).into_owned())
}

/// An integer if it is one and otherwise the nearest float, and its digits if it is exact.
fn number(nearest: Option<f64>, exact: Option<(i64, i64)>) -> (Json, Option<String>) {
    match exact {
        Some((whole, 1)) => (whole.into(), Some(whole.to_string())),
        _ => (nearest.into(), exact.map(|(up, down)| format!("{up}/{down}"))),
    }
}

fn maximum(row: &Maximum) -> Record {
    let is_shown = row.order.is_none() || row.len <= LONGEST_MEMBER;
    let (value, exact) = number(Some(row.value), row.exact);
    let record = match (row.order, &row.name) {
        (Some(order), _) => Record::new().with("k", order),
        (None, Some(name)) => Record::new().with("file", &**name),
        (None, None) => Record::new(),
    };
    record
        .with("n", row.len)
        .with("value", value)
        .with("proven", row.is_proven)
        .with("text", is_shown.then(|| whole(&row.text, row.len)).flatten())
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
