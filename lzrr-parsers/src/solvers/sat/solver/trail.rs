//! Literals, and those that hold at present, in the order in which they were set.

use std::ops::Neg;

use super::clauses::Reason;
use super::order::Order;

/// A variable or its negation: twice the variable's number, and one more if it is negated.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Literal(pub(super) u32);

impl Literal {
    pub(super) const FIRST: Self = Self(0);

    pub fn is_constant(self) -> bool {
        self.variable() == Self::FIRST.variable()
    }

    pub(super) fn variable(self) -> usize {
        self.index() / 2
    }

    pub(super) fn index(self) -> usize {
        self.0 as usize
    }
}

impl Neg for Literal {
    type Output = Self;

    fn neg(self) -> Self {
        Self(self.0 ^ 1)
    }
}

/// How a variable was last set.
#[derive(Clone, Copy)]
struct Setting {
    literal: Literal,
    level: u32,
    /// None for a fact, an assumption or a decision.
    reason: Option<Reason>,
}

/// Level 0 holds facts. Each later one starts with what was chosen, and goes on with what follows.
#[derive(Default)]
pub(super) struct Trail {
    pub literals: Vec<Literal>,
    /// The consequences of this many literals have been drawn.
    pub propagated: usize,
    pub order: Order,
    level_starts: Vec<usize>,
    is_true: Vec<bool>,
    settings: Vec<Setting>,
}

impl Trail {
    pub fn add_variable(&mut self) -> Literal {
        let literal = Literal(self.is_true.len() as u32);
        self.is_true.extend([false; 2]);
        self.settings.push(Setting { literal: -literal, level: 0, reason: None });
        self.order.add_variable();
        literal
    }

    pub fn variables(&self) -> usize {
        self.settings.len()
    }

    #[inline]
    pub fn is_true(&self, literal: Literal) -> bool {
        self.is_true[literal.index()]
    }

    /// Whether `literal` held when its variable was last set.
    pub fn was_true(&self, literal: Literal) -> bool {
        self.settings[literal.variable()].literal == literal
    }

    pub fn level(&self) -> usize {
        self.level_starts.len()
    }

    pub fn level_of(&self, literal: Literal) -> usize {
        self.settings[literal.variable()].level as usize
    }

    /// Of no use at level 0, where the clause may have been forgotten.
    pub fn reason_for(&self, literal: Literal) -> Option<Reason> {
        self.settings[literal.variable()].reason
    }

    #[inline]
    pub fn assign(&mut self, literal: Literal, reason: Option<Reason>) {
        self.is_true[literal.index()] = true;
        self.settings[literal.variable()] = Setting { literal, level: self.level() as u32, reason };
        self.literals.push(literal);
    }

    pub fn open_level(&mut self) {
        self.level_starts.push(self.literals.len());
    }

    /// Sets the most active free variable as it last was, at a new level. False if none is free.
    pub fn decide(&mut self) -> bool {
        while self.literals.len() < self.variables()
            && let Some(variable) = self.order.pop()
        {
            let literal = self.settings[variable].literal;
            if !self.is_true(literal) {
                self.open_level();
                self.assign(literal, None);
                return true;
            }
        }
        false
    }

    /// Undoes the levels above `level`.
    pub fn back_to(&mut self, level: usize) {
        let Some(&start) = self.level_starts.get(level) else { return };
        for literal in self.literals.drain(start..) {
            self.is_true[literal.index()] = false;
            self.order.offer(literal.variable());
        }
        self.level_starts.truncate(level);
        self.propagated = self.propagated.min(start);
    }
}
