//! LZRR as the paper has it (Nishimoto and Tabei, arXiv 1812.04261, section 3), with no shortcut.
//!
//! It parses from left to right, and each phrase is the longest that closes no cycle. The positions
//! whose chains of copies end at one source form a set of a union-find. So copying position `x` from
//! `y` closes a cycle exactly if the two are in one set already (the paper's Corollary 2).
//!
//! In `abab`, the first phrase copies 0..2 from 2..4, which joins {0, 2} and {1, 3}. Position 2 then
//! cannot copy from 0, which is in its own set, so it becomes the literal `a`, and 3 the literal `b`.
//!
//! `lzrr(plain=true)` runs this file. It calls only the required methods of the two traits, and asks
//! for exactly the finds and unions that the paper's Theorem 1 counts.

use lzrr_core::{
    Control, DisjointSets, Match, Parse, Phrase, Result, SuffixIndex, Symbol, support,
};
use rustc_hash::FxHashMap;

/// LZRR(T): appends LP(P) until P covers the text. `sets` has a singleton for each position.
pub(super) fn lzrr<I: SuffixIndex>(
    index: &I,
    sets: &mut dyn DisjointSets,
    smaller_first: bool,
    control: &Control,
) -> Result<Parse<I::Symbol>> {
    let mut partial = Pbp { phrases: Vec::new(), end: 0, sets };
    while partial.end < index.len() {
        control.progress(partial.end, index.len())?;
        let candidates = index.candidates(partial.end).smaller_first(smaller_first);
        let longest = partial.lp(candidates, control)?;
        partial.push(Phrase::copy_or_literal(Some(longest), index.text()[partial.end]))?;
    }
    Parse::new(partial.phrases)
}

/// P, the partial bidirectional phrases: a valid parse of the text up to `end`.
pub(super) struct Pbp<'a, S> {
    pub phrases: Vec<Phrase<S>>,
    pub end: usize,
    pub sets: &'a mut dyn DisjointSets,
}

impl<S: Symbol> Pbp<'_, S> {
    /// LP(P), algorithm 1: the longest valid next copy, of length 0 if there is none.
    ///
    /// The `candidates` are SA_i: the other suffixes, by decreasing length of their match with the one
    /// at `end`. So once a match is no longer than the best copy, no later candidate can win.
    pub fn lp(
        &mut self,
        candidates: impl Iterator<Item = Match>,
        control: &Control,
    ) -> Result<Match> {
        let mut best = Match { source: self.end, len: 0 };
        for candidate in candidates {
            control.check()?;
            if candidate.len <= best.len {
                break;
            }
            let len = self.lf(candidate);
            if len > best.len {
                best = Match { source: candidate.source, len };
            }
        }
        Ok(best)
    }

    /// LF(P, j), algorithm 2: how many symbols of `candidate` the next phrase can copy.
    ///
    /// The phrase is only on trial, so its unions go to a second union-find, whose elements are the
    /// sources of P (appendix A).
    fn lf(&mut self, candidate: Match) -> usize {
        let mut trial = FxHashMap::default();
        for offset in 0..candidate.len {
            let copy = find(&mut trial, self.source(self.end + offset));
            let origin = find(&mut trial, self.source(candidate.source + offset));
            if copy == origin {
                return offset;
            }
            trial.insert(copy, origin);
        }
        candidate.len
    }

    /// source(P, x): where the chain of copies from `position` ends. Sources are only ever compared,
    /// so each goes by the name that Find gives to its set.
    fn source(&mut self, position: usize) -> usize {
        self.sets.find(position)
    }

    /// P · f: appends a valid phrase, and joins each of its positions to the one that it copies.
    pub fn push(&mut self, phrase: Phrase<S>) -> Result<()> {
        if let Phrase::Copy { source, len } = phrase {
            for offset in 0..len {
                self.sets.union(self.end + offset, source + offset);
            }
        }
        self.end += phrase.len();
        support::push(&mut self.phrases, phrase, "the phrases")
    }
}

/// Find in the second union-find, with path halving. An element with no parent is a root.
fn find(parents: &mut FxHashMap<usize, usize>, mut element: usize) -> usize {
    while let Some(&parent) = parents.get(&element) {
        let grandparent = parents.get(&parent).copied().unwrap_or(parent);
        parents.insert(element, grandparent);
        element = grandparent;
    }
    element
}
