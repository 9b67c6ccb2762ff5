//! The positions near the cuts of a parse.
//!
//! Following copies takes any substring to an occurrence that crosses a cut or is a literal: a
//! *primary occurrence*. So the text near the cuts holds every short substring, and in a
//! repetitive text it is a small part of the whole.

use std::ops::Range;

/// The windows `cut - before..cut + after` around ascending `cuts`, merged where they touch and
/// clipped to the text.
pub(crate) fn near_cuts(
    cuts: impl IntoIterator<Item = usize>,
    before: usize,
    after: usize,
    text_len: usize,
) -> impl Iterator<Item = Range<usize>> {
    let window = move |cut: usize| cut.saturating_sub(before)..text_len.min(cut + after);
    let mut windows = cuts.into_iter().map(window).peekable();
    std::iter::from_fn(move || {
        let mut merged = windows.next()?;
        while let Some(next) = windows.next_if(|next| next.start <= merged.end) {
            merged.end = next.end;
        }
        Some(merged)
    })
}

#[test]
fn windows_are_merged_and_clipped() {
    let windows: Vec<_> = near_cuts([0, 5, 11, 19], 3, 2, 20).collect();
    assert_eq!(windows, [0..7, 8..13, 16..20]);
}
