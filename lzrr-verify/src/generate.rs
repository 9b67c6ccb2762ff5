//! Texts and parses for property tests, with shrinkers.
//!
//! Uniform random bytes almost never hold a right reference that matters, so these texts are
//! repetitive in the ways of [`Shape`]. With `quickcheck`, take a [`Sample`], a [`ValidParse`], a
//! [`ValidPartial`] or an [`InvalidParse`]; without it, call a [`Generator`].
//!
//! ```
//! use lzrr_verify::{generate::Sample, oracle};
//! use quickcheck::{Gen, QuickCheck};
//!
//! fn lzor_is_never_better(text: Sample) -> bool {
//!     oracle::lzrr(&text).len() <= oracle::lzor(&text).len()
//! }
//! let seeded = Gen::from_size_and_seed(40, 1);
//! QuickCheck::new().rng(seeded).quickcheck(lzor_is_never_better as fn(Sample) -> bool);
//! ```

mod arbitrary;
mod enumerate;
mod parses;
mod shrink;

use fastrand::Rng;
use lzrr_core::{IntegerSymbol, Symbol};

pub use arbitrary::{InvalidParse, Sample, ValidParse, ValidPartial};
pub use enumerate::all_texts;
pub use shrink::shrink;
pub(crate) use shrink::{distinct, minimize, renamed, simpler, without_ranges};

lzrr_core::named_enum! {
    /// A way in which a text repeats itself.
    pub enum Shape("shape") {
        /// Independent symbols, which repeat by chance over a small alphabet.
        #[default]
        Uniform = "uniform",
        /// Copies of earlier stretches, with substitutions, insertions and deletions.
        MutatedCopies = "mutated-copies",
        /// A factor of the fixed point of a random morphism.
        Morphic = "morphic",
        /// Runs of one symbol, of unequal lengths, with a few symbols between them.
        Runs = "runs",
        /// A short period, with a few defects that keep or shift its phase.
        Periodic = "periodic",
    }
}

/// A seeded source of texts and parses.
#[derive(Clone, Debug)]
pub struct Generator {
    random: Rng,
}

impl Generator {
    /// The same seed and the same calls give the same values.
    pub fn new(seed: u64) -> Self {
        Self { random: Rng::with_seed(seed) }
    }

    /// A small sorted alphabet: as often as not letters, and otherwise awkward values such as 0,
    /// the top bit and the maximum.
    pub fn alphabet<S: IntegerSymbol>(&mut self) -> Vec<S> {
        let size = [2, 2, 2, 3, 3, 4, 4, 8][self.random.usize(..8)];
        if self.random.bool() {
            return letters().into_iter().take(size).collect();
        }
        let mut pool = awkward_symbols();
        pool.extend((0..3).filter_map(|_| S::from_u64(self.random.u64(..=S::MAX_VALUE))));
        self.subset(pool, size)
    }

    /// Up to `size` of the symbols, sorted.
    pub(crate) fn subset<S: Symbol>(&mut self, mut pool: Vec<S>, size: usize) -> Vec<S> {
        self.random.shuffle(&mut pool);
        distinct(&pool[..size.min(pool.len())])
    }

    /// A text of any [`Shape`] and up to `max_len` symbols.
    pub fn text<S: Symbol>(&mut self, alphabet: &[S], max_len: usize) -> Vec<S> {
        let shape = Shape::ALL[self.random.usize(..Shape::ALL.len())];
        let len = self.random.usize(..=max_len);
        self.shaped(shape, alphabet, len)
    }

    /// A text of exactly `len` symbols, unless the alphabet is empty.
    pub fn shaped<S: Symbol>(&mut self, shape: Shape, alphabet: &[S], len: usize) -> Vec<S> {
        let size = alphabet.len();
        if size == 0 || len == 0 {
            return Vec::new();
        }
        let ranks = match shape {
            Shape::Uniform => self.word(size, len),
            Shape::MutatedCopies => self.mutated_copies(size, len),
            Shape::Morphic => self.morphic(size, len),
            Shape::Runs => self.stretches(size, len, 1),
            Shape::Periodic => {
                let period = self.random.usize(2..=7);
                self.stretches(size, len, period)
            }
        };
        ranks[..len].iter().map(|&rank| alphabet[rank]).collect()
    }

    fn word(&mut self, size: usize, len: usize) -> Vec<usize> {
        (0..len).map(|_| self.random.usize(..size)).collect()
    }

    fn word_up_to(&mut self, size: usize, max_len: usize) -> Vec<usize> {
        let len = self.random.usize(1..=max_len);
        self.word(size, len)
    }

    fn mutated_copies(&mut self, size: usize, len: usize) -> Vec<usize> {
        let mut text = self.word_up_to(size, len.div_ceil(3));
        let original = text.len();
        while text.len() < len {
            let start = if self.random.bool() { 0 } else { self.random.usize(..text.len()) };
            let mut copy = text[start..text.len().min(start + original)].to_vec();
            for _ in 0..self.random.usize(..3) {
                let at = self.random.usize(..=copy.len());
                let removed = at..copy.len().min(at + self.random.usize(..2));
                let inserted = self.random.usize(..2);
                copy.splice(removed, self.word(size, inserted));
            }
            text.extend(copy);
        }
        text
    }

    fn morphic(&mut self, size: usize, len: usize) -> Vec<usize> {
        let mut images: Vec<_> = (0..size).map(|_| self.word_up_to(size, 3)).collect();
        // An image that starts with its own letter and goes on gives an infinite fixed point.
        let first = self.random.usize(..size);
        images[first].insert(0, first);
        let skipped = if self.random.bool() { 0 } else { self.random.usize(..len) };
        let (mut text, mut read) = (images[first].clone(), 1);
        while text.len() < skipped + len {
            text.extend_from_slice(&images[text[read]]);
            read += 1;
        }
        text.split_off(skipped)
    }

    fn stretches(&mut self, size: usize, len: usize, period: usize) -> Vec<usize> {
        let mut unit = self.word(size, period);
        let longest = len.div_ceil(self.random.usize(1..=6));
        let mut text = Vec::new();
        while text.len() < len {
            let phase = if self.random.bool() { text.len() % period } else { 0 };
            text.extend(unit.iter().cycle().skip(phase).take(self.random.usize(1..=longest)));
            text.extend(self.word_up_to(size, 3));
            if self.random.usize(..6) == 0 {
                unit = self.word(size, period);
            }
        }
        text
    }
}

/// `a` to `z`, or the smallest symbols of a type that lacks those.
pub(crate) fn letters<S: IntegerSymbol>() -> Vec<S> {
    let first = if S::from_u64(b'a'.into()).is_some() { b'a'.into() } else { 0 };
    (first..first + 26).filter_map(S::from_u64).collect()
}

/// The values that sentinels, signed comparisons and narrowing casts get wrong, sorted.
pub(crate) fn awkward_symbols<S: IntegerSymbol>() -> Vec<S> {
    let (top, half) = (S::MAX_VALUE, S::MAX_VALUE / 2);
    let values =
        [0, 1, b'$'.into(), 255, 256, 1 << 16, 1 << 32, half, half + 1, top.max(1) - 1, top];
    distinct(&values.into_iter().filter_map(S::from_u64).collect::<Vec<_>>())
}
