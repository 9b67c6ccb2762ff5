//! What the stages of a search share: the clock, the judging and the findings.
//!
//! Texts are drawn and their verdicts taken in on one thread, in a fixed order. Only the judging is
//! spread out, so the findings do not depend on the number of threads.

use std::sync::Arc;
use std::time::Instant;

use lzrr_core::{Control, Event, Result};

use super::batch::Batch;
use super::candidate::{Candidate, Place, bytes};
use super::coverage::Coverage;
use super::findings::{Failure, Findings};
use super::plan::{Options, Plan};
use super::question::{Question, Test};
use super::scope::Scope;
use super::space::Space;
use crate::claim::{Clock, Grounds, Judgement, Number, SHORT, Verdict};
use crate::generate::distinct;
use crate::texts::Words;

/// From this cost on, even a few short texts are worth a thread.
const COSTLY: u64 = 64;

pub(super) struct Engine<'a> {
    pub question: Question<'a>,
    pub space: Space,
    pub options: &'a Options,
    pub plan: Plan,
    started: Instant,
    /// It stops evaluations at the end of the whole search.
    pub clock: Clock,
    /// The caller's control, with the deadline after which the current stage begins no text.
    pub stage: Control,
    pub findings: Findings,
}

/// What became of some texts.
pub(super) struct Tried {
    pub batch: Arc<Batch>,
    /// They fall short of the texts if one refutes, or if the stage must stop.
    pub verdicts: Vec<Verdict>,
    /// Whether every text was judged in full, and none refutes.
    pub goes_on: bool,
}

impl<'a> Engine<'a> {
    pub fn new(test: Test<'a>, options: &'a Options) -> Self {
        let question = Question { test, conditions: options.texts.conditions().to_vec() };
        let space = Space::new(options.texts.words().unwrap_or(&Words::new()), &question);
        let plan = Plan::new(options, &question, &space);
        let coverage = Coverage::new(Scope::new(&options.texts, &space), options.shard);
        let findings = Findings { table_len: plan.guided_len, coverage, ..Findings::default() };
        let (started, clock) = (Instant::now(), options.clock());
        Self {
            question,
            space,
            options,
            plan,
            started,
            stage: clock.others.clone(),
            clock,
            findings,
        }
    }

    /// Starts a stage, which must end when this share of the whole time has passed.
    pub fn begin(&mut self, name: &str, share: f64) {
        self.options.control.report(Event::Stage(name));
        self.stage = match self.plan.time {
            Some(time) if share < 1.0 => {
                let left = time.mul_f64(share).saturating_sub(self.started.elapsed());
                self.clock.solvers.clone().with_time_limit(left)
            }
            _ => self.clock.others.clone(),
        };
    }

    /// Reports how much of the stage's budget is spent, or of the whole time if there is no budget.
    pub fn progress(&self, done: u64, budget: u64) {
        let (done, total) =
            match self.plan.time.filter(|_| self.plan.is_open_ended && !self.options.is_counting) {
                Some(time) => (self.started.elapsed().as_millis(), time.as_millis()),
                None => (done.into(), budget.into()),
            };
        let narrow = |value: u128| value.try_into().unwrap_or(usize::MAX);
        // A cancellation is seen when the next text is judged.
        let _ = self.options.control.progress(narrow(done.min(total)), narrow(total));
    }

    /// Whether a generated text has too many variants to be worth trying.
    pub fn is_too_costly(&self, text: &[u8]) -> bool {
        let variants = self.question.variants(text.len(), distinct(text).len());
        variants.saturating_mul(text.len() as u64) > self.plan.variant_symbols
    }

    /// Records that a text was left out because it [`is_too_costly`](Self::is_too_costly).
    pub fn note_too_costly(&mut self) {
        let limit = crate::show::count(self.plan.variant_symbols, "symbol");
        let cause =
            format!("past the limit of {limit} in all for the variants of a generated text");
        self.findings.coverage.note_skipped(cause, 1);
    }

    /// Records that the time or a cancellation left work undone.
    pub fn note_stop(&mut self) {
        self.findings.coverage.note_stop(self.clock.stopper());
    }

    /// Judges the texts in order, and records what they show.
    pub fn try_texts(&mut self, candidates: Vec<Candidate>) -> Result<Tried> {
        self.try_texts_and(candidates, &mut |_| {})
    }

    /// As [`try_texts`](Self::try_texts). This thread may do `meanwhile` while others judge.
    pub fn try_texts_and(
        &mut self,
        candidates: Vec<Candidate>,
        meanwhile: &mut dyn FnMut(&Self),
    ) -> Result<Tried> {
        let batch = Batch::new(candidates, &self.clock, &self.stage);
        let results = self.judge(&batch, &mut || meanwhile(self));
        let (mut verdicts, mut goes_on) = (Vec::with_capacity(batch.candidates.len()), true);
        for (candidate, judged) in batch.candidates.iter().zip(results) {
            let judgement = judged?;
            let is_cut = matches!(judgement.verdict, Verdict::Unknown) && self.clock.is_over();
            goes_on &= !is_cut && !judgement.verdict.refutes();
            verdicts.push(judgement.verdict);
            self.take_in(candidate, judgement, is_cut);
        }
        goes_on &= verdicts.len() == batch.candidates.len();
        Ok(Tried { batch, verdicts, goes_on })
    }

    /// The judgement of one text, unless the stage must stop. Nothing is recorded.
    pub fn judge_one(&self, candidate: Candidate) -> Result<Option<Judgement>> {
        let batch = Batch::new(vec![candidate], &self.clock, &self.stage);
        self.judge(&batch, &mut || {}).next().transpose()
    }

    fn take_in(&mut self, candidate: &Candidate, judgement: Judgement, is_cut: bool) {
        self.findings.coverage.note(candidate, &judgement, is_cut);
        if self.options.is_counting {
            return self.tally(candidate, &judgement);
        }
        match judgement.grounds {
            Grounds::Evidence(evidence) => {
                let failure = Failure { text: candidate.kept(), evidence: *evidence };
                self.findings.counterexample = Some(failure);
            }
            Grounds::Score(score) => self.findings.offer(candidate, score),
            Grounds::None | Grounds::Cause(_) => {}
        }
    }

    fn tally(&mut self, candidate: &Candidate, judgement: &Judgement) {
        let value = match (&judgement.grounds, judgement.verdict) {
            (Grounds::Score(score), _) => score.number,
            (_, Verdict::Undefined) => Number::Undefined,
            (_, Verdict::Unknown) => Number::Unknown,
            _ => return,
        };
        let texts = match candidate.place {
            Place::Given(_) => 1,
            _ => self.space.orbit_size(bytes(&candidate.text)),
        };
        self.findings.tally(candidate.text.len(), value, texts);
    }

    fn judge(
        &self,
        batch: &Arc<Batch>,
        meanwhile: &mut dyn FnMut(),
    ) -> impl Iterator<Item = Result<Judgement>> + use<> {
        let lens = || batch.candidates.iter().map(|candidate| candidate.text.len());
        let is_costly = self.question.cost(4, 2) >= COSTLY;
        let useful = if is_costly { usize::MAX } else { lens().sum::<usize>() / 64 };
        let threads = self.options.control.threads().min(useful).min(batch.candidates.len());
        let may_linger = self.question.has_outside_code() || lens().any(|len| len > SHORT);
        match self.question.detached().filter(|_| may_linger && !self.options.is_on_this_thread) {
            Some(question) => batch.judge_apart(question, threads),
            None => batch.judge(&self.question, threads, meanwhile),
        }
        batch.results()
    }
}
