//! The arrays of a word that has fewer letters than a machine word has bits, without sorting.
//!
//! The method is bit-parallel: a `u64` is a set of positions, with bit n for the empty suffix. The
//! suffixes smaller than `cw` are those that start with a smaller letter, and those that start with
//! `c` and go on with a suffix smaller than `w`. So each such set follows from that of the next
//! position in O(1), and its size is a rank.

use std::marker::PhantomData;

use lzrr_core::{IntegerSymbol, Position, Text};

use super::{ArrayIndex, Lcp};

pub(super) const BITS: usize = u64::BITS as usize;

/// The symbols must lie in one aligned block of this many, as `a` to `z` do, and `0` to `9`.
const LETTERS: usize = 32;

/// This many letters are compared at once.
const CHUNK: usize = size_of::<u64>();

impl<S: IntegerSymbol, P: Position, A> ArrayIndex<S, P, A> {
    /// The index of `text`, if it is such a word.
    pub(crate) fn of_short(text: &Text<S>) -> Option<Self> {
        let len = Some(text.len()).filter(|&len| len < BITS)?;
        let block = text.first()?.to_u64() / LETTERS as u64;
        let (mut letters, mut starts) = ([u8::MAX; BITS + CHUNK], [0u64; LETTERS]);
        let mut used = 0;
        for (position, symbol) in text[..len].iter().map(|it| it.to_u64()).enumerate() {
            if symbol / LETTERS as u64 != block {
                return None;
            }
            let letter = symbol as usize % LETTERS;
            letters[position] = letter as u8;
            starts[letter] |= 1 << position;
            used = used.max(letter);
        }
        let mut starts_below = [0; LETTERS];
        for letter in 0..used {
            starts_below[letter + 1] = starts_below[letter] | starts[letter];
        }

        // Zeros would come from `calloc`, which is slower for small blocks.
        let (mut ranks, mut suffixes) = (vec![P::max_value(); len], vec![P::max_value(); len]);
        let (mut smaller, empty) = (0, 1 << len);
        for (position, (rank, &letter)) in ranks.iter_mut().zip(&letters).enumerate().rev() {
            let letter = usize::from(letter) % LETTERS;
            smaller = starts_below[letter] | (starts[letter] & (smaller >> 1));
            *rank = P::new(smaller.count_ones() as usize);
            suffixes[rank.get()] = P::new(position);
            smaller |= empty;
        }

        let mut before = len;
        let lcp = suffixes.iter().map(|start| {
            let before = std::mem::replace(&mut before, start.get());
            P::new(common_prefix(&letters, before, start.get()))
        });
        let lcp = Lcp::Words(lcp.collect()).into();
        Some(Self {
            text: text.clone(),
            suffixes,
            ranks,
            lcp,
            compute_lcp: None,
            tally: None,
            sorter: PhantomData,
        })
    }
}

/// The lcp of two distinct suffixes. Both are followed by padding, which equals no letter.
#[inline]
fn common_prefix(letters: &[u8; BITS + CHUNK], one: usize, other: usize) -> usize {
    let chunk =
        |at: usize| u64::from_le_bytes(std::array::from_fn(|byte| letters[at % BITS + byte]));
    let mut len = 0;
    loop {
        match chunk(one + len) ^ chunk(other + len) {
            0 => len += CHUNK,
            differences => return len + differences.trailing_zeros() as usize / 8,
        }
    }
}

#[cfg(test)]
mod tests {
    use lzrr_core::RankedIndex;

    use super::*;
    use crate::NaiveIndex;

    #[test]
    fn the_arrays_are_those_of_plain_sorting() {
        let mut rng = fastrand::Rng::with_seed(1);
        let arrays = |index: NaiveIndex| -> Vec<_> {
            let row = |at| (index.suffix_at(at), index.rank_of(at), index.lcp_at(at));
            (0..index.text.len()).map(row).collect()
        };
        for len in 1..BITS {
            for last in [0, 1, 1, 1, 2, 3, 9, 31] {
                let text = Text::from((0..len).map(|_| rng.u8(..=last)).collect::<Vec<_>>());
                let short = NaiveIndex::of_short(&text).unwrap();
                let plain = lzrr_core::SuffixIndex::new(&text).unwrap();
                assert_eq!(arrays(short), arrays(plain), "{text:?}");
            }
        }
        for other in [&[][..], &[31, 32], &[0; BITS]] {
            assert!(NaiveIndex::<u8>::of_short(&other.into()).is_none(), "{other:?}");
        }
    }
}
