//! What the stages of a search share: the clock, the judging and the findings.
//!
//! Texts are made and their outcomes recorded on one thread, in a fixed order. Only the judging is
//! spread out, so the findings do not depend on the number of threads.

use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::Instant;

use lzrr_core::internal::Threads;
use lzrr_core::{Amount, Control, Event, Result};
use lzrr_index::IndexKind;

use super::Search;
use super::coverage::Coverage;
use super::findings::{Candidate, Findings, Place, Refuter};
use super::plan::{self, Plan};
use super::question::{Question, Test};
use super::space::Space;
use crate::claim::{Clock, Environment, Judgement, Outcome, estimate};
use crate::generate::distinct;
use crate::part::Part;
use crate::show;
use crate::texts::Words;

/// From this cost on, even a few short texts are worth a thread.
const COSTLY: u64 = 64;

pub(super) struct Engine<'a> {
    pub search: &'a Search,
    pub shard: Part,
    pub question: Question<'a>,
    pub space: Space,
    pub plan: Plan,
    /// The caller's control, with the deadline after which the current stage begins no text.
    pub stage: Control,
    pub findings: Findings,
    environment: Environment,
    started: Instant,
}

/// What became of some texts.
pub(super) struct Tried {
    /// For each text, how near it came to failing, or the expression's value. They fall short of the
    /// texts if one refutes, or if the stage must stop.
    pub scores: Vec<Option<f64>>,
    /// Whether every text was judged in full, and none refutes.
    pub goes_on: bool,
}

impl<'a> Engine<'a> {
    pub fn new(test: Test<'a>, search: &'a Search) -> Result<Self> {
        let Search { texts, backend, .. } = search;
        let question = Question { test, conditions: texts.conditions() };
        question.formulas().try_for_each(|formula| formula.check_order(texts.is_family()))?;
        let is_under_test = backend.name() != IndexKind::Auto.name();
        let space = Space::new(texts.words().unwrap_or(&Words::new()), &question, is_under_test);
        let (plan, shard) =
            (Plan::new(search, &question, &space), search.shard.unwrap_or_default());
        let coverage = Coverage::new(texts, &space, shard);
        let findings = Findings { table_len: plan.guided_len, coverage, ..Findings::default() };
        let environment = Environment::new(plan::clock(search), backend.clone());
        let (stage, started) = (environment.clock.others.clone(), Instant::now());
        Ok(Self { search, shard, question, space, plan, stage, findings, environment, started })
    }

    /// The clock that stops evaluations at the end of the whole search.
    pub fn clock(&self) -> &Clock {
        &self.environment.clock
    }

    /// Starts a stage, which must end when this share of the whole time has passed.
    pub fn begin(&mut self, name: &str, share: f64) {
        self.search.control.report(Event::Stage(name));
        self.stage = match self.plan.time {
            Some(time) if share < 1.0 => {
                let left = time.mul_f64(share).saturating_sub(self.started.elapsed());
                self.clock().solvers.clone().with_time_limit(left)
            }
            _ => self.clock().others.clone(),
        };
    }

    /// Reports how much of the stage's budget is spent, or of the whole time if there is no budget.
    pub fn progress(&self, done: u64, budget: u64) {
        let (done, total) =
            match self.plan.time.filter(|_| self.plan.is_open_ended && !self.search.is_counting) {
                Some(time) => (self.started.elapsed().as_millis(), time.as_millis()),
                None => (done.into(), budget.into()),
            };
        let narrow = |value: u128| value.try_into().unwrap_or(usize::MAX);
        // A cancellation is seen when the next text is judged.
        let _ = self.search.control.progress(narrow(done.min(total)), narrow(total));
    }

    /// Whether a generated text has too many variants to be worth trying.
    pub fn is_too_costly(&self, text: &[u8]) -> bool {
        let variants = self.question.variants(text.len(), distinct(text).len());
        variants.saturating_mul(text.len() as u64) > self.plan.variant_symbols
    }

    /// Records that texts were left out because each [`is_too_costly`](Self::is_too_costly).
    pub fn note_too_costly(&mut self, texts: usize) {
        let limit = show::count(self.plan.variant_symbols, "symbol");
        let cause =
            format!("past the limit of {limit} in all for the variants of a generated text");
        self.findings.coverage.note_skipped(cause, texts as u64);
    }

    /// Records that the time or a cancellation left work undone.
    pub fn note_stop(&mut self) {
        self.findings.coverage.note_stop(self.clock().stop_cause());
    }

    /// Whether the first stage has tried every word up to this length.
    pub fn has_exhausted(&self, len: usize) -> bool {
        len <= self.findings.coverage.exhaustive_len(usize::MAX)
    }

    /// Judges the texts in order, and records what they show.
    pub fn try_texts(&mut self, candidates: &[Candidate]) -> Result<Tried> {
        let judgements = self.judge(candidates, || {});
        self.record(candidates, judgements)
    }

    /// The outcome of one text, unless the stage must stop. Nothing is recorded.
    pub fn judge_one(&self, candidate: &Candidate) -> Result<Option<Outcome>> {
        let judged = self.judge(std::slice::from_ref(candidate), || {}).pop().transpose()?;
        Ok(judged.map(|(outcome, _)| outcome))
    }

    /// Judges the texts, up to the first counterexample or error, or until the stage must stop. With
    /// one thread that is the caller's. With more, the caller's does `meanwhile`.
    pub fn judge(
        &self,
        candidates: &[Candidate],
        meanwhile: impl FnOnce(),
    ) -> Vec<Result<Judgement>> {
        let symbols: usize = candidates.iter().map(|candidate| candidate.len).sum();
        let useful = if self.question.cost(4, 2) >= COSTLY { usize::MAX } else { symbols / 64 };
        let threads = self.search.control.threads().min(useful).min(candidates.len());
        // Threads take runs of texts in turn. Those from `end` on are not needed, since an earlier one
        // refutes or fails.
        let run_len = (candidates.len() / 128).clamp(1, 64);
        let (next, end) = (AtomicUsize::new(0), AtomicUsize::new(candidates.len()));
        let work = || {
            let mut judged = Vec::with_capacity(candidates.len());
            while let start = next.fetch_add(run_len, Relaxed)
                && start < candidates.len()
            {
                for (number, candidate) in candidates.iter().enumerate().skip(start).take(run_len) {
                    if number >= end.load(Relaxed) || self.stage.should_stop() {
                        return judged;
                    }
                    let result =
                        self.question.ask(&candidate.text.0, candidate.order, &self.environment);
                    if matches!(result, Err(_) | Ok((Outcome::Fails(_), _))) {
                        end.fetch_min(number + 1, Relaxed);
                    }
                    judged.push((number, result));
                }
            }
            judged
        };
        let mut slots = Vec::from_iter(candidates.iter().map(|_| None));
        let mut fill =
            |judged: Vec<(usize, _)>| judged.into_iter().for_each(|(at, it)| slots[at] = Some(it));
        std::thread::scope(|scope| {
            // What all threads read lies among the caller's small allocations. If it judged too, it
            // would keep writing to those cache lines, so it judges only when it has no helper.
            let spawn = |_| std::thread::Builder::new().spawn_scoped(scope, work).ok();
            let count = if threads > 1 && Threads::have_room(threads) { threads } else { 0 };
            let helpers: Vec<_> = (0..count).filter_map(spawn).collect();
            if helpers.is_empty() {
                fill(work())
            } else {
                meanwhile()
            }
            for helper in helpers {
                fill(helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
            }
        });
        slots.into_iter().take(end.into_inner()).map_while(|slot| slot).collect()
    }

    /// Records what [`judge`](Self::judge) gave.
    pub fn record(
        &mut self,
        candidates: &[Candidate],
        judgements: Vec<Result<Judgement>>,
    ) -> Result<Tried> {
        let (mut scores, mut goes_on) = (Vec::with_capacity(candidates.len()), true);
        for (candidate, judged) in candidates.iter().zip(judgements) {
            let (outcome, premises) = judged?;
            let is_cut = matches!(outcome, Outcome::Undecided(_)) && self.clock().is_over();
            goes_on &= !is_cut && !matches!(outcome, Outcome::Fails(_));
            self.findings.coverage.note(candidate, &outcome, premises, is_cut);
            scores.push(match &outcome {
                Outcome::Holds(score) => Some(*score),
                Outcome::Value(score) => Some(estimate(score.number)),
                _ => None,
            });
            match outcome {
                _ if self.search.is_counting => self.tally(candidate, &outcome),
                Outcome::Fails(evidence) => {
                    self.findings.counterexample =
                        Some(Refuter { text: candidate.clone(), evidence: *evidence });
                }
                Outcome::Value(score) => self.findings.offer(candidate, score),
                _ => {}
            }
        }
        Ok(Tried { goes_on: goes_on && scores.len() == candidates.len(), scores })
    }

    fn tally(&mut self, candidate: &Candidate, outcome: &Outcome) {
        let value = match outcome {
            Outcome::Value(score) => score.number,
            Outcome::Undefined => Amount::Undefined,
            Outcome::Undecided(_) => Amount::Unknown,
            _ => return,
        };
        let texts = match candidate.place {
            Place::Given(_) => 1,
            _ => self.space.orbit_size(candidate.bytes()),
        };
        self.findings.tally(candidate.len, value, texts);
    }
}
