//! The longest match of one position, by a walk outward from its suffix.

use super::{Match, Side};
use crate::SuffixIndex;

/// A search for the nearest suffixes in sorted order that start on one side of a position.
#[derive(Clone, Debug)]
pub struct NearestSearch {
    pub(super) side: Side,
    pub(super) steps_left: usize,
}

/// A search has used up its steps.
#[derive(Clone, Copy, Debug)]
pub struct TooFar;

impl NearestSearch {
    /// Whether a match at `position` may start at `source`, which is another position.
    #[inline]
    pub fn allows(&self, source: usize, position: usize) -> bool {
        self.side.allows(source, position)
    }

    /// Pays for work that takes as long as this many steps.
    ///
    /// # Errors
    ///
    /// If fewer are left.
    #[inline]
    pub fn spend(&mut self, steps: usize) -> Result<(), TooFar> {
        let left = self.steps_left.checked_sub(steps);
        self.steps_left = left.unwrap_or(0);
        left.map(drop).ok_or(TooFar)
    }

    /// [`SuffixIndex::nearest_match`] on any index.
    ///
    /// # Errors
    ///
    /// As [`spend`](Self::spend).
    #[inline]
    pub fn by_steps<I: SuffixIndex>(
        &mut self,
        index: &I,
        position: usize,
        len: usize,
    ) -> Result<Option<Match>, TooFar> {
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
            if self.allows(source, position) {
                return Ok(Some(Match { source, len: shared }));
            }
            self.spend(1)?;
        }
        Ok(None)
    }
}
