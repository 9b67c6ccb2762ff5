//! LP without trying the phrase in every version of a collection.
//!
//! The [walk](super::search) is the faster way for most phrases, and the search among
//! [primary occurrences](super::primary) for the rest. So the two take turns, each with four times the
//! effort of its last turn, until one ends. No effort depends on the back end, the union-find or the
//! threads, so neither does the phrase.
//!
//! That search starts from the walk's best, or from the longest right reference if that is longer. It
//! takes each occurrence that is longer than the best, or as long as that right reference. This is the
//! tie-break of [`Ties::Fast`](crate::Ties::Fast).
//!
//! The authors' source is the first valid candidate, so it is one whose match goes on furthest. Its
//! whole match has a primary occurrence too, so a second search finds how far that is. Only that
//! [level](super::level) of the candidates then needs checking.

use lzrr_core::{Control, DisjointSets, Match, MatchesOnDemand, Phrase, Result, SuffixIndex};

use super::PartialParse;
use super::leaps::Leaps;
use super::level::Level;
use super::primary::Primary;

/// The left references that the walk tries in its first turn.
const FIRST_EFFORT: usize = if cfg!(test) { 3 } else { 128 };

/// One phrase in so many is a trial. If the cuts end its search, the others get only a brief first turn.
const PHRASES_PER_TRIAL: usize = 8;
const BRIEF_EFFORT: usize = if cfg!(test) { 1 } else { 16 };

/// Filing a cut costs about as much as this many steps of the walk. The cuts are left alone until
/// walks have been cut short for that long, which on a text that is not repetitive is seldom.
const STEPS_PER_CUT: usize = if cfg!(test) { 0 } else { 8 };

/// The most that a cut takes in all tables. Where they would outweigh the text, they wait as many times
/// longer.
const BYTES_PER_CUT: usize = 256;

/// For each step of the walk's turn, the search may look up or try this many cuts.
const CUTS_PER_STEP: usize = 8;

/// Which of the sources of a longest phrase is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Source {
    /// The first among the candidates.
    First,
    Any,
}

pub(super) struct Turns<'a, I: SuffixIndex> {
    primary: Primary<I::Position>,
    leaps: Option<Leaps>,
    right_matches: MatchesOnDemand<'a, I>,
    /// The effort of all walks that were cut short.
    wasted: usize,
    has_won_trial: bool,
}

impl<'a, I: SuffixIndex> Turns<'a, I> {
    fn new(index: &'a I) -> Self {
        let (primary, right_matches) = (Primary::default(), MatchesOnDemand::next(index));
        Self { primary, leaps: Leaps::new(index), right_matches, wasted: 0, has_won_trial: false }
    }

    /// Forgets what it knows of all but the first `count` phrases.
    pub fn truncate(&mut self, count: usize) {
        self.primary.cuts.truncate(count);
        self.leaps.iter_mut().for_each(Leaps::clear);
    }
}

impl<I: SuffixIndex, D: DisjointSets> PartialParse<'_, I, D> {
    /// A longest valid next phrase, with whichever source is found soonest: that of
    /// [`Ties::Fast`](crate::Ties::Fast). `None` once the parse is complete.
    ///
    /// On a collection of many versions it is faster than [`longest_phrase`](Self::longest_phrase),
    /// and the more so the more versions there are.
    ///
    /// # Errors
    ///
    /// Lack of memory, or cancellation.
    pub fn any_longest_phrase(&mut self, control: &Control) -> Result<Option<Phrase<I::Symbol>>> {
        self.longest_by_turns(Source::Any, control)
    }

    /// A longest valid next phrase. For [`Source::First`] it fails only when it is cancelled.
    pub(crate) fn longest_by_turns(
        &mut self,
        source: Source,
        control: &Control,
    ) -> Result<Option<Phrase<I::Symbol>>> {
        if self.is_complete() {
            return Ok(None);
        }
        self.longest_match(source, control).map(|best| Some(self.approve(best)))
    }

    /// What that phrase copies, which is nothing for a literal. The parse must not be complete.
    #[inline]
    pub(super) fn longest_match(&mut self, source: Source, control: &Control) -> Result<Match> {
        let is_trial = self.phrases.len().is_multiple_of(PHRASES_PER_TRIAL);
        let is_brief = !is_trial && self.turns.as_ref().is_some_and(|it| it.has_won_trial);
        let (mut walk, mut effort) =
            (self.walk(), if is_brief { BRIEF_EFFORT } else { FIRST_EFFORT });
        let mut has_won = false;
        let best = loop {
            if walk.advance(effort, self.sets.get(), &mut self.checker) {
                break walk.best;
            }
            control.check()?;
            match self.by_primary_occurrences(source, walk.best, effort, control) {
                Ok(Some(best)) => {
                    has_won = true;
                    break best;
                }
                Ok(None) => {}
                Err(error) if source == Source::Any => return Err(error),
                // The walk needs no memory, and comes to the same phrase by itself.
                Err(_) => self.turns = None,
            }
            effort = effort.saturating_mul(4);
        };
        if is_trial && let Some(turns) = &mut self.turns {
            turns.has_won_trial = has_won;
        }
        self.tried += walk.tried;
        Ok(best)
    }

    /// The longest valid match, given that the walk has found `walked` with this `effort`, unless that
    /// takes much more effort than the walk had.
    fn by_primary_occurrences(
        &mut self,
        source: Source,
        walked: Match,
        effort: usize,
        control: &Control,
    ) -> Result<Option<Match>> {
        let (index, start, text) = (self.index, self.position, &self.index.text()[..]);
        let Turns { primary, leaps, right_matches, wasted, .. } =
            &mut **self.turns.get_or_insert_with(|| Box::new(Turns::new(index)));
        *wasted += effort;
        primary.budget = effort.max(FIRST_EFFORT).saturating_mul(CUTS_PER_STEP);
        let weight = (BYTES_PER_CUT * self.phrases.len()).div_ceil(start + 1);
        if *wasted < STEPS_PER_CUT * weight * self.phrases.len() || walked.len > primary.budget {
            return Ok(None);
        }
        primary.cuts.catch_up(&self.phrases, text)?;
        // A left reference wins a tie with the right one, which makes parses about 1 % smaller.
        let right = right_matches.longer_than(walked.len, start, control)?;
        let (best, wanted) = right.map_or((walked, walked.len + 1), |right| (right, right.len));
        if best.len == 0 {
            // One symbol crosses no cut.
            return Ok(None);
        }
        let (sets, checker) = (self.sets.get(), &mut self.checker);
        let agree = |a: usize, b: usize| text[a] == text[b];
        let mut valid_len_above =
            |len, found| checker.valid_len_above(len, sets, start, found, &agree);

        let end = self.barriers.next().unwrap_or(text.len());
        let longest = primary.maximise(text, start..end, (best, wanted), &mut valid_len_above)?;
        let Some(Match { len, .. }) = longest.filter(|_| source == Source::First) else {
            return Ok(longest);
        };
        if len == walked.len {
            return Ok(Some(walked));
        }

        let mut is_valid = |source| valid_len_above(len - 1, Match { source, len }) == len;
        let mut match_if_valid = |_, it: Match| if is_valid(it.source) { it.len } else { 0 };
        let known = (Match { source: start, len }, len + 1);
        let Some(furthest) =
            primary.maximise(text, start..text.len(), known, &mut match_if_valid)?
        else {
            return Ok(None);
        };

        let mut first_valid = |sources: &[usize]| {
            let mut probes: Vec<_> = sources.iter().map(|source| source + len - 1).collect();
            sets.sources(&mut probes);
            let sifted = sources.iter().zip(probes).filter(|&(_, probe)| probe != start + len - 1);
            sifted.map(|(&source, _)| source).find(|&source| {
                checker.valid_len_above(len - 1, sets, start, Match { source, len }, &agree) == len
            })
        };
        let level = Level { index, start, lcp: furthest.len, control };
        let may_cross = primary.cuts.map(text.len())?;
        let first = level.search(may_cross, leaps.as_mut(), &mut first_valid, &mut self.tried);
        debug_assert!(first.is_some() || control.check().is_err(), "the level has a valid source");
        Ok(first.map(|source| Match { source, len }))
    }
}
