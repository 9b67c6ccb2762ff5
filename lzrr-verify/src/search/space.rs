//! The words that a search must cover, and those of them that it needs to try.
//!
//! Words that a symmetry of the question turns into each other form an orbit, and get the same
//! verdict. Only the least word of each orbit is tried. That is also the one that a search without
//! symmetry would meet first, so the findings are the same.

use std::cmp::Ordering;

use lzrr_core::{Amount, Control, Result};

use super::question::Question;
use crate::claim::{Formula, Symmetries};
use crate::generate::distinct;
use crate::texts::{Class, LETTERS, Naming, WordEnumerator, Words};

pub(super) struct Space {
    /// The size of the alphabet, if the caller or a morphism fixes it.
    letters: Option<usize>,
    /// The most distinct letters that a word may have, if that is bounded.
    pub max_sigma: Option<usize>,
    /// A bit for each number of distinct letters that a premise or a condition rules out.
    ruled_out: u32,
    pub class: Option<Class>,
    naming: Naming,
    /// Whether a word stands for its reversal too.
    has_reversal: bool,
}

impl Space {
    /// A back end that `is_under_test` may be wrong on any word of an orbit, so none is spared.
    pub fn new(words: &Words, question: &Question<'_>, is_under_test: bool) -> Self {
        let letters =
            words.alphabet.or(question.formulas().filter_map(Formula::image_letters).max());
        let rules_out = |sigma: usize| question.rules_out(sigma.into());
        let is_bounded = question.rules_out(Amount::Interval(LETTERS as f64, f64::INFINITY));
        let bound = (1..LETTERS).rfind(|&sigma| !rules_out(sigma)).filter(|_| is_bounded);
        let ruled_out = (1..=LETTERS).filter(|&sigma| bound.is_some() && rules_out(sigma));
        let mut symmetries = if is_under_test { Symmetries::NONE } else { question.symmetries() };
        if let Some(class) = &words.class {
            symmetries = symmetries.and(class.symmetries);
        }
        Self {
            letters,
            max_sigma: letters.into_iter().chain(bound).min(),
            ruled_out: ruled_out.map(|sigma| 1 << sigma).sum(),
            class: words.class.clone(),
            // With no alphabet given, outside code is taken to depend only on the order of the symbols.
            naming: match letters {
                _ if symmetries.renaming => Naming::FirstOccurrence,
                Some(letters) if !symmetries.order => Naming::Every(letters),
                _ => Naming::Ordered,
            },
            has_reversal: symmetries.reversal,
        }
    }

    pub fn is_restricted(&self) -> bool {
        self.max_sigma.is_some() || self.class.is_some()
    }

    pub fn rules_out(&self, sigma: usize) -> bool {
        self.ruled_out >> sigma & 1 == 1
    }

    /// The symmetries that spare words, in words.
    pub fn symmetries(&self) -> Option<&'static str> {
        match (self.naming == Naming::FirstOccurrence, self.has_reversal) {
            (true, true) => Some("renaming and reversal"),
            (true, false) => Some("renaming"),
            (false, true) => Some("reversal"),
            (false, false) => None,
        }
    }

    /// Whether a generated text is one of the words. It is not if `control` stops the test.
    pub fn contains(&self, text: &[u8], control: &Control) -> Result<bool> {
        if self.max_sigma.is_some() {
            let alphabet = distinct(text);
            let last = b'a' + self.letters.unwrap_or(LETTERS) as u8 - 1;
            if Some(alphabet.len()) > self.max_sigma || alphabet.last() > Some(&last) {
                return Ok(false);
            }
        }
        self.class.as_ref().map_or(Ok(true), |class| class.contains(text, control))
    }

    /// The words of this length and number of distinct letters, up to renaming.
    pub fn words(&self, len: usize, sigma: usize) -> WordEnumerator {
        WordEnumerator::new(len, (sigma, sigma), self.naming, self.class.clone())
    }

    /// Whether a word of [`words`](Self::words) is the least of its orbit.
    pub fn is_least(&self, word: &[u8]) -> bool {
        !self.has_reversal || self.compare_with_reversal(word).is_le()
    }

    /// The number of ways to give the letters of a word their places in the alphabet, keeping their
    /// order. It is 1 where that is assumed to change nothing.
    pub fn spellings(&self, sigma: usize) -> u64 {
        match self.naming {
            Naming::Every(letters) => binomial(letters, sigma),
            _ => 1,
        }
    }

    /// About how many order types one word that is tried stands for.
    pub fn saving(&self, sigma: usize) -> u64 {
        let renamings = if self.naming == Naming::FirstOccurrence { factorial(sigma) } else { 1 };
        renamings.saturating_mul(1 + u64::from(self.has_reversal))
    }

    /// How many words over the alphabet a word that is tried stands for.
    pub fn orbit_size(&self, word: &[u8]) -> u64 {
        let sigma = word.iter().fold(0u32, |seen, letter| seen | 1 << (letter - b'a')).count_ones();
        let choices = binomial(self.letters.or(self.max_sigma).unwrap_or(LETTERS), sigma as usize);
        let renamings = match self.naming {
            Naming::Every(_) => 1,
            Naming::Ordered => choices,
            Naming::FirstOccurrence => choices.saturating_mul(factorial(sigma as usize)),
        };
        let has_twin = self.has_reversal && self.compare_with_reversal(word).is_ne();
        renamings.saturating_mul(1 + u64::from(has_twin))
    }

    /// How `word` compares with its reversal, when that is renamed as the enumerator would name it.
    fn compare_with_reversal(&self, word: &[u8]) -> Ordering {
        let (mut names, mut fresh) = ([None; LETTERS], b'a'..);
        let mut name = |&letter: &u8| match self.naming {
            Naming::FirstOccurrence => {
                *names[usize::from(letter - b'a')].get_or_insert_with(|| fresh.next())
            }
            _ => Some(letter),
        };
        word.iter().map(|&letter| Some(letter)).cmp(word.iter().rev().map(&mut name))
    }
}

fn factorial(number: usize) -> u64 {
    (1..=number as u64).fold(1, u64::saturating_mul)
}

fn binomial(all: usize, chosen: usize) -> u64 {
    (0..chosen).fold(1, |ways, taken| ways * (all - taken) as u64 / (taken as u64 + 1))
}
