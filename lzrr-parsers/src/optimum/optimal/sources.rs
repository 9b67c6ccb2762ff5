//! Choosing a source for each phrase so that no chain of copies loops, or showing that none can be.
//!
//! Cuts without a trap nearly always have such sources, but not always: two symbols may each need
//! the same phrase to copy from another place. So this is a search: backtracking with
//! conflict-directed backjumping and restarts, in exponential time at worst.
//!
//! Every phrase starts with a guess at its source. While the guesses make a cycle, the search fixes
//! the source of a phrase on it. If that makes a trap, it tries the phrase's next source. When they
//! run out, it goes back to the latest fixed phrase that had a part in those traps.

use std::collections::BTreeSet;

use lzrr_core::Control;

use super::links::Links;

/// After a restart, this many times more dead ends are allowed, and each weighs this many times more.
const GROWTH: f64 = 1.15;

/// Why some cuts have no valid sources: however `phrases` choose theirs, one of `traps` closes.
///
/// So every valid parse cuts one of those phrases, or has another way out of one of the traps.
#[derive(Default)]
pub(super) struct Obstacle {
    pub phrases: BTreeSet<usize>,
    pub traps: BTreeSet<Vec<usize>>,
}

impl Obstacle {
    pub fn of_trap(mut trap: Vec<usize>) -> Self {
        trap.sort_unstable();
        Self { phrases: BTreeSet::new(), traps: [trap].into() }
    }
}

pub(super) enum Outcome {
    /// The sources in the links make a valid parse.
    Valid,
    Impossible(Obstacle),
    Undecided,
}

/// Searches for the sources of `links`, which must have no trap, until `control` stops it.
///
/// A dead end is a phrase that has run out of sources. After each restart, the phrases with the most
/// dead ends are fixed first. So the few that conflict soon come before the many that do not matter.
pub(super) fn choose(links: &mut Links<'_>, most_traps: usize, control: &Control) -> Outcome {
    let mut trouble = vec![0.0; links.phrases.len()];
    let mut dead_ends_allowed = 1.0;
    loop {
        match (Attempt { links, trouble: &mut trouble, decisions: Vec::new(), most_traps })
            .run(dead_ends_allowed, control)
        {
            Outcome::Undecided if !control.should_stop() => dead_ends_allowed *= GROWTH,
            outcome => return outcome,
        }
    }
}

/// An obstacle that stands as long as the `blamed` phrases keep their sources.
#[derive(Default)]
struct Failure {
    obstacle: Obstacle,
    blamed: BTreeSet<usize>,
}

/// A phrase whose source is fixed.
struct Decision {
    phrase: usize,
    untried: Vec<usize>,
    /// Why the sources before the present one failed.
    failure: Failure,
}

struct Attempt<'a, 'text> {
    /// An obstacle with more traps than this names their phrases instead, which is shorter.
    most_traps: usize,
    links: &'a mut Links<'text>,
    /// For each phrase, the total weight of its dead ends in all attempts.
    trouble: &'a mut [f64],
    /// Invariant: without the last one, they make no trap.
    decisions: Vec<Decision>,
}

impl Attempt<'_, '_> {
    /// Gives up after `dead_ends_allowed` dead ends.
    fn run(&mut self, dead_ends_allowed: f64, control: &Control) -> Outcome {
        let mut troubled: Vec<_> =
            (0..self.trouble.len()).filter(|&phrase| self.trouble[phrase] > 0.0).collect();
        troubled.sort_by(|&one, &other| self.trouble[other].total_cmp(&self.trouble[one]));
        let (mut failure, mut dead_ends) = (None::<Failure>, 0.0);
        while dead_ends < dead_ends_allowed && !control.should_stop() {
            if let Some(failure) = failure {
                self.release_down_to(&failure.blamed);
                if self.decisions.is_empty() {
                    return Outcome::Impossible(failure.obstacle);
                }
                self.record(failure);
            } else if let Some(cycle) = self.links.cycle() {
                self.fix_another(&troubled, &cycle);
            } else {
                return Outcome::Valid;
            }
            let decision = self.decisions.last_mut().expect("one was just made or blamed");
            let phrase = &mut self.links.phrases[decision.phrase];
            failure = if let Some(source) = decision.untried.pop() {
                phrase.source = source;
                let span = phrase.span.clone();
                self.new_trap(span)
            } else {
                self.trouble[decision.phrase] += dead_ends_allowed;
                dead_ends += 1.0;
                decision.failure.blamed.remove(&decision.phrase);
                Some(std::mem::take(&mut decision.failure))
            };
        }
        self.release_down_to(&BTreeSet::new());
        Outcome::Undecided
    }

    /// Fixes the first free phrase of `troubled`, or else the one on `cycle` that has the fewest sources.
    fn fix_another(&mut self, troubled: &[usize], cycle: &[usize]) {
        let phrases = &self.links.phrases;
        let is_free = |phrase: &usize| !phrases[*phrase].is_fixed;
        let on_cycle = cycle.iter().map(|&at| self.links.owner(at)).filter(is_free);
        let number = (troubled.iter().copied().find(is_free))
            .or_else(|| on_cycle.min_by_key(|&phrase| phrases[phrase].occurrences.len()))
            .expect("a cycle of fixed phrases would be a trap");
        let phrase = &mut self.links.phrases[number];
        phrase.is_fixed = true;
        // The present guess has made a cycle, so it is tried last. `untried` is a stack.
        let starts = phrase.occurrences.iter().rev().map(|&start| start as usize);
        let others = starts.filter(|&start| start != phrase.span.start && start != phrase.source);
        let untried = [phrase.source].into_iter().chain(others).collect();
        self.decisions.push(Decision { phrase: number, untried, failure: Failure::default() });
    }

    /// There was no trap before the phrase at `span` was fixed, so a new one holds some of it.
    fn new_trap(&mut self, span: std::ops::Range<usize>) -> Option<Failure> {
        let trap = self.links.traps(span).next()?;
        let blamed = self.links.blame(&trap).into_iter().collect();
        Some(Failure { obstacle: Obstacle::of_trap(trap), blamed })
    }

    /// Undoes the decisions after the last `blamed` one, since changing them would not help.
    fn release_down_to(&mut self, blamed: &BTreeSet<usize>) {
        while let Some(decision) =
            self.decisions.pop_if(|decision| !blamed.contains(&decision.phrase))
        {
            self.links.phrases[decision.phrase].is_fixed = false;
        }
    }

    /// Notes why the present source of the last decision fails.
    fn record(&mut self, Failure { obstacle, blamed }: Failure) {
        let Some(Decision { phrase, failure, .. }) = self.decisions.last_mut() else { return };
        failure.blamed.extend(blamed);
        let Obstacle { phrases, traps } = &mut failure.obstacle;
        phrases.extend(obstacle.phrases.into_iter().chain([*phrase]));
        traps.extend(obstacle.traps);
        if traps.len() > self.most_traps {
            phrases.extend(std::mem::take(traps).iter().flatten().map(|&at| self.links.owner(at)));
        }
    }
}
