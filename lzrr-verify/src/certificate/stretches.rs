//! Where the rows' stretches of cuts begin.
//!
//! An occurrence of a row begins a stretch unless it overlaps that row's previous occurrence. The rows
//! that start at one position are prefixes of one another, so they form a path to the root in the trie
//! of the rows. By heavy path decomposition, that path meets O(log m) heavy paths, for m rows, and all
//! the rows on one heavy path are updated at once.

use std::collections::HashMap;

use lzrr_core::{Control, Result, SuffixIndex, support};

use super::Row;

const WHAT: &str = "checking the certificate";

/// A row in the tree of prefixes. Node 0 is the empty string, and parents come before children.
#[derive(Clone, Copy, Default)]
struct Node {
    len: usize,
    weight: u64,
    parent: usize,
}

/// For each position, the weight of the rows that start there and overlap no earlier occurrence.
pub(super) fn weights_begun<I: SuffixIndex>(
    index: &I,
    rows: &[Row],
    control: &Control,
) -> Result<Vec<u64>> {
    // Each entry is first the node of the longest row at that position, and then the answer.
    let mut entries = support::zeroed(index.len(), WHAT)?;
    let nodes = prefix_tree(index, &by_first_rank(index, rows, control)?, &mut entries, control)?;
    let (mut paths, places) = heavy_paths(&nodes);
    for (position, entry) in entries.iter_mut().enumerate() {
        control.check()?;
        let mut node = std::mem::take(entry) as usize;
        while node != 0 {
            let (path, count) = places[node];
            *entry += paths[path].visit(count, position);
            node = paths[path].parent;
        }
    }
    Ok(entries)
}

/// The suffixes in sorted order: where each starts, and its lcp with the one before.
fn sorted<I: SuffixIndex>(index: &I) -> impl Iterator<Item = (usize, usize)> {
    std::iter::successors(index.first().map(|first| (first, 0)), |&(cursor, _)| index.next(cursor))
        .map(|(cursor, lcp)| (index.position(cursor), lcp))
}

/// Each row as the rank of the first suffix that starts with it, its length and its weight, sorted.
fn by_first_rank<I: SuffixIndex>(
    index: &I,
    rows: &[Row],
    control: &Control,
) -> Result<Vec<(usize, usize, u64)>> {
    let mut is_start: Vec<bool> = support::zeroed(index.len(), WHAT)?;
    let mut starting_at: HashMap<usize, Vec<Row>> = HashMap::new();
    for &row in rows {
        is_start[row.start] = true;
        starting_at.entry(row.start).or_default().push(row);
    }
    let mut ranked = support::with_capacity(rows.len(), WHAT)?;
    // The ranks so far whose lcp is less than at every later rank.
    let mut dips: Vec<(usize, usize)> = Vec::new();
    for (rank, (start, lcp)) in sorted(index).enumerate() {
        control.check()?;
        while dips.pop_if(|&mut (_, earlier)| earlier >= lcp).is_some() {}
        support::push(&mut dips, (rank, lcp), WHAT)?;
        for row in if is_start[start] { &starting_at[&start][..] } else { &[] } {
            let (first, _) = dips[dips.partition_point(|&(_, lcp)| lcp < row.len) - 1];
            ranked.push((first, row.len, row.weight));
        }
    }
    ranked.sort_unstable();
    Ok(ranked)
}

/// The tree of the `ranked` rows. It also sets each position's `longest` row.
fn prefix_tree<I: SuffixIndex>(
    index: &I,
    mut ranked: &[(usize, usize, u64)],
    longest: &mut [u64],
    control: &Control,
) -> Result<Vec<Node>> {
    let (mut nodes, mut node) = (vec![Node::default()], 0);
    for (rank, (start, lcp)) in sorted(index).enumerate() {
        control.check()?;
        while nodes[node].len > lcp {
            node = nodes[node].parent;
        }
        while let [(first, len, weight), later @ ..] = ranked
            && *first == rank
        {
            support::push(&mut nodes, Node { len: *len, weight: *weight, parent: node }, WHAT)?;
            (node, ranked) = (nodes.len() - 1, later);
        }
        longest[start] = node as u64;
    }
    Ok(nodes)
}

/// A heavy path: it goes down the trie for as long as one child has half of the nodes below it.
struct Path {
    /// The node above its first row.
    parent: usize,
    lens: Vec<usize>,
    /// The weight of its first 0, 1, 2, … rows.
    sums: Vec<u64>,
    /// Each `(count, position)` says that its first `count` rows last started at `position`, except
    /// for those that a later entry covers. The counts decrease.
    visits: Vec<(usize, usize)>,
}

/// The paths, and for each node its path and how many of that path's rows are prefixes of it.
fn heavy_paths(nodes: &[Node]) -> (Vec<Path>, Vec<(usize, usize)>) {
    let mut sizes = vec![1usize; nodes.len()];
    for (number, node) in nodes.iter().enumerate().skip(1).rev() {
        sizes[node.parent] += sizes[number];
    }
    let (mut paths, mut places) = (Vec::new(), vec![(0, 0)]);
    for (number, &Node { len, weight, parent }) in nodes.iter().enumerate().skip(1) {
        let is_heavy = parent != 0 && 2 * sizes[number] >= sizes[parent];
        if !is_heavy {
            paths.push(Path { parent, lens: Vec::new(), sums: vec![0], visits: Vec::new() });
        }
        let at = if is_heavy { places[parent].0 } else { paths.len() - 1 };
        let path: &mut Path = &mut paths[at];
        path.sums.push(path.sums[path.lens.len()] + weight);
        path.lens.push(len);
        places.push((at, path.lens.len()));
    }
    (paths, places)
}

impl Path {
    /// Records that its first `count` rows occur at `position`. Returns the weight of those whose
    /// previous occurrence does not overlap this one.
    fn visit(&mut self, count: usize, position: usize) -> u64 {
        let (mut weight, mut done) = (0, 0);
        while let Some(&(reach, earlier)) = self.visits.last().filter(|_| done < count) {
            let lens = &self.lens[done..reach.min(count)];
            let ended = lens.partition_point(|&len| earlier + len <= position);
            weight += self.sums[done + ended] - self.sums[done];
            done += lens.len();
            self.visits.pop_if(|_| reach <= count);
        }
        self.visits.push((count, position));
        // The rest have not occurred before.
        weight + (self.sums[count] - self.sums[done])
    }
}
