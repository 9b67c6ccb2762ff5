//! Matching the names that people type.

use lzrr_core::Error;

/// A name in the form in which it is compared: case does not count, and `-` is `_`.
fn folded(name: &str) -> impl Iterator<Item = char> {
    name.chars().map(|it| if it == '-' { '_' } else { it.to_ascii_lowercase() })
}

pub(crate) fn are_alike(one: &str, other: &str) -> bool {
    folded(one).eq(folded(other))
}

/// The error for a `given` name that is none of the `known` ones, with the nearest if one is near.
/// It reads "`what` `given`; a similar value exists: …".
pub(crate) fn unknown<'a>(what: &str, given: &str, known: impl Iterator<Item = &'a str>) -> Error {
    let known: Vec<_> = known.collect();
    let typed: String = folded(given).take(64).collect();
    let distance = |name: &str| {
        let name: String = folded(name).collect();
        if typed.len() > 2 && name.starts_with(&typed) {
            1
        } else {
            strsim::osa_distance(&typed, &name)
        }
    };
    // A number is seldom the typing mistake: `lz78` means `z78` and not `lz77`.
    let digits = |name: &str| name.replace(|it: char| !it.is_ascii_digit(), "");
    let nearest = known.iter().min_by_key(|name| (distance(name), digits(name) != digits(&typed)));
    let guess = nearest.filter(|name| distance(name) <= typed.len().div_ceil(3));
    let hint = match (guess, known.join(", ")) {
        (_, all) if all.is_empty() => "it takes none".to_owned(),
        (Some(guess), all) => format!("a similar value exists: '{guess}'. Choose from {all}"),
        (None, all) => format!("choose from {all}"),
    };
    Error::wrong_call(format!("{what} {given:?}; {hint}"))
}
