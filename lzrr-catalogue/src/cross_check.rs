//! Checking what an index or a union-find from outside gives against the built-in ones, on the user's
//! own text.
//!
//! A rule is run again on the built-in back ends, and the results are compared. A search may find
//! another result each time. So its parse is verified, and each step of its index is compared instead.

use std::sync::Arc;

use lzrr_core::{Control, Error, Pace, PhiRun, Phrase, Result, SuffixIndex, Value};
use lzrr_parsers::Lzrr;

use crate::choice::{Choice, Item, Outcome, invalid};
use crate::fault::Fault;
use crate::subject::{Subject, on_index};

const STAGE: &str = "checking against the built-in back ends";

/// The name of a union-find from outside, and the same LZRR on the built-in one.
pub(crate) struct OutsideSets {
    pub name: String,
    pub built_in: Lzrr,
}

/// The result of [`Choice::unchecked`].
#[must_use]
pub struct Unchecked<'a> {
    pub(crate) choice: &'a Choice,
    pub(crate) subject: &'a Subject,
    /// The back ends that need the check, in words.
    pub(crate) suspects: Option<String>,
    pub(crate) outcome: Result<Outcome>,
}

impl Unchecked<'_> {
    /// Does the check, if one is due, and gives what [`Choice::measure`] does.
    pub fn value(self, control: &Control) -> Result<Value> {
        self.check(control).map(Value::from)
    }

    pub(crate) fn check(self, control: &Control) -> Result<Outcome> {
        let Self { choice, subject, suspects, outcome } = self;
        let Some(suspects) = suspects else { return outcome };
        let outcome = match outcome {
            Err(error) if !Fault::is_blamable(&error) => return Err(error),
            outcome => outcome,
        };
        control.report(lzrr_core::Event::Stage(STAGE));
        // An interrupted search still gives its best result, and that needs its check too.
        let is_search = choice.metadata.pace.is_anytime();
        let unlimited = Control::new().with_threads(control.threads());
        if is_search {
            subject.check_index(&unlimited)?;
        }
        let (built_in, reference) = (choice.on_built_in_sets(), subject.on_built_in_index());
        let run_again = || built_in.outcome(reference, &control.silent());
        let blame = |cause: String| Fault::of(&suspects, subject.text(), Error::other(cause));
        let outcome = match outcome {
            Ok(outcome) => outcome,
            // If it fails on the built-in back ends too, then the fault is its own.
            Err(error) => {
                return run_again().and(Err(blame(format!("{choice} gave an error: {error}"))));
            }
        };
        // The parse of any other parser has been verified already.
        if let (Outcome::Parse(parse, _), true) = (&outcome, choice.metadata.is_trusted) {
            subject.text().verify(parse).map_err(invalid).or_else(|error| {
                let expected = if is_search { None } else { Some(run_again()?) };
                let first = expected.and_then(|it| difference(&outcome, &it, true));
                Err(blame(format!(
                    "{choice}: {}{error}",
                    first.map_or(String::new(), |it| it + "; ")
                )))
            })?;
        }
        let is_finished = choice.metadata.pace == Pace::Exact && control.deadline().is_none();
        if is_search && !(is_finished && control.check().is_ok()) {
            return Ok(outcome);
        }
        let (expected, by_phrase) = (run_again()?, choice.metadata.has_fixed_sources && !is_search);
        let Some(difference) = difference(&outcome, &expected, by_phrase) else {
            return Ok(outcome);
        };
        // The back end is not to blame if the result varies without it, or the search was cut short.
        let varies = !choice.metadata.is_trusted
            && self::difference(&run_again()?, &expected, false).is_some();
        if varies || (is_search && control.check().is_err()) {
            return Ok(outcome);
        }
        Err(blame(format!("{choice}: {difference}")))
    }
}

/// The first phrase or the value in which two outcomes differ, in words. Unless `by_phrase`, parses of
/// one size are alike.
fn difference(found: &Outcome, expected: &Outcome, by_phrase: bool) -> Option<String> {
    let (found, expected) = match (found, expected) {
        (Outcome::Parse(found, _), Outcome::Parse(expected, _)) => {
            let is_compared = by_phrase || found.len() != expected.len();
            let pairs = found.positioned().zip(expected.phrases()).enumerate();
            let mut differing = pairs.filter(|(_, ((_, found), expected))| found != *expected);
            let (number, ((start, found), &expected)) = differing.next().filter(|_| is_compared)?;
            (format!("phrase {number}, at position {start}, is {}", shown(found)), shown(expected))
        }
        (Outcome::Value(found), Outcome::Value(expected)) if found.amount != expected.amount => {
            (format!("the value is {:#}", found.amount), format!("{:#}", expected.amount))
        }
        _ => return None,
    };
    Some(format!("{found}, but the built-in back ends give {expected}"))
}

fn shown(phrase: Phrase<u64>) -> String {
    match phrase {
        Phrase::Literal(_) => "a literal".to_owned(),
        Phrase::Copy { source, len } => format!("({source},{len})"),
    }
}

impl Choice {
    /// The untrusted back ends from outside that it would run on, in words.
    pub(crate) fn suspects(&self, subject: &Subject) -> Option<String> {
        // Another program uses none of our back ends.
        if subject.backend.is_trusted || self.metadata.pace == Pace::Process {
            return None;
        }
        let Item::Parser { outside_sets: Some(sets), .. } = &self.item else {
            return subject.backend.suspect();
        };
        let sets = format!("the union-find `{}`", sets.name);
        Some(subject.backend.suspect().map_or(sets.clone(), |index| format!("{index} or {sets}")))
    }

    fn on_built_in_sets(&self) -> Self {
        let Item::Parser { outside_sets: Some(sets), .. } = &self.item else { return self.clone() };
        let item = Item::Parser { parser: Arc::new(sets.built_in), outside_sets: None };
        Self { item, ..self.clone() }
    }
}

/// All that an index says of one position: the steps from it, and the run of φ that it starts.
#[derive(Debug, PartialEq)]
struct Answers {
    previous: Option<(usize, usize)>,
    next: Option<(usize, usize)>,
    run: Option<PhiRun>,
}

fn answers<I: SuffixIndex>(index: &I) -> Box<dyn Iterator<Item = Answers> + '_> {
    let mut runs = index.phi_runs().peekable();
    Box::new((0..index.len()).map(move |position| {
        let cursor = index.cursor(position);
        let steps = [index.previous(cursor), index.next(cursor)];
        let [previous, next] = steps.map(|step| step.map(|(to, lcp)| (index.position(to), lcp)));
        Answers { previous, next, run: runs.next_if(|run| run.start == position) }
    }))
}

impl Subject {
    /// Compares an untrusted index from outside with the built-in one, at each position of the text
    /// and of its reverse. Work whose result cannot be compared, such as a search, needs this.
    ///
    /// # Errors
    ///
    /// A [`Fault`] at the first difference, or an error in building either index.
    pub fn check_index(&self, control: &Control) -> Result<()> {
        let Some(suspect) = self.backend.suspect() else { return Ok(()) };
        if self.is_index_checked.get().is_none() {
            for subject in [self, &self.reversed()?] {
                Fault::guard(&suspect, subject.text(), || {
                    subject.compare_steps(&control.silent())
                })?;
            }
            let _ = self.is_index_checked.set(());
        }
        Ok(())
    }

    fn compare_steps(&self, control: &Control) -> Result<()> {
        let found = on_index!(self, control, index => answers(index));
        let expected = on_index!(self.on_built_in_index(), control, index => answers(index));
        for (position, (found, expected)) in found.zip(expected).enumerate() {
            control.check()?;
            if found != expected {
                return Err(Error::other(format!(
                    "at position {position} it gives {found:?}, but the built-in index {expected:?}"
                )));
            }
        }
        Ok(())
    }
}
