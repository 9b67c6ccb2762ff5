//! An estimate of what each document would pay to copy from each other one, from the pairs of
//! adjacent chunks that they share. For d documents it takes O(d) time a chunk, and d² words.

use std::ops::Range;

use lzrr_core::{Control, Result, support};

use super::chunks::Chunk;

/// The cost of a place where a copy must end, and of a chunk that the parent lacks. The first is
/// more, since adjacent new chunks share their phrases.
const FORK: u32 = 4;
const LACK: u32 = 1;

pub(super) struct Distances {
    pub count: usize,
    /// A row for each parent.
    costs: Vec<u32>,
    /// For each document, all the parents, cheapest first.
    pub parents: Vec<Vec<u16>>,
    /// For each document, its cost with no parent.
    pub alone: Vec<u32>,
}

impl Distances {
    /// As a child of `a b c d`, the document `a b e d` pays [`FORK`] for `b e`, since the parent goes
    /// on from `b` differently, and [`LACK`] for `e d`.
    pub fn new(chunks: &[Chunk], documents: &[Range<usize>], control: &Control) -> Result<Self> {
        let count = documents.len();
        let mut steps = support::with_capacity(chunks.len(), "the documents' chunks")?;
        for (number, document) in documents.iter().enumerate() {
            let pairs = chunks[document.clone()].windows(2);
            steps.extend(pairs.map(|pair| (pair[0].id as u32, pair[1].id as u32, number as u16)));
        }
        steps.sort_unstable();
        steps.dedup();

        let mut by_child: Vec<u32> = support::zeroed(count * count, "the documents' distances")?;
        let mut prices = vec![LACK; count];
        for from_chunk in steps.chunk_by(|a, b| a.0 == b.0) {
            control.check()?;
            let set = |prices: &mut [u32], steps: &[(u32, u32, u16)], price| {
                steps.iter().for_each(|step| prices[usize::from(step.2)] = price);
            };
            set(&mut prices, from_chunk, FORK);
            for same_step in from_chunk.chunk_by(|a, b| a.1 == b.1) {
                set(&mut prices, same_step, 0);
                for &(.., child) in same_step {
                    let row = &mut by_child[usize::from(child) * count..][..count];
                    row.iter_mut()
                        .zip(&prices)
                        .for_each(|(sum, add)| *sum = sum.wrapping_add(*add));
                }
                set(&mut prices, same_step, FORK);
            }
            set(&mut prices, from_chunk, LACK);
        }

        // A second root would be spelled out in full, so it must cost more than any parent does.
        let root = by_child.iter().max().map_or(0, |most| most.saturating_mul(2));
        let alone = documents.iter().map(|own| root.saturating_add(LACK * own.len() as u32));
        let by_cost = |row: &[u32]| {
            let mut parents: Vec<u16> = (0..count as u16).collect();
            parents.sort_by_key(|&parent| row[usize::from(parent)]);
            parents
        };
        let parents = by_child.chunks(count).map(by_cost).collect();
        let costs =
            (0..count * count).map(|at| by_child[at % count * count + at / count]).collect();
        Ok(Self { count, costs, parents, alone: alone.collect() })
    }

    /// What each document would pay as a child of `parent`.
    pub fn under(&self, parent: usize) -> &[u32] {
        &self.costs[parent * self.count..][..self.count]
    }
}
