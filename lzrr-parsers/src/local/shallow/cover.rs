//! Covering one document after another with long copies, greedily and below a level.
//!
//! A document on level 2 copies from positions of height 0 and 1, wherever they are. If it shares
//! a new paragraph with a document of its own level, the first to be parsed leaves a gap, which has
//! height 0, and the second copies that.

use std::ops::{ControlFlow, Range};

use lzrr_core::{Match, Result, support};

use super::haystack::Haystack;

/// The height of a position that has not been reached, which is too high to copy from.
const UNPARSED: u8 = u8::MAX;
/// Shorter repeats are left to the kernel, where the search is more thorough.
const SHORTEST: usize = 48;
/// In new material, a match is looked for this often and then extended backward.
const STRIDE: usize = 8;
/// How many matches of a position are looked at, for each document.
const MATCHES_PER_DOCUMENT: usize = 4;

/// A copy's positions and where they hop to, in one piece unless it overlaps its source.
pub(super) fn laps(
    start: usize,
    copy: Match,
) -> impl Iterator<Item = (Range<usize>, Range<usize>)> {
    let period = start.abs_diff(copy.source);
    (0..copy.len).step_by(period).map(move |offset| {
        let len = period.min(copy.len - offset);
        (start + offset..start + offset + len, copy.source..copy.source + len)
    })
}

pub(super) struct Cover<'a> {
    text: &'a dyn Haystack,
    most_matches: usize,
    /// Of each position, with the gaps at 0.
    pub heights: Vec<u8>,
    /// In the order of their making, as are the gaps between them.
    pub copies: Vec<(usize, Match)>,
    pub gaps: Vec<Range<usize>>,
}

impl<'a> Cover<'a> {
    pub fn new(text: &'a dyn Haystack, documents: usize) -> Result<Self> {
        let mut heights = support::with_capacity(text.text_len(), "the heights")?;
        heights.resize(text.text_len(), UNPARSED);
        let most_matches = MATCHES_PER_DOCUMENT * documents.max(16);
        Ok(Self { text, most_matches, heights, copies: Vec::new(), gaps: Vec::new() })
    }

    /// Covers what is unparsed of `document`. A copy may run on into an unparsed neighbour, whose
    /// level is no lower, so a border costs no phrase.
    pub fn parse(
        &mut self,
        document: Range<usize>,
        level: u8,
        go_on: &dyn Fn() -> Result<()>,
    ) -> Result<()> {
        let mut start = document.start;
        while start < document.end {
            if self.heights[start] != UNPARSED {
                start += count_while(&self.heights[start..document.end], |h| h != UNPARSED);
                continue;
            }
            let (mut at, mut found) = self.next_match(start..document.end, level, go_on)?;
            if let Some(copy) = &mut found {
                (at, *copy) = self.extend_backward(at, *copy, start, level);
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

    /// Makes a gap of `range` until a long copy is found or a parsed position, and says where.
    fn next_match(
        &mut self,
        range: Range<usize>,
        level: u8,
        go_on: &dyn Fn() -> Result<()>,
    ) -> Result<(usize, Option<Match>)> {
        let mut at = range.start;
        while at < range.end && self.heights[at] == UNPARSED {
            go_on()?;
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
            let len = self.text.run_from(at, heights.len() - at);
            let _ = consider(Match { source: at - 1, len });
        }
        (best.source != at).then_some(best)
    }

    /// Grows `copy` leftward from `at`, over the gap that starts at `gap` and whatever is unparsed.
    fn extend_backward(
        &self,
        mut at: usize,
        mut copy: Match,
        gap: usize,
        level: u8,
    ) -> (usize, Match) {
        while at.min(copy.source) > 0
            && (at > gap || self.heights[at - 1] == UNPARSED)
            && self.heights[copy.source - 1] < level
            && self.text.is_same(at - 1, copy.source - 1)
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

/// How many heights from the first pass `test`. Whole blocks take a few vector instructions.
fn count_while(heights: &[u8], test: impl Fn(u8) -> bool) -> usize {
    let passes = |block: &&[u8; 32]| block.iter().fold(true, |all, &height| all & test(height));
    let skipped = 32 * heights.as_chunks().0.iter().take_while(passes).count();
    skipped + heights[skipped..].iter().take_while(|&&height| test(height)).count()
}
