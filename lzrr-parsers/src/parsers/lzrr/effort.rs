//! LZRR with a bound on the left references that it tries for each phrase.

use lzrr_core::internal::MatchesOnDemand;
use lzrr_core::{Control, DisjointSets, Match, Parse, Phrase, Result, SuffixIndex};

use super::paper::Pbp;
use crate::PartialParse;
use crate::builders::partial::TieBreak;
use crate::builders::phrase_at;

pub(super) struct Effort<'a, I: SuffixIndex> {
    index: &'a I,
    limit: usize,
    tie_break: TieBreak,
    control: &'a Control,
    right_matches: MatchesOnDemand<'a, I>,
    /// How many searches were cut short, and the position of the first.
    cut_short: Option<(usize, usize)>,
}

impl<'a, I: SuffixIndex> Effort<'a, I> {
    pub fn new(index: &'a I, limit: usize, tie_break: TieBreak, control: &'a Control) -> Self {
        let right_matches = MatchesOnDemand::next(index);
        Self { index, limit, tie_break, control, right_matches, cut_short: None }
    }

    /// The parse, with our shortcuts.
    pub fn parse(
        mut self,
        mut partial: PartialParse<'_, I, impl DisjointSets>,
    ) -> Result<Parse<I::Symbol>> {
        while !partial.is_complete() {
            let (best, is_exact) = partial.longest_within(self.tie_break, self.limit);
            partial.append(self.phrase(partial.position(), best, is_exact)?)?;
        }
        Ok(self.noted(partial.finish()?))
    }

    /// The same parse, by the paper's algorithm.
    pub fn parse_plainly(mut self, sets: &mut dyn DisjointSets) -> Result<Parse<I::Symbol>> {
        let mut partial = Pbp { phrases: Vec::new(), end: 0, sets };
        while partial.end < self.index.len() {
            let (start, mut withheld_len) = (partial.end, 0);
            let all = self.index.candidates(start).smaller_first(self.tie_break == TieBreak::Paper);
            let allowed = all.enumerate().map_while(|(tried, found)| {
                let is_withheld = tried == self.limit && found.source < start;
                withheld_len = if is_withheld { found.len } else { 0 };
                (!is_withheld).then_some(found)
            });
            let best = partial.lp(allowed, self.control)?;
            partial.push(self.phrase(start, best, withheld_len <= best.len)?)?;
        }
        Ok(self.noted(Parse::new(partial.phrases)?))
    }

    /// The phrase for `best`. If its search was cut short, a longer right reference takes its place,
    /// which keeps the paper's Theorem 2 true.
    fn phrase(&mut self, start: usize, best: Match, is_exact: bool) -> Result<Phrase<I::Symbol>> {
        self.control.progress(start, self.index.len())?;
        let mut right = None;
        if !is_exact {
            self.cut_short.get_or_insert((0, start)).0 += 1;
            right = self.right_matches.longer_than(best.len, start, self.control)?;
        }
        Ok(phrase_at(self.index.text(), start, right.or(Some(best))))
    }

    fn noted(&self, parse: Parse<I::Symbol>) -> Parse<I::Symbol> {
        if let Some((count, first)) = self.cut_short {
            self.control.note(&format!(
                "the effort bound of {} cut the search short for {count} of {} phrases, first at \
                 position {first}; from there the parse may differ from exact LZRR",
                self.limit,
                parse.len()
            ));
        }
        parse
    }
}
