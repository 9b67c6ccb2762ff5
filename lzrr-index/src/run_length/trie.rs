//! The compact trie of the reversed chunks, walked without being built.
//!
//! Invariant: a node's list holds the occurrences of the chunks below it, in sorted order. So it is
//! the block of each chunk suffix on the edge into the node, and a BWT run starts wherever two
//! neighbours in it go to different children.

use std::ops::Range;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use lzrr_core::{IntegerSymbol, Position, Result, support};

use super::build::{Build, WHAT, concatenated};
use super::dictionary::Dictionary;
use super::occurrences::{self, Occurrences};

/// The blocks of the chunk suffixes on one edge.
pub(super) struct Edge<S, P> {
    /// The longest of those suffixes, in the joined chunks.
    pub span: Range<usize>,
    /// How many suffixes there are.
    len: P,
    /// Where in the text the blocks' first and last occurrences end.
    pub first_end: P,
    pub last_end: P,
    /// The symbols before the longest suffix in those two occurrences.
    pub before: [Option<S>; 2],
}

/// What a walk of the trie finds.
pub(super) struct Blocks<S, P> {
    pub edges: Vec<Edge<S, P>>,
    /// Each suffix that starts a run inside a block, and φ of it.
    pub run_starts: Vec<(P, P)>,
}

/// Chunks that share more than `parent_depth` final symbols, with their list.
struct Node<'a, S, P> {
    chunks: Range<usize>,
    parent_depth: usize,
    list: &'a mut [Occurrences<S, P>],
}

struct Trie<'a, S, P> {
    dictionary: &'a Dictionary<S, P>,
    /// The chunks by ending. Everything below numbers them so.
    by_ending: Vec<u32>,
    /// How many final symbols each chunk shares with the one before.
    shared: Vec<usize>,
    /// How many entries of the root's list belong to the chunks before each.
    before: Vec<usize>,
}

/// One thread's walk of a subtree.
struct Walk<'a, S, P> {
    pending: Vec<Node<'a, S, P>>,
    /// Which child of the node in hand each of its chunks is under.
    child_of: Vec<u32>,
    scratch: Vec<Occurrences<S, P>>,
    blocks: Blocks<S, P>,
}

pub(super) fn blocks<S: IntegerSymbol, P: Position>(
    dictionary: &Dictionary<S, P>,
    build: &Build<'_>,
) -> Result<Blocks<S, P>> {
    let (chunks, threads) = (&dictionary.chunks, &build.threads);
    let get = |chunk: u32| chunks.get(chunk.get());
    let mut by_ending = occurrences::numbers(chunks.tail())?;
    threads.sort(&mut by_ending, &|&a, &b| {
        let shared = common_suffix(get(a), get(b));
        get(a).iter().nth_back(shared).cmp(&get(b).iter().nth_back(shared))
    });
    let mut list = occurrences::sorted(dictionary, &by_ending, build)?;

    let mut shared = support::zeroed(by_ending.len(), WHAT)?;
    let len = threads.part_len(by_ending.len());
    threads.map((0..).step_by(len).zip(shared.chunks_mut(len)), |(first, part)| {
        for (chunk, shared) in (first..).zip(part).filter(|&(chunk, _)| chunk > 0) {
            *shared = common_suffix(get(by_ending[chunk - 1]), get(by_ending[chunk]));
        }
    });
    let mut before: Vec<usize> = support::zeroed(by_ending.len() + 1, WHAT)?;
    list.iter().for_each(|entry| before[entry.chunk.get() + 1] += 1);
    (1..before.len()).for_each(|chunk| before[chunk] += before[chunk - 1]);

    // One thread splits the top of the trie into subtrees, which the threads then walk.
    let (largest, all) = (threads.part_len(list.len()), 0..by_ending.len());
    let trie = Trie { dictionary, by_ending, shared, before };
    let root = Node { chunks: all, parent_depth: 0, list: &mut list };
    let (mut top, subtrees) = trie.walk(root, largest, build)?;
    // Each suffix of the tail is a block of its own.
    let (tail, end) = (chunks.span(chunks.tail()), dictionary.text_len());
    let before = dictionary.symbol_before(end - tail.len());
    top.add_edge(tail, 0, [(P::new(end), before); 2])?;
    let walked = threads.map(subtrees, |node| Ok(trie.walk(node, 0, build)?.0));
    drop((list, trie));
    let parts = walked.into_iter().chain([Ok(top)]).collect::<Result<Vec<_>>>()?;
    let (edges, run_starts) = parts.into_iter().map(|part| (part.edges, part.run_starts)).unzip();
    Ok(Blocks { edges: concatenated(edges)?, run_starts: concatenated(run_starts)? })
}

fn common_suffix<S: PartialEq>(a: &[S], b: &[S]) -> usize {
    let blocks = a.as_rchunks::<16>().1.iter().rev().zip(b.as_rchunks::<16>().1.iter().rev());
    let skipped = 16 * blocks.take_while(|(a, b)| a == b).count();
    let symbols = a[..a.len() - skipped].iter().rev().zip(b[..b.len() - skipped].iter().rev());
    skipped + symbols.take_while(|(a, b)| a == b).count()
}

impl<S: IntegerSymbol, P: Position> Blocks<S, P> {
    /// Notes an edge, for its suffixes of more than `shortest` symbols. `ends` are the end of its first and
    /// of its last occurrence, each with the symbol before the longest suffix.
    fn add_edge(
        &mut self,
        span: Range<usize>,
        shortest: usize,
        ends: [(P, Option<S>); 2],
    ) -> Result<()> {
        if span.len() <= shortest {
            return Ok(());
        }
        let (len, [first_end, last_end]) = (P::new(span.len() - shortest), ends.map(|end| end.0));
        let before = ends.map(|end| end.1);
        support::push(&mut self.edges, Edge { span, len, first_end, last_end, before }, WHAT)
    }

    /// By offset in the joined chunks, one more than the number of that suffix's edge. Of equal chunk
    /// suffixes only one has it, and the rest have 0.
    pub fn edge_numbers(&self, joined_len: usize, build: &Build<'_>) -> Result<Vec<AtomicU32>> {
        u32::check_len(self.edges.len())?;
        let numbers: Vec<AtomicU32> = support::zeroed(joined_len, WHAT)?;
        build.threads.map(build.threads.parts(0..self.edges.len()), |part| {
            for (number, edge) in (u32::new(part.start + 1)..).zip(&self.edges[part]) {
                let slots = &numbers[edge.span.start..][..edge.len.get()];
                slots.iter().for_each(|slot| slot.store(number, Relaxed));
            }
        });
        Ok(numbers)
    }
}

/// What a walk found, and the nodes that it left out.
type Walked<'a, S, P> = (Blocks<S, P>, Vec<Node<'a, S, P>>);

impl<S: IntegerSymbol, P: Position> Trie<'_, S, P> {
    /// Walks the subtree of `root`, and leaves out the nodes whose lists are no longer than `left_out`.
    fn walk<'a>(
        &self,
        root: Node<'a, S, P>,
        left_out: usize,
        build: &Build<'_>,
    ) -> Result<Walked<'a, S, P>> {
        let blocks = Blocks { edges: Vec::new(), run_starts: Vec::new() };
        let mut walk =
            Walk { pending: vec![root], child_of: Vec::new(), scratch: Vec::new(), blocks };
        let mut subtrees = Vec::new();
        while let Some(node) = walk.pending.pop() {
            build.control.check()?;
            match node.list.len() {
                0 => {}
                len if len <= left_out => subtrees.push(node),
                _ => self.visit(node, &mut walk)?,
            }
        }
        Ok((walk.blocks, subtrees))
    }

    fn visit<'a>(&self, node: Node<'a, S, P>, walk: &mut Walk<'a, S, P>) -> Result<()> {
        let (Node { chunks, parent_depth, mut list }, window) = (node, self.dictionary.window);
        let chunk = self.dictionary.chunks.span(self.by_ending[chunks.start].get());
        let branching = self.shared[chunks.start + 1..chunks.end].iter().min().copied();
        let depth = branching.unwrap_or(chunk.len());
        let before = |entry: &Occurrences<S, P>| {
            let own = self.dictionary.chunks.get(self.by_ending[entry.chunk.get()].get());
            own[..own.len() - depth].last().copied().or(entry.before)
        };
        let (first, last) = (&list[0], &list[list.len() - 1]);
        let ends = [(first.first_end, before(first)), (last.last_end, before(last))];
        // A suffix of at most a window belongs to the next chunk.
        walk.blocks.add_edge(chunk.end - depth..chunk.end, parent_depth.max(window), ends)?;
        let mut children = Vec::new();
        walk.child_of.clear();
        for chunk in chunks.clone().filter(|_| branching.is_some()) {
            if chunk == chunks.start || self.shared[chunk] == depth {
                children.push(chunk);
            }
            walk.child_of.push(u32::new(children.len() - 1));
        }
        let child =
            |entry: &Occurrences<S, P>| walk.child_of[entry.chunk.get() - chunks.start].get();

        for [low, high] in list.array_windows().filter(|_| depth > window) {
            let (smaller, larger) = (low.last_end - P::new(depth), high.first_end - P::new(depth));
            let starts_run = match branching {
                Some(_) => child(low) != child(high),
                None => low.before != high.before,
            };
            if starts_run {
                support::push(&mut walk.blocks.run_starts, (larger, smaller), WHAT)?;
            }
        }
        if branching.is_none() {
            return Ok(());
        }

        // Deal the list out to the children, keeping its order.
        let slot_of = |&chunk: &usize| self.before[chunk] - self.before[chunks.start];
        let mut next_slots: Vec<_> = children.iter().map(slot_of).collect();
        walk.scratch.clear();
        support::reserve(&mut walk.scratch, list.len(), WHAT)?;
        walk.scratch.extend_from_slice(list);
        for entry in &walk.scratch {
            let slot = &mut next_slots[child(entry)];
            list[*slot] = *entry;
            *slot += 1;
        }
        let mut end = chunks.end;
        for first in children.iter().rev() {
            let list = list.split_off_mut(slot_of(first)..).unwrap_or_default();
            walk.pending.push(Node { chunks: *first..end, parent_depth: depth, list });
            end = *first;
        }
        Ok(())
    }
}
