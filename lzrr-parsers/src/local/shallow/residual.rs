//! The residual text: what the long copies leave, joined into a text with its own index.

use std::iter::once;
use std::ops::Range;

use lzrr_core::{Control, Error, Match, Result, support};

use super::erased_index::{Boxed, ErasedIndex};
use super::long_copies::LongCopies;

/// Copies, each with the position at which it starts.
pub(super) type Copies = Vec<(usize, Match)>;

pub(super) struct Residual<'a> {
    whole: &'a dyn ErasedIndex,
    /// None if there are no long copies.
    excerpt: Option<Boxed<'a>>,
    pub long_copies: Copies,
    gaps: Vec<Range<usize>>,
    /// The load that the long copies put on each position.
    pub loads: Vec<u8>,
    /// For each position, how far it is to the end of its gap. No phrase or source may go further.
    rooms: Vec<u32>,
}

impl<'a> Residual<'a> {
    pub fn new(
        whole: &'a dyn ErasedIndex,
        long: Option<LongCopies<'_>>,
        control: &Control,
    ) -> Result<Self> {
        let len = whole.text_len();
        let (loads, long_copies, gaps) = match long.filter(|long| !long.copies.is_empty()) {
            Some(mut long) => (long.loads()?, long.copies, long.gaps),
            None => (support::zeroed(len, "the loads")?, Vec::new(), once(0..len).collect()),
        };
        if u32::try_from(loads.len()).is_err() {
            let what = "the symbols that `shallow` finds in no long repeat";
            return Err(Error::text_too_long(len, u32::MAX as usize, what, "parse it in parts"));
        }
        let excerpt = (loads.len() < len).then(|| whole.excerpt(&gaps, control)).transpose()?;
        let mut rooms = support::with_capacity(loads.len(), "the residual text")?;
        gaps.iter().for_each(|gap| rooms.extend((1..=gap.len() as u32).rev()));
        Ok(Self { whole, excerpt, long_copies, gaps, loads, rooms })
    }

    pub fn text(&self) -> &dyn ErasedIndex {
        self.excerpt.as_deref().unwrap_or(self.whole)
    }

    pub fn len(&self) -> usize {
        self.rooms.len()
    }

    #[inline]
    pub fn room(&self, position: usize) -> usize {
        self.rooms[position] as usize
    }

    #[inline]
    pub fn prefetch(&self, position: usize) {
        support::prefetch(&self.rooms, position);
    }

    /// Whether the symbols before the two positions are equal, with neither across a gap's start.
    pub fn match_before(&self, one: usize, other: usize) -> bool {
        let continues = |position: usize| position > 0 && self.rooms[position - 1] > 1;
        continues(one) && continues(other) && self.text().lcp(one - 1, other - 1, 1) == 1
    }

    /// The long copies and the residual text's `own`, at their places in the whole text.
    pub fn all_copies(&self, own: &[(usize, Match)]) -> Result<Copies> {
        let Self { gaps, long_copies: long, .. } = self;
        let mut ends = support::with_capacity(gaps.len(), "the gaps")?;
        for gap in gaps {
            ends.push(ends.last().unwrap_or(&0) + gap.len());
        }
        let place = |at: usize| gaps[ends.partition_point(|&end| end <= at)].end - self.room(at);
        let mut copies = support::with_capacity(long.len() + own.len(), "the copies")?;
        copies.extend_from_slice(long);
        for &(start, copy) in own {
            copies.push((place(start), Match { source: place(copy.source), ..copy }));
        }
        Ok(copies)
    }
}
