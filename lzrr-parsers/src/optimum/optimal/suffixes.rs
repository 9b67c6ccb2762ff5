//! Where a stretch of the text occurs, from a suffix array with its inverse and LCP array.
//!
//! They are copied out of the index, so that the search owns them and is compiled only once.

use std::cmp::Reverse;
use std::ops::Range;

use lzrr_core::internal::sorted_suffixes;
use lzrr_core::support::{self, common_prefix};
use lzrr_core::{Result, SuffixIndex};

pub(super) struct Suffixes {
    /// The text from its end to its start, with a number for each distinct symbol.
    backwards: Vec<u32>,
    sorted: Vec<u32>,
    ranks: Vec<u32>,
    /// By rank, the lcp with the suffix before. One more 0 follows the last.
    lcps: Vec<u32>,
}

impl Suffixes {
    pub fn new<I: SuffixIndex>(index: &I) -> Result<Self> {
        let len = index.len();
        let array = |len| support::zeroed(len, "the sorted suffixes");
        let [mut backwards, mut sorted, mut ranks, mut lcps] =
            [array(len)?, array(len)?, array(len)?, array(len + 1)?];
        let mut symbol = 0;
        for (rank, (start, lcp)) in sorted_suffixes(index).enumerate() {
            symbol += u32::from(lcp == 0);
            (backwards[len - 1 - start], ranks[start]) = (symbol, rank as u32);
            (sorted[rank], lcps[rank]) = (start as u32, lcp as u32);
        }
        Ok(Self { backwards, sorted, ranks, lcps })
    }

    pub fn text_len(&self) -> usize {
        self.sorted.len()
    }

    /// The positions of each distinct symbol.
    pub fn by_symbol(&self) -> impl Iterator<Item = &[u32]> {
        self.sorted.chunk_by(|_, &next| self.lcps[self.ranks[next as usize] as usize] > 0)
    }

    /// The starts of all occurrences of `span`, its own included.
    pub fn occurrences(&self, span: &Range<usize>) -> &[u32] {
        let rank = self.ranks[span.start] as usize;
        let is_shared = |lcp: &&u32| **lcp as usize >= span.len();
        let before = self.lcps[..=rank].iter().rev().take_while(is_shared).count();
        let after = self.lcps[rank + 1..].iter().take_while(is_shared).count();
        &self.sorted[rank - before..=rank + after]
    }

    /// The widest phrases that could hold `at` as a literal, or copy it from a position that
    /// `is_allowed`. None of them is inside another.
    ///
    /// In `abc ab bc`, those for the first `b` are `ab` and `bc`, if the other two are allowed.
    pub fn widest_around(&self, at: usize, is_allowed: &[bool]) -> Vec<Range<usize>> {
        let rank = self.ranks[at] as usize;
        let mut spans = Vec::from_iter(Some(at..at + 1));
        let smaller = (0..rank).rev().map(|other| (self.sorted[other], self.lcps[other + 1]));
        let larger = (rank + 1..self.text_len()).map(|rank| (self.sorted[rank], self.lcps[rank]));
        self.widen(at, smaller, is_allowed, &mut spans);
        self.widen(at, larger, is_allowed, &mut spans);
        spans.sort_unstable_by_key(|span| (span.start, Reverse(span.end)));
        spans.dedup_by(|later, earlier| later.end <= earlier.end);
        spans
    }

    /// Adds the spans that the suffixes of `walk` share with the text around `at`. The walk goes away
    /// from `at` in sorted order, so ever less is shared to the right. A suffix therefore adds a
    /// span only if it shares more to the left than all before it.
    fn widen(
        &self,
        at: usize,
        walk: impl Iterator<Item = (u32, u32)>,
        is_allowed: &[bool],
        spans: &mut Vec<Range<usize>>,
    ) {
        let before = |at: usize| &self.backwards[self.text_len() - at..];
        let (mut right, mut most_left) = (usize::MAX, None);
        for (other, lcp) in walk.take_while(|&(_, lcp)| lcp > 0) {
            right = right.min(lcp as usize);
            let (own, theirs) = (before(at), before(other as usize));
            // One symbol rules most suffixes out: the one just past the best so far.
            let may_win = most_left.is_none_or(|most| own.get(most) == theirs.get(most));
            if is_allowed[other as usize] && may_win {
                let left = common_prefix(own, theirs);
                if Some(left) > most_left {
                    most_left = Some(left);
                    spans.push(at - left..at + right);
                }
            }
        }
    }
}
