//! Arranging documents in a tree of bounded depth.
//!
//! Each document has a level, and pays for its cheapest parent on any lower one. Annealing the
//! levels finds a low consensus among genomes, and evenly spread key versions in a history.

use fastrand::Rng;
use lzrr_core::Control;

use super::distances::Distances;

/// How many moves each document gets.
const ROUNDS: usize = 200;
/// Past the deadline, one round in this many is made.
const HURRY: usize = 20;
/// The temperature at the start and at the end, in mean costs of a document.
const HOT: f64 = 1.0;
const COLD: f64 = 0.05;

/// A level from 0 to `depth` for each document.
pub(super) fn assign(
    distances: &Distances,
    depth: u8,
    rng: &mut Rng,
    control: &Control,
) -> Vec<u8> {
    let mut tree = Tree::star(distances, depth);
    let count = distances.count();
    for round in 0..ROUNDS {
        // A tree that is left hot would make a large parse, and slowly.
        if control.check().is_err() || round % HURRY != HURRY - 1 && control.should_stop() {
            continue;
        }
        let heat = HOT * (COLD / HOT).powf(round as f64 / ROUNDS as f64) * tree.mean_cost();
        for document in 0..count {
            let allowed = tree.total + (-heat * (1.0 - rng.f64()).ln()) as u64;
            tree.vary(document, depth, rng);
            if tree.total > allowed {
                tree.undo();
            }
            tree.journal.clear();
        }
    }
    tree.levels
}

/// Each document's cost is that of its cheapest lower parent, and `total` is their sum.
struct Tree<'a> {
    distances: &'a Distances,
    levels: Vec<u8>,
    costs: Vec<u32>,
    total: u64,
    /// Each document changed in this move, with its level and cost before.
    journal: Vec<(usize, u8, u32)>,
}

impl<'a> Tree<'a> {
    /// The best tree in which all documents hang from the root.
    fn star(distances: &'a Distances, depth: u8) -> Self {
        let sum = |costs: &[u32]| costs.iter().copied().map(u64::from).sum::<u64>();
        let count = distances.count();
        let root = (0..count).min_by_key(|&root| sum(distances.under(root))).unwrap_or(0);
        let (mut levels, mut costs) = (vec![depth; count], distances.under(root).to_vec());
        (levels[root], costs[root]) = (0, distances.alone(root));
        Self { distances, levels, total: sum(&costs), costs, journal: Vec::new() }
    }

    /// Of the documents that have a parent.
    fn mean_cost(&self) -> f64 {
        let children = self.costs.iter().zip(&self.levels).filter(|&(_, &level)| level > 0);
        children.map(|(&cost, _)| f64::from(cost)).sum::<f64>() / self.costs.len() as f64
    }

    /// Moves `document` to another level, or has it change places with a similar one.
    fn vary(&mut self, document: usize, depth: u8, rng: &mut Rng) {
        let level = self.levels[document];
        if level == 0 || rng.u8(..3) == 0 {
            let similar = self.distances.parents(document);
            let reach = similar.len().min(2 << rng.u32(..5));
            let other = usize::from(similar[rng.usize(..reach)]);
            let (low, high) =
                if level < self.levels[other] { (document, other) } else { (other, document) };
            let levels = (self.levels[low], self.levels[high]);
            self.set_level(high, levels.0);
            self.set_level(low, levels.1);
        } else if rng.bool() {
            self.set_level(document, rng.u8(1..=depth));
        } else {
            self.set_level(
                document,
                if rng.bool() { level + 1 } else { level - 1 }.clamp(1, depth),
            );
        }
    }

    fn set_level(&mut self, document: usize, level: u8) {
        let old = self.levels[document];
        if level == old {
            return;
        }
        self.set(document, level, self.costs[document]);
        self.set(document, level, self.cheapest(document));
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

    fn cheapest(&self, child: usize) -> u32 {
        let mut parents = self.distances.parents(child).iter().copied().map(usize::from);
        match parents.find(|&parent| self.levels[parent] < self.levels[child]) {
            Some(parent) => self.distances.under(parent)[child],
            None => self.distances.alone(child),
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

    fn undo(&mut self) {
        while let Some((document, level, cost)) = self.journal.pop() {
            self.write(document, level, cost);
        }
    }
}
