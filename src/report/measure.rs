//! Several measures of one text, and their columns as people write them.

use std::time::Duration;

use lzrr_catalogue::{Call, Catalogue, Choice, Subject};
use lzrr_core::{Control, Detail, Error, Pace, Result, Value};
use lzrr_verify::Names;

use super::record::{Cell, Formats, Record};

/// The measures to take when none are named.
pub const USUAL_MEASURES: &[&str] = &["n", "sigma", "r", "delta", "z", "v", "lower_bound"];

/// What `measure --exact` adds to those.
pub const EXACT_MEASURES: &[&str] = &["gamma", "b"];

/// What [`measure`](measure()) takes for these columns, each once. Each of `lists` has columns
/// separated by commas: a name with its options, or any expression of a claim, which is labelled as it
/// was written. `order` is the value of `k`, if the text is a member of a family.
///
/// ```
/// use lzrr::{Catalogue, Control, catalogue::Subject, report};
///
/// let columns = report::columns(&Catalogue::new(), &["n", "rev(lzrr), lzrr / z"], None)?;
/// let measured = report::measure(&columns, &Subject::new("aaabaa"), &Control::new())?;
/// assert_eq!(measured.record().to_string(), r#"{"n": 6, "rev(lzrr)": 4, "lzrr / z": 1.25}"#);
/// # Ok::<(), lzrr::Error>(())
/// ```
///
/// # Errors
///
/// [`Error::WrongCall`] for a column that is malformed or unknown, or uses `k` with no `order`.
pub fn columns(
    catalogue: &Catalogue,
    lists: &[impl AsRef<str>],
    order: Option<u64>,
) -> Result<Vec<Choice>> {
    let mut choices = Vec::<Choice>::new();
    for written in lists.iter().flat_map(|list| Call::split(list.as_ref())) {
        let choice = column(catalogue, written, order)?;
        if choices.iter().all(|earlier| earlier.label() != choice.label()) {
            choices.push(choice);
        }
    }
    Ok(choices)
}

fn column(catalogue: &Catalogue, written: &str, order: Option<u64>) -> Result<Choice> {
    let call = written.parse::<Call>().ok();
    if let Some(call) = call.as_ref().filter(|call| catalogue.metadata(&call.name).is_some()) {
        return catalogue.choose(call, &[]);
    }
    match Names::from(catalogue.clone()).expr(written) {
        Ok(expr) => expr.to_choice(order),
        // The catalogue knows the nearest name.
        Err(_) if call.is_some_and(|call| Call::is_name(&call.name)) => catalogue.get(written),
        Err(error) => Err(Error::wrong_call(error.to_string())),
    }
}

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
    let values = values_of(choices, subject, control)?;
    Ok(Measured { values: choices.iter().cloned().zip(values).collect() })
}

/// The value of each of `choices`, as [`measure`] finds them.
pub(crate) fn values_of(
    choices: &[Choice],
    subject: &Subject,
    control: &Control,
) -> Result<Vec<Value>> {
    choices.iter().try_for_each(|choice| choice.check_len(subject.text().len()))?;
    let value_of = |choice: &Choice, control: &Control| {
        let mut value = choice.measure(subject, control)?;
        // A long text's parses would add up.
        value.parse = None;
        Result::Ok(value)
    };
    let (mut values, mut searches) = (Vec::with_capacity(choices.len()), Vec::new());
    for (place, choice) in choices.iter().enumerate() {
        match choice.metadata().pace.is_anytime() {
            true => searches.push((place, choice)),
            false => values.push(value_of(choice, control)?),
        }
    }
    // Searches go last, so that the deadline is theirs alone.
    for (done, &(place, choice)) in searches.iter().enumerate() {
        subject.build_index(control)?;
        values.insert(place, value_of(choice, &time_share(control, searches.len() - done))?);
    }
    Ok(values)
}

/// `control` for the first of `searches` that have the rest of the time between them.
fn time_share(control: &Control, searches: usize) -> Control {
    if control.check().is_err() {
        return Control::new().with_time_limit(Duration::ZERO);
    }
    control.clone().with_time_limit(control.time_left().map(|left| left / searches as u32))
}

impl Measured {
    /// A cell under each label, with the further keys of `measure --json`: a search's `LABEL_bounds`,
    /// each value's details, and for a rounded number `LABEL_exact`, which has its digits or null.
    pub fn record(&self) -> Record {
        let mut record = Record::new();
        for (choice, value) in &self.values {
            record = record.with_measure(choice, value, false);
        }
        record
    }

    /// The same without the keys that only JSON has: the columns of `measure --csv`.
    pub fn columns(&self) -> Record {
        let record = self.record();
        Record(
            record.without(Formats::Json).map(|(key, cell)| (key.into(), cell.clone())).collect(),
        )
    }
}

impl Record {
    /// Adds the keys of one measure's value, which `is_timed` if it had a deadline.
    pub(crate) fn with_measure(mut self, choice: &Choice, value: &Value, is_timed: bool) -> Self {
        let (label, pace) = (choice.label(), choice.metadata().pace);
        let cell = Cell::number(value.amount);
        // CSV has its header before any later text can leave this search unproven.
        let may_have_bounds = pace == Pace::Exact
            || pace.is_anytime()
                && !choice.is_parser()
                && (is_timed || !choice.metadata().is_trusted);
        let proven = (may_have_bounds && value.amount.bounds().is_none())
            .then(|| value.amount.real().map(|_| vec![cell.value().clone(); 2]));
        self = self.with(label, cell);
        if let Some(bounds) = proven {
            self = self.with(&format!("{label}_bounds"), Cell::from(bounds).only_in(Formats::Csv));
        }
        if value.amount.is_rounded() {
            let formats = if value.digits.is_some() { Formats::JsonAndCsv } else { Formats::Json };
            let digits = Cell::from(value.digits.clone()).only_in(formats);
            self = self.with(&format!("{label}_exact"), digits);
        }
        for (key, detail) in &value.details {
            self = match detail {
                Detail::Count(count) => self.with(key, Cell::detail(*count)),
                Detail::Counts(counts) => self.with(key, Cell::detail(counts.clone())),
                Detail::Text(words) => self.with(key, Cell::detail(&**words)),
                _ => self,
            };
        }
        self
    }
}
