//! The search for counterexamples and for worst cases.

mod apart;
mod batch;
mod candidate;
mod closures;
mod coverage;
mod engine;
mod exhaustive;
mod findings;
mod generated;
mod given;
mod guided;
mod maxima;
mod mutation;
mod plan;
mod question;
mod refutation;
mod shard;
mod shard_report;
mod stages;

use std::sync::Arc;

use lzrr_core::{Control, Error, Result};

use crate::claim::{Claim, Expr, Formula, no_family};
use crate::family::Series;
pub use coverage::Coverage;
use engine::Engine;
use exhaustive::Enumeration;
pub use maxima::{Maxima, Maximum};
use plan::Options;
pub use refutation::{Counterexample, Refutation};
use shard::Shard;
pub use shard_report::ShardReport;

/// Looks for a shortest counterexample, or for the worst text of each length.
///
/// It tries non-empty texts over `a`, `b`, `c`, … in three stages.
///
/// 1. Every short text, up to renamings that keep the order of the symbols. That covers every
///    alphabet as far as the budget goes, and small alphabets further.
/// 2. The [families](crate::family), also reversed and with their symbols in the opposite order,
///    and random repetitive texts.
/// 3. Mutations of the texts that came nearest to failing.
///
/// A counterexample from the last two is shrunk. Unless time runs out, the report depends only on
/// the question, the seed and the budget, and not on the number of threads.
///
/// ```
/// use lzrr_verify::Search;
///
/// let report = Search::new().refute(&"lzrr <= lz77".parse()?)?;
/// println!("{report}");
/// let found = report.counterexample.unwrap();
/// assert!(found.text == b"aaabaa" && found.is_shortest);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Search {
    options: Options,
    is_shard: bool,
}

impl Search {
    /// On all cores, with a budget that takes some seconds, and never more than 25.
    pub fn new() -> Self {
        Self::default()
    }

    /// Takes threads from `control`, and reports to it. Its time limit, if any, replaces the
    /// default budget: the search goes on for that long. Cancelling it returns the report so far.
    ///
    /// Either stops the evaluation that is under way, and leaves its text undecided. One that does
    /// not stop within a quarter of a second is left to end on a thread of its own.
    #[must_use]
    pub fn control(mut self, control: Control) -> Self {
        self.options.control = control;
        self
    }

    /// Never hands an evaluation to a thread that could be left behind, so with one thread all code
    /// runs on the caller's. The time limit then stops only code that heeds its [`Control`].
    #[must_use]
    pub fn on_this_thread(mut self) -> Self {
        self.options.is_on_this_thread = true;
        self
    }

    /// Seeds the random stages; 0 by default.
    #[must_use]
    pub fn seed(mut self, seed: u64) -> Self {
        self.options.seed = seed;
        self
    }

    /// Tries at most this many texts in the first stage, and fewer in the others, however long that
    /// takes. The default is a few million for cheap claims, and less for costly ones.
    #[must_use]
    pub fn budget(mut self, texts: u64) -> Self {
        self.options.budget = Some(texts);
        self
    }

    /// Tries texts of up to this length, in every stage, and at most 2²⁴. By default families go to
    /// 65,536 symbols; but to 1,024 for closures and your own [`Names`](crate::Names), 64 for
    /// `refine`, and 32 for exact solvers. Mutations go to 64, or half as far for the last two.
    ///
    /// Set it to about 16 for a closure that takes exponential time, since nothing can interrupt one.
    #[must_use]
    pub fn max_len(mut self, len: usize) -> Self {
        self.options.max_len = Some(len.min(1 << 24));
        self
    }

    /// Tries the members of `series`, by order, in place of the three stages. A claim may then use
    /// `k`. The budget, the seed and `max_len` do not apply, and a counterexample is not shrunk.
    /// Without a time limit every member is tried, and exact solvers get 25 seconds in all.
    ///
    /// ```
    /// use lzrr_verify::{Search, family::Series};
    ///
    /// let search = Search::new().family(Series::new("fibonacci", 1..=20)?)?;
    /// assert!(!search.refute(&"z == k".parse()?)?.is_refuted());
    /// assert_eq!(search.refute(&"v <= 4".parse()?)?.counterexample.unwrap().order, Some(6));
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::OutOfMemory`], as [`Series::texts`].
    pub fn family(mut self, series: Series) -> Result<Self> {
        series.check_memory()?;
        self.options.series = Some(series);
        Ok(self)
    }

    /// Does only part `index` of `count`, from 0. The parts are disjoint, and together they are the
    /// whole search, whose budget they share. [`merge`](Self::merge) joins their reports.
    ///
    /// # Errors
    ///
    /// [`Error::WrongCall`] unless `index` is less than `count`.
    pub fn shard(mut self, index: usize, count: usize) -> Result<Self> {
        if index >= count {
            let cure = "shards count from 0, so the first of four is 0/4 and the last 3/4";
            return Err(Error::wrong_call(format!("there is no shard {index}/{count}: {cure}")));
        }
        self.options.shard = Shard { index, count };
        self.is_shard = true;
        Ok(self)
    }

    /// Looks for a text on which `claim` fails.
    ///
    /// # Errors
    ///
    /// The first error of a parser or a measure that the claim names. For one of yours that is a
    /// [`Fault`](lzrr_catalogue::Fault), which an invalid parse and a panic are too.
    /// [`Error::WrongCall`] if the claim uses `k` and there is no family.
    pub fn refute(&self, claim: &Claim) -> Result<Refutation> {
        let findings = self.engine(&claim.0)?.run()?;
        let shard =
            self.is_shard.then(|| ShardReport::new(&claim.0.source, &self.options, &findings));
        let mut report = Refutation::new(claim.to_string(), &claim.0.premises, findings);
        report.shard = shard;
        Ok(report)
    }

    /// Joins the reports of all the [shards](Self::shard) of this search, in any order. Unless time
    /// ran out in one, the counterexample is the one that [`refute`](Self::refute) finds alone.
    /// Shortening it, or proving it shortest, may take some seconds.
    ///
    /// ```
    /// let (search, claim) = (lzrr_verify::Search::new().budget(5000), "lzrr <= lz77".parse()?);
    /// let mut reports = Vec::new();
    /// for index in 0..3 {
    ///     reports.extend(search.clone().shard(index, 3)?.refute(&claim)?.shard);
    /// }
    /// assert_eq!(search.merge(&claim, reports)?.counterexample.unwrap().text, b"aaabaa");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::WrongCall`] if a shard is missing, comes twice or is of another search; or as
    /// [`refute`](Self::refute).
    pub fn merge(
        &self,
        claim: &Claim,
        reports: impl IntoIterator<Item = ShardReport>,
    ) -> Result<Refutation> {
        self.merge_all(&claim.0, reports.into_iter().collect())
    }

    fn merge_all(&self, formula: &Arc<Formula>, reports: Vec<ShardReport>) -> Result<Refutation> {
        let options = Options { shard: Shard::default(), ..self.options.clone() };
        let mut engine = Engine::new(formula, &options);
        (engine.findings.lead, engine.findings.coverage) =
            ShardReport::merge(reports, &formula.source, &options)?;
        let findings = engine.follow_lead(Enumeration::default())?;
        Ok(Refutation::new(formula.source.clone(), &formula.premises, findings))
    }

    /// Looks for the text of each length that makes `expr` greatest.
    ///
    /// # Errors
    ///
    /// As [`refute`](Self::refute).
    pub fn maximize(&self, expr: &Expr) -> Result<Maxima> {
        Ok(Maxima::new(expr.to_string(), self.engine(&expr.0)?.run()?))
    }

    fn engine<'a>(&'a self, formula: &'a Arc<Formula>) -> Result<Engine<'a>> {
        if formula.uses_order() && self.options.series.is_none() {
            return Err(no_family());
        }
        Ok(Engine::new(formula, &self.options))
    }
}
