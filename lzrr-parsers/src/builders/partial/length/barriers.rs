//! Positions that must become literals.

use std::hash::BuildHasher;

use lzrr_core::{PhiRun, SuffixIndex, Symbol};
use rustc_hash::{FxBuildHasher, FxHashMap};

/// This many symbols are found by a scan, which is faster than making a map.
const FEW: usize = 4;

/// The last occurrence of each symbol that has no literal yet. Every other occurrence leads to it,
/// so no copy can cover it. Knowing that saves trying every occurrence of the symbol.
#[derive(Clone)]
pub(crate) struct Barriers<S> {
    /// From right to left.
    barriers: Vec<Barrier<S>>,
    /// The place in that list of each symbol past the first [`FEW`].
    places: FxHashMap<S, usize>,
    /// Every symbol from this place on has a literal.
    lifted_from: usize,
}

#[derive(Clone)]
struct Barrier<S> {
    symbol: S,
    position: usize,
    /// How many literals the symbol has.
    literals: usize,
}

impl<S: Symbol> Barriers<S> {
    pub fn of<I: SuffixIndex<Symbol = S>>(index: &I) -> Self {
        // Each symbol starts one suffix whose lcp with φ is 0, and that suffix ends a run of φ. So
        // counting those runs gives σ without reading the text.
        let first_of_symbol = |run: &PhiRun| run.lcp + 1 == run.len;
        let sigma = index.known_runs().map(|_| index.phi_runs().filter(first_of_symbol).count());
        Self::new(index.text(), sigma)
    }

    /// Reads the text backwards, and no further than to the last of `sigma` symbols.
    fn new(text: &[S], sigma: Option<usize>) -> Self {
        let (barriers, places) = (Vec::with_capacity(FEW), FxHashMap::default());
        let mut found = Self { barriers, places, lifted_from: 0 };
        let Some(&last) = text.last() else { return found };
        found.add(last, text.len() - 1);
        // This cache is far cheaper than the map, and nearly always recognises a symbol.
        let mut recent = [last; 256];
        let slot = |symbol: S| FxBuildHasher.hash_one(symbol) as usize % 256;
        let mut earlier = text.iter().enumerate().rev();
        while Some(found.barriers.len()) != sigma {
            let is_unfamiliar = |&(_, &symbol): &(usize, &S)| recent[slot(symbol)] != symbol;
            let Some((position, &symbol)) = earlier.find(is_unfamiliar) else { break };
            recent[slot(symbol)] = symbol;
            found.add(symbol, position);
        }
        found
    }

    /// Adds a barrier, unless `symbol` has one.
    fn add(&mut self, symbol: S, position: usize) {
        if self.place(symbol).is_none() {
            if self.barriers.len() >= FEW {
                self.places.insert(symbol, self.barriers.len());
            }
            self.barriers.push(Barrier { symbol, position, literals: 0 });
            self.lifted_from = self.barriers.len();
        }
    }

    fn place(&self, symbol: S) -> Option<usize> {
        let among_few = self.barriers.iter().take(FEW).position(|it| it.symbol == symbol);
        among_few.or_else(|| self.places.get(&symbol).copied())
    }

    /// Notes that `symbol` has one literal more.
    pub fn lift(&mut self, symbol: S) {
        let place = self.place(symbol).expect("a literal is a symbol of the text");
        self.barriers[place].literals += 1;
    }

    /// Undoes a [`lift`](Self::lift).
    pub fn restore(&mut self, symbol: S) {
        let place = self.place(symbol).expect("a literal is a symbol of the text");
        self.barriers[place].literals -= 1;
        self.lifted_from = self.lifted_from.max(place + 1);
    }

    /// The leftmost barrier that stands. The parse cannot have passed it.
    #[inline]
    pub fn next(&mut self) -> Option<usize> {
        let standing = self.barriers[..self.lifted_from].iter().rposition(|it| it.literals == 0);
        self.lifted_from = standing.map_or(0, |place| place + 1);
        standing.map(|place| self.barriers[place].position)
    }
}
