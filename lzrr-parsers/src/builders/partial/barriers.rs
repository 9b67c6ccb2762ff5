//! Positions that must become literals.

use std::hash::BuildHasher;

use lzrr_core::{PhiRun, SuffixIndex, Symbol};
use rustc_hash::{FxBuildHasher, FxHashSet};

/// The last occurrence of each symbol that has no literal yet. Every other occurrence leads to it,
/// so no copy can cover it. Knowing that saves trying every occurrence of the symbol.
pub(super) struct Barriers<S> {
    /// The leftmost is last.
    last_occurrences: Vec<(usize, S)>,
    without_literal: FxHashSet<S>,
}

impl<S: Symbol> Barriers<S> {
    pub(super) fn of<I: SuffixIndex<Symbol = S>>(index: &I) -> Self {
        // The lcp with φ is 0 just once for each symbol, and that is at the end of a run.
        let first_of_symbol = |run: &PhiRun| run.lcp + 1 == run.len;
        let sigma = index.known_runs().map(|_| index.phi_runs().filter(first_of_symbol).count());
        Self::new(index.text(), sigma)
    }

    /// Reads the text backwards, and no further than to the last of `sigma` symbols.
    fn new(text: &[S], sigma: Option<usize>) -> Self {
        let mut without_literal = FxHashSet::default();
        let mut last_occurrences = Vec::new();
        // Far cheaper than the set, and nearly always enough to know a symbol again.
        let mut recent = [None; 256];
        for (position, &symbol) in text.iter().enumerate().rev() {
            let slot = &mut recent[FxBuildHasher.hash_one(symbol) as usize % 256];
            if *slot != Some(symbol) {
                *slot = Some(symbol);
                if without_literal.insert(symbol) {
                    last_occurrences.push((position, symbol));
                }
                if Some(last_occurrences.len()) == sigma {
                    break;
                }
            }
        }
        Self { last_occurrences, without_literal }
    }

    /// Notes that `symbol` now has a literal.
    pub(super) fn lift(&mut self, symbol: S) {
        self.without_literal.remove(&symbol);
    }

    /// The leftmost barrier that stands. The parse cannot have passed it.
    pub(super) fn next(&mut self) -> Option<usize> {
        while self
            .last_occurrences
            .pop_if(|(_, symbol)| !self.without_literal.contains(symbol))
            .is_some()
        {}
        self.last_occurrences.last().map(|&(position, _)| position)
    }
}
