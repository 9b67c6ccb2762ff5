//! Texts and parses in reports.

use lzrr_core::{Phrase, Symbol, letter};

/// `"abba"`, or `[0, 255]`.
pub(crate) fn text<S: Symbol>(text: &[S]) -> String {
    let letters: Option<String> = text.iter().map(letter).collect();
    letters.map_or_else(|| format!("{text:?}"), |letters| format!("\"{letters}\""))
}

/// `a b (0,3)`, where a copy is (source, length).
pub(crate) fn phrases<S: Symbol>(phrases: &[Phrase<S>]) -> String {
    if phrases.is_empty() {
        return "no phrases".to_owned();
    }
    phrases.iter().map(Phrase::to_string).collect::<Vec<_>>().join(" ")
}

/// `1 symbol`, or `12,345 symbols`.
pub(crate) fn count(number: u64, noun: &str) -> String {
    let mut digits = number.to_string();
    for end in (1..digits.len()).rev().skip(2).step_by(3) {
        digits.insert(end, ',');
    }
    format!("{digits} {noun}{}", if number == 1 { "" } else { "s" })
}

/// A report shows this many symbols or phrases of a longer text or parse.
const SHOWN: usize = 200;

/// `abba`, cut short if it is long.
pub(crate) fn letters(text: &[u8]) -> String {
    let more = if text.len() > SHOWN { "..." } else { "" };
    format!("{}{more}", text[..text.len().min(SHOWN)].escape_ascii())
}

/// As [`phrases`], cut short if there are many.
pub(crate) fn first_phrases<S: Symbol>(mut all: impl Iterator<Item = Phrase<S>>) -> String {
    let first = phrases(&all.by_ref().take(SHOWN).collect::<Vec<_>>());
    if all.next().is_some() { first + " ..." } else { first }
}

/// A name of the user's, such as a file's, with whatever could drive a terminal escaped.
pub(crate) fn name(name: &str) -> String {
    let is_plain = |it: char| "\"'\\".contains(it);
    name.chars()
        .map(|it| if is_plain(it) { it.into() } else { it.escape_debug().to_string() })
        .collect()
}
