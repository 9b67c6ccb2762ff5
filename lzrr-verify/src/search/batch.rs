//! Judging some texts on several threads.

use std::collections::BTreeMap;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use lzrr_core::{Control, Result};

use super::apart::apart;
use super::candidate::Candidate;
use super::question::Question;
use crate::claim::{Clock, Judgement};

pub(super) struct Batch {
    pub candidates: Vec<Candidate>,
    clock: Clock,
    /// No text is begun once this should stop.
    stage: Control,
    /// The first text that no thread has taken.
    next: AtomicUsize,
    /// The texts from this one on are not needed, since one before them refutes or fails.
    end: AtomicUsize,
    runs: Mutex<Runs>,
}

/// Runs of consecutive results, by the number of their first text.
type Runs = BTreeMap<usize, Vec<Result<Judgement>>>;

impl Batch {
    pub fn new(candidates: Vec<Candidate>, clock: &Clock, stage: &Control) -> Arc<Self> {
        let (clock, stage, end) = (clock.clone(), stage.clone(), candidates.len().into());
        Arc::new(Self { candidates, clock, stage, next: 0.into(), end, runs: Mutex::default() })
    }

    /// Judges the texts, up to the first counterexample or error, or until the stage must stop. With
    /// one thread that is the caller's. With more, the caller's does `meanwhile`.
    pub fn judge(&self, question: &Question<'_>, threads: usize, meanwhile: &mut dyn FnMut()) {
        let run_len = (self.candidates.len() / 128).clamp(1, 64);
        self.work_together(question, threads, run_len, meanwhile);
    }

    /// As [`judge`](Self::judge), where a text whose judging will not stop is left undecided.
    pub fn judge_apart(self: &Arc<Self>, question: Question<'static>, threads: usize) {
        // Runs of one text, so that all that was finished is handed in.
        let batch = Arc::clone(self);
        let work = move || batch.work_together(&question, threads, 1, &mut || {});
        if apart(&self.clock, work).is_none() {
            let mut runs = self.runs();
            let unfinished = (0..).find(|number| runs.get(number).is_none_or(Vec::is_empty));
            let undecided = Judgement::undecided(self.clock.cause("the evaluation"));
            runs.insert(unfinished.unwrap_or_default(), vec![Ok(undecided)]);
        }
    }

    fn work_together(
        &self,
        question: &Question<'_>,
        threads: usize,
        run_len: usize,
        meanwhile: &mut dyn FnMut(),
    ) {
        let work = || while self.judge_next_run(question, run_len) {};
        std::thread::scope(|scope| {
            // What all threads read lies among the caller's small allocations. If it judged too, it
            // would keep writing to those cache lines, so it judges only when it has no helper.
            let spawn = |_| std::thread::Builder::new().spawn_scoped(scope, work).ok();
            let wanted = if threads > 1 { threads } else { 0 };
            let helpers: Vec<_> = (0..wanted).filter_map(spawn).collect();
            if helpers.is_empty() {
                work()
            } else {
                meanwhile()
            }
            for helper in helpers {
                helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic));
            }
        });
    }

    /// Returns whether to go on.
    fn judge_next_run(&self, question: &Question<'_>, run_len: usize) -> bool {
        let start = self.next.fetch_add(run_len, Relaxed);
        let mut run = Vec::with_capacity(run_len);
        for number in start..start + run_len {
            if number >= self.end.load(Relaxed) || self.stage.should_stop() {
                break;
            }
            let candidate = &self.candidates[number];
            let result = question.ask(&candidate.text, candidate.order, &self.clock);
            if result.as_ref().map_or(true, |judgement| judgement.verdict.refutes()) {
                self.end.fetch_min(number + 1, Relaxed);
            }
            run.push(result);
        }
        let is_whole = run.len() == run_len;
        self.runs().entry(start).or_insert(run);
        is_whole
    }

    fn runs(&self) -> MutexGuard<'_, Runs> {
        self.runs.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Takes the results in order, up to the first text that has none.
    pub fn results(&self) -> impl Iterator<Item = Result<Judgement>> + use<> {
        let mut next = 0;
        let unbroken =
            std::mem::take(&mut *self.runs()).into_iter().map_while(move |(start, run)| {
                (std::mem::replace(&mut next, start + run.len()) == start).then_some(run)
            });
        unbroken.flatten().take(self.end.load(Relaxed))
    }
}
