//! What a conflict teaches.

use super::clauses::{Clauses, Reason};
use super::trail::{Literal, Trail};

/// A literal is shown to be needless through no more reasons in a row than this.
const DEEPEST: usize = 100;

#[derive(Clone, Copy, Default, PartialEq)]
enum Mark {
    #[default]
    Unseen,
    /// In the clause, or implied by what is.
    Covered,
    NotCovered,
}

#[derive(Default)]
pub(super) struct Analysis {
    /// By variable.
    marks: Vec<Mark>,
    marked: Vec<usize>,
    clause: Vec<Literal>,
    /// The levels of the clause's literals, in order, each once.
    levels: Vec<usize>,
}

impl Analysis {
    /// A clause that the others imply, and its glue. All of its literals are false. Only the first
    /// is of the present level, and the second is of the highest level below.
    ///
    /// It starts as `conflict`, and the latest literal is replaced by its reason until one of this
    /// level is left. If a forces b and c, and `¬b ∨ ¬c ∨ x` is false, it is `¬a ∨ x`.
    pub fn learn(
        &mut self,
        conflict: Reason,
        trail: &mut Trail,
        clauses: &mut Clauses,
    ) -> (&[Literal], u32) {
        self.reset(trail);
        let (mut reason, mut at_this_level, mut place) = (conflict, 0, trail.literals.len());
        let last = loop {
            clauses.note_use(reason);
            for &literal in clauses.get(reason) {
                if self.cover(literal, trail) {
                    trail.order.bump(literal.variable());
                    if trail.level_of(literal) == trail.level() {
                        at_this_level += 1;
                    } else {
                        self.clause.push(literal);
                    }
                }
            }
            let is_covered = |literal: &Literal| self.marks[literal.variable()] == Mark::Covered;
            place = trail.literals[..place].iter().rposition(is_covered).expect("one is left");
            at_this_level -= 1;
            match trail.reason_for(trail.literals[place]) {
                Some(next) if at_this_level > 0 => reason = next,
                _ => break trail.literals[place],
            }
        };
        trail.order.end_conflict();
        self.shorten(trail, clauses);
        if let Some(latest) =
            (0..self.clause.len()).max_by_key(|&at| trail.level_of(self.clause[at]))
        {
            self.clause.swap(0, latest);
        }
        self.clause.insert(0, -last);
        (&self.clause, self.levels.len() as u32 + 1)
    }

    /// The assumptions that make all of `literals` false, while nothing else has been chosen.
    pub fn assumptions_behind(
        &mut self,
        literals: &[Literal],
        trail: &Trail,
        clauses: &Clauses,
    ) -> Vec<Literal> {
        self.reset(trail);
        let (mut waiting, mut assumptions) = (literals.to_vec(), Vec::new());
        while let Some(literal) = waiting.pop() {
            if self.cover(literal, trail) {
                match trail.reason_for(literal) {
                    Some(reason) => waiting.extend(&clauses.get(reason)[1..]),
                    None => assumptions.push(-literal),
                }
            }
        }
        assumptions
    }

    /// Drops the literals that the rest make false.
    fn shorten(&mut self, trail: &Trail, clauses: &Clauses) {
        let mut clause = std::mem::take(&mut self.clause);
        self.levels.extend(clause.iter().map(|&literal| trail.level_of(literal)));
        self.levels.sort_unstable();
        self.levels.dedup();
        clause.retain(|&literal| !self.is_implied(literal, DEEPEST, trail, clauses));
        self.clause = clause;
    }

    /// Whether the reason for `literal` rests only on the clause and the facts.
    fn is_implied(
        &mut self,
        literal: Literal,
        depth: usize,
        trail: &Trail,
        clauses: &Clauses,
    ) -> bool {
        let Some(reason) = trail.reason_for(literal).filter(|_| depth > 0) else { return false };
        clauses.get(reason)[1..].iter().all(|&cause| {
            let level = trail.level_of(cause);
            if level > 0 && self.marks[cause.variable()] == Mark::Unseen {
                // A level that the clause lacks leads back to a decision that it lacks.
                let is_covered = self.levels.binary_search(&level).is_ok()
                    && self.is_implied(cause, depth - 1, trail, clauses);
                self.mark(cause, if is_covered { Mark::Covered } else { Mark::NotCovered });
            }
            level == 0 || self.marks[cause.variable()] == Mark::Covered
        })
    }

    /// Marks `literal`, and returns true, unless it is marked already or a fact.
    fn cover(&mut self, literal: Literal, trail: &Trail) -> bool {
        let is_new = self.marks[literal.variable()] == Mark::Unseen && trail.level_of(literal) > 0;
        if is_new {
            self.mark(literal, Mark::Covered);
        }
        is_new
    }

    fn mark(&mut self, literal: Literal, mark: Mark) {
        self.marks[literal.variable()] = mark;
        self.marked.push(literal.variable());
    }

    fn reset(&mut self, trail: &Trail) {
        self.marks.resize(trail.variables(), Mark::Unseen);
        self.marked.drain(..).for_each(|variable| self.marks[variable] = Mark::Unseen);
        self.clause.clear();
        self.levels.clear();
    }
}
