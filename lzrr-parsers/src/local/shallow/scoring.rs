//! The greedy choice of one phrase of the residual text, among its longest matches.
//!
//! A copy scores its length, less a charge for the height that it uses up, plus noise.

use std::ops::ControlFlow;

use fastrand::Rng;
use lzrr_core::Match;
use smallvec::SmallVec;

use super::bounded_forest::{BoundedForest, hops};
use super::residual::Residual;

/// The search ends once it has scanned this many times the length of the best copy, so that its
/// time is about linear in that length.
const SCANS: usize = 16;
/// In periodic text, hundreds of the longest matches may all be too high or not yet parsed. If they
/// have this many symbols, a *far* search goes on, for a copy twice as long as its best.
pub(super) const LONG: usize = 64;
/// The most matches whose sources are loaded together.
const BATCH: usize = 16;

#[derive(Clone, Copy)]
pub(super) struct Scoring {
    /// In symbols, for each unit of a copy's mean height and of the mean load that it adds.
    pub charge: f32,
    /// In symbols, the most that noise adds.
    pub noise: f32,
    /// How many of the longest matches are looked at.
    pub matches: usize,
}

/// The best copy for the phrase that starts at `start`. Length 1 stands for a literal. The search is
/// far if it has `spare` matches to look at, of which it takes at most a sixteenth.
pub(super) fn choose(
    residual: &Residual<'_>,
    forest: &BoundedForest,
    start: usize,
    scoring: Scoring,
    spare: &mut usize,
    rng: &mut Rng,
) -> Match {
    let best = Match { source: start, len: 1 };
    let room = residual.room(start);
    if room == 1 || !forest.can_copy(start) {
        return best;
    }
    let mut scorer =
        Scorer { residual, forest, start, scoring, rng, best, score: f32::MIN, scanned: 0 };
    if forest.link(start) != start {
        // The present copy is known to fit, whatever stale heights say.
        let present = Match { source: forest.link(start), len: forest.phrase_end(start) - start };
        scorer.consider(present, u8::MAX);
    }
    // In a run, the position before may be thousands of matches away.
    if residual.match_before(start + 1, start) && forest.can_link(start, start - 1) {
        let len = residual.text().lcp(start, start - 1, room);
        scorer.consider(Match { source: start - 1, len }, forest.limit);
    }
    let (mut seen, mut longest, mut periodic_pace) = (0, 0, 0);
    each_match_prefetched(residual, forest, start, scoring.matches + *spare / 16, |found| {
        let (len, best_len) = (found.len.min(room), scorer.best.len);
        (seen, longest) = (seen + 1, longest.max(len));
        let is_hopeless = len < 2 || len as f32 + scoring.noise <= scorer.score;
        let is_too_far = seen > scoring.matches && (longest < LONG || len < 2 * best_len);
        if is_hopeless || is_too_far || scorer.scanned > SCANS * best_len.max(4) {
            return ControlFlow::Break(());
        }
        if *spare > 0 && found.source < start && len >= LONG {
            periodic_pace = periodic_pace.max(len / (start - found.source + 1));
        }
        scorer.consider(Match { len, ..found }, forest.limit);
        ControlFlow::Continue(())
    });
    *spare -= seen.saturating_sub(scoring.matches);
    // A stretch of period p can be p literals and one copy, which may be more symbols a phrase.
    if periodic_pace > 2 * scorer.best.len { best } else { scorer.best }
}

/// Shows `visit` the `most` longest matches of `start`. They are found in batches, so that the cache
/// misses at their sources overlap. The first batches are small, since a search may end at once.
fn each_match_prefetched(
    residual: &Residual<'_>,
    forest: &BoundedForest,
    start: usize,
    most: usize,
    mut visit: impl FnMut(Match) -> ControlFlow<()>,
) {
    let (mut batch, mut size) = (SmallVec::<[Match; BATCH]>::new(), 2);
    residual.text().each_match(start, most, &mut |found| {
        forest.prefetch(found.source + 1);
        residual.prefetch(found.source);
        batch.push(found);
        if batch.len() < size && found.len > 1 {
            return ControlFlow::Continue(());
        }
        size = BATCH.min(2 * size);
        batch.drain(..).try_for_each(&mut visit)
    });
    let _ = batch.into_iter().try_for_each(visit);
}

struct Scorer<'a> {
    residual: &'a Residual<'a>,
    forest: &'a BoundedForest,
    start: usize,
    scoring: Scoring,
    rng: &'a mut Rng,
    best: Match,
    score: f32,
    /// Positions looked at so far.
    scanned: usize,
}

impl Scorer<'_> {
    /// Scores as much of `found` as fits within `limit` by the stored heights, which may be stale.
    /// Only if that beats the best are its chains followed, to see how much really fits.
    #[inline]
    fn consider(&mut self, found: Match, limit: u8) {
        let (forest, start, source) = (self.forest, self.start, found.source);
        let fits = |position, hop| {
            forest.node(hop).height.saturating_add(forest.node(position).load) < limit
        };
        // To win, a copy must reach this offset. Most are dismissed by looking there first.
        let needed = (self.score - self.scoring.noise).max(1.0) as usize;
        let distance = start.abs_diff(source);
        if needed >= found.len || needed < distance && !fits(start + needed, source + needed) {
            return;
        }
        let most = found.len.min(self.residual.room(source));
        let most = if source > start { most.min(distance) } else { most };
        let pairs = || (start..).zip(hops(start, source));
        let (mut len, mut used) = (0, 0);
        for (position, hop) in pairs().take(most).take_while(|&(at, hop)| fits(at, hop)) {
            let (load, hop) = (forest.node(position).load + 1, forest.node(hop));
            used += usize::from(hop.height) + usize::from(load.saturating_sub(hop.load));
            len += 1;
        }
        self.scanned += len;
        if len <= needed {
            return;
        }
        let bonus =
            self.scoring.noise * self.rng.f32() - self.scoring.charge * used as f32 / len as f32;
        if len as f32 + bonus > self.score {
            let len = pairs().take(len).take_while(|&(at, hop)| forest.can_link(at, hop)).count();
            if len > 1 && len as f32 + bonus > self.score {
                (self.best, self.score) = (Match { source, len }, len as f32 + bonus);
            }
        }
    }
}
