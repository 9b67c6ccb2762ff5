//! Where each position of a parse copies from.

use crate::pairings::{Exit, LoopWatch};
use crate::support::Directory;
use crate::{Cycle, Error, Parse, Symbol};

/// Ranges shorter than this are read through phrases longer than this.
const SHORT: usize = if cfg!(test) { 4 } else { 256 };

/// How far a chain is followed in order to list its cycle.
const LONGEST_REPORT: usize = 1 << 23;

pub(super) struct Copies {
    /// Each phrase's start and source, then the text's length. A literal is its own source.
    phrases: Vec<(usize, usize)>,
    directory: Directory,
}

/// The rest of a phrase from some position on.
#[derive(Clone, Copy)]
pub(super) struct Hop {
    /// The first position outside the phrase on the chain of copies.
    pub source: usize,
    /// How many positions from here follow `source` in step.
    pub len: usize,
    /// The distance at which the phrase copies, which is a period of it.
    pub distance: usize,
    pub phrase_start: usize,
    pub phrase_end: usize,
}

impl Copies {
    pub fn new<S: Symbol>(parse: &Parse<S>) -> Self {
        let mut phrases = Vec::with_capacity(parse.len() + 1);
        phrases.extend(
            parse.positioned().map(|(start, phrase)| (start, phrase.source().unwrap_or(start))),
        );
        let directory = Directory::new(&phrases, parse.text_len(), |phrase| phrase.0);
        phrases.push((parse.text_len(), 0));
        Self { phrases, directory }
    }

    /// The number of phrases. A chain that enters none twice is no longer.
    pub fn count(&self) -> usize {
        self.phrases.len() - 1
    }

    #[inline]
    fn phrase_at(&self, position: usize) -> usize {
        self.directory.find(&self.phrases, position, |phrase| phrase.0)
    }

    #[inline]
    pub fn hop(&self, position: usize) -> Hop {
        let phrase = self.phrase_at(position);
        let ((start, source), (end, _)) = (self.phrases[phrase], self.phrases[phrase + 1]);
        let distance = start.abs_diff(source);
        let Exit { target: source, after: len, .. } = Exit::of(start..end, source, position);
        Hop { source, len, distance, phrase_start: start, phrase_end: end }
    }

    /// If a short phrase copies from a long one, follows the chain on to what that copies, for up to
    /// `budget` steps. Decoding a few symbols in each long phrase on the way would cost a cache miss
    /// apiece, and split it into parts.
    #[inline]
    pub fn read_through(
        &self,
        hop: &mut Hop,
        budget: &mut usize,
        is_known: impl Fn(usize) -> bool,
    ) {
        if hop.phrase_end - hop.phrase_start >= SHORT {
            return;
        }
        for _ in 0..self.count().min(*budget) {
            let next = self.hop(hop.source);
            if next.phrase_end - next.phrase_start < SHORT || is_known(hop.source) {
                return;
            }
            (hop.source, hop.len) = (next.source, hop.len.min(next.len));
            *budget -= 1;
        }
    }

    /// Points each phrase past the copies that its source lies in, in about `budget` steps.
    pub fn shorten_chains(&mut self, mut budget: usize) {
        for phrase in (0..self.count()).rev() {
            let ((start, mut source), (end, _)) = (self.phrases[phrase], self.phrases[phrase + 1]);
            for _ in 0..self.count().min(budget) {
                let next = self.hop(source);
                if next.len < end - start || next.source == source || end - start == 1 {
                    break;
                }
                (source, budget) = (next.source, budget - 1);
            }
            self.phrases[phrase].1 = source;
        }
    }

    /// The cycle that the chain from `start` runs into, from its smallest position.
    pub fn cycle_from(&self, start: usize) -> Error {
        let next = |position: usize| {
            let (start, source) = self.phrases[self.phrase_at(position)];
            source + (position - start)
        };
        let mut watch = LoopWatch::new(start);
        let chain = std::iter::successors(Some(next(start)), |&position| Some(next(position)));
        let Some(on_cycle) = chain.take(LONGEST_REPORT).find(|&position| watch.has_seen(position))
        else {
            return Error::LongCycle { position: start };
        };
        let mut smallest = on_cycle;
        Cycle::trace(on_cycle, |position| {
            smallest = smallest.min(position);
            next(position)
        });
        Error::Cycle(Cycle::trace(smallest, next))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Phrase;

    /// Literals where the length is 0.
    fn copies(phrases: &[(usize, usize)]) -> Copies {
        let phrase = |&(source, len)| {
            if len == 0 { Phrase::Literal(0u8) } else { Phrase::Copy { source, len } }
        };
        Copies::new(&Parse::new(phrases.iter().map(phrase).collect()).unwrap())
    }

    #[test]
    fn a_hop_leaves_a_phrase_that_overlaps_its_source() {
        let copies =
            copies(&[(0, 0), (0, 0), (0, 0), (0, 100), (107, 50), (0, 0), (0, 0), (0, 0), (0, 0)]);
        let hops =
            [3, 100, 102, 103, 151].map(|at| copies.hop(at)).map(|hop| (hop.source, hop.len));
        assert_eq!(hops, [(0, 3), (1, 2), (0, 1), (155, 2), (155, 2)]);
    }

    #[test]
    fn short_phrases_get_past_long_ones() {
        let versions =
            [(5, 2), (12, 10), (22, 10), (32, 5), (32, 5), (0, 0), (0, 0), (0, 0), (0, 0), (0, 0)];
        let mut copies = copies(&versions);
        let read = |mut budget, known| {
            let mut hop = copies.hop(0);
            copies.read_through(&mut hop, &mut budget, |position| position == known);
            (hop.source, hop.len, budget)
        };
        assert_eq!([read(9, 0), read(1, 0), read(9, 25)], [(35, 2, 6), (15, 2, 0), (25, 2, 7)]);
        copies.shorten_chains(100);
        assert_eq!([0, 2, 12].map(|at| copies.hop(at).source), [35, 22, 22]);
    }
}
