//! Every short text.

use lzrr_core::Symbol;

/// Every text over `alphabet` of up to `max_len` symbols, shortest first, from the empty one.
///
/// ```
/// assert_eq!(lzrr_verify::generate::all_texts(b"ab", 3).count(), 1 + 2 + 4 + 8);
/// ```
pub fn all_texts<S: Symbol>(
    alphabet: &[S],
    max_len: usize,
) -> impl Iterator<Item = Vec<S>> + use<S> {
    let (alphabet, size) = (alphabet.to_vec(), alphabet.len());
    let next = move |digits: &Vec<usize>| {
        let mut digits = digits.clone();
        let raised = digits.iter().rposition(|&digit| digit + 1 < size);
        digits[raised.map_or(0, |at| at + 1)..].fill(0);
        match raised {
            Some(at) => digits[at] += 1,
            None => digits.push(0),
        }
        (size > 0 && digits.len() <= max_len).then_some(digits)
    };
    std::iter::successors(Some(Vec::new()), next)
        .map(move |digits| digits.into_iter().map(|digit| alphabet[digit]).collect())
}
