//! One step of simulated annealing: choose a gap, parse it again, and keep or undo the result by
//! the Metropolis rule.
//!
//! Invariant: between moves the forest is a valid parse, whose phrases start at the boundaries.
//! Setting up takes O(n) time. The mean time of a move does not depend on the phrases' lengths.

use std::ops::Range;

use fastrand::Rng;
use lzrr_core::{Control, Parse, Phrase, Result, SuffixIndex, support};

use super::parameters::{Parameters, SHORT};
use super::reparse::Reparser;

/// The chance of accepting one more phrase at the end of a run.
const COLD: f64 = 0.001;

/// A parse of fewer phrases than this has few moves that keep its size, so it is heated more.
const SMALL: f64 = 120.0;

/// A move frees up to this many adjacent phrases. More make a move wider and slower.
const MOST_PHRASES: usize = 3;

/// Levels only rise, which slows the cycle check. They are recomputed after this many chain steps
/// for each symbol, which is about what recomputing costs.
const STEPS_PER_RECOMPUTE: usize = 16;

/// The share of the guide's weight that is gone by the end of a run, since it ignores cycles.
const FADE: f64 = 0.8;

pub(super) struct Annealer<'a, I: SuffixIndex> {
    reparser: Reparser<'a, I>,
    rng: Rng,
    /// The chance of accepting one more phrase.
    heat: f64,
    /// The weight of the guide's penalties, where a phrase weighs 1.
    guidance: f64,
    /// Where the next gap starts. Moves go from left to right, for fewer cache misses.
    cursor: usize,
}

impl<'a, I: SuffixIndex> Annealer<'a, I> {
    /// Starts from the valid parse `start`. It fails with `Cancelled` at `control`'s deadline.
    pub fn new(
        index: &'a I,
        start: &Parse<I::Symbol>,
        parameters: Parameters<'a, I::Position>,
        seed: u64,
        control: &Control,
    ) -> Result<Self> {
        let mut rng = Rng::with_seed(seed);
        let reparser = Reparser::new(index, start, parameters, rng.fork(), control)?;
        Ok(Self { reparser, rng, heat: parameters.hot, guidance: 0.0, cursor: 0 })
    }

    pub fn size(&self) -> usize {
        self.reparser.size
    }

    pub fn parse(&self) -> Result<Parse<I::Symbol>> {
        let Reparser { forest, boundaries, index, .. } = &self.reparser;
        let (mut phrases, mut start) = (support::with_capacity(self.size(), "the phrases")?, 0);
        while let Some(&symbol) = index.text().get(start) {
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
        let scale = (SMALL / self.size() as f64).clamp(1.0, 12.0);
        let (hot, cold) = (self.reparser.parameters.hot * scale, COLD * scale * scale);
        self.heat = hot * (cold / hot).powf(elapsed);
        self.guidance = 1.0 - FADE * elapsed;
    }

    /// Recomputes the levels if that is due. After an error, no more moves may be made.
    pub fn refresh_if_stale(&mut self, control: &Control) -> Result<()> {
        let Reparser { forest, index, .. } = &mut self.reparser;
        let is_stale = forest.steps > STEPS_PER_RECOMPUTE * index.len();
        if is_stale { forest.recompute_levels(1, control) } else { Ok(()) }
    }

    /// Makes one move, and returns whether it was accepted.
    pub fn step(&mut self) -> bool {
        let (gap, is_long) = self.choose_gap();
        let change = self.reparser.reparse(gap, is_long).then(|| self.change());
        let Some((change, _)) =
            change.filter(|&(_, cost)| cost <= 0.0 || self.rng.f64() < self.heat.powf(cost))
        else {
            self.reparser.forest.undo_to(0);
            return false;
        };
        let Reparser { forest, boundaries, gaps, size, index, .. } = &mut self.reparser;
        *size = size.saturating_add_signed(change);
        for position in gaps.iter().flat_map(|gap| gap.boundaries(index.len())) {
            if forest.starts_phrase(position) != boundaries.contains(position) {
                boundaries.set(position, forest.starts_phrase(position));
            }
        }
        forest.commit();
        true
    }

    /// The next few phrases, and whether a long one among them is to be freed whole. Usually only
    /// its near end is.
    fn choose_gap(&mut self) -> (Range<usize>, bool) {
        let (boundaries, len) = (&self.reparser.boundaries, self.reparser.index.len());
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
            && self.rng.usize(..end - start) < self.reparser.parameters.long_moves
        {
            (start..end, true)
        } else {
            (short, false)
        }
    }

    /// How many phrases the move has added, and its cost: that number plus the guide's penalties.
    fn change(&self) -> (isize, f64) {
        let Reparser { forest, boundaries, gaps, parameters, index, .. } = &self.reparser;
        let (mut phrases, mut penalty) = (0, 0.0);
        for at in gaps.iter().flat_map(|gap| gap.boundaries(index.len())) {
            let added =
                isize::from(forest.starts_phrase(at)) - isize::from(boundaries.contains(at));
            phrases += added;
            if let Some(guide) = parameters.guide.filter(|_| added != 0) {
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

    use super::super::guide::Guide;
    use super::super::sparse_suffixes::SparseSuffixArray;
    use super::*;
    use crate::{Attractor, Bwt, Lz77, Lzrr};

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
        let (mut accepted, control) = (0, Control::new());
        let late = Control::new().with_time_limit(std::time::Duration::ZERO);
        for round in 0..240 {
            let text = repetitive(&mut rng, [4, 30, 400][round % 3]);
            let index = AnyIndex::<u8, u16>::new(&text).unwrap();
            let start = match round % 4 {
                0 => Lzrr::new().parse(&index),
                1 => Lz77.parse(&index),
                2 => Bwt.parse(&index),
                _ => Attractor::default().parse(&index),
            };
            let start = start.unwrap();
            let sparse = SparseSuffixArray::if_repetitive(&text, &start, &control).unwrap();
            let mut guide = Guide::new(text.len()).unwrap();
            (0..text.len()).for_each(|cut| guide.set(cut, 2.0 * rng.f32(), 2.0 * rng.f32()));
            let guide = (round % 5 > 2).then_some(&guide);
            let timed = Parameters::timed(&start, sparse.as_ref(), guide);
            let parameters = if round % 5 < 2 { Parameters::REPRODUCIBLE } else { timed };
            assert!(Annealer::new(&index, &start, parameters, 0, &late).is_err());
            let mut search =
                Annealer::new(&index, &start, parameters, rng.u64(..), &control).unwrap();
            search.cool(0.0);
            assert!(search.size() <= start.len());
            search.heat = 0.3;
            for _ in 0..200 {
                search.refresh_if_stale(&control).unwrap();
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
