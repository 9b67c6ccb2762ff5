//! Positions that must become literals.

use std::hash::BuildHasher;

use lzrr_core::{PhiRun, SuffixIndex, Symbol};
use rustc_hash::{FxBuildHasher, FxHashMap};

/// The last occurrence of each symbol that has no literal yet. Every other occurrence leads to it,
/// so no copy can cover it. Knowing that saves trying every occurrence of the symbol.
#[derive(Clone)]
pub(super) struct Barriers<S> {
    /// Each symbol's last occurrence, from right to left, and how many literals the symbol has.
    last_occurrences: Vec<(usize, usize)>,
    /// Each symbol's place in that list.
    places: FxHashMap<S, usize>,
    /// Every symbol from this place on has a literal.
    lifted_from: usize,
}

impl<S: Symbol> Barriers<S> {
    pub(super) fn of<I: SuffixIndex<Symbol = S>>(index: &I) -> Self {
        // Each symbol starts one suffix whose lcp with φ is 0, and that suffix ends a run of φ. So
        // counting those runs gives σ without reading the text.
        let first_of_symbol = |run: &PhiRun| run.lcp + 1 == run.len;
        let sigma = index.known_runs().map(|_| index.phi_runs().filter(first_of_symbol).count());
        Self::new(index.text(), sigma)
    }

    /// Reads the text backwards, and no further than to the last of `sigma` symbols.
    pub(super) fn new(text: &[S], sigma: Option<usize>) -> Self {
        let mut places = FxHashMap::default();
        let mut last_occurrences = Vec::new();
        // Far cheaper than the map, and nearly always enough to know a symbol again.
        let mut recent = [None; 256];
        for (position, &symbol) in text.iter().enumerate().rev() {
            let slot = &mut recent[FxBuildHasher.hash_one(symbol) as usize % 256];
            if *slot != Some(symbol) {
                *slot = Some(symbol);
                places.entry(symbol).or_insert_with(|| {
                    last_occurrences.push((position, 0));
                    last_occurrences.len() - 1
                });
                if Some(last_occurrences.len()) == sigma {
                    break;
                }
            }
        }
        Self { lifted_from: last_occurrences.len(), last_occurrences, places }
    }

    /// Notes that `symbol` has one literal more.
    pub(super) fn lift(&mut self, symbol: S) {
        self.last_occurrences[self.places[&symbol]].1 += 1;
    }

    /// Undoes a [`lift`](Self::lift).
    pub(super) fn restore(&mut self, symbol: S) {
        let place = self.places[&symbol];
        self.last_occurrences[place].1 -= 1;
        self.lifted_from = self.lifted_from.max(place + 1);
    }

    /// The leftmost barrier that stands. The parse cannot have passed it.
    pub(super) fn next(&mut self) -> Option<usize> {
        let standing = self.last_occurrences[..self.lifted_from].iter().rposition(|it| it.1 == 0);
        self.lifted_from = standing.map_or(0, |place| place + 1);
        standing.map(|place| self.last_occurrences[place].0)
    }
}
