//! The walk outward from one suffix.

use crate::{Match, SuffixIndex};

/// The other suffixes by decreasing lcp with a given one; see [`SuffixIndex::candidates`].
///
/// The order is LZRR's tie-break, the same as in the program of the paper's authors. The walk goes
/// outward in sorted order on both sides. Next comes the side whose suffix shares more; if equal,
/// the side that has taken fewer steps; if still equal, the smaller suffix.
#[derive(Debug)]
pub struct Candidates<'a, I: SuffixIndex> {
    index: &'a I,
    /// Each side's next suffix, and its lcp with the starting one.
    smaller: Option<(I::Cursor, usize)>,
    larger: Option<(I::Cursor, usize)>,
    /// Steps taken on the smaller side, less those on the larger.
    lead: isize,
    /// What a step adds to `lead`: 0 if the smaller side always goes first.
    turn: isize,
}

impl<'a, I: SuffixIndex> Candidates<'a, I> {
    /// The candidates of the suffix at `position`.
    #[inline]
    pub fn new(index: &'a I, position: usize) -> Self {
        let cursor = index.cursor(position);
        let (smaller, larger) = (index.previous(cursor), index.next(cursor));
        Self { index, smaller, larger, lead: 0, turn: 1 }
    }

    /// If true, the smaller suffix goes first whenever the two sides share equally much. The first
    /// version of the authors' program did that, and made the paper's tables.
    #[must_use]
    #[inline]
    pub fn smaller_first(self, smaller_first: bool) -> Self {
        Self { lead: 0, turn: isize::from(!smaller_first), ..self }
    }
}

impl<I: SuffixIndex> Clone for Candidates<'_, I> {
    fn clone(&self) -> Self {
        Self { ..*self }
    }
}

impl<I: SuffixIndex> Iterator for Candidates<'_, I> {
    type Item = Match;

    #[inline(always)]
    fn next(&mut self) -> Option<Match> {
        let is_smaller = match (self.smaller, self.larger) {
            (Some((_, smaller)), Some((_, larger))) => {
                smaller > larger || (smaller == larger && self.lead <= 0)
            }
            (smaller, _) => smaller.is_some(),
        };
        let (cursor, len) = if is_smaller { self.smaller? } else { self.larger? };
        let shared = |(cursor, lcp): (I::Cursor, usize)| (cursor, lcp.min(len));
        if is_smaller {
            self.smaller = self.index.previous(cursor).map(shared);
            self.lead += self.turn;
        } else {
            self.larger = self.index.next(cursor).map(shared);
            self.lead -= self.turn;
        }
        Some(Match { source: self.index.position(cursor), len })
    }
}
