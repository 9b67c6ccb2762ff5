//! The sorted suffixes of a repetitive text's kernel: the positions near the cuts of a parse.
//!
//! Following copies takes any short match to an occurrence that crosses a cut. So the kernel has a
//! source for every short phrase, and lacks the hundreds of versions that crowd the whole index.

use lzrr_core::support::{self, common_prefix};
use lzrr_core::{Match, Parse, Position, Result, Symbol};
use rustc_hash::FxHashMap;

use super::sources::SHORT;

const WHAT: &str = "the kernel of the text";

/// How much of each phrase's head and tail is kept. Together they hold any short phrase whole.
const AFTER_CUT: usize = SHORT / 4;
const BEFORE_CUT: usize = SHORT - AFTER_CUT;

/// The text must be this many times as long as its kernel.
const LEAST_SAVING: usize = 2;

pub(super) struct Kernel<P> {
    /// By their first [`SHORT`] symbols, each with how many of those it shares with the one before.
    suffixes: Vec<(P, u8)>,
    ranks: FxHashMap<P, P>,
}

impl<P: Position> Kernel<P> {
    /// The kernel around the cuts of `parse`, if that is much less than the whole text.
    pub fn if_repetitive<S: Symbol>(text: &[S], parse: &Parse<S>) -> Result<Option<Self>> {
        let near_cuts = || {
            parse.positioned().flat_map(|(start, phrase)| {
                let (end, head_end) = (start + phrase.len(), start + phrase.len().min(AFTER_CUT));
                (start..head_end).chain(head_end.max(end.saturating_sub(BEFORE_CUT))..end)
            })
        };
        let len = near_cuts().count();
        if len > text.len() / LEAST_SAVING {
            return Ok(None);
        }
        let mut suffixes = support::with_capacity(len, WHAT)?;
        suffixes.extend(near_cuts().map(|position| (P::new(position), 0)));
        let key = |position: P| &text[position.get()..text.len().min(position.get() + SHORT)];
        suffixes.sort_by_key(|&(position, _)| key(position));
        support::ensure_memory(5 * size_of_val(&suffixes[..]) as u64 / 2, WHAT)?;
        let mut ranks = FxHashMap::with_capacity_and_hasher(suffixes.len(), Default::default());
        let mut previous: &[S] = &[];
        for (rank, (position, lcp)) in suffixes.iter_mut().enumerate() {
            *lcp = common_prefix(previous, key(*position)) as u8;
            previous = key(*position);
            ranks.insert(*position, P::new(rank));
        }
        Ok(Some(Self { suffixes, ranks }))
    }

    /// The matches of `position`, longest first, unless it is outside the kernel. A length of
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
