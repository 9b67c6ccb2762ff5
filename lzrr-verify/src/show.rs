//! Texts and parses in reports.

use lzrr_catalogue::AnyText;
use lzrr_core::internal::letter;
use lzrr_core::{Phrase, Symbol};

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

/// The first of `items`, and `...` if there are many more.
pub(crate) fn abridged(mut items: impl Iterator<Item = String>, separator: &str) -> String {
    let mut shown: Vec<_> = items.by_ref().take(SHOWN).collect();
    shown.extend(items.next().map(|_| "...".to_owned()));
    shown.join(separator)
}

/// One of the symbols of `text`, as its user knows it.
pub(crate) fn symbol(text: &AnyText, symbol: u64) -> String {
    if is_plain(text) { (symbol as u8).escape_ascii().to_string() } else { text.label(symbol) }
}

/// What stands between the symbols of `text`: nothing if they are characters, and otherwise a space.
fn separator(text: &AnyText) -> &'static str {
    let is_character = |label: String| label.chars().count() == 1 && label.parse::<u8>().is_err();
    let has_characters = || text.symbols().take(SHOWN).any(|it| is_character(text.label(it)));
    if is_plain(text) || has_characters() { "" } else { " " }
}

/// `abba` or `3 -1 3`, cut short if it is long.
pub(crate) fn symbols(text: &AnyText) -> String {
    abridged(text.symbols().map(|it| symbol(text, it)), separator(text))
}

/// The whole text, as a string of JSON holds it.
pub(crate) fn in_full(text: &AnyText) -> String {
    match text.as_bytes().filter(|_| is_plain(text)) {
        Some(bytes) => String::from_utf8_lossy(bytes).into_owned(),
        None => Vec::from_iter(text.symbols().map(|it| text.label(it))).join(separator(text)),
    }
}

/// The symbol at `position`, as a literal among the phrases of a parse.
pub(crate) fn literal(text: &AnyText, position: usize) -> String {
    let symbol = text.symbol(position);
    if is_plain(text) { Phrase::Literal(symbol as u8).to_string() } else { text.label(symbol) }
}

/// Whether its symbols are bytes that stand for themselves.
pub(crate) fn is_plain(text: &AnyText) -> bool {
    text.as_bytes().is_some() && !text.is_spelled()
}

/// A name of the user's, such as a file's, with whatever could drive a terminal escaped.
pub(crate) fn name(name: &str) -> String {
    let is_plain = |it: char| "\"'\\".contains(it);
    name.chars()
        .map(|it| if is_plain(it) { it.into() } else { it.escape_debug().to_string() })
        .collect()
}
