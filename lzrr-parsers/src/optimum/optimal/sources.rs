//! Choosing a source for each phrase so that no chain of copies loops, or showing that none can be.
//!
//! Cuts without a trap nearly always have such sources, but not always: two symbols may each need
//! the same phrase to copy from another place. So this is a search. While the guesses make a cycle,
//! it fixes the source of a phrase on it, and it backs out of a choice that makes a trap.

use std::collections::BTreeSet;

use lzrr_core::Control;

use super::links::Links;

/// An [`Obstacle`] with more traps than this names their phrases instead, which is shorter.
const MOST_TRAPS: usize = if cfg!(test) { 3 } else { 256 };

/// Each attempt may meet this many times more dead ends, and they count this many times more.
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
/// It starts again ever less often, each time with the phrases first that ran out of sources most.
/// The few that are really at odds soon come before the many whose choices do not matter.
pub(super) fn choose(links: &mut Links<'_>, control: &Control) -> Outcome {
    let mut trouble = vec![0.0; links.phrases.len()];
    let mut patience = 1.0;
    loop {
        match (Attempt { links, trouble: &mut trouble, choices: Vec::new() }).run(patience, control)
        {
            Outcome::Undecided if !control.should_stop() => patience *= GROWTH,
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
struct Choice {
    phrase: usize,
    untried: Vec<usize>,
    /// Why the sources before the present one failed.
    failure: Failure,
}

struct Attempt<'a, 'text> {
    links: &'a mut Links<'text>,
    trouble: &'a mut [f64],
    /// All but the last make no trap.
    choices: Vec<Choice>,
}

impl Attempt<'_, '_> {
    /// Gives up at the `patience`-th phrase that runs out of sources.
    fn run(&mut self, patience: f64, control: &Control) -> Outcome {
        let mut troubled: Vec<_> =
            (0..self.trouble.len()).filter(|&phrase| self.trouble[phrase] > 0.0).collect();
        troubled.sort_by(|&one, &other| self.trouble[other].total_cmp(&self.trouble[one]));
        let (mut failure, mut dead_ends) = (None::<Failure>, 0.0);
        while dead_ends < patience && !control.should_stop() {
            if let Some(failure) = failure {
                self.release_down_to(&failure.blamed);
                if self.choices.is_empty() {
                    return Outcome::Impossible(failure.obstacle);
                }
                self.record(failure);
            } else if let Some(cycle) = self.links.cycle() {
                self.fix_another(&troubled, &cycle);
            } else {
                return Outcome::Valid;
            }
            let choice = self.choices.last_mut().expect("one was just made or blamed");
            let phrase = &mut self.links.phrases[choice.phrase];
            failure = if let Some(source) = choice.untried.pop() {
                phrase.source = source;
                let span = phrase.span.clone();
                self.new_trap(span)
            } else {
                self.trouble[choice.phrase] += patience;
                dead_ends += 1.0;
                choice.failure.blamed.remove(&choice.phrase);
                Some(std::mem::take(&mut choice.failure))
            };
        }
        self.release_down_to(&BTreeSet::new());
        Outcome::Undecided
    }

    /// Takes a troubled phrase, or else the one on `cycle` that has the fewest sources.
    fn fix_another(&mut self, troubled: &[usize], cycle: &[usize]) {
        let phrases = &self.links.phrases;
        let is_free = |phrase: &usize| !phrases[*phrase].is_fixed;
        let on_cycle = cycle.iter().map(|&at| self.links.owner(at)).filter(is_free);
        let number = (troubled.iter().copied().find(is_free))
            .or_else(|| on_cycle.min_by_key(|&phrase| phrases[phrase].occurrences.len()))
            .expect("a cycle of fixed phrases would be a trap");
        let phrase = &mut self.links.phrases[number];
        phrase.is_fixed = true;
        // The guess has made a cycle, so it comes last.
        let starts = phrase.occurrences.iter().rev().map(|&start| start as usize);
        let others = starts.filter(|&start| start != phrase.span.start && start != phrase.source);
        let untried = [phrase.source].into_iter().chain(others).collect();
        self.choices.push(Choice { phrase: number, untried, failure: Failure::default() });
    }

    /// There was no trap before the phrase at `span` was fixed, so a new one holds some of it.
    fn new_trap(&mut self, span: std::ops::Range<usize>) -> Option<Failure> {
        let trap = self.links.traps(span).next()?;
        let blamed = self.links.blame(&trap).into_iter().collect();
        Some(Failure { obstacle: Obstacle::of_trap(trap), blamed })
    }

    /// Undoes the choices after the last that is `blamed`, since no other source would help them.
    fn release_down_to(&mut self, blamed: &BTreeSet<usize>) {
        while let Some(choice) = self.choices.pop_if(|choice| !blamed.contains(&choice.phrase)) {
            self.links.phrases[choice.phrase].is_fixed = false;
        }
    }

    /// Notes why the present source of the last choice fails.
    fn record(&mut self, Failure { obstacle, blamed }: Failure) {
        let Some(Choice { phrase, failure, .. }) = self.choices.last_mut() else { return };
        failure.blamed.extend(blamed);
        let Obstacle { phrases, traps } = &mut failure.obstacle;
        phrases.extend(obstacle.phrases.into_iter().chain([*phrase]));
        traps.extend(obstacle.traps);
        if traps.len() > MOST_TRAPS {
            phrases.extend(std::mem::take(traps).iter().flatten().map(|&at| self.links.owner(at)));
        }
    }
}
