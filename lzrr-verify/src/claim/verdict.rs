//! Three-valued logic over comparisons. Only a certain failure refutes a claim.

use std::cmp::Ordering;

use lzrr_core::{Amount, Result};

use super::arithmetic::{estimate, orderings};
use super::formula::{Comparison, Side, Statement};

/// Whether a statement holds for one text.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Verdict {
    /// The value of an expression, or how near a claim comes to failing.
    Scored { score: f64, refutes: bool },
    /// The claim holds, but only because a premise fails.
    Vacuous,
    /// The claim says nothing about this text.
    Undefined,
    /// The claim may hold or fail.
    Unknown,
}

impl Verdict {
    pub fn refutes(self) -> bool {
        matches!(self, Self::Scored { refutes: true, .. })
    }

    pub fn holds(self) -> bool {
        matches!(self, Self::Scored { refutes: false, .. } | Self::Vacuous)
    }

    /// Both must hold. The one nearer to failing gives the score.
    fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::Scored { score, refutes }, Self::Scored { score: second, refutes: also }) => {
                Self::Scored { score: score.max(second), refutes: refutes || also }
            }
            (failed, _) | (_, failed) if failed.refutes() => failed,
            (Self::Unknown, _) | (_, Self::Unknown) => Self::Unknown,
            (Self::Undefined, _) | (_, Self::Undefined) => Self::Undefined,
            (Self::Vacuous, rest) | (rest, _) => rest,
        }
    }

    /// One must hold. The one further from failing gives the score.
    fn or(self, other: Self) -> Self {
        match (self, other) {
            (Self::Scored { score, refutes }, Self::Scored { score: second, refutes: also }) => {
                Self::Scored { score: score.min(second), refutes: refutes && also }
            }
            (held, _) | (_, held) if held.holds() => held,
            (Self::Unknown, _) | (_, Self::Unknown) => Self::Unknown,
            _ => Self::Undefined,
        }
    }
}

/// Gives the value of a side.
type Values<'a> = &'a mut dyn FnMut(&Side) -> Result<Amount>;

impl Statement {
    /// Reads no more than it must: nothing after a premise, or a part of an `and`, that fails. Sets a
    /// bit of `held` for each premise that holds.
    pub fn verdict(&self, values: Values<'_>, held: &mut u64) -> Result<Verdict> {
        match self {
            Self::Chain { sides, comparisons } => chain(sides, comparisons, values),
            Self::All(parts) => {
                let mut verdict = Verdict::Vacuous;
                for part in parts {
                    if !verdict.refutes() {
                        verdict = verdict.and(part.verdict(values, held)?);
                    }
                }
                Ok(verdict)
            }
            Self::Any(parts) => {
                let mut verdict = parts[0].verdict(values, held)?;
                for part in &parts[1..] {
                    verdict = verdict.or(part.verdict(values, held)?);
                }
                Ok(verdict)
            }
            Self::Implies { premise, conclusion, number } => match premise.verdict(values, held)? {
                premise if premise.refutes() => Ok(Verdict::Vacuous),
                premise if premise.holds() => {
                    *held |= 1 << number;
                    conclusion.verdict(values, held)
                }
                Verdict::Unknown => Ok(Verdict::Unknown.or(conclusion.verdict(values, held)?)),
                undefined => Ok(undefined),
            },
        }
    }
}

fn chain(sides: &[Side], comparisons: &[Comparison], values: Values<'_>) -> Result<Verdict> {
    let mut left = values(&sides[0])?;
    if comparisons.is_empty() {
        return Ok(match left {
            Amount::Undefined => Verdict::Undefined,
            _ if left.real().is_some() => Verdict::Scored { score: estimate(left), refutes: false },
            _ => Verdict::Unknown,
        });
    }
    let mut verdict = Verdict::Vacuous;
    for (allowed, side) in comparisons.iter().zip(&sides[1..]) {
        let right = values(side)?;
        verdict = verdict.and(compare(left, allowed, right));
        left = right;
    }
    Ok(verdict)
}

fn compare(left: Amount, allowed: Comparison, right: Amount) -> Verdict {
    let gap = estimate(left) - estimate(right);
    let score = match (allowed.contains(&Ordering::Less), allowed.contains(&Ordering::Greater)) {
        (true, false) => gap,
        (false, true) => -gap,
        (false, false) => gap.abs(),
        (true, true) => -gap.abs(),
    };
    let possible = orderings(left, right);
    let may = |hold: bool| {
        let mut all = [Ordering::Less, Ordering::Equal, Ordering::Greater].into_iter();
        all.any(|ordering| possible.contains(&ordering) && allowed.contains(&ordering) == hold)
    };
    match (left, right) {
        (Amount::Undefined, _) | (_, Amount::Undefined) => Verdict::Undefined,
        _ if may(true) && may(false) => Verdict::Unknown,
        _ => Verdict::Scored { score, refutes: may(false) },
    }
}
