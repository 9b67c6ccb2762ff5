//! Indexing a text with its long runs of one symbol shortened, and stretching the result back.
//!
//! A run has no trigger, so it would be one chunk that is as long as the run. But the order of the
//! suffixes depends only on how the runs' lengths compare. And a run of the BWT starts only at a suffix
//! that has, to within one, as many symbols left in its run as some run has in all. So the lengths
//! between those of any two runs can be left out.
//!
//! Runs of 5,000, 9,000 and 9,002 symbols become runs of 4,104, 4,112 and 4,114.

use std::ops::Range;

use lzrr_core::support::{self, common_prefix};
use lzrr_core::{Position, Result, Symbol};

use super::build::WHAT;
use super::moves::Piece;

/// A wider gap between two lengths is narrowed to this.
const GAP: usize = 8;

pub(super) struct LongRuns {
    /// Each run in the shortened text, and in the whole one.
    runs: Vec<[Range<usize>; 2]>,
    /// Each distinct length in the shortened text and in the whole one, in order.
    lengths: Vec<[usize; 2]>,
}

impl LongRuns {
    /// The runs of more than `longest_kept` symbols.
    pub fn of<S: Symbol>(text: &[S], longest_kept: usize) -> Self {
        let (mut whole, mut probe) = (Vec::new(), 0);
        // Each such run holds a probe.
        while let Some(symbol) = text.get(probe) {
            let start = probe - text[..probe].iter().rev().take_while(|&it| it == symbol).count();
            let end = probe + 1 + common_prefix(&text[probe..], &text[probe + 1..]);
            whole.extend(Some(start..end).filter(|run| run.len() > longest_kept));
            probe = end + longest_kept;
        }
        let mut lengths = vec![[longest_kept; 2]];
        for len in std::collections::BTreeSet::from_iter(whole.iter().map(Range::len)) {
            let [short, previous] = lengths[lengths.len() - 1];
            lengths.push([short + GAP.min(len - previous), len]);
        }
        let mut dropped = 0;
        let runs = whole.into_iter().map(|run| {
            let [len, _] = lengths[lengths.partition_point(|&[_, len]| len < run.len())];
            let start = run.start - dropped;
            dropped += run.len() - len;
            [start..start + len, run]
        });
        Self { runs: runs.collect(), lengths }
    }

    /// How many symbols shortening drops.
    pub fn dropped(&self) -> usize {
        self.runs.last().map_or(0, |[short, whole]| whole.end - short.end)
    }

    pub fn shortened<S: Symbol>(&self, text: &[S]) -> Result<Vec<S>> {
        let (mut shortened, mut next) =
            (support::with_capacity(text.len() - self.dropped(), WHAT)?, 0);
        for [short, whole] in &self.runs {
            shortened.extend_from_slice(&text[next..whole.start + short.len()]);
            next = whole.end;
        }
        shortened.extend_from_slice(&text[next..]);
        Ok(shortened)
    }

    /// The place in the whole text of `position` in the shortened one, and whether that is in the
    /// middle of a long run.
    pub fn stretched(&self, position: usize) -> (usize, bool) {
        let before = self.runs.partition_point(|[short, _]| short.start < position);
        let Some([short, whole]) = self.runs[..before].last() else { return (position, false) };
        if position >= short.end {
            return (whole.end + (position - short.end), false);
        }
        // The symbols left in the run keep their difference from the nearest length.
        let left = short.end - position;
        let nearest = self.lengths.partition_point(|&[short, _]| short + GAP / 2 < left);
        let [short_len, whole_len] = self.lengths[nearest];
        (whole.end - (whole_len + left - short_len), true)
    }

    /// Turns a piece of φ of the shortened text into that of the whole one.
    pub fn stretch<P: Position>(&self, piece: &mut Piece<P>) {
        let suffixes = [piece.start, piece.target].map(P::get);
        let [start, target] = suffixes.map(|suffix| self.stretched(suffix).0);
        // The two suffixes differ where one of them leaves a run, and only there is the place exact.
        let lcp = match suffixes.map(|suffix| self.stretched(suffix + piece.lcp.get())) {
            [(end, false), _] => end - start,
            [_, (end, _)] => end - target,
        };
        *piece = Piece::new(P::new(start), P::new(target), P::new(lcp));
    }
}
