//! A sparse suffix array of the positions [near the cuts](crate::near_cuts) of a parse.
//!
//! It has a source for every short phrase, without the hundreds of versions of each that a
//! repetitive text's whole index has. Sorting m positions takes O(m log m) comparisons.

use lzrr_core::support::{self, common_prefix};
use lzrr_core::{Control, Match, Parse, Position, Result, Symbol};
use rustc_hash::FxHashMap;

use super::parameters::SHORT;
use crate::near_cuts::near_cuts;

const WHAT: &str = "the suffixes near cuts";

pub(super) struct SparseSuffixArray<P> {
    /// Sorted by their first [`SHORT`] symbols, each with its lcp to the one before, up to that.
    suffixes: Vec<(P, u8)>,
    ranks: FxHashMap<P, P>,
}

impl<P: Position> SparseSuffixArray<P> {
    /// The array for `parse`, if at most half of the text is near its cuts. It fails with
    /// `Cancelled` at `control`'s deadline.
    pub fn if_repetitive<S: Symbol>(
        text: &[S],
        parse: &Parse<S>,
        control: &Control,
    ) -> Result<Option<Self>> {
        let cuts = || parse.positioned().map(|(start, _)| start).chain([text.len()]);
        // Most of a window lies before its cut, since a source starts before the cut it crosses.
        let windows = || near_cuts(cuts(), SHORT - SHORT / 4, SHORT / 4, text.len());
        let (len, control) = (windows().map(|window| window.len()).sum(), control.strict());
        if len > text.len() / 2 {
            return Ok(None);
        }
        let mut suffixes = support::with_capacity(len, WHAT)?;
        suffixes.extend(windows().flatten().map(|position| (P::new(position), 0)));
        let key = |position: P| &text[position.get()..text.len().min(position.get() + SHORT)];
        // Ever larger blocks are sorted, so that the work can stop between two. The standard sort
        // only merges the sorted halves.
        for bits in 16..=len.max(1 << 15).ilog2() + 1 {
            for block in suffixes.chunks_mut(1 << bits) {
                control.check()?;
                block.sort_by_key(|&(position, _)| key(position));
            }
        }
        support::ensure_memory(5 * size_of_val(&suffixes[..]) as u64 / 2, WHAT)?;
        let mut ranks = FxHashMap::with_capacity_and_hasher(suffixes.len(), Default::default());
        let mut previous: &[S] = &[];
        for (rank, (position, lcp)) in suffixes.iter_mut().enumerate() {
            control.check()?;
            *lcp = common_prefix(previous, key(*position)) as u8;
            previous = key(*position);
            ranks.insert(*position, P::new(rank));
        }
        Ok(Some(Self { suffixes, ranks }))
    }

    /// The matches of `position`, longest first, unless it is not in the array. A length of
    /// [`SHORT`] stands for that or more.
    pub fn candidates(&self, position: usize) -> Option<impl Iterator<Item = Match> + Clone> {
        let rank = self.ranks.get(&P::new(position))?.get();
        let lcp_at = |rank: usize| self.suffixes.get(rank).map_or(0, |&(_, lcp)| lcp);
        let (mut low, mut high) = (rank, rank);
        let (mut smaller, mut larger) = (lcp_at(low), lcp_at(high + 1));
        Some(std::iter::from_fn(move || {
            let len = usize::from(smaller.max(larger));
            if len == 0 {
                return None;
            }
            let next = if (smaller, high - rank) >= (larger, rank - low) {
                low -= 1;
                smaller = smaller.min(lcp_at(low));
                low
            } else {
                high += 1;
                larger = larger.min(lcp_at(high + 1));
                high
            };
            Some(Match { source: self.suffixes[next].0.get(), len })
        }))
    }
}
