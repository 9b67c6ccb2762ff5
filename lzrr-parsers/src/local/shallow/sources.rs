//! Choosing the copy that a phrase of the kernel makes.

use std::ops::ControlFlow;

use fastrand::Rng;
use lzrr_core::Match;

use super::forest::{Forest, hops};
use super::kernel::Kernel;

/// The choice is made once about this many copies as long as the best have been scored.
const SCANS: usize = 16;

/// How a copy is scored: its length, less a charge for the height that it uses up, plus chance.
#[derive(Clone, Copy)]
pub(super) struct Taste {
    /// In symbols, for each unit of its mean height and of the mean load that it adds to its source.
    pub charge: f32,
    /// In symbols, the most that chance adds.
    pub noise: f32,
    /// How many of the longest matches are looked at.
    pub matches: usize,
}

/// The best copy for the phrase that starts at `start`. Length 1 stands for a literal.
pub(super) fn choose(
    kernel: &Kernel<'_>,
    forest: &Forest,
    start: usize,
    taste: Taste,
    rng: &mut Rng,
) -> Match {
    let best = Match { source: start, len: 1 };
    let room = kernel.room(start);
    if room == 1 || !forest.can_copy(start) {
        return best;
    }
    let mut choice =
        Choice { kernel, forest, start, taste, rng, best, score: f32::MIN, scanned: 0 };
    if forest.link(start) != start {
        // The present copy is known to fit, whatever stale heights say.
        let present = Match { source: forest.link(start), len: forest.phrase_end(start) - start };
        choice.consider(present, u8::MAX);
    }
    // In a run, the position before may be thousands of matches away.
    if kernel.match_before(start + 1, start) && forest.can_link(start, start - 1) {
        let len = kernel.text().run_from(start, room);
        choice.consider(Match { source: start - 1, len }, forest.limit());
    }
    kernel.text().each_match(start, taste.matches, &mut |found| {
        let len = found.len.min(room);
        let is_hopeless = len < 2 || len as f32 + taste.noise <= choice.score;
        if is_hopeless || choice.scanned > SCANS * choice.best.len.max(4) {
            return ControlFlow::Break(());
        }
        choice.consider(Match { len, ..found }, forest.limit());
        ControlFlow::Continue(())
    });
    choice.best
}

struct Choice<'a> {
    kernel: &'a Kernel<'a>,
    forest: &'a Forest,
    start: usize,
    taste: Taste,
    rng: &'a mut Rng,
    best: Match,
    score: f32,
    /// Positions looked at so far.
    scanned: usize,
}

impl Choice<'_> {
    /// Scores as much of `found` as seems to keep within `limit`. Only if that beats the best are
    /// its chains followed, to see how much really does.
    #[inline]
    fn consider(&mut self, found: Match, limit: u8) {
        let (forest, start, source) = (self.forest, self.start, found.source);
        let fits = |position, hop| {
            forest.node(hop).height.saturating_add(forest.node(position).load) < limit
        };
        // A copy must pass this offset to win, so most are dismissed by one look.
        let crux = (self.score - self.taste.noise).max(1.0) as usize;
        let distance = start.abs_diff(source);
        if crux >= found.len || crux < distance && !fits(start + crux, source + crux) {
            return;
        }
        let most = found.len.min(self.kernel.room(source));
        let most = if source > start { most.min(distance) } else { most };
        let pairs = || (start..).zip(hops(start, source));
        let (mut len, mut used) = (0, 0);
        for (position, hop) in pairs().take(most).take_while(|&(at, hop)| fits(at, hop)) {
            let (load, hop) = (forest.node(position).load + 1, forest.node(hop));
            used += usize::from(hop.height) + usize::from(load.saturating_sub(hop.load));
            len += 1;
        }
        self.scanned += len;
        if len <= crux {
            return;
        }
        let bonus =
            self.taste.noise * self.rng.f32() - self.taste.charge * used as f32 / len as f32;
        if len as f32 + bonus > self.score {
            let len = pairs().take(len).take_while(|&(at, hop)| forest.can_link(at, hop)).count();
            if len > 1 && len as f32 + bonus > self.score {
                (self.best, self.score) = (Match { source, len }, len as f32 + bonus);
            }
        }
    }
}
