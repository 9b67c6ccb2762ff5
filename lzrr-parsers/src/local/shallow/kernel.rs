//! The gaps of a skeleton, joined into a text of their own.

use lzrr_core::{Control, Error, Match, Result, support};

use super::haystack::Haystack;
use super::skeleton::Skeleton;

/// Copies, each with the position at which it starts.
pub(super) type Copies = Vec<(usize, Match)>;

pub(super) struct Kernel<'a> {
    whole: &'a dyn Haystack,
    /// None if the skeleton is empty.
    excerpt: Option<Box<dyn Haystack + 'a>>,
    skeleton: Skeleton,
    /// For each position, how far it is to the end of its gap. No phrase or source may go further.
    rooms: Vec<u32>,
}

impl<'a> Kernel<'a> {
    pub fn new(whole: &'a dyn Haystack, mut skeleton: Skeleton, control: &Control) -> Result<Self> {
        let len = skeleton.loads.len();
        if u32::try_from(len).is_err() {
            let what = "the symbols that `shallow` finds in no long repeat";
            let cure = "parse it in parts";
            return Err(Error::text_too_long(whole.text_len(), u32::MAX as usize, what, cure));
        }
        let mut excerpt = None;
        if skeleton.copies.is_empty() {
            skeleton = Skeleton::empty(len)?;
        } else {
            excerpt = Some(whole.excerpt(&skeleton.gaps, control)?);
        }
        let mut rooms = support::with_capacity(len, "the kernel")?;
        for gap in &skeleton.gaps {
            rooms.extend((1..=gap.len() as u32).rev());
        }
        Ok(Self { whole, excerpt, skeleton, rooms })
    }

    pub fn text(&self) -> &dyn Haystack {
        self.excerpt.as_deref().unwrap_or(self.whole)
    }

    pub fn len(&self) -> usize {
        self.rooms.len()
    }

    #[inline]
    pub fn room(&self, position: usize) -> usize {
        self.rooms[position] as usize
    }

    /// Whether the symbols before the two positions are equal, and in the same gaps as they are.
    pub fn match_before(&self, one: usize, other: usize) -> bool {
        let continues = |position: usize| position > 0 && self.rooms[position - 1] > 1;
        continues(one) && continues(other) && self.text().is_same(one - 1, other - 1)
    }

    /// The load that the skeleton puts on each position.
    pub fn loads(&self) -> &[u8] {
        &self.skeleton.loads
    }

    /// The number of phrases outside the kernel.
    pub fn outside(&self) -> usize {
        self.skeleton.copies.len()
    }

    /// The skeleton's copies and the kernel's `own`, at their places in the whole text.
    pub fn all_copies(&self, own: &[(usize, Match)]) -> Result<Copies> {
        let Skeleton { gaps, copies: long, .. } = &self.skeleton;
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
