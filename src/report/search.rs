//! The reports of a search for counterexamples or worst cases, and of a count.

use lzrr_core::Amount;
use lzrr_verify::{Count, Counterexample, Counts, Coverage, Maxima, Maximum, Refutation};

use super::record::{Cell, Json, Record};

/// The keys of `refute --json`.
pub fn refutation(report: &Refutation) -> Record {
    let found = report.counterexample.as_ref();
    Record::new()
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
        .with("file", found.and_then(|found| found.name.clone()))
}

/// The keys of `refute --maximize --json`.
pub fn maxima(maxima: &Maxima) -> Record {
    Record::new()
        .with("expression", maxima.expression())
        .with("maxima", maxima.rows.iter().map(maximum).collect::<Json>())
        .with("coverage", coverage(&maxima.coverage))
}

/// One of those `maxima`, and a row of `refute --maximize --csv`.
pub fn maximum(row: &Maximum) -> Record {
    origin(row)
        .with("value", Cell::number(row.value))
        .with("proven", row.is_proven)
        .with("text", row.written())
        .with("exact", digits(row.value))
}

/// The same row for a paper, with the value under the name of the `expression`.
pub fn maximum_for_a_paper(row: &Maximum, expression: &str) -> Record {
    // A column `n` is there already.
    let label = if expression == "n" { "value" } else { expression };
    let record = origin(row).with(label, Cell::number(row.value));
    if row.name.is_some() {
        return record;
    }
    // A family's member can be far too long for a page.
    let text = row.member().filter(|_| row.len > 64).map(str::to_owned).or_else(|| row.written());
    record.with("greatest", &*row.standing).with("text", text)
}

/// The columns that say which text it is.
fn origin(row: &Maximum) -> Record {
    let record = match (row.order, &row.name) {
        (Some(order), _) => Record::new().with("k", order),
        (None, Some(name)) => Record::new().with("file", &**name),
        (None, None) => Record::new(),
    };
    record.with("n", row.len)
}

/// The rows of `count`: `n`, `value` and `words`. If some value is no integer, each also has `exact`.
pub fn counts(counts: &Counts) -> Vec<Record> {
    let has_exact = counts.rows.iter().any(|row| row.value.integer().is_none());
    let record = |&Count { len, value, words, .. }: &Count| {
        let record =
            Record::new().with("n", len).with("value", Cell::number(value)).with("words", words);
        if has_exact { record.with("exact", digits(value)) } else { record }
    };
    counts.rows.iter().map(record).collect()
}

/// `7` or `5/4`, if it is exact.
fn digits(amount: Amount) -> Option<String> {
    amount.is_exact().then(|| amount.into())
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
