//! Greedy parsing of one document after another, with long copies only.
//!
//! Invariant: no position is higher than its document's level. What no long copy covers is a *gap*,
//! and counts as height 0. So if two documents on one level share a new paragraph, the first leaves
//! a gap and the second copies that. For d documents, a search looks at O(d) matches.

use std::ops::{ControlFlow, Range};

use lzrr_core::{Control, Match, Result, support};

use super::erased_index::ErasedIndex;

/// The height of a position that has not been reached, which is too high to copy from.
const UNPARSED: u8 = u8::MAX;
/// Shorter repeats are left to the residual text, whose search is slower and better.
const SHORTEST: usize = 48;
/// In a gap, a match is looked for once in this many symbols, and is then extended backward.
const STRIDE: usize = 8;
/// How many matches of a position are looked at, for each document. Most are too high to use.
const MATCHES_PER_DOCUMENT: usize = 4;

pub(super) struct LongCopies<'a> {
    text: &'a dyn ErasedIndex,
    most_matches: usize,
    heights: Vec<u8>,
    /// Each reads only from earlier ones and the gaps.
    pub copies: Vec<(usize, Match)>,
    /// From the lowest level up.
    pub gaps: Vec<Range<usize>>,
}

impl<'a> LongCopies<'a> {
    /// Covers the documents from the lowest level up.
    pub fn new(
        text: &'a dyn ErasedIndex,
        documents: &[Range<usize>],
        levels: &[u8],
        control: &Control,
    ) -> Result<Self> {
        let mut heights = support::with_capacity(text.text_len(), "the heights")?;
        heights.resize(text.text_len(), UNPARSED);
        let most_matches = MATCHES_PER_DOCUMENT * documents.len().max(16);
        let mut long = Self { text, most_matches, heights, copies: Vec::new(), gaps: Vec::new() };
        let mut order: Vec<_> = documents.iter().zip(levels).collect();
        order.sort_by_key(|&(_, level)| level);
        for (document, &level) in order {
            long.parse(document.clone(), level, control)?;
        }
        Ok(long)
    }

    /// The load that the copies put on each position of the gaps. It overwrites the heights.
    pub fn loads(&mut self) -> Result<Vec<u8>> {
        let mut loads = std::mem::take(&mut self.heights);
        loads.fill(0);
        for (lap, source) in self.copies.iter().rev().flat_map(|&(start, copy)| laps(start, copy)) {
            let [lap, source] = loads.get_disjoint_mut([lap, source]).expect("laps are apart");
            source.iter_mut().zip(&*lap).for_each(|(load, above)| *load = (above + 1).max(*load));
        }
        let mut kept = support::with_capacity(self.gaps.iter().map(Range::len).sum(), "the loads")?;
        self.gaps.iter().for_each(|gap| kept.extend_from_slice(&loads[gap.clone()]));
        Ok(kept)
    }

    /// Covers what is unparsed of `document`. A copy may run on into an unparsed neighbour, whose
    /// level is no lower, so a border costs no phrase.
    fn parse(&mut self, document: Range<usize>, level: u8, control: &Control) -> Result<()> {
        let mut start = document.start;
        while start < document.end {
            if self.heights[start] != UNPARSED {
                start += count_while(&self.heights[start..document.end], |h| h != UNPARSED);
                continue;
            }
            let (mut at, mut found) = self.next_match(start..document.end, level, control)?;
            if let Some(copy) = &mut found {
                (at, *copy) = self.grow_left(at, *copy, start, level);
            }
            if start < at {
                support::push(&mut self.gaps, start..at, "the gaps")?;
            }
            start = at;
            if let Some(copy) = found {
                self.place(at, copy)?;
                start += copy.len;
            }
        }
        Ok(())
    }

    /// Marks `range` as a gap up to its first long copy or parsed position, and returns that place.
    fn next_match(
        &mut self,
        range: Range<usize>,
        level: u8,
        control: &Control,
    ) -> Result<(usize, Option<Match>)> {
        let mut at = range.start;
        while at < range.end && self.heights[at] == UNPARSED {
            control.check()?;
            if let Some(copy) = self.longest(at, level) {
                return Ok((at, Some(copy)));
            }
            let stride = (at - range.start).clamp(1, STRIDE).min(range.end - at);
            let stride = count_while(&self.heights[at..at + stride], |h| h == UNPARSED);
            self.heights[at..at + stride].fill(0);
            at += stride;
        }
        Ok((at, None))
    }

    /// The longest copy for `at` that is below `level`, and the lowest of those.
    fn longest(&self, at: usize, level: u8) -> Option<Match> {
        if level == 0 {
            return None;
        }
        let heights = &self.heights[..];
        let (mut best, mut lowest) = (Match { source: at, len: SHORTEST }, level);
        let mut room = heights.len() - at;
        let mut consider = |Match { source, len }| {
            let len = len.min(room);
            if len < best.len {
                return ControlFlow::Break(());
            }
            // On a tie only a lower source will do.
            let needed = best.len + usize::from(heights[source] >= lowest);
            let outside = if source < at { len.min(at - source) } else { len };
            if needed > len || heights[source + needed.min(outside) - 1] >= level {
                return ControlFlow::Continue(());
            }
            let low = count_while(&heights[source..source + outside], |height| height < level);
            let usable = if low == outside { len } else { low };
            if usable >= needed {
                let free = count_while(&heights[at..at + usable], |height| height == UNPARSED);
                if free < usable {
                    room = free;
                }
                if free >= needed {
                    (best, lowest) = (Match { source, len: free }, heights[source]);
                }
            }
            ControlFlow::Continue(())
        };
        self.text.each_match(at, self.most_matches, &mut consider);
        // In a run, the position before may be thousands of matches away.
        if at > 0 && heights[at - 1] < level {
            let len = self.text.lcp(at, at - 1, heights.len() - at);
            let _ = consider(Match { source: at - 1, len });
        }
        (best.source != at).then_some(best)
    }

    /// Grows `copy` leftward from `at`, over the gap that starts at `gap` and whatever is unparsed.
    fn grow_left(&self, mut at: usize, mut copy: Match, gap: usize, level: u8) -> (usize, Match) {
        while at.min(copy.source) > 0
            && (at > gap || self.heights[at - 1] == UNPARSED)
            && self.heights[copy.source - 1] < level
            && self.text.lcp(at - 1, copy.source - 1, 1) == 1
        {
            at -= 1;
            copy = Match { source: copy.source - 1, len: copy.len + 1 };
        }
        (at, copy)
    }

    fn place(&mut self, start: usize, copy: Match) -> Result<()> {
        for (lap, source) in laps(start, copy) {
            self.heights.copy_within(source, lap.start);
            self.heights[lap].iter_mut().for_each(|height| *height += 1);
        }
        support::push(&mut self.copies, (start, copy), "the long copies")
    }
}

/// A copy's positions and where they hop to: one pair, or one for each period if it overlaps itself.
fn laps(start: usize, copy: Match) -> impl Iterator<Item = (Range<usize>, Range<usize>)> {
    let period = start.abs_diff(copy.source);
    (0..copy.len).step_by(period).map(move |offset| {
        let len = period.min(copy.len - offset);
        (start + offset..start + offset + len, copy.source..copy.source + len)
    })
}

/// The length of the prefix of `heights` that passes `test`. Blocks are tested whole, to vectorise.
fn count_while(heights: &[u8], test: impl Fn(u8) -> bool) -> usize {
    let passes = |block: &&[u8; 32]| block.iter().fold(true, |all, &height| all & test(height));
    let skipped = 32 * heights.as_chunks().0.iter().take_while(passes).count();
    skipped + heights[skipped..].iter().take_while(|&&height| test(height)).count()
}
