//! A hop-constrained minimum spanning tree of the documents, by simulated annealing.
//!
//! Each document has a level, and pays for its cheapest parent on any lower one. This puts a
//! consensus at the root of a set of genomes, and spreads the low versions of a history evenly.
//! A move takes d steps for d documents, or up to d² among ties, so the total is capped at O(n).

use fastrand::Rng;
use lzrr_core::{Control, Result};

use super::distances::Distances;

/// How many moves each document gets. Rounds are cut short to stay within this many steps for each
/// symbol of the text, which only many short documents would exceed.
const ROUNDS: usize = 200;
const STEPS_PER_SYMBOL: usize = 64;
/// The temperature at the end, where that at the start is the mean cost of a document.
const COLD: f64 = 0.05;

/// Each document's cost is that of its cheapest lower parent, and `total` is their sum.
pub(super) struct Tree<'a> {
    distances: &'a Distances,
    depth: u8,
    /// From 0 to `depth`.
    pub levels: Vec<u8>,
    costs: Vec<u32>,
    total: u64,
    /// Documents looked at so far.
    steps: usize,
    /// Each document changed in this move, with its level and cost before.
    journal: Vec<(usize, u8, u32)>,
}

impl<'a> Tree<'a> {
    /// The best tree in which all documents hang from the root.
    pub fn star(distances: &'a Distances, depth: u8) -> Self {
        let sum = |costs: &[u32]| costs.iter().copied().map(u64::from).sum::<u64>();
        let count = distances.count;
        let root = (0..count).min_by_key(|&root| sum(distances.under(root))).unwrap_or(0);
        let (mut levels, mut costs) = (vec![depth; count], distances.under(root).to_vec());
        (levels[root], costs[root]) = (0, distances.alone[root]);
        Self { distances, depth, levels, total: sum(&costs), costs, steps: 0, journal: Vec::new() }
    }

    /// Improves the levels, for a text of `text_len` symbols.
    pub fn anneal(&mut self, text_len: usize, rng: &mut Rng, control: &Control) -> Result<()> {
        let steps_per_round = STEPS_PER_SYMBOL * text_len.max(1 << 18) / ROUNDS;
        let mut documents = (0..self.levels.len()).cycle();
        for round in 0..ROUNDS {
            let heat = COLD.powf(round as f64 / ROUNDS as f64) * self.mean_cost();
            for _ in 0..self.levels.len() {
                control.check()?;
                if self.steps > steps_per_round * (round + 1) {
                    break;
                }
                let allowed = self.total + (-heat * (1.0 - rng.f64()).ln()) as u64;
                self.vary(documents.next().unwrap_or(0), rng);
                let is_rejected = self.total > allowed;
                while let Some((document, level, cost)) = self.journal.pop_if(|_| is_rejected) {
                    self.write(document, level, cost);
                }
                self.journal.clear();
            }
        }
        Ok(())
    }

    fn mean_cost(&self) -> f64 {
        let children = self.costs.iter().zip(&self.levels).filter(|&(_, &level)| level > 0);
        children.map(|(&cost, _)| f64::from(cost)).sum::<f64>() / self.costs.len() as f64
    }

    /// Moves `document` to another level, or has it change places with a similar one.
    fn vary(&mut self, document: usize, rng: &mut Rng) {
        let level = self.levels[document];
        if level == 0 || rng.u8(..3) == 0 {
            let similar = &self.distances.parents[document];
            let reach = similar.len().min(2 << rng.u32(..5));
            let other = usize::from(similar[rng.usize(..reach)]);
            let (low, high) =
                if level < self.levels[other] { (document, other) } else { (other, document) };
            let levels = (self.levels[low], self.levels[high]);
            self.set_level(high, levels.0);
            self.set_level(low, levels.1);
        } else if rng.bool() {
            self.set_level(document, rng.u8(1..=self.depth));
        } else {
            let next = if rng.bool() { level + 1 } else { level - 1 };
            self.set_level(document, next.clamp(1, self.depth));
        }
    }

    fn set_level(&mut self, document: usize, level: u8) {
        let old = self.levels[document];
        if level == old {
            return;
        }
        self.set(document, level, self.costs[document]);
        self.steps += self.costs.len();
        let cost = self.cheapest(document);
        self.set(document, level, cost);
        // Only documents between the two levels gain or lose it as a parent.
        let (above, span) = (old.min(level) + 1, old.abs_diff(level));
        for (child, &cost) in self.distances.under(document).iter().enumerate() {
            if cost <= self.costs[child]
                && self.levels[child].wrapping_sub(above) < span
                && child != document
            {
                let cost = if level < old { cost } else { self.cheapest(child) };
                self.set(child, self.levels[child], cost);
            }
        }
    }

    /// The cost of the cheapest parent that is lower than `child`.
    fn cheapest(&mut self, child: usize) -> u32 {
        let parents = self.distances.parents[child].iter().map(|&parent| usize::from(parent));
        let mut parents = parents.inspect(|_| self.steps += 1);
        match parents.find(|&parent| self.levels[parent] < self.levels[child]) {
            Some(parent) => self.distances.under(parent)[child],
            None => self.distances.alone[child],
        }
    }

    fn set(&mut self, document: usize, level: u8, cost: u32) {
        self.journal.push((document, self.levels[document], self.costs[document]));
        self.write(document, level, cost);
    }

    fn write(&mut self, document: usize, level: u8, cost: u32) {
        self.total = self.total + u64::from(cost) - u64::from(self.costs[document]);
        (self.levels[document], self.costs[document]) = (level, cost);
    }
}

/// Sparse data looks like thousands of documents with equal costs, the worst case of a move.
#[test]
fn sparse_data_takes_a_linear_number_of_steps() {
    let (len, mut rng, control) = (300_000, Rng::with_seed(1), Control::new());
    let text: Vec<u8> = (0..len).map(|_| u8::from(rng.usize(..500) == 0)).collect();
    let chunks = super::chunks::cut(&text, &control).unwrap();
    let collection = super::documents::Collection::find(&chunks, len, &control).unwrap().unwrap();
    let mut tree = Tree::star(&collection.distances, 8);
    tree.anneal(len, &mut rng, &control).unwrap();
    assert!(collection.documents.len().pow(2) < 5 * len);
    assert!(tree.steps < 80 * len, "{}", tree.steps);
}
