//! A claim or an expression, compiled.

use std::cmp::Ordering;

use lzrr_core::{Amount, Error, Pace};

use super::arithmetic::{Binary, Unary};
use super::entry::Entry;
use super::variants::Variants;

#[derive(Debug)]
pub(crate) struct Formula {
    /// As written, fit for a terminal.
    pub source: String,
    /// Each premise as written. There are at most 64.
    pub premises: Vec<String>,
    pub(super) quantities: Vec<Quantity>,
    pub(super) statement: Statement,
}

#[derive(Debug)]
pub(super) enum Statement {
    /// One more side than comparisons. An expression has one side.
    Chain {
        sides: Vec<Side>,
        comparisons: Vec<Comparison>,
    },
    All(Vec<Statement>),
    Any(Vec<Statement>),
    /// `number` is the premise's place in [`Formula::premises`].
    Implies {
        premise: Box<Statement>,
        conclusion: Box<Statement>,
        number: usize,
    },
}

/// The orderings of left and right that it allows.
pub(super) type Comparison = &'static [Ordering];

/// An arithmetic expression. Its steps are in postfix order, so evaluating it needs no recursion.
#[derive(Debug)]
pub(super) struct Side {
    pub label: String,
    pub steps: Vec<Step>,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Step {
    Constant(Amount),
    Quantity(usize),
    Unary(Unary),
    Binary(Binary),
}

/// A number that is read from the text, once however often it is written.
#[derive(Debug)]
pub(super) struct Quantity {
    pub label: String,
    pub kind: Kind,
    pub is_reversed: bool,
}

#[derive(Debug)]
pub(super) enum Kind {
    /// A measure, or a parse's size.
    Value(Entry),
    OfParse(Entry, Statistic),
    /// `k`.
    Order,
    Extreme(Extreme),
}

/// What is taken of a parse other than its size.
#[derive(Clone, Copy, Debug)]
pub(super) enum Statistic {
    Height,
    Bits,
}

/// The least or the greatest value of `term` over some variants of the text. An image is the only
/// variant of its kind.
#[derive(Debug)]
pub(super) struct Extreme {
    pub over: Variants,
    /// `Min` or `Max`.
    pub fold: Binary,
    /// Those of `term`, which are read from each variant.
    pub quantities: Vec<Quantity>,
    pub term: Side,
}

impl Quantity {
    /// Whether it is, or has inside it, a `min_` or a `max_` over variants.
    pub fn is_over_variants(&self) -> bool {
        matches!(&self.kind, Kind::Extreme(extreme)
            if !extreme.is_image() || extreme.quantities.iter().any(Self::is_over_variants))
    }
}

impl Extreme {
    pub fn is_image(&self) -> bool {
        matches!(self.over, Variants::Image(_))
    }
}

impl Formula {
    /// Refuses a formula that speaks of `k`, unless the text `has_order` as a family's member.
    pub fn check_order(&self, has_order: bool) -> lzrr_core::Result<()> {
        if !has_order && kinds(&self.quantities).iter().any(|kind| matches!(kind, Kind::Order)) {
            let message =
                "`k` is the order of a family's member, so it needs a family and its orders";
            return Err(Error::wrong_call(message));
        }
        Ok(())
    }

    /// Every parser and measure that it names.
    pub(super) fn entries(&self) -> impl Iterator<Item = &Entry> {
        kinds(&self.quantities).into_iter().filter_map(|kind| match kind {
            Kind::Value(entry) | Kind::OfParse(entry, _) => Some(entry),
            Kind::Order | Kind::Extreme(_) => None,
        })
    }

    /// The pace of the slowest kind of work in it that a table treats specially.
    pub fn pace(&self) -> Pace {
        let is_used = |pace: &Pace| self.entries().any(|entry| entry.pace() == *pace);
        match [Pace::Exact, Pace::Process].into_iter().find(is_used) {
            Some(Pace::Exact) => Pace::Exact,
            // At a deadline, a least or greatest value still has the bound found so far.
            _ if self.quantities.iter().any(Quantity::is_over_variants) => Pace::Search,
            other => other.unwrap_or_default(),
        }
    }

    /// Whether it names a parser or a measure that is not built in.
    pub fn has_outside_code(&self) -> bool {
        self.entries().any(|entry| !entry.is_built_in)
    }

    /// How many of the letters from `a` on its morphisms speak of, if it applies any to the text.
    pub fn image_letters(&self) -> Option<usize> {
        let letters = self.quantities.iter().filter_map(|quantity| match &quantity.kind {
            Kind::Extreme(Extreme { over: Variants::Image(rules), .. }) => {
                rules.iter().map(|rule| rule.0).filter(u8::is_ascii_lowercase).max()
            }
            _ => None,
        });
        letters.max().map(|last| usize::from(last - b'a') + 1)
    }
}

/// What each of `quantities` is, with an extreme replaced by the quantities inside it.
fn kinds(quantities: &[Quantity]) -> Vec<&Kind> {
    let nested = quantities.iter().flat_map(|quantity| match &quantity.kind {
        Kind::Extreme(extreme) => kinds(&extreme.quantities),
        kind => vec![kind],
    });
    nested.collect()
}

impl Statement {
    /// Every side, from left to right.
    pub fn sides(&self) -> Vec<&Side> {
        match self {
            Self::Chain { sides, .. } => sides.iter().collect(),
            Self::All(parts) | Self::Any(parts) => parts.iter().flat_map(Self::sides).collect(),
            Self::Implies { premise, conclusion, .. } => {
                [premise.sides(), conclusion.sides()].concat()
            }
        }
    }
}

impl Side {
    /// Its value, given that of each quantity by its number.
    pub fn value<E>(
        &self,
        mut quantity: impl FnMut(usize) -> Result<Amount, E>,
    ) -> Result<Amount, E> {
        if let [Step::Quantity(number)] = self.steps[..] {
            return quantity(number);
        }
        let mut stack = Vec::with_capacity(self.steps.len());
        for &step in &self.steps {
            let mut pop = || stack.pop().expect("the parser puts operands first");
            let value = match step {
                Step::Constant(number) => number,
                Step::Quantity(number) => quantity(number)?,
                Step::Unary(operation) => operation.apply(pop()),
                Step::Binary(operation) => {
                    let right = pop();
                    operation.apply(pop(), right)
                }
            };
            stack.push(value);
        }
        Ok(stack[0])
    }
}
