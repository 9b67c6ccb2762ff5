//! The words of one length in sorted order, by backtracking.
//!
//! Invariant: every prefix of `word` is allowed by the class, and can still be completed with the
//! right number of distinct letters. So without a class no branch is a dead end, and a word takes
//! constant time on average.

use lzrr_core::Result;

use super::words::{Class, LETTERS};
use crate::part::Part;

/// Which of the words that are renamings of each other are made.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Naming {
    /// All, over this many letters.
    Every(usize),
    /// One for each order of the letters: those over the first letters, with no gap.
    #[default]
    Ordered,
    /// One: that in which the letters first occur in the alphabet's order.
    FirstOccurrence,
}

#[derive(Default)]
pub(crate) struct WordEnumerator {
    pub len: usize,
    /// The fewest and the most distinct letters that a word has.
    sigmas: (usize, usize),
    naming: Naming,
    class: Option<Class>,
    shard: Part,
    /// How many prefixes of the length at which shards take turns have been met.
    turns: u64,
    word: Vec<u8>,
    occurrences: [u32; LETTERS],
    sigma: usize,
    /// The number of the next letter to put after `word`.
    next: usize,
    /// How many prefixes have been tried.
    pub steps: u64,
    pub is_done: bool,
}

impl WordEnumerator {
    /// The words of `len` letters. Unless `naming` is `Every`, the two `sigmas` must be equal.
    pub fn new(len: usize, sigmas: (usize, usize), naming: Naming, class: Option<Class>) -> Self {
        Self { len, sigmas, naming, class, ..Self::default() }
    }

    /// Makes only the words of `shard`.
    pub fn in_shard(self, shard: Part) -> Self {
        Self { shard, ..self }
    }

    /// The next word. `None` if there is none, or after some thousand steps once `should_stop`; a
    /// later call then goes on.
    pub fn next(&mut self, should_stop: &dyn Fn(u64) -> bool) -> Result<Option<&[u8]>> {
        loop {
            if self.word.len() == self.len || self.next >= self.letters() {
                let Some(last) = self.pop() else {
                    self.is_done = true;
                    return Ok(None);
                };
                self.next = last + 1;
                continue;
            }
            self.steps += 1;
            if self.steps.is_multiple_of(1 << 12) && should_stop(self.steps) {
                return Ok(None);
            }
            self.push(self.next);
            self.next = if self.is_viable()? { 0 } else { LETTERS };
            if self.next == 0 && self.word.len() == self.len && self.is_in_class()? {
                return Ok(Some(&self.word));
            }
        }
    }

    /// How many letters may come next.
    fn letters(&self) -> usize {
        match self.naming {
            Naming::Every(letters) => letters,
            Naming::Ordered => self.sigmas.1,
            Naming::FirstOccurrence => (self.sigma + 1).min(self.sigmas.1),
        }
    }

    fn push(&mut self, letter: usize) {
        self.sigma += usize::from(self.occurrences[letter] == 0);
        self.occurrences[letter] += 1;
        self.word.push(b'a' + letter as u8);
    }

    fn pop(&mut self) -> Option<usize> {
        let letter = usize::from(self.word.pop()? - b'a');
        self.occurrences[letter] -= 1;
        self.sigma -= usize::from(self.occurrences[letter] == 0);
        Some(letter)
    }

    fn is_viable(&mut self) -> Result<bool> {
        let most = self.sigma + self.len - self.word.len();
        if self.sigma > self.sigmas.1 || most < self.sigmas.0 {
            return Ok(false);
        }
        // Each shard walks all prefixes up to this length. Short words are few, and are dealt singly.
        if self.word.len() == if self.len <= 7 { self.len } else { self.len - 3 } {
            self.turns += 1;
            if !self.shard.owns(self.turns - 1) {
                return Ok(false);
            }
        }
        self.class.as_ref().map_or(Ok(true), |class| class.test.allows_prefix(&self.word))
    }

    fn is_in_class(&self) -> Result<bool> {
        self.class.as_ref().map_or(Ok(true), |class| class.test.contains(&self.word))
    }
}
