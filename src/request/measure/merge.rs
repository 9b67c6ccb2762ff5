//! Joining the shards of `measure` into the rows of one process.

use std::collections::BTreeMap;

use lzrr_catalogue::{AnyText, Choice};
use lzrr_core::{Amount, Error, Result, Value};
use serde::Deserialize;
use serde::de::IgnoredAny;
use serde_json::value::RawValue;

use super::{LARGEST_BATCH, Measure, MeasuredText};
use crate::report::{Cell, Json, Record};
use crate::request::shard::gather;
use crate::request::{Context, Origin, Selection, Written};

#[derive(Deserialize)]
struct Rows<'a> {
    #[serde(borrow)]
    rows: Vec<Row<'a>>,
}

/// A row is read only when its turn comes, so a merge holds little more than its files.
#[derive(Deserialize)]
struct Row<'a> {
    #[serde(borrow)]
    for_merge: &'a RawValue,
}

impl Measure {
    /// Gives `emit` the rows of one process, from the shards that were `written`.
    pub(super) fn merge<E: From<Error>>(
        &self,
        context: &Context,
        written: &[Written],
        mut emit: impl FnMut(Vec<MeasuredText>) -> std::result::Result<(), E>,
    ) -> std::result::Result<(), E> {
        let is_list = |file: &Written| file.content().starts_with(b"[");
        if written.iter().any(is_list)
            && written.iter().all(|it| is_list(it) || it.content().is_empty())
        {
            return emit(self.merge_lists(context, written)?);
        }
        let mut request = self.identity(context)?;
        if let Some(first) = written.first().filter(|_| self.names_no_texts(context)) {
            let theirs = first.shard()?["request"].take();
            request["texts"] = theirs["texts"].clone();
            if self.only.is_none() && !self.exact && theirs["job"] == "measure" {
                request = theirs;
            }
        }
        gather::<IgnoredAny>(written, &request)?;

        #[derive(Deserialize)]
        struct Place {
            number: u64,
            k: Option<u64>,
            prefix: Option<usize>,
        }
        let mut rows = Vec::new();
        for file in written {
            for Row { for_merge } in file.read::<Rows<'_>>()?.rows {
                let place: Place = read_row(file, for_merge)?;
                self.check_fit(context, place.k.is_some() && place.prefix.is_none())?;
                rows.push((place.number, file, for_merge));
            }
        }
        rows.sort_by_key(|&(number, ..)| number);
        for batch in rows.chunks(LARGEST_BATCH) {
            emit(batch.iter().map(|&(_, file, row)| read_row(file, row)).collect::<Result<_>>()?)?;
        }
        Ok(())
    }

    fn names_no_texts(&self, context: &Context) -> bool {
        self.texts == Selection::default() && context.given.is_none()
    }

    /// The shards of lzrr 0.1.1 are bare lists of rows, and one with no rows is empty. They say neither
    /// their request nor whether they finished, so each text of this request must be found among them.
    fn merge_lists(&self, context: &Context, written: &[Written]) -> Result<Vec<MeasuredText>> {
        let refusal = |cause: String| {
            Error::wrong_call(format!("these shards of lzrr 0.1.1 cannot be shown whole: {cause}"))
        };
        if self.names_no_texts(context) {
            return Err(refusal("they do not name their texts; give their arguments again".into()));
        }
        self.check_fit(context, self.texts.is_family() && self.texts.prefixes.is_none())?;
        let mut rows = BTreeMap::new();
        for file in written.iter().filter(|file| !file.content().is_empty()) {
            for row in file.read::<Vec<Json>>()? {
                let number = row["row"].as_u64().ok_or_else(|| file.not_a_shard())?;
                if rows.insert(number, row).is_some() {
                    return Err(refusal(format!(
                        "merging needs each shard once, but row {number} is given twice"
                    )));
                }
            }
        }
        let (columns, mut merged) = (self.columns(context, None)?, Vec::new());
        for (origin, text) in self.texts.each(context, None)? {
            let (name, row) = (origin.name(), rows.remove(&origin.number));
            let row = row.ok_or_else(|| {
                refusal(format!("{name} has no row, so a shard is missing or was cut short"))
            })?;
            let row = listed_row(origin, &text?, &columns, &row);
            let other =
                || refusal(format!("the row for {name} is of another text or other columns"));
            merged.push(row.ok_or_else(other)?);
        }
        match rows.first_key_value() {
            Some((_, row)) => Err(refusal(format!("{} is not among these texts", row["file"]))),
            None => Ok(merged),
        }
    }
}

fn read_row<'a, T: Deserialize<'a>>(file: &Written, row: &'a RawValue) -> Result<T> {
    serde_json::from_str(row.get()).map_err(|_| file.not_a_shard())
}

/// A row of lzrr 0.1.1, if it has just these columns of this text.
fn listed_row(
    origin: Origin,
    text: &AnyText,
    columns: &[Choice],
    row: &Json,
) -> Option<MeasuredText> {
    let (lead, carried) = (origin.record(), &row["for_merge"]);
    // Only the command wrote `for_merge`, where `shown` has each column's label, value and meaning.
    let shown = carried["shown"].as_array().map_or(&[][..], Vec::as_slice);
    let is_same = lead.fields().all(|(key, value)| row[key] == *value)
        && (carried.is_null() || carried["n"] == text.len());
    let (mut values, mut labels) = (Record::new(), columns.iter().enumerate().peekable());
    for (key, value) in row.as_object()? {
        if let Some((place, choice)) = labels.next_if(|(_, choice)| choice.label() == key) {
            let is_undefined = shown.get(place).is_some_and(|shown| shown[1] == "undefined");
            values = values.with_measure(choice, &listed_value(row, key, is_undefined), false);
        } else if ["delta_substrings", "delta_k", "attractor"].contains(&&**key)
            || !shown.is_empty()
                && carried["json"].as_array()?.iter().any(|pair| pair[0] == *key)
                && values.cell(key).is_none()
        {
            values = values.with(key, Cell::detail(value.clone()));
        } else if lead.cell(key).or(values.cell(key)).is_none()
            && !["shard", "row", "for_merge"].contains(&&**key)
        {
            return None;
        }
    }
    let has_columns = labels.next().is_none() && (shown.is_empty() || shown.len() == columns.len());
    let meanings = shown.iter().filter_map(|shown| Some(shown[2].as_str()?.to_owned())).collect();
    (is_same && has_columns).then(|| MeasuredText {
        origin,
        n: text.len(),
        values: Ok(values),
        meanings,
    })
}

fn listed_value(row: &Json, label: &str, is_undefined: bool) -> Value {
    let (value, bounds) = (&row[label], &row[format!("{label}_bounds")]);
    let end = |at: usize| bounds[at].as_u64().map(|end| end as usize);
    if let Some(lower) = end(0) {
        return Amount::Between(lower, end(1)).into();
    }
    if let Some(digits) = row.get(format!("{label}_exact")) {
        let nearest = value.as_f64().unwrap_or(f64::INFINITY);
        return Value::rounded(nearest, digits.as_str().map(String::from));
    }
    let Some(real) = value.as_f64() else {
        return if is_undefined { Amount::Undefined } else { Amount::Unknown }.into();
    };
    // An exact fraction was written as the nearest float, which is itself a fraction over a power of 2.
    let denominator =
        (0..62).map(|power| 1u64 << power).find(|&it| (real * it as f64).fract() == 0.0);
    match (value.as_number().and_then(serde_json::Number::as_i128), denominator) {
        (Some(integer), _) => Amount::Integer(integer),
        (_, Some(down)) if real.abs() < 1e15 => Amount::Fraction((real * down as f64) as i64, down),
        _ => Amount::Rounded(real),
    }
    .into()
}

/// A row's cells with all that they know, as a list so that no tool reorders them.
pub(super) mod typed_cells {
    use serde::{Deserialize, Deserializer, Serialize, Serializer};

    use crate::report::{Cell, Failed, Record};

    type Values = Result<Record, Failed>;

    pub fn serialize<S: Serializer>(values: &Values, serializer: S) -> Result<S::Ok, S::Error> {
        values.as_ref().map(|record| Vec::from_iter(&record.0)).serialize(serializer)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Values, D::Error> {
        let cells = Result::<Vec<(String, Cell)>, Failed>::deserialize(deserializer)?;
        Ok(cells.map(|cells| Record(cells.into_iter().collect())))
    }
}
