//! Searches that ask a closure, in place of a claim.

use super::Search;
use super::engine::Engine;
use super::findings::Findings;
use super::maxima::Maxima;
use super::question::Test;
use super::refutation::Refutation;
use crate::claim::{Evidence, Grounds, Judgement, Number, Score, Verdict};
use crate::{quiet, show};

impl Search {
    /// Looks for a text on which `holds` is false, or panics.
    pub fn refute_property(&self, holds: impl Fn(&[u8]) -> bool + Sync) -> Refutation {
        let findings = self.run_closure(&|text| match quiet::catch(|| holds(text)) {
            Ok(true) => passed(0.0, Grounds::None),
            failure => failed(&[], failure.err().into_iter().collect()),
        });
        Refutation::new("the property".to_owned(), &[], findings)
    }

    /// Looks for a text on which the first value of `sides` exceeds the second, or `sides` panics.
    /// Unlike a bare property, the gap between the two guides the search. NaN refutes nothing.
    pub fn refute_bound(&self, sides: impl Fn(&[u8]) -> (f64, f64) + Sync) -> Refutation {
        let findings = self.run_closure(&|text| match quiet::catch(|| sides(text)) {
            Ok((left, right)) if left > right => {
                failed(&[left, right], vec![format!("left = {left}"), format!("right = {right}")])
            }
            Ok((left, right)) => passed(left - right, Grounds::None),
            Err(panic) => failed(&[], vec![panic]),
        });
        Refutation::new("left <= right".to_owned(), &[], findings)
    }

    /// Looks for the text of each length that makes `score` greatest, passing over NaN.
    ///
    /// # Panics
    ///
    /// If `score` does, with a message that names the text.
    pub fn maximize_score(&self, score: impl Fn(&[u8]) -> f64 + Sync) -> Maxima {
        let judge = |text: &[u8]| match quiet::catch(|| score(text)) {
            Ok(score) => {
                passed(score, Grounds::Score(Score { number: as_given(score), inputs: None }))
            }
            Err(panic) => panic!("on the text \"{}\", the score {panic}", show::letters(text)),
        };
        Maxima::new("score".to_owned(), self.run_closure(&judge), None)
    }

    fn run_closure(&self, judge: &(dyn Fn(&[u8]) -> Judgement + Sync)) -> Findings {
        // A closure returns no error, so only the texts can fail.
        self.engine(Test::Closure(judge)).and_then(Engine::run).unwrap_or_else(|error| {
            let mut findings = Findings::default();
            findings.coverage.note_stop(format!("an error: {error}"));
            findings
        })
    }
}

/// A closure's own number, which is compared as it is.
fn as_given(value: f64) -> Number {
    if value.is_nan() { Number::Undefined } else { Number::between(value, value) }
}

fn passed(score: f64, grounds: Grounds) -> Judgement {
    match score.is_nan() {
        true => Judgement::new(Verdict::Undefined, Grounds::None),
        false => Judgement::new(Verdict::Scored { score, refutes: false }, grounds),
    }
}

fn failed(sides: &[f64], explanation: Vec<String>) -> Judgement {
    let evidence = Evidence { sides: sides.iter().copied().map(as_given).collect(), explanation };
    Judgement::new(
        Verdict::Scored { score: 0.0, refutes: true },
        Grounds::Evidence(evidence.into()),
    )
}
