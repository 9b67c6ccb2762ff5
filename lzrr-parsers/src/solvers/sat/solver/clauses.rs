//! The clauses, and what they force.
//!
//! A clause is watched at its first two literals, and is looked at only when one of them turns
//! false. Once all conclusions are drawn, a watched literal is false only if the clause holds. In
//! `a ∨ b ∨ c`, ¬a moves a watch to c; then ¬c finds no other place for it, and forces b.

use std::cmp::Reverse;

use super::trail::{Literal, Trail};

/// Where a clause starts in the arena.
#[derive(Clone, Copy)]
pub(super) struct Reason(u32);

/// The words of a clause's header. The glue is the number of levels in a learnt clause, and 0 in a
/// given one. The search for a new watch resumes where it last ended (Gent, JAIR 2013), or a long
/// clause would take time in the square of its length.
const LEN: usize = 0;
const GLUE: usize = 1;
const LAST_USE: usize = 2;
const RESUME: usize = 3;
pub(super) const HEADER: usize = 4;

/// Learnt clauses with no more glue than this are kept for good.
const TIGHT_GLUE: u32 = 2;

#[derive(Clone, Copy)]
struct Watch {
    clause: Reason,
    /// Another of its literals. If that holds, the clause need not be read.
    blocker: Literal,
}

#[derive(Default)]
pub(super) struct Clauses {
    /// Each clause's header, whose words are numbers, and then its literals.
    arena: Vec<Literal>,
    /// By literal.
    watches: Vec<Vec<Watch>>,
    /// Counts the uses of clauses in conflicts, since they were last sifted.
    clock: u32,
    pub work: u64,
}

impl Clauses {
    pub fn add_variable(&mut self) {
        self.watches.extend([Vec::new(), Vec::new()]);
    }

    /// Adds a clause of two or more distinct literals.
    pub fn add(&mut self, literals: &[Literal], glue: u32) -> Reason {
        let clause = Reason(self.arena.len() as u32);
        self.arena.extend([literals.len() as u32, glue, self.clock, 2].map(Literal));
        self.arena.extend(literals);
        self.watches[literals[0].index()].push(Watch { clause, blocker: literals[1] });
        self.watches[literals[1].index()].push(Watch { clause, blocker: literals[0] });
        clause
    }

    /// If it forced a literal, that comes first.
    pub fn get(&self, Reason(start): Reason) -> &[Literal] {
        let clause = &self.arena[start as usize..];
        &clause[HEADER..][..clause[LEN].index()]
    }

    pub fn note_use(&mut self, Reason(start): Reason) {
        self.clock = self.clock.saturating_add(1);
        self.arena[start as usize + LAST_USE] = Literal(self.clock);
    }

    /// Sets all that the clauses force, unless it finds one that is false.
    pub fn propagate(&mut self, trail: &mut Trail) -> Option<Reason> {
        while let Some(&literal) = trail.literals.get(trail.propagated) {
            trail.propagated += 1;
            let mut watches = std::mem::take(&mut self.watches[(-literal).index()]);
            self.work += 1 + watches.len() as u64;
            let mut conflict = None;
            watches.retain_mut(|watch| {
                let is_settled = trail.is_true(watch.blocker) || conflict.is_some();
                if is_settled || self.rewatch(watch, -literal, trail) {
                    return is_settled;
                }
                if trail.is_true(-watch.blocker) {
                    conflict = Some(watch.clause);
                } else if !trail.is_true(watch.blocker) {
                    trail.assign(watch.blocker, Some(watch.clause));
                }
                true
            });
            self.watches[(-literal).index()] = watches;
            if conflict.is_some() {
                return conflict;
            }
        }
        None
    }

    /// Moves `watch` off `falsified`, if the clause needs that and has a literal for it. Either way
    /// the other watched literal ends up first in the clause, and as the blocker.
    #[inline]
    fn rewatch(&mut self, watch: &mut Watch, falsified: Literal, trail: &Trail) -> bool {
        let (header, rest) = self.arena[watch.clause.0 as usize..].split_at_mut(HEADER);
        let literals = &mut rest[..header[LEN].index()];
        watch.blocker = if literals[0] == falsified { literals[1] } else { literals[0] };
        (literals[0], literals[1]) = (watch.blocker, falsified);
        if trail.is_true(watch.blocker) {
            return false;
        }
        let resume = header[RESUME].index();
        let mut places = (resume..literals.len()).chain(2..resume);
        let Some(place) = places.find(|&place| !trail.is_true(-literals[place])) else {
            return false;
        };
        header[RESUME] = Literal(place as u32);
        literals.swap(1, place);
        self.watches[literals[1].index()].push(*watch);
        true
    }

    /// Drops the half of the loose learnt clauses that was used longest ago, and all that the facts
    /// make needless. `trail` must be at level 0, with its conclusions drawn. Returns the words freed.
    pub fn forget(&mut self, trail: &Trail) -> usize {
        let old = std::mem::take(&mut self.arena);
        let clauses = || {
            let mut rest = &old[..];
            std::iter::from_fn(move || {
                let header = rest.split_off(..HEADER)?;
                Some((header, rest.split_off(..header[LEN].index())?))
            })
        };
        let loose = clauses().filter(|(header, _)| header[GLUE].0 > TIGHT_GLUE);
        let worth = |header: &[Literal]| (header[LAST_USE], Reverse(header[GLUE]));
        let mut worths: Vec<_> = loose.map(|(header, _)| worth(header)).collect();
        worths.sort_unstable();
        let least = worths.get(worths.len() / 2).copied();
        self.watches.iter_mut().for_each(Vec::clear);
        self.clock = 0;
        let mut open = Vec::new();
        for (header, literals) in clauses() {
            let is_wanted = header[GLUE].0 <= TIGHT_GLUE || Some(worth(header)) >= least;
            if is_wanted && !literals.iter().any(|&literal| trail.is_true(literal)) {
                open.clear();
                open.extend(literals.iter().filter(|&&literal| !trail.is_true(-literal)));
                self.add(&open, header[GLUE].0);
            }
        }
        old.len() - self.arena.len()
    }
}
