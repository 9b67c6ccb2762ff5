//! Finding the phrase at a position, in order to follow chains of copies.
//!
//! Each phrase knows the phrase in which its source starts. So after a hop the next phrase is nearly
//! always that one or one just after it, which costs one cache miss where a search costs three.

use crate::pairings::{Exit, LoopWatch};
use crate::support::{self, Directory};
use crate::{Cycle, Error, Parse, Result, Symbol};

/// This many phrases from a guess on are looked at before the directory is asked.
const NEAR: usize = 4;

/// A pass over the phrases starts to load what it needs this many phrases ahead.
const AHEAD: usize = 16;

/// How far a chain is followed in order to list its cycle.
const LONGEST_REPORT: usize = 1 << 23;

#[derive(Clone, Debug)]
pub(crate) struct PhraseTable {
    /// One for each phrase, and then one that starts at the text's length.
    entries: Vec<Entry>,
    directory: Directory,
}

#[derive(Clone, Copy, Debug)]
struct Entry {
    start: usize,
    source: usize,
    source_phrase: usize,
}

/// A phrase in its place. A literal is its own source.
#[derive(Clone, Copy)]
pub(crate) struct Span {
    pub number: usize,
    pub start: usize,
    pub end: usize,
    pub source: usize,
    /// The number of the phrase that holds `source`.
    pub source_phrase: usize,
}

impl PhraseTable {
    pub fn new<S: Symbol>(parse: &Parse<S>) -> Result<Self> {
        let entry = |start, source| Entry { start, source, source_phrase: 0 };
        let mut entries = support::with_capacity(parse.len() + 1, "the table of phrases")?;
        entries.extend(parse.positioned().map(|(at, it)| entry(at, it.source().unwrap_or(at))));
        let directory = Directory::new(&entries, parse.text_len(), |entry| entry.start);
        for number in 0..entries.len() {
            if let Some(later) = entries.get(number + AHEAD) {
                directory.prefetch(&entries, later.source);
            }
            entries[number].source_phrase =
                directory.find(&entries, entries[number].source, |entry| entry.start);
        }
        entries.push(entry(parse.text_len(), 0));
        Ok(Self { entries, directory })
    }

    /// The number of phrases. A chain that enters none twice is no longer.
    pub fn count(&self) -> usize {
        self.entries.len() - 1
    }

    #[inline(always)]
    pub fn phrase(&self, number: usize) -> Span {
        let Entry { start, source, source_phrase } = self.entries[number];
        Span { number, start, end: self.entries[number + 1].start, source, source_phrase }
    }

    /// The phrase that holds `position`.
    pub fn at(&self, position: usize) -> Span {
        self.phrase(self.directory.find(&self.entries, position, |entry| entry.start))
    }

    /// The same, and faster if it is phrase number `guess` or one just after that.
    #[inline(always)]
    pub fn near(&self, position: usize, guess: usize) -> Span {
        let starts_by =
            |near: &[Entry]| near.iter().filter(|entry| entry.start <= position).count();
        match self.entries.get(guess..guess + NEAR + 1).map(starts_by) {
            Some(count @ 1..=NEAR) => self.phrase(guess + count - 1),
            _ => self.at(position),
        }
    }

    /// A hint that [`near`](Self::near) will soon get this guess.
    #[inline(always)]
    pub fn prefetch(&self, guess: usize) {
        support::prefetch(&self.entries, guess);
        support::prefetch(&self.entries, guess + NEAR);
    }

    /// Points each phrase past the copies that its source lies in, in about `budget` steps. In a
    /// collection, that saves decoding a few symbols in each version on the way.
    pub fn shorten_chains(&mut self, mut budget: usize) {
        // Up to the first copy from the right, each source is known when its phrase is reached.
        let first = self.entries.iter().take_while(|entry| entry.source <= entry.start).count();
        for number in (first..self.count()).rev() {
            self.prefetch(self.entries[number.saturating_sub(AHEAD)].source_phrase);
            let Span { start, end, mut source, mut source_phrase, .. } = self.phrase(number);
            for _ in 0..self.count().min(budget) {
                let holder = self.near(source, source_phrase);
                let (further, in_step) = holder.hop(source);
                if in_step < end - start || further == source || end - start == 1 {
                    source_phrase = holder.number;
                    break;
                }
                (source, source_phrase, budget) = (further, holder.source_phrase, budget - 1);
            }
            self.entries[number] = Entry { start, source, source_phrase };
        }
    }

    /// The cycle that the chain from `start` runs into, from its smallest position.
    #[cold]
    pub fn cycle_from(&self, start: usize) -> Error {
        let next = |position: usize| {
            let span = self.at(position);
            span.source + (position - span.start)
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

impl Span {
    #[inline]
    pub fn is_single(&self) -> bool {
        self.end - self.start == 1
    }

    /// The distance at which the phrase copies. Positions this far apart hop to the same place.
    #[inline]
    pub fn period(&self) -> usize {
        self.start.abs_diff(self.source)
    }

    /// The first position outside this phrase on the chain from `position`, and how many positions
    /// go there in step. A phrase that is its own source stays where it is.
    ///
    /// If 3..100 copies from 0, then 50 hops to 2 alone, and 51..54 to 0..3.
    #[inline(always)]
    pub fn hop(&self, position: usize) -> (usize, usize) {
        let exit = Exit::of(self.start..self.end, self.source, position);
        (exit.target, exit.after)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Phrase;

    /// Literals where the length is 0.
    fn table(phrases: &[(usize, usize)]) -> PhraseTable {
        let phrase = |&(source, len)| {
            if len == 0 { Phrase::Literal(0u8) } else { Phrase::Copy { source, len } }
        };
        PhraseTable::new(&Parse::new(phrases.iter().map(phrase).collect()).unwrap()).unwrap()
    }

    #[test]
    fn a_hop_leaves_a_phrase_that_overlaps_its_source_whatever_the_guess() {
        let table =
            table(&[(0, 0), (0, 0), (0, 0), (0, 100), (107, 50), (0, 0), (0, 0), (0, 0), (0, 0)]);
        for guess in 0..table.count() {
            let hops = [3, 100, 102, 103, 151].map(|at| table.near(at, guess).hop(at));
            assert_eq!(hops, [(0, 3), (1, 2), (0, 1), (155, 2), (155, 2)]);
        }
    }

    #[test]
    fn short_phrases_get_past_long_ones() {
        let versions =
            [(5, 2), (12, 10), (22, 10), (32, 5), (32, 5), (0, 0), (0, 0), (0, 0), (0, 0), (0, 0)];
        let mut table = table(&versions);
        table.shorten_chains(100);
        assert_eq!([0, 2, 12].map(|at| table.at(at).source), [35, 22, 22]);
    }
}
