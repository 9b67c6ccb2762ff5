//! The best occurrence of a pattern among those that cross a cut.
//!
//! An occurrence that lies inside one copy has the same sources as the symbols that this copies. So if
//! a left reference is valid for ℓ symbols, then so is a right reference, or an occurrence that crosses
//! a cut. LZ indexes call those *primary*, and a collection has few, however many versions it has.

use std::ops::Range;

use lzrr_core::support::{self, common_prefix};
use lzrr_core::{Match, Position, Result, Symbol};

use super::cuts::Cuts;
use crate::builders::partial::Tuning;

/// Comparing this many symbols costs about as much as trying a cut.
const SYMBOLS_PER_CUT: usize = 64;

pub(crate) struct Primary<P> {
    tuning: &'static Tuning,
    pub cuts: Cuts<P>,
    /// How many more cuts may be looked up or tried.
    pub budget: usize,
    /// The occurrences in hand.
    sources: Vec<usize>,
}

impl<P: Position> Primary<P> {
    pub fn new(tuning: &'static Tuning) -> Self {
        Self { tuning, cuts: Cuts::default(), budget: 0, sources: Vec::new() }
    }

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
            let end = pattern.len().min(best.len + 1);
            let offsets = offset..end.min(offset + self.tuning.offsets_at_once);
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
                // Most occurrences fail at once though they match far. They are not read further, since
                // the text may be on a disk.
                if wanted <= self.tuning.around_cut.min(pattern.len())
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
