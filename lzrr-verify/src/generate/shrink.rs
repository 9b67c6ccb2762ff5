//! Shrinking, as in property-based testing: simpler versions of a text that fails.

use std::rc::Rc;

use lzrr_core::{IntegerSymbol, Symbol};

use super::letters;

/// Simpler texts, the greatest change first: with a range deleted, with its symbols renamed to `a`, `b`, … in
/// their order, with two symbols merged, and with two or all of one symbol deleted.
///
/// Taking any of them again and again comes to an end.
pub fn shrink<S: IntegerSymbol>(text: &[S]) -> impl Iterator<Item = Vec<S>> + use<S> {
    simpler(text, &letters())
}

/// As [`shrink`], renaming to the sorted symbols `plain`.
pub(crate) fn simpler<S: Symbol>(text: &[S], plain: &[S]) -> impl Iterator<Item = Vec<S>> + use<S> {
    /// Pairs cost the square of their number, so only this many symbols or positions form them.
    const PAIRED: usize = 24;
    let pairs = |count| (0..count).flat_map(|second| (0..second).map(move |first| (first, second)));
    let plainer = renamed(text, plain).filter(|renamed| renamed != text);
    let symbols: Rc<[S]> = distinct(text).into();
    let shared: Rc<[S]> = text.into();

    let (text, alphabet) = (shared.clone(), symbols.clone());
    let merged = pairs(symbols.len().min(PAIRED)).flat_map(move |(first, second)| {
        [(first, second), (second, first)].map(|(kept, lost)| {
            let merge = |&symbol| if symbol == alphabet[lost] { alphabet[kept] } else { symbol };
            text.iter().map(merge).collect()
        })
    });
    let text = shared.clone();
    let without_symbol = (0..symbols.len())
        .map(move |lost| text.iter().copied().filter(|&symbol| symbol != symbols[lost]).collect());
    // To keep a repeat while shortening it, both of its occurrences must lose a symbol at once.
    let text = shared.clone();
    let without_two =
        pairs(if text.len() <= 2 * PAIRED { text.len() } else { 0 }).map(move |(first, second)| {
            [&text[..first], &text[first + 1..second], &text[second + 1..]].concat()
        });
    without_ranges(&shared).chain(plainer).chain(merged).chain(without_symbol).chain(without_two)
}

/// The items with one range deleted, longest first: any range of a short list, and aligned ones of
/// a long list.
pub(crate) fn without_ranges<T: Clone>(items: &[T]) -> impl Iterator<Item = Vec<T>> + use<T> {
    let (items, len) = (items.to_vec(), items.len());
    let is_short = len <= 48;
    let narrower = move |&width: &usize| Some(if is_short { width.max(1) - 1 } else { width / 2 });
    std::iter::successors(Some(len), narrower)
        .take_while(|&width| width > 0)
        .flat_map(move |width| {
            let starts = (0..len - width).step_by(if is_short { 1 } else { width });
            std::iter::once(len - width).chain(starts).map(move |start| start..start + width)
        })
        .map(move |range| [&items[..range.start], &items[range.end..]].concat())
}

/// The distinct symbols, sorted.
pub(crate) fn distinct<S: Symbol>(text: &[S]) -> Vec<S> {
    let mut symbols = text.to_vec();
    symbols.sort_unstable();
    symbols.dedup();
    symbols
}

/// The text over the first symbols of `plain` in the same order, if there are enough.
pub(crate) fn renamed<S: Symbol>(text: &[S], plain: &[S]) -> Option<Vec<S>> {
    let symbols = distinct(text);
    text.iter().map(|symbol| plain.get(symbols.binary_search(symbol).ok()?).copied()).collect()
}

/// Moves to the first simpler value that still fails, for as long as there is one, and returns the
/// last with its failure.
pub(crate) fn minimize<T, F, I: Iterator<Item = T>>(
    mut failed: (T, F),
    simpler: impl Fn(&T) -> I,
    mut failure_of: impl FnMut(&T) -> Option<F>,
) -> (T, F) {
    while let Some(next) =
        simpler(&failed.0).find_map(|value| failure_of(&value).map(|failure| (value, failure)))
    {
        failed = next;
    }
    failed
}
