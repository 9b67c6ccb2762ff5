//! The annealing step: choose a gap, have it parsed again, and keep the result or undo it.

use std::ops::Range;
use std::time::{Duration, Instant};

use fastrand::Rng;
use lzrr_core::{Match, Parse, Phrase, Result, SuffixIndex, support};

use super::boundaries::Boundaries;
use super::forest::Forest;
use super::reparse::Reparser;
use super::sources::{SHORT, original};
use super::tactics::Tactics;

/// The chance of accepting one more phrase at the end of a run.
const COLD: f64 = 0.001;

/// How much of the guide's say is gone by the end of a run, since it knows nothing of cycles.
const FADE: f64 = 0.8;

/// The chance of passing over a gap whose cuts the guide insists on.
const SKIP_SETTLED: f64 = 0.7;

/// Parses of fewer phrases than this are heated more.
const SMALL: f64 = 120.0;

/// A move frees up to this many adjacent phrases.
const MOST_PHRASES: usize = 3;

/// Heights are recomputed after this many chain steps for each symbol.
const STEPS_PER_RECOMPUTE: usize = 16;

pub(super) struct Search<'a, I: SuffixIndex> {
    index: &'a I,
    reparser: Reparser<'a, I>,
    size: usize,
    rng: Rng,
    heat: f64,
    /// How much a cut's penalty counts beside the cut itself.
    guidance: f64,
    pub setup_time: Duration,
    /// Moves sweep the text, which keeps them in cache.
    cursor: usize,
}

impl<'a, I: SuffixIndex> Search<'a, I> {
    pub fn new(
        index: &'a I,
        start: &Parse<I::Symbol>,
        tactics: Tactics<'a, I::Position>,
        seed: u64,
    ) -> Result<Self> {
        let called = Instant::now();
        // A phrase of one symbol may as well be a literal, which is on no cycle.
        let links = start.positioned().flat_map(|(start, phrase)| {
            let source = phrase.source().filter(|_| phrase.len() > 1).unwrap_or(start);
            source..source + phrase.len()
        });
        let mut forest = Forest::new(index.len(), links)?;
        let mut boundaries = Boundaries::new(index.len())?;
        for (position, _) in start.positioned() {
            boundaries.set(position, true);
        }
        // Point each phrase past the copies that its source lies in: the chains get far shorter.
        let mut end = index.len();
        while end > 0 {
            let phrase = boundaries.start(end - 1)..end;
            let found = Match { source: forest.link(phrase.start), len: phrase.len() };
            end = phrase.start;
            forest.overwrite(phrase, original(found, &forest, &boundaries));
        }
        forest.recompute_heights()?;
        let mut size = 1;
        for (position, _) in start.positioned().skip(1) {
            boundaries.set(position, forest.starts_phrase(position));
            size += usize::from(boundaries.contains(position));
        }
        let mut rng = Rng::with_seed(seed);
        let reparser = Reparser::new(index, forest, boundaries, size, tactics, rng.fork());
        let (heat, setup_time) = (tactics.hot, called.elapsed());
        Ok(Self { index, reparser, size, rng, heat, guidance: 0.0, setup_time, cursor: 0 })
    }

    pub fn size(&self) -> usize {
        self.size
    }

    pub fn parse(&self) -> Result<Parse<I::Symbol>> {
        let Reparser { forest, boundaries, .. } = &self.reparser;
        let (mut phrases, mut start) = (support::with_capacity(self.size, "the phrases")?, 0);
        while let Some(&symbol) = self.index.text().get(start) {
            let (source, len) = (forest.link(start), boundaries.end(start) - start);
            phrases.push(if len == 1 {
                Phrase::Literal(symbol)
            } else {
                Phrase::Copy { source, len }
            });
            start += len;
        }
        Parse::new(phrases)
    }

    /// Sets the temperature for the fraction `elapsed` of the run.
    pub fn cool(&mut self, elapsed: f64) {
        // A parse of few phrases has few moves that change nothing, and needs more heat to get about.
        let scale = (SMALL / self.size as f64).clamp(1.0, 12.0);
        let (hot, cold) = (self.reparser.tactics.hot * scale, COLD * scale * scale);
        self.heat = hot * (cold / hot).powf(elapsed);
        self.guidance = 1.0 - FADE * elapsed;
    }

    /// Whether the heights have drifted enough for [`refresh`](Self::refresh) to pay.
    pub fn is_stale(&self) -> bool {
        self.reparser.forest.steps > STEPS_PER_RECOMPUTE * self.index.len()
    }

    /// Takes time in the text's length.
    pub fn refresh(&mut self) -> Result<()> {
        self.reparser.forest.recompute_heights()
    }

    /// Makes one move, and returns whether it was accepted.
    pub fn step(&mut self) -> bool {
        let (gap, is_long) = self.choose_gap();
        if self.is_settled(&gap) && self.rng.f64() < SKIP_SETTLED {
            return false;
        }
        let change = self.reparser.reparse(gap, is_long).then(|| self.change());
        let Some((change, _)) =
            change.filter(|&(_, cost)| cost <= 0.0 || self.rng.f64() < self.heat.powf(cost))
        else {
            self.reparser.forest.undo_to(0);
            return false;
        };
        self.size = self.size.saturating_add_signed(change);
        let Reparser { forest, boundaries, gaps, .. } = &mut self.reparser;
        for position in gaps.iter().flat_map(|gap| gap.boundaries(self.index.len())) {
            if forest.starts_phrase(position) != boundaries.contains(position) {
                boundaries.set(position, forest.starts_phrase(position));
            }
        }
        forest.commit();
        true
    }

    /// The next few phrases. Long ones are freed whole so seldom that the mean cost of a move does
    /// not depend on their length; otherwise only their near ends are.
    fn choose_gap(&mut self) -> (Range<usize>, bool) {
        let (boundaries, len) = (&self.reparser.boundaries, self.index.len());
        let start = boundaries.start(self.cursor);
        let mut end = boundaries.end(start);
        self.cursor = end % len;
        let short_start = if end - start > SHORT { end - SHORT / 4 } else { start };
        let mut short_end = None;
        for _ in 0..self.rng.usize(..MOST_PHRASES) {
            if end < len {
                let phrase = end..boundaries.end(end);
                short_end = short_end.or((phrase.len() > SHORT).then_some(end + SHORT / 4));
                end = phrase.end;
            }
        }
        let short = short_start..short_end.unwrap_or(end);
        if short.len() < end - start
            && self.rng.usize(..end - start) < self.reparser.tactics.long_share
        {
            (start..end, true)
        } else {
            (short, false)
        }
    }

    /// Whether the guide insists on the cuts at both ends of `gap`, and on the first inside it.
    fn is_settled(&self, gap: &Range<usize>) -> bool {
        let cuts = [gap.start, self.cursor, gap.end];
        self.reparser
            .tactics
            .guide
            .is_some_and(|guide| cuts.iter().all(|&cut| guide.insists_on(cut)))
    }

    /// How many phrases the move has added, and that with the penalties of the cuts changed.
    fn change(&self) -> (isize, f64) {
        let Reparser { forest, boundaries, gaps, tactics, .. } = &self.reparser;
        let (mut phrases, mut penalty) = (0, 0.0);
        for at in gaps.iter().flat_map(|gap| gap.boundaries(self.index.len())) {
            let added =
                isize::from(forest.starts_phrase(at)) - isize::from(boundaries.contains(at));
            phrases += added;
            if let Some(guide) = tactics.guide.filter(|_| added != 0) {
                penalty += added as f64 * guide.penalty(at);
            }
        }
        (phrases, phrases as f64 + self.guidance * penalty)
    }
}

#[cfg(test)]
mod tests {
    use lzrr_core::BidirectionalParser;
    use lzrr_index::AnyIndex;

    use super::*;
    use crate::Algorithm;
    use crate::local::refine::Guide;
    use crate::local::refine::kernel::Kernel;

    /// Mutated copies and runs, long enough at the larger scales for long moves and sampling.
    fn repetitive(rng: &mut Rng, scale: usize) -> Vec<u8> {
        let sigma = rng.u8(2..5);
        let mut text: Vec<u8> = (0..rng.usize(2..20)).map(|_| rng.u8(..sigma)).collect();
        for _ in 0..rng.usize(..30) {
            let (from, len) = (rng.usize(..text.len()), rng.usize(..scale));
            (from..from + len).for_each(|at| text.push(text[at]));
            text.push(rng.u8(..sigma));
        }
        text
    }

    #[test]
    fn the_parse_is_valid_after_every_accepted_move() {
        let mut rng = Rng::with_seed(3);
        let mut accepted = 0;
        for round in 0..240 {
            let text = repetitive(&mut rng, [4, 30, 400][round % 3]);
            let index = AnyIndex::<u8, u16>::new(&text).unwrap();
            let first =
                [Algorithm::Lzrr, Algorithm::Lz77, Algorithm::Bwt, Algorithm::Attractor][round % 4];
            let start = first.parse(&index).unwrap();
            let kernel = Kernel::if_repetitive(&text, &start).unwrap();
            let mut guide = Guide::new(text.len()).unwrap();
            (0..text.len()).for_each(|cut| guide.set(cut, 2.0 * rng.f32(), 2.0 * rng.f32()));
            let tactics = match round % 5 {
                0 | 1 => Tactics::REPRODUCIBLE,
                2 => Tactics::timed(&start, kernel.as_ref(), None),
                _ => Tactics::timed(&start, kernel.as_ref(), Some(&guide)),
            };
            let mut search = Search::new(&index, &start, tactics, rng.u64(..)).unwrap();
            search.cool(0.0);
            assert!(search.size() <= start.len());
            search.heat = 0.3;
            for _ in 0..200 {
                if search.is_stale() {
                    search.refresh().unwrap();
                }
                if search.step() {
                    let parse = search.parse().unwrap();
                    assert_eq!(parse.len(), search.size(), "{text:?}");
                    parse.verify(&text).unwrap_or_else(|error| panic!("{error} on {text:?}"));
                    accepted += 1;
                }
            }
        }
        assert!(accepted > 10_000, "{accepted}");
    }
}
