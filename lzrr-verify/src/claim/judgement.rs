//! What a formula says about one text.

use serde::{Deserialize, Serialize};

use super::number::Number;

/// What one text means for a search.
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

#[derive(Clone, Debug)]
pub(crate) struct Judgement {
    pub verdict: Verdict,
    /// A bit for each of the formula's premises that held.
    pub premises: u64,
    pub grounds: Grounds,
}

/// What a report needs to know besides the verdict.
#[derive(Clone, Debug)]
pub(crate) enum Grounds {
    None,
    /// Why the verdict is [`Verdict::Unknown`], as a clause that names the limit.
    Cause(String),
    /// Why the claim fails.
    Evidence(Box<Evidence>),
    /// The value of an expression.
    Score(Score),
}

/// The values that make a text a counterexample.
#[derive(Clone, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Evidence {
    pub sides: Vec<Number>,
    pub explanation: Vec<String>,
}

/// The value of an expression, known exactly or but for rounding.
#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Score {
    pub number: Number,
    /// The exact quantities that a rounded `number` was computed from. Two rounded values are known
    /// to be equal only if these are. `None` if `number` is exact, or they are not.
    pub inputs: Option<Vec<Number>>,
}

impl Judgement {
    pub fn new(verdict: Verdict, grounds: Grounds) -> Self {
        Self { verdict, premises: 0, grounds }
    }

    pub fn undecided(cause: String) -> Self {
        Self::new(Verdict::Unknown, Grounds::Cause(cause))
    }
}

impl Verdict {
    pub fn refutes(self) -> bool {
        matches!(self, Self::Scored { refutes: true, .. })
    }

    pub fn holds(self) -> bool {
        matches!(self, Self::Scored { refutes: false, .. } | Self::Vacuous)
    }

    pub fn score(self) -> Option<f64> {
        match self {
            Self::Scored { score, .. } => Some(score),
            _ => None,
        }
    }

    /// Both must hold. The one nearer to failing gives the score.
    pub fn and(self, other: Self) -> Self {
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
    pub fn or(self, other: Self) -> Self {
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
