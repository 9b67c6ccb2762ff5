//! Three-valued logic over comparisons. Only a certain failure refutes a claim.

use std::cmp::Ordering;

use lzrr_core::Result;

use super::formula::{Comparison, Side, Statement};
use super::judgement::Verdict;
use super::number::Number;

/// Gives the value of a side.
pub(super) type Values<'a> = &'a mut dyn FnMut(&Side) -> Result<Number>;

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
            Number::Undefined => Verdict::Undefined,
            _ if left.is_sharp() => Verdict::Scored { score: left.estimate(), refutes: false },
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

fn compare(left: Number, allowed: Comparison, right: Number) -> Verdict {
    let gap = left.estimate() - right.estimate();
    let score = match (allowed.contains(&Ordering::Less), allowed.contains(&Ordering::Greater)) {
        (true, false) => gap,
        (false, true) => -gap,
        (false, false) => gap.abs(),
        (true, true) => -gap.abs(),
    };
    let possible = left.orderings(right);
    let may = |hold: bool| {
        let mut all = [Ordering::Less, Ordering::Equal, Ordering::Greater].into_iter();
        all.any(|ordering| possible.contains(&ordering) && allowed.contains(&ordering) == hold)
    };
    match (left, right) {
        (Number::Undefined, _) | (_, Number::Undefined) => Verdict::Undefined,
        _ if may(true) && may(false) => Verdict::Unknown,
        _ => Verdict::Scored { score, refutes: may(false) },
    }
}
