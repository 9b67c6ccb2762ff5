//! Where each position may copy from, once the cuts are given.
//!
//! A position is linked to its place in each occurrence of its phrase, or in just one once the
//! phrase's source is fixed. A trap is a set of positions with no literal, and no link that leaves
//! it. In `ab|ab` the two `a`s form a trap, and so do the `b`s. No valid parse has a trap.
//!
//! Traps are the strongly connected components that no link leaves. Tarjan's algorithm finds them in
//! time linear in the links.

use std::ops::Range;

use lzrr_core::Match;

use super::suffixes::Suffixes;

pub(super) struct Phrase<'a> {
    pub span: Range<usize>,
    /// Empty for a literal. Otherwise the phrase's own start is among them.
    pub occurrences: &'a [u32],
    /// Only a guess, unless `is_fixed`.
    pub source: usize,
    pub is_fixed: bool,
}

impl Phrase<'_> {
    pub fn is_literal(&self) -> bool {
        self.occurrences.is_empty()
    }

    /// Where the link of that number leads from `at`, a position of this phrase. Link 0 goes to the
    /// present source. The others go to each occurrence, and are there only if it is not fixed.
    fn link(&self, at: usize, number: usize) -> Option<usize> {
        let start = match number.checked_sub(1) {
            None => self.source,
            Some(_) if self.is_fixed => return None,
            Some(other) => *self.occurrences.get(other)? as usize,
        };
        Some(start + at - self.span.start)
    }
}

/// A position on the path of a depth-first search.
struct Visit {
    at: usize,
    links_tried: usize,
    /// The time of the earliest visit that it is known to reach: Tarjan's low-link.
    reaches: u64,
}

pub(super) struct Links<'a> {
    pub suffixes: &'a Suffixes,
    pub phrases: Vec<Phrase<'a>>,
    /// The number of each position's phrase.
    owners: Vec<u32>,
    /// When each position was last visited. The clock only goes on, so nothing has to be cleared.
    times: Vec<u64>,
    clock: u64,
}

impl<'a> Links<'a> {
    /// For the phrases that the inner `cuts` make. Each guesses its leftmost source.
    pub fn new(suffixes: &'a Suffixes, cuts: &[usize]) -> Self {
        let (mut phrases, mut owners) = (Vec::new(), Vec::new());
        for end in cuts.iter().copied().chain([suffixes.text_len()]) {
            let span = owners.len()..end;
            let occurrences = if span.len() > 1 { suffixes.occurrences(&span) } else { &[] };
            let starts = occurrences.iter().map(|&start| start as usize);
            let source = starts.filter(|&start| start != span.start).min().unwrap_or(span.start);
            owners.resize(span.end, phrases.len() as u32);
            phrases.push(Phrase { span, occurrences, source, is_fixed: occurrences.len() <= 2 });
        }
        Self { suffixes, phrases, times: vec![0; owners.len()], owners, clock: 1 }
    }

    /// The copies under their present sources, each with its start.
    pub fn copies(&self) -> Vec<(usize, Match)> {
        let copies = self.phrases.iter().filter(|phrase| !phrase.is_literal());
        copies.map(|it| (it.span.start, Match { source: it.source, len: it.span.len() })).collect()
    }

    /// The number of the phrase that holds the position `at`.
    pub fn owner(&self, at: usize) -> usize {
        self.owners[at] as usize
    }

    /// Traps that the positions of `span` lead into: at least one, if there are any. They are
    /// disjoint, and each is as small as can be.
    pub fn traps(&mut self, span: Range<usize>) -> impl Iterator<Item = Vec<usize>> {
        let since = self.clock;
        span.filter_map(move |start| self.trap_from(start, since))
    }

    /// Runs Tarjan's algorithm from `start` until it completes its first component, which is a trap.
    /// It gives up on meeting a literal, or a position that an earlier call has visited since the
    /// time `since`, as that leads to a literal or to a trap that is already known.
    fn trap_from(&mut self, start: usize, since: u64) -> Option<Vec<usize>> {
        let began = self.clock;
        let (mut visited, mut path) = (Vec::new(), Vec::<Visit>::new());
        let mut at = start;
        while !self.phrase_at(at).is_literal() && !(since..began).contains(&self.times[at]) {
            if self.times[at] < began {
                self.times[at] = self.clock;
                path.push(Visit { at, links_tried: 0, reaches: self.clock });
                visited.push(at);
                self.clock += 1;
            }
            let mut reached = self.times[at];
            at = loop {
                let visit = path.last_mut()?;
                visit.reaches = visit.reaches.min(reached);
                if let Some(next) = self.phrase_at(visit.at).link(visit.at, visit.links_tried) {
                    visit.links_tried += 1;
                    break next;
                }
                reached = visit.reaches;
                if reached == self.times[visit.at] {
                    return Some(visited.split_off((reached - began) as usize));
                }
                path.pop();
            };
        }
        None
    }

    /// The positions of a cycle that the present sources make, unless they make a valid parse.
    pub fn cycle(&mut self) -> Option<Vec<usize>> {
        let since = self.clock;
        for start in 0..self.owners.len() {
            let began = self.clock;
            self.clock += 1;
            let mut position = Some(start);
            while let Some(at) = position.filter(|&at| self.times[at] < since) {
                self.times[at] = began;
                position = self.source_of(at);
            }
            if let Some(entry) = position.filter(|&at| self.times[at] == began) {
                let next = |&at: &usize| self.source_of(at).filter(|&next| next != entry);
                return Some(std::iter::successors(Some(entry), next).collect());
            }
        }
        None
    }

    /// The phrases that could take a position out of `trap` if their sources were not fixed.
    pub fn blame(&mut self, trap: &[usize]) -> Vec<usize> {
        let now = self.clock;
        self.clock += 1;
        trap.iter().for_each(|&at| self.times[at] = now);
        let could_leave = |&&at: &&usize| {
            let Phrase { span, occurrences, is_fixed, .. } = self.phrase_at(at);
            let is_outside = |&start: &u32| self.times[start as usize + at - span.start] != now;
            *is_fixed && occurrences.iter().any(is_outside)
        };
        trap.iter().filter(could_leave).map(|&at| self.owner(at)).collect()
    }

    fn phrase_at(&self, at: usize) -> &Phrase<'a> {
        &self.phrases[self.owner(at)]
    }

    fn source_of(&self, at: usize) -> Option<usize> {
        Some(self.phrase_at(at)).filter(|phrase| !phrase.is_literal())?.link(at, 0)
    }
}
