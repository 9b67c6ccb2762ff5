//! The longest match of one position, by a walk outward from its suffix.

use super::{Match, Side, scan};
use crate::{Position, SuffixIndex};

/// A search for the nearest suffixes in sorted order that start on one side of a position.
#[derive(Clone, Debug)]
pub(super) struct NearestSearch {
    pub side: Side,
    pub steps_left: usize,
}

/// A search has used up its steps.
#[derive(Clone, Copy, Debug)]
pub struct TooFar;

impl NearestSearch {
    /// Pays for work that takes as long as this many steps, unless fewer are left.
    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<(), TooFar> {
        let left = self.steps_left.checked_sub(steps);
        self.steps_left = left.unwrap_or(0);
        left.map(drop).ok_or(TooFar)
    }

    /// The better of the nearest allowed suffix on each side, the smaller on a tie, if it shares more
    /// than `len` symbols with the suffix at `position`.
    pub fn find<I: SuffixIndex>(
        &mut self,
        index: &I,
        position: usize,
        len: usize,
    ) -> Result<Option<Match>, TooFar> {
        if let Some([suffixes, ranks]) = index.internals().arrays {
            let suffix = (position, ranks[position].get());
            return scan::nearest_match(index.text(), suffixes, suffix, len, self);
        }
        let smaller = self.walk(index, position, len, I::previous)?;
        let larger = self.walk(index, position, smaller.map_or(len, |found| found.len), I::next)?;
        Ok(larger.or(smaller))
    }

    #[inline]
    fn walk<I: SuffixIndex>(
        &mut self,
        index: &I,
        position: usize,
        len: usize,
        step: impl Fn(&I, I::Cursor) -> Option<(I::Cursor, usize)>,
    ) -> Result<Option<Match>, TooFar> {
        let (mut cursor, mut shared) = (index.cursor(position), usize::MAX);
        while let Some((next, lcp)) = step(index, cursor).filter(|&(_, lcp)| lcp > len) {
            (cursor, shared) = (next, shared.min(lcp));
            let source = index.position(cursor);
            if self.side.allows(source, position) {
                return Ok(Some(Match { source, len: shared }));
            }
            self.spend(1)?;
        }
        Ok(None)
    }
}
