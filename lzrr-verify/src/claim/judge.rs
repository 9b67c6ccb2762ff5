//! Judging one text, with the grounds that a report gives.

use std::borrow::Cow;

use lzrr_catalogue::AnyText;
use lzrr_core::{Control, Result};

use super::clock::Clock;
use super::entry::Entry;
use super::formula::{Formula, Kind, Statement};
use super::judgement::{Evidence, Grounds, Judgement, Score, Verdict};
use super::number::Number;
use super::reader::{Case, Reader, no_family};

/// The cause if every quantity is exact, and yet the verdict is open.
pub(super) const INEXACT: &str = "a value is irrational or past the limit of 63 bits for exact \
                                  numbers, and its rounding leaves the answer open";

impl Formula {
    /// The verdict on `text`, however long that takes.
    pub fn verdict_on(&self, text: &[u8]) -> Result<Verdict> {
        if self.uses_order() {
            return Err(no_family());
        }
        let mut reader = Reader::new(self, Case::new(text.into(), None), &Control::new());
        Ok(self.judge_with(&mut reader)?.verdict)
    }

    /// Judges `text`, which is a family's member if it has an `order`.
    pub fn judge(&self, text: &AnyText, order: Option<u64>, clock: &Clock) -> Result<Judgement> {
        self.judge_and(text, order, clock, |verdict, reader| match verdict {
            Verdict::Scored { refutes: true, .. } => Grounds::Evidence(self.evidence(reader)),
            Verdict::Scored { .. } if self.is_expression() => Grounds::Score(self.score(reader)),
            _ => Grounds::None,
        })
    }

    fn judge_and(
        &self,
        text: &AnyText,
        order: Option<u64>,
        clock: &Clock,
        grounds: impl Fn(Verdict, &Reader<'_>) -> Grounds,
    ) -> Result<Judgement> {
        let case = Case::new(text.clone(), order);
        let mut reader = Reader::of(&self.quantities, case, Cow::Borrowed(clock));
        let judgement = self.judge_with(&mut reader)?;
        let grounds = match judgement.verdict {
            Verdict::Unknown => Grounds::Cause(reader.doubt.unwrap_or_else(|| INEXACT.to_owned())),
            verdict => grounds(verdict, &reader),
        };
        Ok(Judgement { grounds, ..judgement })
    }

    /// As [`judge`](Self::judge), with no grounds but why it is undecided.
    pub fn test(&self, text: &AnyText, order: Option<u64>, clock: &Clock) -> Result<Judgement> {
        self.judge_and(text, order, clock, |_, _| Grounds::None)
    }

    /// The verdict on every text with a number of distinct symbols in `sigma`, as far as that alone
    /// settles it.
    pub fn verdict_by_sigma(&self, sigma: Number) -> Verdict {
        let is_sigma = |entry: &Entry| entry.is_built_in && entry.choice.label() == "sigma";
        let known = |number: usize| match &self.quantities[number].kind {
            Kind::Value(entry) if is_sigma(entry) => Ok(sigma),
            _ => Ok(Number::Unknown),
        };
        self.statement.verdict(&mut |side| side.value(known), &mut 0).unwrap_or(Verdict::Unknown)
    }

    /// A judgement without grounds. The values that were needed stay in `reader`.
    pub fn judge_with(&self, reader: &mut Reader<'_>) -> Result<Judgement> {
        let mut premises = 0;
        let verdict = self.statement.verdict(&mut |side| reader.value(side), &mut premises)?;
        Ok(Judgement { verdict, premises, grounds: Grounds::None })
    }

    fn is_expression(&self) -> bool {
        matches!(&self.statement, Statement::Chain { comparisons, .. } if comparisons.is_empty())
    }

    fn evidence(&self, reader: &Reader<'_>) -> Box<Evidence> {
        let text = reader.case.subject.text();
        let explanation = match text.as_bytes() {
            Some(bytes) => self.explain(reader, bytes),
            None => self.explain(reader, &text.symbols().collect::<Vec<_>>()),
        };
        Box::new(Evidence { sides: self.sides(reader), explanation })
    }

    fn score(&self, reader: &Reader<'_>) -> Score {
        let is_exact = |number: &Number| matches!(number, Number::Exact(_));
        let number = self.sides(reader)[0];
        let read = reader.readings.iter().flatten().map(|reading| reading.number);
        let has_inputs = !is_exact(&number) && read.clone().all(|number| is_exact(&number));
        Score { number, inputs: has_inputs.then(|| read.collect()) }
    }
}
