//! Each parsing by its rule.

use lzrr_core::{Match, Phrase, Symbol};

use super::arrays::{candidates_in, lce, lnf, lpf, lpf_prime, phi, phi_runs, suffix_array};
use super::measures::is_attractor;
use super::validity::References;

pub(super) fn left_to_right<S: Symbol>(
    text: &[S],
    mut next: impl FnMut(usize, &[Phrase<S>]) -> Phrase<S>,
) -> Vec<Phrase<S>> {
    let (mut phrases, mut start) = (Vec::new(), 0);
    while start < text.len() {
        let phrase = next(start, &phrases);
        start += phrase.len();
        phrases.push(phrase);
    }
    phrases
}

/// The phrase for `start..start + len` from the first of `sources` that spells it, or a literal.
pub(super) fn copied<S: Symbol>(
    text: &[S],
    start: usize,
    len: usize,
    mut sources: impl Iterator<Item = usize>,
) -> Phrase<S> {
    match sources.find(|&source| text[source..].starts_with(&text[start..start + len])) {
        Some(source) if len > 0 => Phrase::Copy { source, len },
        _ => Phrase::Literal(text[start]),
    }
}

/// LP(P): the longest phrase that can follow a valid partial parse, with LZRR's tie-break. `None`
/// if the parse is complete.
pub fn lp<S: Symbol>(text: &[S], phrases: &[Phrase<S>]) -> Option<Phrase<S>> {
    let start = phrases.iter().map(Phrase::len).sum();
    (start < text.len()).then(|| {
        longest_phrase(text, candidates_in(text, &suffix_array(text), start), start, phrases)
    })
}

fn longest_phrase<S: Symbol>(
    text: &[S],
    candidates: Vec<Match>,
    start: usize,
    phrases: &[Phrase<S>],
) -> Phrase<S> {
    let mut references = References::of(phrases);
    let (mut best, mut longest) = (Phrase::Literal(text[start]), 0);
    for Match { source, len: lcp } in candidates {
        let len = if lcp > longest { references.longest_from(text, source) } else { 0 };
        if len > longest {
            (best, longest) = (Phrase::Copy { source, len }, len);
        }
    }
    best
}

/// LZRR, with the tie-break of [`candidates`](super::candidates).
pub fn lzrr<S: Symbol>(text: &[S]) -> Vec<Phrase<S>> {
    let sorted = suffix_array(text);
    left_to_right(text, |start, phrases| {
        longest_phrase(text, candidates_in(text, &sorted, start), start, phrases)
    })
}

/// LZRR, with the tie-break behind the paper's tables. Of the suffixes that share equally much with
/// the phrase's, the smaller ones come first, and on each side the nearer in sorted order.
pub fn lzrr_with_paper_ties<S: Symbol>(text: &[S]) -> Vec<Phrase<S>> {
    let sorted = suffix_array(text);
    left_to_right(text, |start, phrases| {
        let rank =
            sorted.iter().position(|&other| other == start).expect("every suffix has a rank");
        let outward = sorted[..rank].iter().rev().chain(&sorted[rank + 1..]);
        let mut candidates: Vec<_> =
            outward.map(|&source| Match { source, len: lce(text, start, source) }).collect();
        candidates.sort_by_key(|candidate| std::cmp::Reverse(candidate.len));
        longest_phrase(text, candidates, start, phrases)
    })
}

/// LZ77, with leftmost sources.
pub fn lz77<S: Symbol>(text: &[S]) -> Vec<Phrase<S>> {
    let lpf = lpf(text);
    left_to_right(text, |start, _| copied(text, start, lpf[start], 0..start))
}

/// LZOR, with the nearest sources.
pub fn lzor<S: Symbol>(text: &[S]) -> Vec<Phrase<S>> {
    let lnf = lnf(text);
    left_to_right(text, |start, _| copied(text, start, lnf[start], start + 1..text.len()))
}

/// LZ', with leftmost sources.
pub fn lz_prime<S: Symbol>(text: &[S]) -> Vec<Phrase<S>> {
    let longest = lpf_prime(text);
    let (mut phrases, mut end) = (Vec::new(), text.len());
    while end > 0 {
        let len = longest[end - 1];
        end -= len.max(1);
        phrases.insert(0, copied(text, end, len, 0..end));
    }
    phrases
}

/// Lex-parse.
pub fn lex<S: Symbol>(text: &[S]) -> Vec<Phrase<S>> {
    let phi = phi(text);
    left_to_right(text, |start, _| match phi[start] {
        Some(Match { source, len }) if len > 0 => Phrase::Copy { source, len },
        _ => Phrase::Literal(text[start]),
    })
}

/// lcpcomp, with no copy shorter than `threshold`.
pub fn lcpcomp<S: Symbol>(text: &[S], threshold: usize) -> Vec<Phrase<S>> {
    let mut offers: Vec<_> =
        phi(text).into_iter().map(|found| found.unwrap_or(Match { source: 0, len: 0 })).collect();
    let mut placed: Vec<_> = text.iter().map(|&symbol| Phrase::Literal(symbol)).collect();
    // `max_by_key` returns the last of equals, so this finds the leftmost.
    while let Some(start) = (0..text.len()).rev().max_by_key(|&start| offers[start].len)
        && offers[start].len >= threshold.max(1)
    {
        let Match { source, len } = offers[start];
        placed[start] = Phrase::Copy { source, len };
        for (position, offer) in offers[..start + len].iter_mut().enumerate() {
            offer.len = offer.len.min(start.saturating_sub(position));
        }
    }
    left_to_right(text, |start, _| placed[start])
}

/// The parse from the runs of the BWT.
pub fn bwt<S: Symbol>(text: &[S]) -> Vec<Phrase<S>> {
    let mut phrases = Vec::new();
    for run in phi_runs(text) {
        let len = run.len - 1;
        phrases.extend((len > 0).then_some(Phrase::Copy { source: run.source, len }));
        phrases.push(Phrase::Literal(text[run.start + len]));
    }
    phrases
}

/// The parse from these positions, if they are a string attractor. Each source is the leftmost that
/// holds one of them.
pub fn attractor<S: Symbol>(text: &[S], positions: &[usize]) -> Option<Vec<Phrase<S>>> {
    // A phrase is the positions on one side of the same nearest attractor position whose distances
    // from it have the same number of bits.
    let ring = |position: usize| {
        let nearest = *positions.iter().min_by_key(|&&other| (other.abs_diff(position), other))?;
        Some((nearest, position < nearest, nearest.abs_diff(position).checked_ilog2()))
    };
    let phrase = |start: usize| {
        if positions.contains(&start) {
            return Phrase::Literal(text[start]);
        }
        let len = (start..text.len()).take_while(|&other| ring(other) == ring(start)).count();
        let holds_one = |&source: &usize| {
            lce(text, source, start) >= len
                && positions.iter().any(|position| (source..source + len).contains(position))
        };
        copied(text, start, len, (0..text.len()).filter(holds_one))
    };
    is_attractor(text, positions).then(|| left_to_right(text, |start, _| phrase(start)))
}
