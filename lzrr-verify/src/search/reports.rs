//! What a search found: a counterexample, the worst cases, or counts.

use std::fmt;

use lzrr_catalogue::AnyText;
use lzrr_core::Amount;

use super::coverage::Coverage;
use super::findings::{Candidate, Findings, LONGEST_KEPT, Refuter, ShardReport};
use crate::claim::{estimate, likely_order};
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
    /// What [`Search::merging`](super::Search::merging) needs, if this is a shard's search of a claim.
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
    /// Its order, in a search of a family.
    pub order: Option<u64>,
    /// A line for each value, with the parse, the edit or the order of the symbols that gives it.
    pub explanation: Vec<String>,
    candidate: Candidate,
}

impl Counterexample {
    /// The text in its own symbols, whatever their type and number.
    pub fn symbols(&self) -> &AnyText {
        &self.candidate.text.0
    }

    /// The text as its user would write it, such as `abba` or `3 -1 3`; `None` for one of a list that is
    /// over 65,536 long.
    pub fn written(&self) -> Option<String> {
        self.candidate.written()
    }
}

impl Candidate {
    /// Whether a report copies its text. The caller has a long text of a list anyway.
    fn is_copied(&self) -> bool {
        !self.is_left_out()
            && (!self.is_given() || self.order.is_some() || self.len <= LONGEST_KEPT)
    }

    fn copied_bytes(&self) -> Vec<u8> {
        if self.is_copied() { self.bytes().to_vec() } else { Vec::new() }
    }

    fn written(&self) -> Option<String> {
        self.is_copied().then(|| show::in_full(&self.text.0))
    }

    fn name(&self) -> Option<String> {
        self.origin.clone().filter(|_| self.is_given())
    }
}

impl Refutation {
    pub(super) fn new(claim: String, premises: &[String], findings: Findings) -> Self {
        let shard = findings.shard_report();
        let Findings { counterexample, coverage, .. } = findings;
        let counterexample =
            counterexample.map(|Refuter { text: candidate, evidence }| Counterexample {
                text: candidate.copied_bytes(),
                len: candidate.len,
                name: candidate.name(),
                sides: evidence.sides.into_iter().map(estimate).collect(),
                is_shortest: (1..candidate.len).all(|len| coverage.settles(len)),
                order: candidate.order,
                explanation: evidence.explanation,
                candidate,
            });
        let unmet = (premises.iter().enumerate())
            .filter(|(number, _)| counterexample.is_none() && coverage.premises >> number & 1 == 0);
        let unmet_premises = unmet.map(|(_, premise)| premise.clone()).collect();
        Self { counterexample, coverage, unmet_premises, shard, claim }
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
            Some(_) => show::symbols(found.symbols()),
            None => found.text.escape_ascii().to_string(),
        };
        writeln!(f, "refuted: {}\ncounterexample of length {len}: {text}", self.claim)?;
        for line in &found.explanation {
            writeln!(f, "  {line}")?;
        }
        match (&found.candidate.origin, &found.name) {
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

/// The result of looking for worst cases. It displays as a table.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[must_use]
pub struct Maxima {
    /// By length: each short length, then the family members that beat all shorter texts. Of the
    /// caller's [`Texts`](crate::Texts), each that has a value, in their order.
    pub rows: Vec<Maximum>,
    /// What was tried.
    pub coverage: Coverage,
    /// What [`Search::merging`](super::Search::merging) needs, if this is a shard's.
    pub shard: Option<ShardReport>,
    expr: String,
}

/// The best text found of one length.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Maximum {
    /// The text. It is empty for one of wider symbols than bytes, and for one of the caller's that is
    /// over 65,536 long.
    pub text: Vec<u8>,
    /// Its length.
    pub len: usize,
    /// Its name, if it is one of the caller's texts.
    pub name: Option<String>,
    /// Its value, which is exact or rounded.
    pub value: Amount,
    /// Whether no text of this length does better, in the search's [scope](Coverage::scope).
    pub is_proven: bool,
    /// How far that is known, in words: `proven`, `to 3 letters` or `found`.
    pub standing: String,
    /// Its order, in a search of a family.
    pub order: Option<u64>,
    candidate: Candidate,
}

impl Maximum {
    /// The text in its own symbols, unless it is one of the caller's and over 65,536 long.
    pub fn symbols(&self) -> Option<&AnyText> {
        (!self.candidate.is_left_out()).then_some(&self.candidate.text.0)
    }

    /// Which member of a standard family it is, if the search took it from one.
    pub fn member(&self) -> Option<&str> {
        self.candidate.origin.as_deref().filter(|_| !self.candidate.is_given())
    }

    /// Those symbols as their user would write them, such as `abba` or `3 -1 3`.
    pub fn written(&self) -> Option<String> {
        self.candidate.written()
    }
}

impl Maxima {
    /// What was maximised, as written.
    pub fn expression(&self) -> &str {
        &self.expr
    }

    pub(super) fn new(expr: String, findings: Findings) -> Self {
        let shard = findings.shard_report();
        let Findings { records, coverage, table_len, .. } = findings;
        let table_len = table_len.max(coverage.enumerated_len());
        let (mut rows, mut highest) = (Vec::new(), None);
        for record in records.into_values() {
            let (is_certain, value, candidate) =
                (record.is_certain(), record.score.number, record.holder);
            let len = candidate.len;
            if highest.is_none_or(|highest| likely_order(value, highest).is_gt()) {
                highest = Some(value);
            } else if len > table_len && !candidate.is_given() {
                continue;
            }
            let is_proven = is_certain && coverage.settles(len);
            let standing = match coverage.alphabet_at(len) {
                _ if is_proven => "proven".to_owned(),
                sigma @ 2.. if is_certain && coverage.is_decided(len) => {
                    format!("to {sigma} letters")
                }
                _ => "found".to_owned(),
            };
            let (text, name, order) = (candidate.copied_bytes(), candidate.name(), candidate.order);
            rows.push(Maximum { text, len, name, value, is_proven, standing, order, candidate });
        }
        Self { rows, coverage, shard, expr }
    }
}

impl fmt::Display for Maxima {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { rows, coverage, expr, .. } = self;
        let values: Vec<_> = rows.iter().map(|row| format!("{:#}", row.value)).collect();
        let width = values.iter().map(String::len).fold(expr.chars().count(), usize::max);
        match coverage.scope.given {
            Some(_) if coverage.scope.is_family => writeln!(f, "{:>6}  {:>12}  {expr}", "k", "n")?,
            Some(_) => writeln!(f, "{:>12}  {expr:width$}  text", "n")?,
            None => writeln!(f, "{:>6}  {expr:width$}  {:12}  text", "n", "greatest")?,
        }
        for (Maximum { text, len, name, standing, order, candidate, .. }, value) in
            rows.iter().zip(values)
        {
            let text = match &candidate.origin {
                Some(origin) if *len > 64 => format!("({origin})"),
                Some(origin) => format!("{} ({origin})", text.escape_ascii()),
                None => text.escape_ascii().to_string(),
            };
            match (order, name) {
                (Some(order), _) => writeln!(f, "{order:>6}  {len:>12}  {value}")?,
                (_, Some(name)) => writeln!(f, "{len:>12}  {value:width$}  {}", show::name(name))?,
                _ => writeln!(f, "{len:>6}  {value:width$}  {standing:12}  {text}")?,
            }
        }
        coverage.fmt(f)?;
        if coverage.scope.given.is_none() {
            f.write_str("\nA value that is not proven is a lower bound on the greatest.")?;
        }
        Ok(())
    }
}

/// The result of [`Search::count`](super::Search::count).
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
#[must_use]
pub struct Counts {
    /// By length, and then by value. A length of words that was not finished has no rows.
    pub rows: Vec<Count>,
    /// What was tried.
    pub coverage: Coverage,
    /// What [`Search::merging`](super::Search::merging) needs, if this is a shard's.
    pub shard: Option<ShardReport>,
}

/// The texts of one length with one value.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Count {
    /// Their length.
    pub len: usize,
    /// The value. Those that round alike share a row, and so do the texts on which it is undefined, and
    /// those on which it was not found.
    pub value: Amount,
    /// How many of the words, or other texts, have it.
    pub words: u64,
}

impl Counts {
    pub(super) fn new(findings: Findings) -> Self {
        let shard = findings.shard_report();
        let Findings { tallies, coverage, .. } = findings;
        let finished = tallies.into_iter().filter(|&(len, _)| coverage.has_finished(len));
        let rows = finished.flat_map(|(len, tally)| {
            tally.into_iter().map(move |(value, words)| Count { len, value: value.0, words })
        });
        Self { rows: rows.collect(), coverage, shard }
    }
}
