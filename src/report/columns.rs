//! The columns of a table of measures, as people write them.

use lzrr_catalogue::{Call, Catalogue, Choice};
use lzrr_core::{Error, Result};
use lzrr_verify::Names;

/// What [`measure`](super::measure()) takes for these columns, each once. Each of `lists` has columns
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
    for written in lists.iter().flat_map(|list| split(list.as_ref())) {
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

/// The pieces between the commas that are in no brackets.
fn split(list: &str) -> Vec<&str> {
    let (mut pieces, mut start, mut next) = (Vec::new(), 0, 0);
    while let Some(at) = list[next..].find([',', '(']).map(|offset| next + offset) {
        if list[at..].starts_with(',') {
            pieces.push(&list[start..at]);
            (start, next) = (at + 1, at + 1);
        } else {
            next = Call::options_len(&list[at..]).map_or(list.len(), |len| at + len);
        }
    }
    pieces.push(&list[start..]);
    pieces
}
