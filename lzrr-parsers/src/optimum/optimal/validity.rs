//! The clauses that tell the cuts of a valid parse from other hitting sets, added as they are needed.
//!
//! This is lazy clause generation. The formula has a variable for each cut and none for sources.
//! Each model is given sources, or shown to have none, and the reason becomes a clause.
//!
//! 1. Link each position to its place in every occurrence of its phrase. A *trap* is a set of positions
//!    with no literal and no link that leaves it. No valid parse has one, so a new clause asks for a
//!    phrase there that is a literal, or short enough to occur elsewhere.
//! 2. Cuts with no trap go to a backtracking search for a source for each phrase. If it fails, a new
//!    clause asks that one of the phrases in conflict be cut, or one of the traps that it met be opened.
//!
//! The cuts `ab|ab` cross no occurrence of `ab`, and `a|ba|b` none of `ba`. `a|b|ab` hits every substring
//! and has no trap, so b* = 3.
//!
//! Invariant: the cuts of every valid parse satisfy every clause, so no optimum is ever lost.

#[cfg(test)]
mod tests;

use std::ops::Range;

use lzrr_core::{Control, Match, Result};
use rustc_hash::FxHashMap;

use super::links::Links;
use super::sources::{self, Obstacle, Outcome};
use super::suffixes::Suffixes;
use crate::solvers::covering::Relaxation;
use crate::solvers::sat::{HittingSet, Literal, Solver};

/// When a clause is written in a weaker but shorter form. Tests lower these, so that their short texts
/// reach that form too.
#[derive(Clone, Copy)]
struct Limits {
    /// In a long run, listing a position's ways out of a trap takes very many literals. Past this many,
    /// the clause asks instead for any cut in the position's phrase.
    literals_per_position: usize,
    /// An [`Obstacle`] with more traps than this names their phrases instead.
    traps: usize,
}

const LIMITS: Limits = Limits { literals_per_position: 1024, traps: 256 };

/// Checks the models of a [`HittingSet`] of cuts.
pub(crate) struct Validity {
    suffixes: Suffixes,
    variables: Variables,
}

impl Validity {
    /// The formula that a search starts with: a cut in every row, and a literal of every symbol.
    pub(super) fn new(
        suffixes: Suffixes,
        relaxation: &Relaxation,
        control: &Control,
    ) -> Result<(Self, HittingSet)> {
        let mut solver = Solver::new(control)?;
        let cuts = solver.cuts(suffixes.text_len());
        let mut set = HittingSet::new(relaxation, &cuts, solver);
        let mut variables = Variables { cuts, within: FxHashMap::default(), limits: LIMITS };
        for places in suffixes.by_symbol() {
            let is_literal = |at| variables.lies_within(at, at..at + 1, &mut set.solver);
            let clause: Vec<_> = places.iter().map(|&at| at as usize).map(is_literal).collect();
            set.solver.add(clause);
        }
        Ok((Self { suffixes, variables }, set))
    }

    /// The copies of a valid parse with just these inner `cuts`, each with its start. If there is
    /// none, the solver gets clauses that rule the cuts out.
    ///
    /// More than `most` cuts are only checked for traps, which is quick, and give no parse.
    pub fn copies(
        &mut self,
        cuts: &[usize],
        most: usize,
        solver: &mut Solver,
        control: &Control,
    ) -> Option<Vec<(usize, Match)>> {
        let mut links = Links::new(&self.suffixes, cuts);
        let everywhere = 0..self.suffixes.text_len();
        let traps: Vec<_> =
            links.traps(everywhere).take_while(|_| !control.should_stop()).collect();
        if !traps.is_empty() || cuts.len() > most {
            for trap in traps {
                self.variables.exclude(Obstacle::of_trap(trap), &links, solver);
            }
            return None;
        }
        match sources::choose(&mut links, self.variables.limits.traps, control) {
            Outcome::Valid => return Some(links.copies()),
            Outcome::Impossible(obstacle) => self.variables.exclude(obstacle, &links, solver),
            Outcome::Undecided => {}
        }
        None
    }
}

struct Variables {
    limits: Limits,
    /// For each cut from 0 to n, whether it is made.
    cuts: Vec<Literal>,
    /// The answers of [`lies_within`](Self::lies_within) so far.
    within: FxHashMap<(usize, Range<usize>), Literal>,
}

impl Variables {
    /// Requires a cut in one of the obstacle's phrases, or a way out of one of its traps. A way out
    /// is a phrase around one of the trap's positions that is a literal, or that is short enough to
    /// copy the position from outside the trap.
    fn exclude(&mut self, obstacle: Obstacle, links: &Links<'_>, solver: &mut Solver) {
        let Obstacle { mut phrases, traps } = obstacle;
        let mut clause = Vec::new();
        let mut is_outside = vec![true; links.suffixes.text_len()];
        for trap in &traps {
            if solver.should_stop() {
                return;
            }
            trap.iter().for_each(|&at| is_outside[at] = false);
            for &at in trap {
                if phrases.contains(&links.owner(at)) || solver.should_stop() {
                    continue;
                }
                let spans = links.suffixes.widest_around(at, &is_outside);
                if spans.iter().map(Range::len).sum::<usize>() > self.limits.literals_per_position {
                    phrases.insert(links.owner(at));
                } else {
                    clause.extend(spans.into_iter().map(|span| self.lies_within(at, span, solver)));
                }
            }
            trap.iter().for_each(|&at| is_outside[at] = true);
        }
        for span in phrases.into_iter().map(|phrase| &links.phrases[phrase].span) {
            clause.extend(&self.cuts[span.start + 1..span.end]);
        }
        solver.add(clause);
    }

    /// A literal that implies that the phrase which holds the position `at` lies within `span`.
    fn lies_within(&mut self, at: usize, span: Range<usize>, solver: &mut Solver) -> Literal {
        *self.within.entry((at, span.clone())).or_insert_with(|| {
            let literal = solver.variable();
            for side in [&self.cuts[span.start..=at], &self.cuts[at + 1..=span.end]] {
                solver.add(side.iter().copied().chain([-literal]));
            }
            literal
        })
    }
}
