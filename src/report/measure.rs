//! Several measures of one text.

use std::time::{Duration, Instant};

use lzrr_catalogue::{Choice, Subject};
use lzrr_core::{Amount, Control, Detail, Result, Value};

use super::record::{Json, Record};

/// The measures to take when none are named.
pub const USUAL_MEASURES: &[&str] = &["n", "sigma", "r", "delta", "z", "v", "lower_bound"];

/// What `measure --exact` adds to those.
pub const EXACT_MEASURES: &[&str] = &["gamma", "b"];

/// The values that [`measure`] found, in the order asked.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Measured {
    /// Each measure or parser with its value.
    pub values: Vec<(Choice, Value)>,
}

/// Takes these measures and no others; a parser stands for the size of its parse.
///
/// The searches among them share the time before `control`'s deadline equally. After a
/// cancellation they still give the bounds that take no search.
///
/// # Errors
///
/// The first error of a measure. A text that is too long for one is refused before any work.
pub fn measure(choices: &[Choice], subject: &Subject, control: &Control) -> Result<Measured> {
    choices.iter().try_for_each(|choice| choice.check_len(subject.text().len()))?;
    let is_search = |choice: &Choice| choice.metadata().pace.is_anytime();
    let mut searches_left = choices.iter().filter(|choice| is_search(choice)).count() as u32;
    let mut values = Vec::new();
    // Searches go last, so that the deadline is theirs alone.
    let mut order: Vec<_> = choices.iter().enumerate().collect();
    order.sort_by_key(|(_, choice)| is_search(choice));
    for (number, choice) in order {
        let mut control = control.clone();
        if is_search(choice) {
            subject.build_index(&control)?;
            control = share(control, searches_left);
            searches_left -= 1;
        }
        // A long text's parses would add up.
        let mut value = choice.measure(subject, &control)?;
        value.parse = None;
        values.push((number, (choice.clone(), value)));
    }
    values.sort_by_key(|&(number, _)| number);
    Ok(Measured { values: values.into_iter().map(|(_, value)| value).collect() })
}

/// `control` for the first of `searches` that have the rest of the time between them.
fn share(control: Control, searches: u32) -> Control {
    if control.check().is_err() {
        return Control::new().with_time_limit(Duration::ZERO);
    }
    match control.deadline() {
        Some(end) => {
            control.with_time_limit(end.saturating_duration_since(Instant::now()) / searches)
        }
        None => control,
    }
}

impl Measured {
    /// The keys of `measure --json`: those of [`columns`](Self::columns), and each value's details.
    /// `LABEL_exact` is null for a rounded number whose digits are not known.
    pub fn record(&self) -> Record {
        let mut record = Record::new();
        for (choice, value) in &self.values {
            record = record.and(amount(choice.label(), value));
            if matches!(value.amount, Amount::Rounded(_)) {
                record = record.with(&format!("{choice}_exact"), value.digits.clone());
            }
            for (key, detail) in &value.details {
                let detail = match detail {
                    Detail::Count(count) => Json::from(*count),
                    Detail::Counts(counts) => counts.clone().into(),
                    _ => continue,
                };
                record = record.with(key, detail);
            }
        }
        record
    }

    /// The columns of `measure --csv`: one for each label. A search also has `LABEL_bounds`, and
    /// its own is null unless proven. A rounded number has `LABEL_exact` if its digits are known.
    pub fn columns(&self) -> Record {
        let amounts = self.values.iter().map(|(choice, value)| amount(choice.label(), value));
        amounts.fold(Record::new(), Record::and)
    }
}

fn amount(label: &str, value: &Value) -> Record {
    let whole = value.amount.integer().and_then(serde_json::Number::from_i128);
    let number = whole.map_or_else(|| value.amount.real().into(), Json::from);
    let record = Record::new().with(label, number);
    let (bounds, exact) = (format!("{label}_bounds"), format!("{label}_exact"));
    match value.amount {
        Amount::Between(lower, upper) => record.with(&bounds, [Some(lower), upper]),
        Amount::Rounded(_) if value.digits.is_some() => record.with(&exact, value.digits.clone()),
        _ => record,
    }
}
