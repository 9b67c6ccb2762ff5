//! The loop shared by parsers that take one known match at each position.

use lzrr_core::{Control, Match, MatchesOnDemand, Parse, Result, SuffixIndex, Symbol, support};

use crate::builders::phrase_at;

/// Left to right, a copy of `match_at(position)`, or a literal where there is none.
pub(crate) fn left_to_right<S: Symbol>(
    text: &[S],
    control: &Control,
    mut match_at: impl FnMut(usize) -> Option<Match>,
) -> Result<Parse<S>> {
    try_left_to_right(text, control, &mut |position| Ok(match_at(position)))
}

/// The same with the longest of `matches`.
pub(crate) fn longest_matches<I: SuffixIndex>(
    text: &[I::Symbol],
    mut matches: MatchesOnDemand<'_, I>,
    control: &Control,
) -> Result<Parse<I::Symbol>> {
    try_left_to_right(text, control, &mut |position| matches.longer_than(0, position, control))
}

fn try_left_to_right<S: Symbol>(
    text: &[S],
    control: &Control,
    match_at: &mut dyn FnMut(usize) -> Result<Option<Match>>,
) -> Result<Parse<S>> {
    control.stage("parsing")?;
    let (mut phrases, mut position) = (Vec::new(), 0);
    while position < text.len() {
        control.progress(position, text.len())?;
        let phrase = phrase_at(text, position, match_at(position)?);
        position += phrase.len();
        support::push(&mut phrases, phrase, "the phrases")?;
    }
    Parse::new(phrases)
}
