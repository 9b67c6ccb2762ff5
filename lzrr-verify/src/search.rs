//! The search for counterexamples and for worst cases.

mod apart;
mod batch;
mod candidate;
mod closures;
mod counts;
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
mod scope;
mod shard_report;
mod space;
mod stages;
mod strata;

use std::sync::Arc;

use lzrr_core::{Control, Error, Result};

use crate::claim::{Claim, Expr, Formula};
use crate::family::Series;
use crate::shard::Shard;
use crate::texts::{Texts, Words};
pub use counts::{Count, Counts};
pub use coverage::Coverage;
use engine::Engine;
use exhaustive::Enumeration;
use findings::Findings;
pub use maxima::{Maxima, Maximum};
use plan::{LONGEST, Options};
use question::Test;
pub use refutation::{Counterexample, Refutation};
pub use shard_report::ShardReport;

/// Looks for a shortest counterexample, or for the worst text of each length.
///
/// Unless it is given other [`texts`](Self::texts), it tries non-empty texts over `a`, `b`, `c`, … in
/// three stages.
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
    #[doc(hidden)]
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
        self.options.max_len = Some(len);
        self
    }

    /// Searches only `texts`. The three stages keep to [`Words`], and so they do to the
    /// alphabet that a premise such as `sigma <= 2 =>` leaves.
    ///
    /// Other texts are tried in their order, in place of the stages. The budget, the seed and `max_len`
    /// do not apply, and a counterexample is not shrunk. Without a time limit every one is tried, and
    /// exact solvers get 25 seconds in all. With a family, a claim may use `k`.
    #[must_use]
    pub fn texts(mut self, texts: impl Into<Texts>) -> Self {
        self.options.texts = texts.into();
        self
    }

    /// As [`texts`](Self::texts), for the members of `series`.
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
    /// None: a series is checked when it is made.
    pub fn family(self, series: Series) -> Result<Self> {
        Ok(self.texts(series))
    }

    /// Does only part `index` of `count`, from 0. The parts are disjoint, and together they are the
    /// whole search, whose budget they share. [`merge`](Self::merge) joins their reports.
    ///
    /// # Errors
    ///
    /// [`Error::WrongCall`] unless `index` is less than `count`.
    pub fn shard(mut self, index: usize, count: usize) -> Result<Self> {
        self.options.shard = Shard::new(index, count)?;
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
        let (findings, shard) = self.run(&claim.0)?;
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
        let findings = self.merged(&claim.0, reports.into_iter().collect())?;
        Ok(Refutation::new(claim.to_string(), &claim.0.premises, findings))
    }

    /// Looks for the text of each length that makes `expr` greatest.
    ///
    /// # Errors
    ///
    /// As [`refute`](Self::refute).
    pub fn maximize(&self, expr: &Expr) -> Result<Maxima> {
        let (findings, shard) = self.run(&expr.0)?;
        Ok(Maxima::new(expr.to_string(), findings, shard))
    }

    /// As [`merge`](Self::merge), for the shards of [`maximize`](Self::maximize).
    ///
    /// # Errors
    ///
    /// As `merge`.
    pub fn merge_maxima(
        &self,
        expr: &Expr,
        reports: impl IntoIterator<Item = ShardReport>,
    ) -> Result<Maxima> {
        Ok(Maxima::new(
            expr.to_string(),
            self.merged(&expr.0, reports.into_iter().collect())?,
            None,
        ))
    }

    /// Counts the [`texts`](Self::texts) of each length that give `expr` each value. Every one counts,
    /// however long that takes: there is no budget, and no time limit but the control's.
    ///
    /// ```
    /// use lzrr_verify::{Search, Words};
    ///
    /// let search = Search::new().texts(Words::new().alphabet(2)?.max_len(8));
    /// let rows = search.count(&"z".parse()?)?.rows;
    /// let longest: Vec<_> = rows.iter().filter(|row| row.len == 8).map(|row| row.words).collect();
    /// assert_eq!(longest, [2, 6, 60, 126, 62]);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    ///
    /// # Errors
    ///
    /// [`Error::WrongCall`] for words with no alphabet or no greatest length, or 2⁶⁴ of one length;
    /// or as [`refute`](Self::refute).
    pub fn count(&self, expr: &Expr) -> Result<Counts> {
        let (findings, shard) = self.counting()?.run(&expr.0)?;
        Ok(Counts::new(findings, shard))
    }

    /// As [`merge`](Self::merge), for the shards of [`count`](Self::count).
    ///
    /// # Errors
    ///
    /// As `merge`.
    pub fn merge_counts(
        &self,
        expr: &Expr,
        reports: impl IntoIterator<Item = ShardReport>,
    ) -> Result<Counts> {
        Ok(Counts::new(self.counting()?.merged(&expr.0, reports.into_iter().collect())?, None))
    }

    fn counting(&self) -> Result<Self> {
        if let Some(words) = self.options.texts.words() {
            let Some((letters, len)) = words.alphabet.zip(self.options.longest()) else {
                let message =
                    "counting words needs the size of their alphabet and their greatest length";
                return Err(Error::wrong_call(message));
            };
            // Past this, a count could overflow. A class over few letters cannot be walked that far.
            let has_few = words.class.is_some() && letters <= 4;
            if len > LONGEST || !has_few && (letters as u64).checked_pow(len as u32).is_none() {
                let limit =
                    format!("the limits are length {LONGEST}, and 2^64 words of one length");
                return Err(Error::wrong_call(format!("too many words to count: {limit}")));
            }
        }
        let options = Options { is_counting: true, budget: None, ..self.options.clone() };
        Ok(Self { options, ..*self })
    }

    fn run(&self, formula: &Arc<Formula>) -> Result<(Findings, Option<ShardReport>)> {
        let findings = self.engine(Test::Formula(Arc::clone(formula)))?.run()?;
        let shard = self.is_shard.then(|| ShardReport::new(self.describe(formula), &findings));
        Ok((findings, shard))
    }

    fn merged(&self, formula: &Arc<Formula>, reports: Vec<ShardReport>) -> Result<Findings> {
        let whole = self.clone().shard(0, 1)?;
        let mut engine = whole.engine(Test::Formula(Arc::clone(formula)))?;
        let mut findings = std::mem::take(&mut engine.findings);
        ShardReport::merge(reports, &self.describe(formula), &mut findings)?;
        engine.restore(findings.texts())?;
        engine.findings = findings;
        engine.follow_lead(Enumeration::default())
    }

    fn engine<'a>(&'a self, test: Test<'a>) -> Result<Engine<'a>> {
        let engine = Engine::new(test, &self.options);
        engine.question.formulas().try_for_each(|it| self.options.texts.check_order(it))?;
        Ok(engine)
    }

    /// All that the shards of one search must agree on.
    fn describe(&self, formula: &Formula) -> String {
        let Options { seed, budget, texts, is_counting, .. } = &self.options;
        let choices = [
            is_counting.then(|| ", counted".to_owned()),
            budget.map(|budget| format!(", budget {budget}")),
            self.options.longest().map(|len| format!(", max-len {len}")),
        ];
        let choices: String = choices.into_iter().flatten().collect();
        let texts = match texts.words() {
            Some(words) => {
                format!("{}{}", Words { max_len: None, ..words.clone() }, texts.where_clause())
            }
            None => texts.to_string(),
        };
        format!("{}, on {texts}, seed {seed}{choices}", formula.source)
    }
}
