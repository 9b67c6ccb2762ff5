//! What a search for a counterexample found.

use std::fmt;

use super::coverage::Coverage;
use super::findings::{Failure, Findings};
use super::shard_report::ShardReport;
use crate::show;

/// The result of looking for a counterexample. It displays as a full report.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[must_use]
pub struct Refutation {
    /// The shortest that was found. `None` is no proof.
    pub counterexample: Option<Counterexample>,
    /// What was tried.
    pub coverage: Coverage,
    /// The claim's premises that held on no text, as written; none if it is refuted.
    pub unmet_premises: Vec<String>,
    /// What [`Search::merge`](super::Search::merge) needs, if this is a shard's search of a claim.
    pub shard: Option<ShardReport>,
    claim: String,
}

/// A text on which a claim fails.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Counterexample {
    /// The text: in lower-case letters, unless it is one of the caller's [`Texts`](crate::Texts). It is
    /// empty for one of wider symbols than bytes, and for one of a list that is over 65,536 long.
    pub text: Vec<u8>,
    /// Its length.
    pub len: usize,
    /// Its name, if it is one of the caller's texts.
    pub name: Option<String>,
    /// The `f64` nearest to each side of the claim, from left to right; none for a bare property. A
    /// side that was not needed, as after a part of an `and` that fails, is left out. `explanation`
    /// has the exact values, or the bounds where only those are known.
    pub sides: Vec<f64>,
    /// Whether no shorter non-empty text in the search's [scope](Coverage::scope) fails. For a closure this assumes that
    /// only the order of the symbols matters to it.
    pub is_shortest: bool,
    /// Its order, in a search of a [family](super::Search::family).
    pub order: Option<u64>,
    /// A line for each value, with the parse, the edit or the order of the symbols that gives it.
    pub explanation: Vec<String>,
    origin: Option<String>,
}

impl Refutation {
    pub(super) fn new(claim: String, premises: &[String], findings: Findings) -> Self {
        let Findings { counterexample, coverage, .. } = findings;
        let counterexample =
            counterexample.map(|Failure { text: found, evidence }| Counterexample {
                is_shortest: (1..found.len).all(|len| coverage.settles(len)),
                order: found.order,
                name: found.origin.clone().filter(|_| found.is_given()),
                len: found.len,
                text: found.text,
                sides: evidence.sides.iter().map(|side| side.estimate()).collect(),
                explanation: evidence.explanation,
                origin: found.origin,
            });
        let unmet = (premises.iter().enumerate())
            .filter(|(number, _)| counterexample.is_none() && coverage.premises >> number & 1 == 0);
        let unmet_premises = unmet.map(|(_, premise)| premise.clone()).collect();
        Self { counterexample, coverage, unmet_premises, shard: None, claim }
    }

    /// The claim, as written.
    pub fn claim(&self) -> &str {
        &self.claim
    }

    /// Whether a counterexample was found.
    pub fn is_refuted(&self) -> bool {
        self.counterexample.is_some()
    }

    /// Whether the claim stands only because it was not put to the test: one of its premises never
    /// held, or no text was decided.
    pub fn is_untested(&self) -> bool {
        !self.is_refuted() && (!self.unmet_premises.is_empty() || !self.coverage.has_tested())
    }

    fn write_survival(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let standing = if self.is_untested() { "untested" } else { "not refuted" };
        writeln!(f, "{standing}: {}\n{}", self.claim, self.coverage)?;
        for premise in &self.unmet_premises {
            writeln!(f, "The premise `{premise}` never held.")?;
        }
        f.write_str("No counterexample was found. This is no proof.")
    }
}

impl fmt::Display for Refutation {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(found) = &self.counterexample else { return self.write_survival(f) };
        let (len, scope) = (found.len, &self.coverage.scope);
        let text = match found.name {
            Some(_) if found.text.len() < len => "(not shown)".to_owned(),
            Some(_) => show::letters(&found.text),
            None => found.text.escape_ascii().to_string(),
        };
        writeln!(f, "refuted: {}\ncounterexample of length {len}: {text}", self.claim)?;
        for line in &found.explanation {
            writeln!(f, "  {line}")?;
        }
        match (&found.origin, &found.name) {
            (Some(origin), Some(_)) => {
                let (name, noun) = (show::name(origin), scope.noun());
                write!(f, "It is {name}, the first {noun} that was found to fail.")?;
                return self.coverage.write_caveats(f);
            }
            (Some(origin), None) => writeln!(f, "It was shrunk from {origin}.")?,
            (None, _) => {}
        }
        if found.is_shortest && !scope.is_everything() {
            return write!(f, "It is proven shortest among all {}.", self.coverage.scope());
        }
        if found.is_shortest {
            return f.write_str("It is proven shortest: no shorter text fails, over any alphabet.");
        }
        f.write_str("It is not proven shortest.")?;
        for reach in self.coverage.reaches(len - 1) {
            write!(f, "\n  none found among {reach}")?;
        }
        self.coverage.write_caveats(f)
    }
}
