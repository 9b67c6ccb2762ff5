//! The cuts of valid parses as the models of a formula that grows as it is needed.
//!
//! It starts as the hitting set of the text's substrings. Each model is then given sources, or
//! shown to have none, and the reason becomes a clause that every valid parse satisfies.

#[cfg(test)]
mod tests;

use std::ops::Range;

use lzrr_core::{Control, Match};
use rustc_hash::FxHashMap;

use super::links::Links;
use super::sources::{self, Obstacle, Outcome};
use super::suffixes::Suffixes;
use crate::solvers::covering::Relaxation;
use crate::solvers::sat::{Counting, Literal, Minimiser, Solver, Step, require_rows};

/// A position whose ways out of a trap would take more literals, as in a long run, is only said to
/// need a cut in its phrase. The tests' texts are short, and must reach that too.
const MOST_LITERALS_PER_POSITION: usize = if cfg!(test) { 10 } else { 1024 };

/// What a turn of the search ended with.
pub(super) enum Progress {
    /// The copies of a valid parse that is smaller than the known one.
    Found(Vec<(usize, Match)>),
    /// The lower bound may have risen, and the search can go on.
    Going,
    /// The conflicts ran out, or the solver was stopped.
    Undecided,
}

pub(super) struct Formula<'a> {
    pub solver: Solver,
    suffixes: &'a Suffixes,
    relaxation: &'a Relaxation,
    minimiser: Minimiser,
    /// The size of the smallest parse that it has been told of.
    known: usize,
    cuts: Vec<Literal>,
    /// The phrase that holds this position lies within this span.
    within: FxHashMap<(usize, Range<usize>), Literal>,
}

impl<'a> Formula<'a> {
    pub fn new(
        suffixes: &'a Suffixes,
        relaxation: &'a Relaxation,
        counting: Counting,
        control: &Control,
    ) -> Self {
        let mut solver = Solver::new(control);
        let cuts = solver.cuts(suffixes.text_len());
        let minimiser = require_rows(relaxation, &cuts, counting, &mut solver);
        Self {
            solver,
            suffixes,
            relaxation,
            minimiser,
            known: usize::MAX,
            cuts,
            within: FxHashMap::default(),
        }
    }

    /// No valid parse has fewer phrases.
    pub fn lower_bound(&self) -> usize {
        self.minimiser.lower_bound() + 1
    }

    /// Takes a step towards a parse of fewer than `known` phrases, in at most `conflicts`.
    pub fn step(&mut self, known: usize, conflicts: u64, control: &Control) -> Progress {
        if known < self.known {
            self.known = known;
            self.rule_out_dear_cuts();
        }
        match self.minimiser.step(&mut self.solver, known - 1, conflicts) {
            Step::Model => self.try_model(control),
            Step::Raised => Progress::Going,
            Step::Undecided => Progress::Undecided,
        }
    }

    /// A parse has as many cuts as the linear programme's value, and more by at least the reduced
    /// cost of each. So one with a cut that costs too much is no smaller than the known one.
    fn rule_out_dear_cuts(&mut self) {
        let Relaxation { rows, weights, .. } = self.relaxation;
        let most_cuts = self.known as u64 - 2;
        let slack = (Relaxation::SCALE * most_cuts).saturating_sub(weights.iter().sum());
        let mut loads = vec![0; self.suffixes.text_len()];
        for (row, weight) in rows.iter().zip(weights) {
            row.iter().cloned().flatten().for_each(|cut| loads[cut] += weight);
        }
        for (&cut, load) in self.cuts.iter().zip(loads).skip(1) {
            if Relaxation::SCALE - load > slack {
                self.solver.add([-cut]);
            }
        }
    }

    fn try_model(&mut self, control: &Control) -> Progress {
        let len = self.suffixes.text_len();
        let made: Vec<_> = (0..=len).filter(|&at| self.solver.holds(self.cuts[at])).collect();
        let mut links = Links::new(self.suffixes, &made);
        let traps: Vec<_> = links.traps(0..len).take_while(|_| !control.should_stop()).collect();
        if !traps.is_empty() {
            traps.into_iter().for_each(|trap| self.exclude(Obstacle::of_trap(trap), &links));
            return Progress::Going;
        }
        if links.phrases.len() >= self.known {
            return Progress::Going;
        }
        match sources::choose(&mut links, control) {
            Outcome::Valid => {
                let copies = links.phrases.iter().filter(|phrase| !phrase.is_literal());
                let found = copies.map(|copy| {
                    (copy.span.start, Match { source: copy.source, len: copy.span.len() })
                });
                Progress::Found(found.collect())
            }
            Outcome::Impossible(obstacle) => {
                self.exclude(obstacle, &links);
                Progress::Going
            }
            Outcome::Undecided => Progress::Undecided,
        }
    }

    /// Requires a cut in one of the obstacle's phrases, or a way out of one of its traps: a phrase
    /// around one of the positions that is a literal, or short enough to copy it from outside.
    fn exclude(&mut self, Obstacle { mut phrases, traps }: Obstacle, links: &Links<'_>) {
        let mut clause = Vec::new();
        let mut is_outside = vec![true; self.suffixes.text_len()];
        for trap in &traps {
            trap.iter().for_each(|&at| is_outside[at] = false);
            for &at in trap {
                if phrases.contains(&links.owner(at)) || self.solver.should_stop() {
                    continue;
                }
                let spans = self.suffixes.widest_around(at, &is_outside);
                if spans.iter().map(Range::len).sum::<usize>() > MOST_LITERALS_PER_POSITION {
                    phrases.insert(links.owner(at));
                } else {
                    clause.extend(spans.into_iter().map(|span| self.lies_within(at, span)));
                }
            }
            trap.iter().for_each(|&at| is_outside[at] = true);
        }
        for span in phrases.into_iter().map(|phrase| &links.phrases[phrase].span) {
            clause.extend(&self.cuts[span.start + 1..span.end]);
        }
        self.solver.add(clause);
    }

    /// A literal that implies a cut on each side of the position `at`, no further than `span` goes.
    fn lies_within(&mut self, at: usize, span: Range<usize>) -> Literal {
        let Self { solver, cuts, within, .. } = self;
        *within.entry((at, span.clone())).or_insert_with(|| {
            let literal = solver.variable();
            for side in [&cuts[span.start..=at], &cuts[at + 1..=span.end]] {
                solver.add(side.iter().copied().chain([-literal]));
            }
            literal
        })
    }
}
