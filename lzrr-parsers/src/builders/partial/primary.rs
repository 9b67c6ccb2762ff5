//! The best occurrence of a pattern among those that cross a cut.
//!
//! An occurrence that lies inside one copy has the same sources as the symbols that this copies. So if
//! a left reference is valid for ℓ symbols, then so is a right reference, or an occurrence that crosses
//! a cut. LZ indexes call those *primary*, and a collection has few, however many versions it has.

use std::ops::Range;

use lzrr_core::support::{self, common_prefix};
use lzrr_core::{Match, Position, Result, Symbol};

use super::cuts::{AROUND, Cuts};

/// Comparing this many symbols costs about as much as trying a cut.
const SYMBOLS_PER_CUT: usize = 64;

/// This many splits of the pattern are looked up together.
const OFFSETS_AT_ONCE: usize = if cfg!(test) { 2 } else { 4 };

#[derive(Default)]
pub(super) struct Primary<P> {
    pub cuts: Cuts<P>,
    /// How many more cuts may be looked up or tried.
    pub budget: usize,
    /// The occurrences in hand.
    sources: Vec<usize>,
}

impl<P: Position> Primary<P> {
    /// The first primary occurrence of a prefix of `pattern` to reach the greatest score, if that is at
    /// least `wanted`, and otherwise `best`. `None` once the budget is spent.
    ///
    /// A score is a length of at most the match's. `score_above(len, found)` need only be exact if it
    /// is above `len`. Occurrences come by the offset of their cut, a few offsets in turn, and for
    /// each from right to left.
    pub fn maximise<S: Symbol>(
        &mut self,
        text: &[S],
        pattern: Range<usize>,
        (mut best, mut wanted): (Match, usize),
        score_above: &mut dyn FnMut(usize, Match) -> usize,
    ) -> Result<Option<Match>> {
        let mut spend = |cuts| self.budget.checked_sub(cuts).map(|it| self.budget = it).is_some();
        // Invariant: no occurrence that scores more than `best` has a cut before this offset.
        let mut offset = 1;
        while offset <= best.len && wanted.max(offset + 1) <= pattern.len() {
            let offsets = offset..pattern.len().min(best.len + 1).min(offset + OFFSETS_AT_ONCE);
            offset = offsets.end;
            self.sources.clear();
            let is_affordable = spend(offsets.len())
                && self.cuts.crossing(text, pattern.start, wanted, offsets, |source| {
                    support::prefetch(text, source);
                    self.sources.push(source);
                    spend(1)
                })?;
            if !is_affordable {
                return Ok(None);
            }
            for &source in &self.sources {
                let (offered, pattern) = (&text[source..], &text[pattern.clone()]);
                // Most fail at once though they match far. Those are not read further, since the text
                // may be on a disk.
                if wanted <= AROUND.min(pattern.len())
                    && !(offered.starts_with(&pattern[..wanted])
                        && score_above(wanted - 1, Match { source, len: wanted }) == wanted)
                {
                    continue;
                }
                let len = common_prefix(offered, pattern);
                if !spend(len / SYMBOLS_PER_CUT) {
                    return Ok(None);
                }
                let len =
                    if len < wanted { 0 } else { score_above(wanted - 1, Match { source, len }) };
                if len >= wanted {
                    (best, wanted) = (Match { source, len }, len + 1);
                }
            }
        }
        Ok(Some(best))
    }
}
